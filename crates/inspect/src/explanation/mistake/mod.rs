//! Finds the mistake behind a conflict.
//!
//! Each statement that the conflict depends on gets small changes that undo the mistakes people
//! make. A change is the likelier, the commoner its mistake and the less odd it leaves the statement
//! beside the rest of the program. The likeliest are ground and solved, and a change that gives an
//! answer set gains or loses by how healthy the program then is. These leads compete with what
//! needs no trial: a predicate without a base case, and the statements of the conflict.
//!
//! All scores are rough natural logarithms of odds.

mod arguments;
mod census;
mod change;
mod domains;
mod lacking;
mod logic;
mod missing;
mod names;
mod numbers;
mod oddness;
mod outline;
mod punctuation;
mod ranking;
mod scene;
mod search;
mod shape;
mod trial;
mod unknown;
mod walk;

use std::time::Duration;

use founded_program::Cancel;
use founded_syntax::Span;

use self::scene::Scene;
use super::Ground;
use super::case::Case;
use super::data::{Conflict, Suspect};

fn slice(text: &str, span: Span) -> &str {
    &text[change::range(span)]
}

/// The likeliest first. The search ends when the case's stopwatch shows `deadline`.
pub fn suspects(
    ground: &mut Ground<'_>,
    case: &mut Case,
    conflict: &Conflict,
    deadline: Duration,
    cancel: &Cancel,
) -> Vec<Suspect> {
    let mut scene = Scene::new(case, conflict);
    let mut leads = unknown::leads(&scene, conflict);
    leads.extend(lacking::leads(&scene, &case.loader.program.symbols));
    leads.extend(search::repairs(ground, case, &mut scene, deadline, cancel));
    ranking::suspects(&scene, leads, &case.loader.program.symbols)
}
