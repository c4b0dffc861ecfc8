//! Decides whether to factor a large rule. Estimates propose; only a count of both forms decides.

use super::{Instantiator, Next};
use crate::plan::{ELEMENT_COST, Goal};
use crate::rule::{Head, Literal};
use crate::term::Variable;
use crate::writer::Phase;

/// Smaller rules stay as written: hidden atoms are not free in search.
const LEAST_INSTANCES: u64 = 20_000;
/// How many times smaller the factored rule must be.
const GAIN: u64 = 4;
/// The estimated instances that pay for looking at one group of variables.
const TRIAL_PRICE: f64 = 2000.0;
const MOST_TRIALS: f64 = 300.0;
const LENGTH_LIMIT: usize = 32;

impl Instantiator<'_, '_> {
    /// Bodies to ground in place of this one, whose positive atoms must all be known.
    pub(super) fn factor(
        &mut self,
        head: &Head,
        body: &[Literal],
        variables: usize,
    ) -> Option<Vec<Vec<Literal>>> {
        let is_verbatim = self.writer.is_verbatim;
        let mut planner = self.planner(variables);
        let is_closed = body.iter().all(|literal| planner.is_closed(literal));
        if is_verbatim || is_closed || variables < 2 || !(2..=LENGTH_LIMIT).contains(&body.len()) {
            return None;
        }
        let estimate = planner.size(body, &[]);
        if estimate < LEAST_INSTANCES as f64 {
            return None;
        }
        let results = head.variables();
        let trials = (estimate / TRIAL_PRICE).min(MOST_TRIALS) as usize;
        let factoring = planner
            .factor(body, &results, trials)
            .filter(|found| found.size * 2.0 < estimate)?;
        // Both forms are counted under a doubling budget, so that neither can run away.
        let mut budget = LEAST_INSTANCES.max(2 * factoring.size.min(1e6) as u64);
        while self.tick() {
            let mut sizes = factoring
                .bodies
                .iter()
                .map(|body| self.count(body, &results, variables, budget));
            let size: Option<u64> = sizes.by_ref().sum();
            let worthwhile = LEAST_INSTANCES.max(GAIN * size.unwrap_or(budget));
            if self.count(body, &results, variables, worthwhile).is_some() {
                break;
            } else if size.is_some() {
                return Some(factoring.bodies);
            }
            budget *= 4;
        }
        None
    }

    /// About how many ground rules the body makes, if that is within the budget.
    fn count(
        &mut self,
        body: &[Literal],
        results: &[Variable],
        variables: usize,
        budget: u64,
    ) -> Option<u64> {
        let goal = Goal {
            results,
            ..Goal::default()
        };
        let mut plan = self.planner(variables).plan(body, goal);
        let phase = std::mem::replace(&mut self.writer.phase, Phase::Discovery);
        let (before, mut instances, mut size) = (self.open_elements, 0, 0);
        self.join(&mut plan, |this| {
            instances += 1;
            size = instances + ELEMENT_COST * (this.open_elements - before);
            if size > budget {
                Next::None
            } else {
                this.instance.next_unless_certain()
            }
        });
        self.writer.phase = phase;
        (size <= budget).then_some(size)
    }
}
