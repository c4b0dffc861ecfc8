//! A record of the constraints added, for a caller that mirrors them in another solver.

use founded_graph::Lists;

use crate::{Literal, Solver, Term, WeightId};

/// If the condition is true, the false terms weigh at most `slack`. Weights are positive.
#[derive(Clone, Debug)]
pub struct Inequality {
    pub condition: Literal,
    pub terms: Vec<Term>,
    pub slack: i128,
}

/// Together with the root's literals, these say all that was added.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    pub clauses: Lists<Literal>,
    pub inequalities: Vec<Inequality>,
    pub adjustable: Vec<(WeightId, Inequality)>,
    /// By how much each bound was raised.
    pub raised: Vec<(WeightId, i64)>,
}

impl Solver {
    /// Records what is added from now on, after these entries.
    pub fn keep_journal(&mut self, journal: Journal) {
        self.journal = Some(journal);
    }

    pub fn end_journal(&mut self) -> Option<Journal> {
        self.journal.take()
    }

    /// What was added since the last call.
    pub fn take_journal(&mut self) -> Journal {
        self.journal
            .as_mut()
            .map(std::mem::take)
            .unwrap_or_default()
    }
}
