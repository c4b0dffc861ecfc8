//! What a query gives back.

use std::sync::Arc;

use founded_cdcl::Literal;
use founded_program::Weight;

use crate::ProgramLiteral;
use crate::optimise::Level;

#[derive(Clone, Debug, Default)]
pub struct Model {
    /// The search's literal for each atom.
    pub(crate) atoms: Arc<Vec<Literal>>,
    /// By the index of the search's literal.
    pub(crate) values: Vec<bool>,
    pub(crate) costs: Vec<Weight>,
    pub(crate) optimality_proven: bool,
    pub(crate) consequences: Option<(usize, usize)>,
}

impl Model {
    /// When computing consequences, whether a shown condition is in the current estimate.
    #[inline]
    pub fn holds(&self, literal: ProgramLiteral) -> bool {
        self.values[self.atoms[literal.atom().index()]
            .signed(literal.is_positive())
            .index()]
    }

    pub(crate) fn read_costs(&mut self, levels: &[Level]) {
        self.costs.clear();
        self.costs.extend(
            levels
                .iter()
                .map(|level| level.cost(|literal| self.values[literal.index()])),
        );
    }

    /// Highest priority first.
    pub fn costs(&self) -> &[Weight] {
        &self.costs
    }

    pub fn optimality_proven(&self) -> bool {
        self.optimality_proven
    }

    /// How many shown items are known to be consequences, and how many may be.
    pub fn consequences(&self) -> Option<(usize, usize)> {
        self.consequences
    }
}

/// How far the last query got.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// There is no further model.
    pub exhausted: bool,
    pub optimum_proven: bool,
    /// Cancelled, as opposed to stopped by a limit of the query.
    pub interrupted: bool,
    /// Why the search could not go on.
    pub failure: Option<crate::Error>,
    /// If there is no model, assumptions that cannot all hold.
    pub core: Vec<ProgramLiteral>,
}

/// Totals of the caller's thread, since the solver last started afresh.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub choices: u64,
    pub conflicts: u64,
    pub restarts: u64,
    pub variables: u64,
    pub constraints: u64,
    pub tight: bool,
    /// Components of the positive dependency graph that have a cycle.
    pub components: u64,
    pub head_cycle_components: u64,
    pub loop_formulas: u64,
    /// Checks of a component with a head cycle.
    pub stability_checks: u64,
    /// Those that needed a SAT call.
    pub sat_checks: u64,
}
