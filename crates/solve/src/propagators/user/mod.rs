//! The user's propagators, with the contract of clingo's: they watch literals, hear of changes and
//! of their undoing level by level, and add clauses.
//!
//! They speak in numbers, not in the search's literals. Their state outlives the solvers of the
//! further threads and a fresh start, and [`UserState`] keeps the numbers' meaning across those.

mod assignment;
mod control;
mod init;
mod listener;
mod restart;
mod search;
mod shared;
mod state;

pub use assignment::UserAssignment;
pub use control::PropagateControl;
pub use init::{Direction, PropagateInit};
pub(crate) use restart::Restart;
pub(crate) use search::UserSearch;
pub(crate) use state::UserState;

/// A variable's number, negated for its complement. 1 is always true.
pub type UserLiteral = i32;

/// A callback has failed, and keeps the reason itself. The query is then cancelled.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

/// When [`UserPropagators::check`] is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CheckMode {
    pub when_total: bool,
    pub at_fixpoints: bool,
}

#[derive(Clone, Copy, Debug)]
struct Modes {
    check: CheckMode,
    /// A level on which there was a check is undone even if it has no changes.
    undoes_checks: bool,
}

impl Default for Modes {
    fn default() -> Self {
        Self {
            check: CheckMode {
                when_total: true,
                at_fixpoints: false,
            },
            undoes_checks: false,
        }
    }
}

/// An argument that a propagator must not give.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Misuse {
    #[error("{0} is not a solver literal")]
    Literal(UserLiteral),
    #[error("there is no decision level {0}")]
    Level(usize),
    #[error("there is no thread {0}")]
    Thread(usize),
    #[error("the weights and the bound add up to more than 2^62")]
    Weights,
}

/// A list of propagators, each known by its index. From one query to the next it may only grow.
///
/// Several threads call at once, each for its own assignment. From the check of a total assignment
/// until the caller has moved on from that model, no other thread checks a total assignment, and
/// the thread that found it stays where it is.
pub trait UserPropagators: Send + Sync {
    fn count(&self) -> usize;

    /// Called before each query.
    fn init(&self, index: usize, init: PropagateInit<'_>) -> Result<(), Failed>;

    /// `changes` are the watched literals that have become true, all on the current level.
    fn propagate(
        &self,
        index: usize,
        control: PropagateControl<'_>,
        changes: &[UserLiteral],
    ) -> Result<(), Failed>;

    /// Takes back the changes of the assignment's current level, whose literals are already open.
    fn undo(
        &self,
        index: usize,
        thread: usize,
        assignment: &UserAssignment,
        changes: &[UserLiteral],
    ) -> Result<(), Failed>;

    fn check(&self, index: usize, control: PropagateControl<'_>) -> Result<(), Failed>;

    /// Whether any of them has a [`Self::decide`].
    fn makes_decisions(&self) -> bool {
        false
    }

    /// The first literal that is given is decided, if it is open.
    fn decide(
        &self,
        _index: usize,
        _thread: usize,
        _assignment: &UserAssignment,
        _fallback: UserLiteral,
    ) -> Result<Option<UserLiteral>, Failed> {
        Ok(None)
    }

    /// Called often on the caller's thread, also while no callback is due.
    fn poll(&self) {}

    /// Runs all the work of a further thread.
    fn run_thread(&self, work: Box<dyn FnOnce() + Send + '_>) {
        work();
    }
}
