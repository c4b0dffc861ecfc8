//! Translations of ground programs. Internal to founded: nothing here is a stable interface.
//!
//! Every translation has exactly one model for each answer set, and hides the atoms it adds.

mod clauses;
mod lower;
mod network;
mod propositional;
mod ranking;
mod refusal;
mod rewrite;
mod text;

pub use clauses::Clauses;
pub use lower::Lowering;
pub use propositional::{Assertion, Propositional, SET_LIMIT, SIZE_LIMIT, Sets};
pub use refusal::{Refusal, require_shiftable};
pub use rewrite::{disjunctive, open_facts, open_facts_of, shifted};
pub use text::{TooLong, write_implication};
