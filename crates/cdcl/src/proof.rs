//! The one sink that every derived or deleted clause passes.

use std::any::Any;

use crate::{Literal, Term};

pub trait ProofSink: Any + Send {
    /// The clause follows by unit propagation from the constraints and the clauses so far.
    fn derive(&mut self, clause: &[Literal]);

    fn delete(&mut self, clause: &[Literal]);

    /// A weight constraint, by which the false terms weigh at most `slack`, is about to become the
    /// clauses of its decision diagram. The new nodes are the next variables.
    fn decompose(&mut self, terms: &[Term], slack: i128);

    /// Each hole has one true literal at most. Each literal comes with the number of a pigeon, and
    /// each pigeon has a true literal. The holes are no more than the pigeons, so each is a clause.
    fn fill_holes(&mut self, holes: &[Vec<(Literal, u32)>]);
}

/// Costs one predictable branch when there is no sink.
#[derive(Default)]
pub(crate) struct Proof(pub Option<Box<dyn ProofSink>>);

impl Proof {
    #[inline]
    pub fn derive(&mut self, clause: &[Literal]) {
        if let Some(sink) = &mut self.0 {
            sink.derive(clause);
        }
    }

    #[inline]
    pub fn delete(&mut self, clause: &[Literal]) {
        if let Some(sink) = &mut self.0 {
            sink.delete(clause);
        }
    }
}

/// A proof describes one search, so a copy of the solver records none.
impl Clone for Proof {
    fn clone(&self) -> Self {
        Self(None)
    }
}
