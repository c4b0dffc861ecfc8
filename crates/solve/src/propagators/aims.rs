//! Literals that a search decides before any other, so that its model has many of them.
//!
//! Each is tried once in a pass, and after a backjump only its saved phase speaks for it. So a hard
//! search is soon left to its own order.

use founded_cdcl::{Literal, Solver};

#[derive(Clone, Default)]
pub(crate) struct Aims {
    literals: Vec<Literal>,
    /// How many have been tried, in all passes.
    tried: usize,
    /// How many more may be decided.
    decisions: usize,
}

/// The second pass takes up those that the conflicts of the first have undone.
const PASSES: usize = 2;

impl Aims {
    pub fn new(literals: &[Literal], decisions: usize) -> Self {
        Self {
            literals: literals.to_vec(),
            tried: 0,
            decisions,
        }
    }

    pub fn is_active(&self) -> bool {
        self.decisions > 0 && self.tried < PASSES * self.literals.len()
    }

    pub fn next(&mut self, solver: &Solver) -> Option<Literal> {
        while self.is_active() {
            let literal = self.literals[self.tried % self.literals.len()];
            self.tried += 1;
            if solver.value(literal).is_none() {
                self.decisions -= 1;
                return Some(literal);
            }
        }
        None
    }
}
