//! From leads to a short list of suspects.

use founded_program::{Signature, Symbols};

use super::outline::Kind;
use super::scene::{Entry, Scene};
use crate::explanation::case::signature_text;
use crate::explanation::data::{Cause, Conflict, Suspect, Suspicion};
use crate::explanation::together;

const LISTED: usize = 10;
/// The score of a critical rule in which no mistake is known.
const UNKNOWN: f64 = -5.5;
/// An edit is offered if its statement has this share of all the odds, and if it has that share of
/// its statement's.
const SURE: [f64; 2] = [0.6, 0.5];

/// One account of what went wrong.
pub struct Lead {
    pub entry: usize,
    pub score: f64,
    pub reason: Suspicion,
    pub cause: String,
    /// With this text in the statement's place, there is an answer set.
    pub edit: Option<String>,
    /// The predicate that lacks a rule or a fact. The statement is then only a place to look.
    pub lacks: Option<Signature>,
    pub fact: Option<String>,
}

impl Lead {
    pub fn new(entry: usize, score: f64, reason: Suspicion, cause: String) -> Self {
        Self {
            entry,
            score,
            reason,
            cause,
            edit: None,
            lacks: None,
            fact: None,
        }
    }
}

/// A lead for each statement that the conflict names or that never applies.
pub fn without_trial(scene: &Scene, conflict: &Conflict) -> Vec<Lead> {
    let is_idle = |entry: &Entry| entry.is_idle && entry.distance.is_some();
    let idle = scene.entries.iter().filter(|entry| is_idle(entry)).count();
    let odd = conflict.causes.iter().find_map(|cause| match cause {
        Cause::OddLoop { atoms } => atoms.first(),
        _ => None,
    });
    let leads = scene
        .entries
        .iter()
        .enumerate()
        .filter_map(|(index, entry)| {
            let (noun, weight) = match entry.outline.kind {
                Kind::Constraint => ("constraint", 0.0),
                Kind::Fact => ("fact", -0.6),
                // The bounds of a choice are the stock part of an encoding, and in most conflicts.
                Kind::Choice => ("choice", -0.9),
                _ => ("rule", -0.1),
            };
            let is_odd = entry.outline.kind == Kind::Rule && entry.source.text.contains("not");
            let (weight, reason, cause) = match odd {
                Some(atom) if entry.is_culprit && is_odd => {
                    let reason = if entry.is_critical {
                        Suspicion::Critical
                    } else {
                        Suspicion::InConflict
                    };
                    (0.5, reason, format!("`{atom}` depends on its own negation"))
                }
                _ if entry.is_critical => {
                    let fault = if entry.outline.kind == Kind::Fact {
                        "is wrong"
                    } else {
                        "asks too much"
                    };
                    let cause =
                        format!("this {noun} {fault}: relaxing it alone gives an answer set");
                    (weight, Suspicion::Critical, cause)
                }
                _ if entry.is_on_trail => {
                    let cause = "this rule fails to derive an atom that is needed".to_owned();
                    (-0.7, Suspicion::LacksSupport, cause)
                }
                _ if entry.is_culprit => {
                    let cause = format!("this {noun} conflicts with others");
                    (weight - 2.0, Suspicion::InConflict, cause)
                }
                _ if is_idle(entry) => {
                    let cause =
                        "this rule never applies, and the conflict depends on it".to_owned();
                    (-2.7 - (idle as f64).ln(), Suspicion::NeverApplies, cause)
                }
                _ => return None,
            };
            Some(Lead::new(index, UNKNOWN + weight, reason, cause))
        });
    leads.collect()
}

fn odds<'a>(leads: impl IntoIterator<Item = &'a Lead>) -> f64 {
    leads.into_iter().map(|lead| lead.score.exp()).sum()
}

/// The leads on one statement, or on one predicate that lacks something, add up.
pub fn suspects(scene: &Scene, mut leads: Vec<Lead>, symbols: &Symbols) -> Vec<Suspect> {
    leads.sort_by(|left, right| right.score.total_cmp(&left.score));
    let total = odds(&leads);
    let groups = together(&leads, |lead| Some(lead.lacks.ok_or(lead.entry)));
    let mut groups = Vec::from_iter(groups.into_iter().map(|group| (odds(group.clone()), group)));
    groups.sort_by(|left, right| right.0.total_cmp(&left.0));
    let suspects = groups.iter().take(LISTED).map(|(odds, group)| {
        // That a predicate has no atoms at all says more than which fact would help it.
        let is_empty =
            |lead: &&Lead| matches!(lead.reason, Suspicion::NoBaseCase | Suspicion::Undefined);
        let best = group.iter().copied().find(is_empty).unwrap_or(group[0]);
        let is_sure = odds / total >= SURE[0] && best.score.exp() / odds >= SURE[1];
        let edit = best.edit.clone().filter(|_| is_sure);
        Suspect {
            source: scene.entries[best.entry].source.clone(),
            reason: match edit {
                Some(_) if best.lacks.is_none() => Suspicion::Edit,
                _ => best.reason,
            },
            cause: best.cause.clone(),
            edit,
            lacks: best
                .lacks
                .map(|signature| signature_text(signature, symbols)),
            fact: group.iter().find_map(|lead| lead.fact.clone()),
            share: odds / total,
            is_plain: best.score > -2.0 && odds / total >= SURE[0],
        }
    });
    suspects.collect()
}
