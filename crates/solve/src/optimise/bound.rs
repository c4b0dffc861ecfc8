//! The constraint of branch and bound: the cost at one priority is below that of the best model.
//!
//! It is stated twice. The second form is in the terms of the cores (Berg, Demirović and Stuckey
//! 2019), so it leaves only the gap between the bounds to spend, and propagates far sooner.

use founded_cdcl::{Literal, WeightId};
use founded_program::Weight;

use super::Level;
use super::cores::Cores;
use crate::engine::Engine;
use crate::proof::{record, tag};

#[derive(Clone)]
pub(super) struct Bound {
    /// Switches it on. Core guidance leaves it off, as it would bloat the cores.
    pub switch: Literal,
    upper: Weight,
    plain: Option<WeightId>,
    by_cores: Option<WeightId>,
}

impl Bound {
    pub fn new(engine: &mut Engine, guard: Literal) -> Self {
        let switch = engine.add_guard();
        record(&mut engine.solver, |proof| {
            proof.step(tag::CONJUNCTION).literals(&[guard])
        });
        // With one decision on the level of the assumptions, learning can sum that level up by it.
        engine.solver.add_clause(&[!switch, guard]);
        Self {
            switch,
            upper: Weight::MAX,
            plain: None,
            by_cores: None,
        }
    }

    pub fn tighten(&mut self, engine: &mut Engine, upper: Weight) {
        if upper >= self.upper {
            return;
        }
        record(&mut engine.solver, |proof| {
            proof.step(tag::BOUND).weight(upper - 1)
        });
        if self.by_cores.is_some() {
            record(&mut engine.solver, |proof| proof.step(tag::RESIDUE));
        }
        for constraint in self.plain.into_iter().chain(self.by_cores) {
            engine.solver.raise_bound(constraint, self.upper - upper);
        }
        self.upper = upper;
    }

    /// Adds the constraints that the solver lacks.
    pub fn impose(&mut self, engine: &mut Engine, level: &Level, cores: &mut Cores) {
        // A delegate would have to encode each version anew.
        if self.by_cores.is_none() && cores.residue.core_count() > 0 && engine.is_native() {
            let (terms, bound) = cores.relaxed(engine).at_most(self.upper - 1);
            record(&mut engine.solver, |proof| proof.step(tag::RESIDUE));
            self.by_cores = Some(engine.solver.add_adjustable(self.switch, &terms, bound));
        }
        self.plain.get_or_insert_with(|| {
            let (terms, bound) = level.at_most(self.upper - 1);
            engine.solver.add_adjustable(self.switch, &terms, bound)
        });
    }

    /// The cores are about to change.
    pub fn forget_cores(&mut self, engine: &mut Engine) {
        if let Some(constraint) = self.by_cores.take() {
            engine.solver.remove_adjustable(constraint);
        }
    }

    pub fn remove(self, engine: &mut Engine) {
        engine.solver.add_implied_clause(&[!self.switch]);
        for constraint in self.plain.into_iter().chain(self.by_cores) {
            engine.solver.remove_adjustable(constraint);
        }
    }
}
