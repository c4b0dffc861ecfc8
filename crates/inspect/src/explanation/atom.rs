//! Why an atom is or is not in an answer set.

use std::collections::VecDeque;

use founded_explain::{Absence, Derivation, Index};
use founded_ground::{parse_term, split_atom};
use founded_program::{Atom, Cancel, ExternalValue, Literal, RowState};
use founded_session::{Error, Loader, shown};
use rustc_hash::FxHashSet;

use super::case::{Case, instance, names, signature_text, sorted_names};
use super::conflict::conflict;
use super::data::{Account, Conflict, Failure, Reason, Step, StepKind};
use super::integers::is_constraint;
use super::matcher::Truth;
use super::near_miss::add_near_misses;
use super::spelling::near_atom;
use crate::answer_sets;

/// Sets `obstacle` to the conflict that keeps the atom out of every answer set, if there is one.
pub fn account(
    case: &mut Case,
    model: &[bool],
    (atom, state): (&str, Option<RowState>),
    obstacle: &mut Option<Conflict>,
    cancel: &Cancel,
) -> Result<Account, Error> {
    let mut account = match state {
        Some(RowState::Fact) => Account::Present {
            derivation: vec![Step {
                atom: atom.to_owned(),
                kind: StepKind::Fact,
                rule: None,
                premises: Vec::new(),
                negations: Vec::new(),
            }],
        },
        Some(RowState::Open(atom)) if model[atom.index()] => Account::Present {
            derivation: derivation(&Index::new(&case.loader.program), model, atom),
        },
        Some(RowState::Open(atom)) => absence(case, model, atom, obstacle, cancel)?,
        None => Account::Absent {
            external: false,
            failures: Vec::new(),
            unfounded_set: Vec::new(),
            possible: Some(false),
            witness: None,
            near: near(&mut case.loader, atom)?,
        },
    };
    if let Account::Absent { failures, .. } = &mut account {
        let truth = Truth {
            possible: model,
            certain: model,
        };
        let atom = parse_term(&mut case.loader.program.symbols, atom)?;
        add_near_misses(&mut case.loader, truth, atom, failures);
    }
    Ok(account)
}

/// The atom with its misspelt names mended, or else its predicate with the arity that it has.
fn near(loader: &mut Loader, atom: &str) -> Result<Option<String>, Error> {
    let program = &mut loader.program;
    let symbol = parse_term(&mut program.symbols, atom)?;
    let other_arity = || {
        let own = split_atom(symbol, &program.symbols)?.0;
        let known = program
            .predicates
            .iter()
            .map(|predicate| predicate.signature);
        let namesakes =
            known.filter(|other| (other.name, other.negated) == (own.name, own.negated));
        let nearest = namesakes.min_by_key(|other| other.arity.abs_diff(own.arity))?;
        (nearest != own).then(|| signature_text(nearest, &program.symbols))
    };
    Ok(near_atom(program, atom).or_else(other_arity))
}

fn derivation(index: &Index<'_>, model: &[bool], root: Atom) -> Vec<Step> {
    use founded_explain::Reason::{Choice, Disjunct, External, HeadCycle, Rule};
    let derivation = Derivation::new(index, model);
    let (mut waiting, mut seen) = (VecDeque::from([root]), FxHashSet::from_iter([root]));
    let mut steps = Vec::new();
    while let Some(atom) = waiting.pop_front() {
        let step = derivation
            .step(atom)
            .expect("every atom of an answer set has a derivation");
        let (positive, negative): (Vec<Literal>, _) = step
            .premises
            .iter()
            .partition(|literal| literal.is_positive());
        let premises: Vec<_> = positive.into_iter().map(Literal::atom).collect();
        waiting.extend(premises.iter().filter(|&&premise| seen.insert(premise)));
        steps.push(Step {
            atom: index.program.atom_text(atom),
            kind: match step.reason {
                External if is_constraint(&index.program.atom_text(atom)) => {
                    StepKind::IntegerConstraint
                }
                External => StepKind::External,
                Rule(rule) if index.rule(rule).body.literals().is_empty() => StepKind::Fact,
                Rule(_) => StepKind::Rule,
                Choice(_) => StepKind::Choice,
                Disjunct(_) => StepKind::Disjunction,
                HeadCycle(_) => StepKind::HeadCycle,
            },
            rule: step.reason.rule().map(|rule| instance(index, rule)),
            premises: names(index.program, &premises),
            negations: negative
                .into_iter()
                .map(|literal| index.literal_text(literal))
                .collect(),
        });
    }
    steps
}

fn absence(
    case: &mut Case,
    model: &[bool],
    atom: Atom,
    obstacle: &mut Option<Conflict>,
    cancel: &Cancel,
) -> Result<Account, Error> {
    use founded_explain::Failure::{Literal, NotChosen, OtherDisjunct, Sum};
    let program = &mut case.loader.program;
    let (possible, witness) =
        match answer_sets::any_answer_set(program, vec![atom.positive()], cancel) {
            Ok(found) => (
                Some(found.is_some()),
                found.map(|found| shown(program, |literal| found.holds(literal))),
            ),
            Err(error) if error.is_cancelled() => (None, None),
            Err(error) => return Err(error),
        };
    if possible == Some(false) {
        *obstacle = conflict(&mut case.loader, &[atom.positive()], cancel)?;
    }
    let program = &case.loader.program;
    let index = Index::new(program);
    let absence = Absence::new(&index, model, atom);
    let failures = absence.failures.iter().map(|&(rule, failure)| Failure {
        rule: instance(&index, rule),
        reason: match failure {
            Literal(literal) => Reason::FalseLiteral {
                literal: index.literal_text(literal),
            },
            Sum => Reason::FalseLiteral {
                literal: index.body_text(index.rule(rule).body),
            },
            NotChosen => Reason::NotChosen,
            OtherDisjunct(other) => Reason::OtherDisjunct {
                literal: program.atom_text(other),
            },
        },
    });
    let declared = program
        .externals
        .iter()
        .rfind(|external| external.0 == atom);
    Ok(Account::Absent {
        external: absence.failures.is_empty()
            && declared.is_some_and(|external| external.1 != ExternalValue::Released),
        failures: failures.collect(),
        unfounded_set: sorted_names(program, &absence.unfounded),
        possible,
        witness,
        near: None,
    })
}
