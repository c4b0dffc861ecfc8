//! Explanations on a ground program. Internal to founded: nothing here is a stable interface.
//!
//! Rules are named by their index in [`founded_program::Program::rules`], and formulas must have
//! been translated to rules. An answer set is a slice of truth values, one for each atom.

mod absence;

mod cause;
mod chain;
mod conflict;
mod dead_end;
mod derivation;
mod describe;
mod index;
mod relax;

pub use absence::{Absence, Failure};
pub use cause::Cause;
pub use chain::derivable;
pub use conflict::{Conflict, Culprit, find_conflict};
pub use dead_end::DeadEnd;
pub use derivation::{Derivation, Reason, Step};
pub use index::Index;

use founded_program::Literal;

fn holds(model: &[bool], literal: Literal) -> bool {
    model[literal.atom().index()] == literal.is_positive()
}
