//! Many searches under much the same assumptions, each of which pays for what has changed.
//!
//! Assumptions stay on the trail from one search to the next, up to the first that is no longer
//! wanted (Hickey and Bacchus 2019). Those that the last search had too are assigned before the new
//! ones, so that they tend to stay. But a failure is mostly due to the new ones, so propagation
//! first tries these alone.

use crate::assignment::Level;
use crate::{Answer, Literal, Propagator, Solver};

/// With fewer assumptions and literals that follow from them, it is as fast to begin at the root.
/// A core then does not depend on the order of earlier assumptions.
const LEAST_WORTH_KEEPING: usize = 100;

#[derive(Clone, Debug, Default)]
pub(crate) struct Standing {
    /// Whether the current search leaves its assumptions on the trail.
    pub is_active: bool,
    /// Where each assumption on the trail begins. Propagation was complete at these places.
    pub starts: Vec<Level>,
    /// By literal, the number of the last search that assumed it.
    searches: Vec<u64>,
    search: u64,
}

impl Solver {
    /// Like [`Self::solve_with`], but assumptions may stay assigned after `Unsatisfiable`. The
    /// propagator must not depend on their order, or on whole levels being undone.
    pub fn solve_again(
        &mut self,
        assumptions: &[Literal],
        propagator: &mut dyn Propagator,
    ) -> Answer {
        let (mut old, new) = self.number_assumptions(assumptions);
        let standing = &self.search.standing;
        let is_wanted = |start: &&Level| {
            standing.searches[self.trail()[start.trail as usize].index()] == standing.search
        };
        let kept = standing.starts.iter().take_while(is_wanted).count();
        let is_worthwhile = assumptions.len() + self.assumed_size() >= LEAST_WORTH_KEEPING;
        self.keep_assumptions(if is_worthwhile { kept } else { 0 });
        self.heed(propagator);
        self.begin_search(if is_worthwhile { &new } else { assumptions });
        self.search.standing.is_active = true;
        if is_worthwhile {
            if !new.is_empty() && old.iter().any(|&literal| !self.is_true(literal)) {
                let kept = self.search.standing.starts.len();
                if self.fails_at_once(&old, propagator) {
                    return Answer::Unsatisfiable;
                }
                self.keep_assumptions(kept);
            }
            old.extend(new);
            (self.search.assumptions, self.search.assumed) = (old, 0);
        }
        self.resume(propagator)
    }

    /// Parts the assumptions into those that the last search had, and the others.
    fn number_assumptions(&mut self, assumptions: &[Literal]) -> (Vec<Literal>, Vec<Literal>) {
        let literals = 2 * self.variable_count();
        let standing = &mut self.search.standing;
        standing.searches.resize(literals, u64::MAX);
        let last = standing.search;
        standing.search += 1;
        let (mut old, mut new) = (Vec::with_capacity(assumptions.len()), Vec::new());
        for &literal in assumptions {
            match std::mem::replace(&mut standing.searches[literal.index()], last + 1) == last {
                true => old.push(literal),
                false => new.push(literal),
            }
        }
        (old, new)
    }

    /// How many literals the level of the assumptions has.
    fn assumed_size(&self) -> usize {
        let next = self.assignment.levels.get(1);
        next.map_or(self.trail().len(), |level| level.trail as usize) - self.root_size()
    }

    /// Whether propagating the search's assumptions gives a core, by itself or with one of `others`.
    fn fails_at_once(&mut self, others: &[Literal], propagator: &mut dyn Propagator) -> bool {
        self.search.core.clear();
        while !self.refuted {
            if self.propagate_with(propagator).is_err() {
                if !self.resolve_conflict(propagator) {
                    break;
                }
                continue;
            }
            if self.search.assumed == self.search.assumptions.len() {
                let Some(&refuted) = others.iter().find(|&&other| self.is_false(other)) else {
                    return false;
                };
                self.search.assumptions.push(refuted);
            }
            if !self.assume_next(propagator) {
                break;
            }
        }
        true
    }

    /// To be called before an assumption is assigned.
    pub(crate) fn note_assumption(&mut self) {
        if self.search.standing.is_active {
            self.open_level();
            let start = self.assignment.levels.pop();
            self.search.standing.starts.extend(start);
        }
    }

    /// Undoes all but the first `count` assumptions on the trail, or else returns to the root.
    pub(crate) fn keep_assumptions(&mut self, count: usize) {
        let search = &mut self.search;
        // These wait for a whole level to be undone.
        if count == 0 || !search.late_units.is_empty() || !search.revisits.is_empty() {
            return self.return_to_root();
        }
        search.floor = 0;
        self.backtrack(1);
        let starts = &mut self.search.standing.starts;
        if let Some(&start) = starts.get(count) {
            starts.truncate(count);
            self.assignment.levels.push(start);
            self.backtrack(1);
        }
    }
}
