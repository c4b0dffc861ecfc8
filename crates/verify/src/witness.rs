//! The answer set that attains an optimum: a model whose reduct has no smaller model.

use founded_program::{Atom, Body, ExternalValue, HeadKind, Weight};

use crate::database::{FALSE, TRUE};
use crate::definitions::Definitions;
use crate::objective::priorities;
use crate::rules::{Rules, terms};
use crate::{Fault, require};

/// Checks that the atoms are a model with these costs. Returns a database whose models are the
/// smaller models of the reduct, which the rest of the proof must refute.
pub(crate) fn smaller_models(
    rules: &Rules<'_>,
    atoms: &[Atom],
    optima: &[Weight],
) -> Result<Definitions, Fault> {
    let program = rules.program;
    let mut model = vec![false; program.atom_count()];
    atoms.iter().for_each(|atom| model[atom.index()] = true);
    let holds =
        |literal: founded_program::Literal| model[literal.atom().index()] == literal.is_positive();

    let paid = |costs: Vec<founded_program::Cost>| {
        costs
            .iter()
            .filter(|cost| cost.literal.is_none_or(holds))
            .map(|cost| i128::from(cost.weight))
            .sum::<i128>()
    };
    require(
        priorities(program)
            .into_iter()
            .map(paid)
            .eq(optima.iter().map(|&cost| i128::from(cost))),
        "its costs are not the proven optima",
    )?;

    let mut reduct = Definitions::new(program.atom_count());
    for atom in program.atoms() {
        let is_true = model[atom.index()];
        require(
            is_true || rules.externals[atom.index()] != ExternalValue::True,
            "it lacks a true external",
        )?;
        if !is_true || !rules.needs_support(atom) {
            reduct.replace(reduct.atom(atom), if is_true { TRUE } else { FALSE })?;
        }
    }
    for (index, rule) in program
        .rules
        .iter()
        .enumerate()
        .filter(|(_, rule)| rule.body.holds(holds))
    {
        let body = match rule.body {
            Body::Conjunction(_) => rule
                .body
                .positive_atoms()
                .map(|atom| !reduct.atom(atom))
                .collect(),
            Body::Sum {
                bound,
                literals,
                weights,
            } => {
                let mut terms = terms(&reduct, literals, weights, |_| false);
                for (term, &literal) in terms
                    .iter_mut()
                    .zip(literals)
                    .filter(|(_, literal)| !literal.is_positive())
                {
                    term.0 = TRUE.negated_if(!holds(literal));
                }
                vec![!reduct.sum(terms, bound.into())]
            }
        };
        let head: Vec<_> = rule
            .head
            .iter()
            .filter(|atom| model[atom.index()])
            .map(|&atom| reduct.atom(atom))
            .collect();
        match rule.kind {
            HeadKind::Choice => head
                .iter()
                .for_each(|&atom| reduct.database.add_clause([&body[..], &[atom]].concat())),
            HeadKind::Disjunction if head.is_empty() => {
                return Err(format!("it violates rule {index}"));
            }
            HeadKind::Disjunction => reduct.database.add_clause([body, head].concat()),
        }
    }
    let some_missing = atoms.iter().map(|&atom| !reduct.atom(atom)).collect();
    reduct.database.add_clause(some_missing);
    Ok(reduct)
}
