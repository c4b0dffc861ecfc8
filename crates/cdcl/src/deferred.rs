//! Reasons that a propagator works out only when conflict analysis asks, as it does for few.

use std::cell::OnceCell;

use crate::assignment::Reason;
use crate::{Literal, Propagator, Solver};

#[derive(Clone, Debug)]
pub(crate) struct Deferred {
    /// The implied literal's place on the trail.
    pub position: u32,
    token: u32,
    reason: OnceCell<Box<[Literal]>>,
}

impl Deferred {
    #[inline(never)]
    pub fn reason(&self, propagator: &dyn Propagator) -> &[Literal] {
        self.reason.get_or_init(|| propagator.explain(self.token))
    }
}

impl Solver {
    /// Makes an open literal true. While it stays so, [`Propagator::explain`] may be given the token.
    #[inline]
    pub fn imply_lazily(&mut self, literal: Literal, token: u32) {
        let assignment = &mut self.assignment;
        let reason = Reason::Deferred(assignment.deferred.len() as u32);
        assignment.deferred.push(Deferred {
            position: assignment.trail.len() as u32,
            token,
            reason: OnceCell::new(),
        });
        assignment.assign(literal, reason);
    }
}
