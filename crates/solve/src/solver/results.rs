//! What the caller can read of a query, during it and after it.

use std::sync::mpsc::Sender;

use founded_cdcl::Literal;
use founded_program::Weight;
use rustc_hash::FxHashSet;

use super::AnswerSetSolver;
use crate::job::Phase;
use crate::statistics::Counts;
use crate::{LowerBound, Model, Outcome, Statistics};

impl AnswerSetSolver {
    /// The query's last model, with what the search has proven of it since: that it is optimal, or
    /// that the estimate is final. It is there until the next update or query.
    pub fn last_model(&self) -> Option<&Model> {
        let job = self.job.as_ref()?;
        job.has_model.then_some(&job.model)
    }

    /// Costs, highest priority first, that no model is lexicographically below. At a proven optimum
    /// they are its costs. Empty if the query does not optimise.
    pub fn lower_bound(&self) -> Vec<Weight> {
        self.job.as_ref().map_or(Vec::new(), |job| job.lower.get())
    }

    /// The same as it rises, if the query optimises.
    pub fn shared_lower_bound(&self) -> Option<&LowerBound> {
        let job = self.job.as_ref()?;
        job.optimiser.is_some().then_some(&job.lower)
    }

    /// From now on, sends each better lower bound of the query, up to the priority that it raises.
    pub fn send_lower_bounds(&self, sender: Sender<Vec<Weight>>) {
        if let Some(job) = &self.job {
            job.lower.send_to(sender);
        }
    }

    pub fn outcome(&self) -> Outcome {
        let Some(job) = &self.job else {
            return Outcome {
                interrupted: self.is_incomplete,
                ..Outcome::default()
            };
        };
        let mut outcome = Outcome {
            failure: self.engine.settings().failure.get().cloned(),
            lower: self.lower_bound(),
            ..job.outcome.clone()
        };
        if outcome.exhausted && !job.has_model {
            let core: FxHashSet<Literal> = job.core.iter().copied().collect();
            outcome.core = self
                .assumptions
                .iter()
                .copied()
                .filter(|&literal| core.contains(&self.completion.literal(literal)))
                .collect();
        }
        outcome
    }

    /// All work since the solver was made.
    pub fn statistics(&self) -> Statistics {
        self.wait_for_helpers();
        self.describe(self.engine.meter.total(self.engine.counts()))
    }

    /// The work for the last query. While it runs, other threads count up to their last report.
    pub fn query_statistics(&self) -> Statistics {
        self.wait_for_helpers();
        self.describe(self.engine.meter.last_query(self.engine.counts()))
    }

    fn wait_for_helpers(&self) {
        if matches!(self.phase, Phase::NotStarted) {
            self.engine.meter.wait_for_helpers();
        }
    }

    fn describe(&self, counts: Counts) -> Statistics {
        let (solver, loops) = (&self.engine.solver, &self.engine.propagators.loops);
        Statistics {
            choices: counts.choices,
            conflicts: counts.conflicts,
            restarts: counts.restarts,
            variables: solver.variable_count() as u64 - 1,
            constraints: solver.statistics().clauses + solver.weight_constraint_count() as u64,
            tight: loops.components == 0,
            components: loops.components,
            head_cycle_components: loops.stability.component_count() as u64,
            loop_formulas: counts.loop_formulas,
            stability_checks: counts.stability_checks,
            sat_checks: counts.sat_checks,
        }
    }
}
