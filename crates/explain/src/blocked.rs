//! Statements that derive too little. Relaxing one does not help, so it is in no conflict.

use std::collections::BTreeMap;

use founded_program::{Body, Cancel, Literal, Origin};
use founded_solve::Options;

use crate::relax::{Answer, Relaxation, Treatment};
use crate::{Index, holds};

/// The searches may read this many rules in all.
const EFFORT: usize = 1_000_000;

/// For up to `most` statements whose negative literals alone keep the program from having an
/// answer set, an instance that they block.
pub fn find(
    index: &Index<'_>,
    required: &[Literal],
    is_eligible: impl Fn(usize) -> bool,
    most: usize,
    conflict_limit: u64,
    cancel: &Cancel,
) -> Vec<usize> {
    let program = index.program;
    let mut statements: BTreeMap<Origin, Vec<usize>> = BTreeMap::new();
    for (number, rule) in program.rules.iter().enumerate() {
        let has_negation = matches!(rule.body, Body::Conjunction(literals) if literals.iter().any(|literal| !literal.is_positive()));
        if let Some(origin) = program.rule_origins.origin(number)
            && has_negation
            && rule.head.iter().any(|&atom| !index.is_auxiliary(atom))
            && is_eligible(number)
        {
            statements.entry(origin).or_default().push(number);
        }
    }
    if statements.is_empty() {
        return Vec::new();
    }
    let origins: Vec<Origin> = statements.keys().copied().collect();
    let treatment = |number: usize| {
        let head = index.rule(number).head;
        let is_definition = head.iter().any(|&atom| index.is_auxiliary(atom));
        let switch = program
            .rule_origins
            .origin(number)
            .and_then(|origin| origins.binary_search(&origin).ok());
        let requires =
            index.rule(number).kind == founded_program::HeadKind::Disjunction && !is_definition;
        switch
            .filter(|_| requires)
            .map_or(Treatment::Strict, Treatment::Switched)
    };
    let mut relaxation = Relaxation::new(
        index,
        required,
        origins.len(),
        treatment,
        Options::default(),
        cancel,
    );
    relaxation.conflict_limit = Some(conflict_limit);
    for (switch, rules) in statements.values().enumerate() {
        rules
            .iter()
            .for_each(|&rule| relaxation.loosen(index.rule(rule), switch));
    }

    let mut candidates: Vec<usize> = (0..origins.len()).rev().collect();
    let mut found = Vec::new();
    for _ in 0..EFFORT / program.rules.len() {
        let Some(tried) = candidates.pop().filter(|_| found.len() < most) else {
            break;
        };
        let others: Vec<usize> = (0..origins.len())
            .filter(|&switch| switch != tried)
            .collect();
        match relaxation.solve_with(&others) {
            Answer::Model(model) => {
                found.extend(statements[&origins[tried]].iter().copied().find(|&number| {
                    let rule = index.rule(number);
                    rule.head.iter().any(|atom| model[atom.index()])
                        && rule.body.positive_atoms().all(|atom| model[atom.index()])
                        && !rule.body.holds(|literal| holds(&model, literal))
                }))
            }
            // A statement that is not in this core cannot end the conflict by itself.
            Answer::Core(core) => {
                let core = relaxation.switches_in(&core);
                candidates.retain(|candidate| core.contains(candidate));
            }
            Answer::Unknown => {}
        }
    }
    found
}
