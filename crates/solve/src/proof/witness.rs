//! The end of a proof of optimality: the best model, and why its reduct has no smaller one.

use founded_cdcl::{Answer, Literal, Solver};
use founded_program::{Body, ExternalValue, HeadKind, Program};

use super::{record, tag};
use crate::Model;
use crate::completion::Definitions;

/// `reduct` is a new solver that holds the proof. Returns false if it was cancelled.
pub(crate) fn prove_minimal(reduct: &mut Solver, program: &Program, model: &Model) -> bool {
    let mut is_given = vec![false; program.atom_count()];
    for &(atom, value) in &program.externals {
        is_given[atom.index()] = matches!(value, ExternalValue::Free | ExternalValue::True);
    }
    program
        .rules
        .iter()
        .flat_map(|rule| rule.head)
        .for_each(|atom| is_given[atom.index()] = false);
    let mut kept = vec![Literal::FALSE; program.atom_count()];
    for atom in program.atoms().filter(|atom| model.holds(atom.positive())) {
        kept[atom.index()] = Literal::TRUE;
        if !is_given[atom.index()] {
            record(reduct, |proof| proof.step(tag::ATOM).number(atom.index()));
            kept[atom.index()] = reduct.add_variable().positive();
        }
    }
    let mut definitions = Definitions::default();
    for rule in program
        .rules
        .iter()
        .filter(|rule| rule.body.holds(|literal| model.holds(literal)))
    {
        let literals = rule.body.literals().iter().map(|&literal| {
            if literal.is_positive() {
                kept[literal.atom().index()]
            } else {
                Literal::TRUE.signed(model.holds(literal))
            }
        });
        let body: Vec<Literal> = match rule.body {
            Body::Conjunction(_) => literals
                .map(|literal| !literal)
                .filter(|&literal| literal != Literal::FALSE)
                .collect(),
            Body::Sum { bound, weights, .. } => vec![!definitions.sum(
                reduct,
                literals.zip(weights.iter().copied()).collect(),
                bound,
            )],
        };
        let head: Vec<Literal> = rule
            .head
            .iter()
            .map(|atom| kept[atom.index()])
            .filter(|&literal| literal != Literal::FALSE)
            .collect();
        match rule.kind {
            HeadKind::Choice => head
                .iter()
                .for_each(|&atom| reduct.add_clause(&[&body[..], &[atom]].concat())),
            HeadKind::Disjunction => reduct.add_clause(&[body, head].concat()),
        }
    }
    definitions.add_sums(reduct);
    reduct.add_clause(
        &kept
            .iter()
            .filter(|&&literal| literal != Literal::FALSE)
            .map(|&literal| !literal)
            .collect::<Vec<_>>(),
    );
    reduct.solve(&[]) != Answer::Unknown
}
