//! Analyses and explanations in the user's terms: findings as data, their text and JSON, and the
//! picture of the loops. Internal to founded.

mod analysis;
pub mod analyze;
mod answer_sets;
mod budget;
mod explanation;
pub mod loops;
mod picture;
pub mod query;
pub mod translate;

pub use analysis::candidate::{LIMIT as UNFOUNDED_SET_LIMIT, check};
pub use analysis::{Analysis, Candidate, Output};
pub use explanation::{Explanation, Question};
