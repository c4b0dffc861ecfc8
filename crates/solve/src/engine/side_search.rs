//! A copy of an engine that works for the same thread and query, in turns with the original.

use founded_cdcl::{Limits, Literal};

use super::Engine;

impl Engine {
    /// A copy that has only the models under these assumptions, and no `#heuristic` directives.
    /// It drops the lasting guards from `first_guard` on. The earlier ones describe fixed optima.
    pub fn copy_under(&self, assumptions: &[Literal], first_guard: Option<Literal>) -> Self {
        let mut copy = self.copy();
        copy.connect(None);
        copy.limits = Limits::default();
        copy.propagators.domain = Default::default();
        for &assumption in assumptions {
            copy.solver.add_clause(&[assumption]);
        }
        copy.solver.propagate_root();
        let is_later =
            |one: &&Literal| first_guard.is_some_and(|first| one.variable() >= first.variable());
        let lasting = self.lasting_retirements.iter().filter(is_later);
        for &retirement in self.retirements.iter().chain(lasting) {
            if copy.solver.value(retirement).is_none() {
                copy.solver.add_clause(&[retirement]);
            }
        }
        copy
    }

    /// Lets a copy spend what is left of the original's limit on conflicts.
    pub fn borrow_conflicts(&mut self, original: &Self) {
        let left = original
            .limits
            .conflicts
            .saturating_sub(original.conflicts());
        self.limits.conflicts = self.conflicts().saturating_add(left);
    }

    /// Books the copy's work, and lowers the original's limit by the conflicts in it.
    pub fn return_conflicts(&mut self, original: &mut Self) {
        self.book_work();
        if original.limits.conflicts < u64::MAX {
            let left = self.limits.conflicts.saturating_sub(self.conflicts());
            original.limits.conflicts = original.conflicts().saturating_add(left);
        }
    }

    /// For random choices, which should differ between threads.
    pub fn seed(&self) -> u64 {
        self.settings.seed ^ (self.thread as u64) << 32
    }
}
