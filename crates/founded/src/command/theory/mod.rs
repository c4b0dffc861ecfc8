//! The subcommands that put the theory of loops to work on a program.

pub mod analyze;
pub mod check;
pub mod loops;
pub mod query;
pub mod translate;

mod classification;
mod given;
mod model_file;
mod model_flags;
mod picture;
mod report;
mod subject;

use founded_loops::Cancelled;
use founded_translate::TooLong;

use crate::Error;

#[doc(hidden)]
impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::cancelled()
    }
}

#[doc(hidden)]
impl From<TooLong> for Error {
    fn from(_: TooLong) -> Self {
        Self::message(
            "a formula is too long to write out; `founded translate --format=dimacs` names its parts",
        )
    }
}

/// A `--limit` of 0 is none.
fn limit(value: usize) -> usize {
    if value == 0 { usize::MAX } else { value }
}
