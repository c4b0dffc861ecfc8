//! Explanations as text: the cause in one sentence, then the evidence, folded to fit a screen.

mod conflict;
mod lines;
mod summary;
mod tree;

pub use summary::summary;

use self::conflict::{Detail, write_conflict, write_failures};
use self::lines::{Lines, flat};
use super::data::{Account, AtomFindings, Conflict, Findings, Suspicion};

/// How many suspects the short text has after the first, and the part of its odds that they need.
const OTHERS: usize = 2;
const NOTABLE: f64 = 0.1;

pub fn text(findings: &Findings, is_whole: bool) -> String {
    let mut lines = Lines::new(is_whole);
    let none = "The program has an answer set, so there is no conflict to explain.";
    lines.heading(findings.summary.as_deref().unwrap_or(none));
    let conflict = findings.conflict.as_ref();
    match &findings.atom {
        Some(atom) => write_atom(&mut lines, atom, conflict),
        None => conflict.into_iter().for_each(|conflict| {
            write_suspects(&mut lines, conflict);
            fit(&mut lines, |lines, detail| {
                write_conflict(lines, conflict, detail)
            });
        }),
    }
    lines.finish()
}

/// Writes in as much detail as fits.
fn fit(lines: &mut Lines, write: impl Fn(&mut Lines, Detail)) {
    let start = lines.clone();
    for detail in Detail::levels(lines.is_whole) {
        lines.clone_from(&start);
        write(lines, detail);
        if lines.fits() {
            break;
        }
    }
}

fn write_suspects(lines: &mut Lines, conflict: &Conflict) {
    let Some((first, others)) = conflict.suspects.split_first() else {
        return;
    };
    match (&first.fact, &first.edit) {
        (None, Some(edit)) => lines.push_edit(&first.source, "there is an answer set with", edit),
        _ => lines.push(2, &lines.quote(&first.source)),
    }
    if let Some(fact) = &first.fact {
        lines.push(
            2,
            &format!("there is an answer set if you add: {}", flat(fact)),
        );
    }
    // A short conflict is its own list of suspects.
    let is_news = |reason| !matches!(reason, Suspicion::Critical | Suspicion::InConflict);
    let notable = others.iter().take(OTHERS).filter(|other| {
        other.share >= NOTABLE * first.share && (conflict.rules.len() > 5 || is_news(other.reason))
    });
    let others = match lines.is_whole {
        true => Vec::from_iter(others),
        false => notable.collect(),
    };
    if !others.is_empty() {
        lines.heading("If not, look here:");
    }
    for other in others {
        lines.push(2, &lines.quote(&other.source));
        lines.push(6, &format!("perhaps {}", other.cause));
    }
}

fn write_atom(lines: &mut Lines, findings: &AtomFindings, conflict: Option<&Conflict>) {
    lines.list(0, "Answer set:", &findings.answer_set);
    let (failures, unfounded_set, possible, witness) = match &findings.account {
        Account::Present { derivation } => return tree::write_tree(lines, derivation),
        Account::Absent {
            failures,
            unfounded_set,
            possible,
            witness,
            ..
        } => (failures, unfounded_set, possible, witness),
    };
    fit(lines, |lines, detail| {
        if !failures.is_empty() {
            lines.heading("No rule derives it:");
            write_failures(lines, failures, detail);
        }
        if !unfounded_set.is_empty() {
            lines.gap();
            let start = "It lies in an unfounded set, whose support is only circular:";
            lines.list(0, start, unfounded_set);
        }
        match (possible, witness, conflict) {
            (_, Some(witness), _) => {
                lines.gap();
                lines.list(0, "Another answer set has it:", witness);
            }
            (None, ..) => lines.heading("The search for an answer set that has it was stopped."),
            (.., Some(conflict)) => write_conflict(lines, conflict, detail),
            _ => {}
        }
    });
}
