//! Thresholds for whole domains, once the search has turned out to be hard.
//!
//! Without thresholds, a learnt clause must name the constraints behind each bound, and holds only
//! for that one way to it. With them it holds for all. They cost propagation time, so only narrow
//! variables get them, and first those that reasons have passed through most often.

use founded_cdcl::Solver;

use super::Store;

const WIDEST: u64 = 256;
const MOST_THRESHOLDS: u64 = 30_000;
const CONFLICTS_BETWEEN_ROUNDS: u64 = 900;

#[derive(Clone, Default)]
pub(super) struct Naming {
    last_conflicts: u64,
    thresholds: u64,
}

impl Store {
    /// To be called at the root, when propagation is complete.
    pub(super) fn name_busy_domains(&mut self, solver: &mut Solver) {
        let conflicts = solver.statistics().conflicts;
        if conflicts < self.naming.last_conflicts + CONFLICTS_BETWEEN_ROUNDS {
            return;
        }
        self.naming.last_conflicts = conflicts;
        let variables = self.variables();
        let visits = self.explanation.get_mut().visits.iter_mut();
        let visits = visits.map(std::mem::take).zip(variables);
        let mut busy = Vec::from_iter(visits.filter(|entry| entry.0 > 0));
        busy.sort_unstable();
        for (_, view) in busy.into_iter().rev() {
            let (lower, upper) = (self.lower(view), self.upper(view));
            let width = upper.abs_diff(lower);
            if width <= WIDEST && self.naming.thresholds + width <= MOST_THRESHOLDS {
                let variables = solver.variable_count();
                for value in lower + 1..=upper {
                    self.threshold(solver, view.at_least(value));
                }
                self.naming.thresholds += (solver.variable_count() - variables) as u64;
            }
        }
        solver.order_new_variables();
    }
}
