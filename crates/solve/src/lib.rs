//! Answer set search: completion, with loop formulas added as the search needs them.
//! Internal to founded: nothing here is a stable interface.
//!
//! In this crate `Literal` is the search's literal and `ProgramLiteral` the program's.

mod completion;
mod consequences;
mod delegate;
mod engine;
mod error;
mod job;
mod model;
mod neighbourhood;
mod optimise;
mod options;
mod proof;
mod propagators;
mod settings;
mod solver;
mod statistics;
mod team;

pub use error::Error;
pub use model::{Model, Outcome};
pub use optimise::LowerBound;
pub use options::{
    AtomKinds, AtomModifier, DomainModifier, EngineKind, Enumeration, Loops, Optimisation, Options,
    Project, Query, Signs, Strategy,
};
pub use propagators::AddedPropagator;
pub use propagators::user::{
    CheckMode, Direction, Failed, Misuse, PropagateControl, PropagateInit, UserAssignment,
    UserLiteral, UserPropagators,
};
pub use solver::{AnswerSetSolver, Remainder};
pub use statistics::Statistics;

use founded_program::Literal as ProgramLiteral;
