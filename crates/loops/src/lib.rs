//! The theory of loops on a ground program. Internal to founded: nothing here is a stable interface.
//!
//! [`Implications`] are a program as the papers read it. [`Dependencies`] answers what its graph decides,
//! [`elementary`] and [`hef`] what needs the rules too, and [`Candidate`] what concerns one set of
//! atoms as a model. Every set of atoms, given or returned, is a sorted slice without repetitions.
//!
//! A body with an aggregate counts as one rule for each set of its literals that satisfies it.

mod candidate;
mod circuit;
mod class;
mod closure;
mod complete;
mod cone;
mod dependencies;
mod enumerate;
mod fragment;
mod heads;
mod implications;
mod import;
mod sat;
mod unfounded;

mod derivation;
pub mod elementary;
pub mod hef;
pub mod support;

pub use candidate::Candidate;
pub use circuit::{Circuit, Gate, Signal};
pub use class::Class;
pub use complete::{choose_needed, complete, saturate};
pub use cone::Cone;
pub use dependencies::{Component, Dependencies, HeadCycle};
pub use derivation::Derivation;
pub use enumerate::Loops;
pub use implications::{Head, Hidden, Implications, Source, Statement};

use founded_program::Cancel;

/// The work was stopped before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the analysis was interrupted")]
pub struct Cancelled;

impl Cancelled {
    pub fn check(cancel: &Cancel) -> Result<(), Self> {
        if cancel.is_raised() {
            Err(Self)
        } else {
            Ok(())
        }
    }
}

fn contains<T: Ord>(sorted: &[T], item: T) -> bool {
    sorted.binary_search(&item).is_ok()
}
