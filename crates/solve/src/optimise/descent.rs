//! Branch and bound on an integer cost. Its range may be vast, so while better models come easily,
//! each search asks for twice the gain of the last.

use founded_cdcl::{Answer, Literal};
use founded_program::Weight;

use super::Optimiser;
use crate::engine::Engine;

/// A search for more than the least gain gives up after so many conflicts.
const PATIENCE: u64 = 200;

#[derive(Clone, Copy, Default)]
pub(super) struct Descent {
    /// How much more than the least gain the next search asks for.
    stride: Weight,
    /// No model under the assumptions costs less.
    floor: Option<Weight>,
}

/// The literal for "the goal costs at most this".
pub(crate) fn cost_at_most(engine: &mut Engine, goal: usize, cost: Weight) -> Literal {
    let integers = engine.propagators.integers.as_mut();
    integers.map_or(Literal::TRUE, |integers| {
        integers.cost_at_most(&mut engine.solver, goal, cost)
    })
}

impl Optimiser {
    /// If `is_final`, nothing that costs `upper` or more will be asked for again.
    pub(super) fn descend(
        &mut self,
        engine: &mut Engine,
        goal: usize,
        upper: Weight,
        assumptions: &[Literal],
        is_final: bool,
    ) -> Answer {
        let better = cost_at_most(engine, goal, upper - 1);
        if is_final {
            engine.solver.add_clause(&[better]);
        }
        loop {
            let integers = engine.propagators.integers.as_mut();
            let least = integers.map(|integers| integers.least_cost(&mut engine.solver, goal));
            let floor = least.max(self.descent.floor).unwrap_or(upper).min(upper);
            self.lower.raise(self.level, floor);
            let half = (upper.abs_diff(floor) / 2) as Weight;
            let stride = self.descent.stride.min(half);
            let target = upper - 1 - stride;
            let mut assumptions = assumptions.to_vec();
            assumptions.push(cost_at_most(engine, goal, target));
            assumptions.retain(|&literal| literal != Literal::TRUE);
            let patience = if stride > 0 { PATIENCE } else { u64::MAX };
            match engine.solve_within(&assumptions, u64::MAX, patience) {
                Answer::Satisfiable => {
                    self.descent.stride = stride.saturating_mul(2).saturating_add(1);
                    return Answer::Satisfiable;
                }
                answer if stride == 0 => return answer,
                _ if engine.must_stop() => return Answer::Unknown,
                Answer::Unsatisfiable => self.descent.floor = Some(target + 1),
                Answer::Unknown => self.descent.stride = stride / 4,
            }
        }
    }
}
