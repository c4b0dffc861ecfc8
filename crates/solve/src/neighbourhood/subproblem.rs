//! What the fixed levels leave open.

use founded_cdcl::{Solver, Variable};
use founded_program::Weight;

use super::budget::CostTerm;
use crate::optimise::Level;

pub(super) struct Subproblem {
    pub variables: Vec<Variable>,
    pub terms: Vec<CostTerm>,
    /// By level, the costs that are settled.
    pub paid: Vec<Weight>,
}

impl Subproblem {
    /// At the root.
    pub fn new(solver: &mut Solver, levels: &[Level]) -> Self {
        let mut terms = Vec::new();
        for (level, sum) in (0..).zip(levels) {
            terms.extend(sum.terms.iter().map(|&(literal, weight)| CostTerm {
                literal,
                level,
                weight,
            }));
        }
        terms.sort_by_key(|term| (term.level, -term.weight));
        let whole = Self {
            variables: (0..solver.variable_count())
                .map(Variable::from_index)
                .collect(),
            terms,
            paid: levels.iter().map(|level| level.constant).collect(),
        };
        whole.narrowed(solver)
    }

    /// What is left of it under the solver's assignment.
    pub fn narrowed(&self, solver: &mut Solver) -> Self {
        solver.add_ticks((self.variables.len() + self.terms.len() + self.paid.len()) as u64 / 8);
        let is_open = |variable: &Variable| solver.value(variable.positive()).is_none();
        let mut paid = self.paid.clone();
        let terms = self.terms.iter().copied().filter(|term| {
            let value = solver.value(term.literal);
            if value == Some(true) {
                paid[term.level as usize] += term.weight;
            }
            value.is_none()
        });
        Self {
            variables: self.variables.iter().copied().filter(is_open).collect(),
            terms: terms.collect(),
            paid,
        }
    }
}
