//! Conflict-driven search over clauses and weight constraints. It knows nothing of logic programs.
//! Internal to founded: nothing here is a stable interface.

mod additions;
mod analyse;
mod assignment;
mod clauses;
mod cores;
mod decide;
mod deferred;
mod enumerate;
mod exchange;
mod follow;
mod heap;
mod inequalities;
mod journal;
mod learn;
mod literal;
mod minimise;
mod named_sums;
mod phases;
mod proof;
mod propagate;
mod propagator;
mod queue;
mod reduce;
mod reserve;
mod restart;
mod search;
mod simplify;
mod solver;
mod standing;
mod steering;
mod walk;
mod watches;
mod weights;

pub use additions::Retention;
pub use exchange::Exchange;
pub use inequalities::normalise;
pub use journal::{Inequality, Journal};
pub use literal::{Literal, Variable};
pub use proof::ProofSink;
pub use propagator::{Conflict, Propagator};
pub use search::{Answer, Limits};
pub use solver::{Solver, Statistics};
pub use steering::{Decisions, DefaultSign, Leader};
pub use weights::{Term, WeightId};
