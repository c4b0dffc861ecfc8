//! From leads to a short list of suspects.

use founded_program::{Signature, Symbols};

use super::scene::Scene;
use crate::explanation::case::signature_text;
use crate::explanation::data::{Suspect, Suspicion};
use crate::explanation::together;

const LISTED: usize = 10;

/// An edit is offered if its statement has this share of all the odds, and if it has that share of
/// its statement's.
const SURE: [f64; 2] = [0.6, 0.5];

/// Nor is an edit with a lower score offered, even if nothing else is left.
const PLAUSIBLE: f64 = -4.5;

/// A higher score needs signs of the mistake in the program itself.
const PLAIN: f64 = -2.0;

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
        let edit = best
            .edit
            .clone()
            .filter(|_| is_sure && best.score > PLAUSIBLE);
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
            is_plain: odds / total >= if best.score > PLAIN { SURE[0] } else { 0.9 },
        }
    });
    suspects.collect()
}
