//! Leads for a mistake of no known kind: the statements of the conflict, and those that fail it.

use super::outline::{Kind, Role};
use super::ranking::Lead;
use super::scene::{Entry, Scene};
use crate::explanation::data::{Cause, Conflict, Suspicion};

/// The score of a critical constraint. The others are relative to it.
const UNKNOWN: f64 = -5.2;

pub fn leads(scene: &Scene, conflict: &Conflict) -> Vec<Lead> {
    let is_idle = |entry: &Entry| entry.is_idle && entry.distance.is_some();
    let idle = scene.entries.iter().filter(|entry| is_idle(entry)).count();
    let odd = conflict.causes.iter().find_map(|cause| match cause {
        Cause::OddLoop { atoms } => atoms.first(),
        _ => None,
    });
    // A constraint that asks for what cannot be derived is the victim more often than the cause.
    let has_trail = scene.entries.iter().any(|entry| entry.is_on_trail);
    let leads = scene
        .entries
        .iter()
        .enumerate()
        .filter_map(|(index, entry)| {
            let outline = &entry.outline;
            let (noun, weight) = match outline.kind {
                Kind::Constraint => ("constraint", if has_trail { -0.7 } else { 0.0 }),
                Kind::Fact => ("fact", -0.6),
                // The bounds of a choice are the stock part of an encoding, and in most conflicts.
                Kind::Choice => ("choice", -0.9),
                _ => ("rule", -0.1),
            };
            // A rule that waits for a predicate without atoms only passes a failure on.
            let mut needed = outline.predicates(Role::Needed);
            let passes_on = if needed.all(|one| scene.habits.domains.has_atoms(one)) {
                0.0
            } else {
                1.0
            };
            let negates =
                outline.kind == Kind::Rule && outline.predicates(Role::Negated).next().is_some();
            let (weight, reason, cause) = match odd {
                Some(atom) if entry.is_culprit && negates => {
                    let reason = if entry.is_critical {
                        Suspicion::Critical
                    } else {
                        Suspicion::InConflict
                    };
                    (0.5, reason, format!("`{atom}` depends on its own negation"))
                }
                _ if entry.is_critical => {
                    let fault = if outline.kind == Kind::Fact {
                        "is wrong"
                    } else {
                        "asks too much"
                    };
                    let cause =
                        format!("this {noun} {fault}: relaxing it alone gives an answer set");
                    (weight + loose_ends(entry), Suspicion::Critical, cause)
                }
                _ if entry.is_on_trail => {
                    let cause = "this rule fails to derive an atom that is needed".to_owned();
                    (-0.2 - passes_on, Suspicion::LacksSupport, cause)
                }
                _ if entry.is_culprit => {
                    let cause = format!("this {noun} conflicts with others");
                    (
                        weight + loose_ends(entry) - 2.0,
                        Suspicion::InConflict,
                        cause,
                    )
                }
                _ if is_idle(entry) => {
                    let cause =
                        "this rule never applies, and the conflict depends on it".to_owned();
                    (
                        -2.2 - passes_on - (idle as f64).ln(),
                        Suspicion::NeverApplies,
                        cause,
                    )
                }
                _ => return None,
            };
            Some(Lead::new(index, UNKNOWN + weight, reason, cause))
        });
    leads.collect()
}

/// A lost literal leaves variables that occur only once.
fn loose_ends(entry: &Entry) -> f64 {
    let variables = entry.outline.variables().into_iter();
    let lone = variables.filter(|&name| entry.outline.occurrences(name).count() == 1);
    0.7 * lone.count().min(2) as f64
}
