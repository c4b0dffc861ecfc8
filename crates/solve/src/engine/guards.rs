//! Literals that switch the constraints of one query on, and how they are got rid of afterwards.

use founded_cdcl::{Extent, Literal};

use super::{Aims, Engine};

impl Engine {
    /// A literal that constraints of the current query may depend on. [`Self::retire_guards`] makes
    /// it false, which must satisfy them all, so that it neither excludes nor repeats later models.
    pub fn add_guard(&mut self) -> Literal {
        self.add_guard_for(false)
    }

    /// A lasting guard stays until the query ends.
    pub fn add_guard_for(&mut self, is_lasting: bool) -> Literal {
        let extent = self.extent_before_guards();
        let extent = extent.unwrap_or_else(|| self.solver.extent());
        let guard = self.solver.add_variable().positive();
        self.guard_run = Some((extent, guard));
        match is_lasting {
            true => self.lasting_retirements.push(!guard),
            false => self.retirements.push(!guard),
        }
        guard
    }

    pub fn retire_guards(&mut self) {
        self.retirements
            .drain(..)
            .for_each(|literal| self.solver.add_clause(&[literal]));
    }

    pub fn retire_all_guards(&mut self) {
        self.delegate
            .iter_mut()
            .for_each(|delegate| delegate.aim_at(&[]));
        self.propagators.aims = Aims::default();
        self.clause_guard = None;
        self.waiting_clauses.clear();
        self.retirements.append(&mut self.lasting_retirements);
        self.retire_guards();
    }

    /// Frees the retired guards with all their constraints. The variables stay under a later one
    /// that is no guard, and where a propagator holds on to the numbers or the root's trail.
    pub fn release_guards(&mut self, has_had_user_propagators: bool) {
        let keeps_variables = has_had_user_propagators
            || self.propagators.integers.is_some()
            || !self.propagators.added.is_empty();
        match self.extent_before_guards().filter(|_| !keeps_variables) {
            Some(extent) => self.solver.release_variables(extent),
            None if self.guard_run.is_some() => self.solver.release_satisfied_sums(),
            None => {}
        }
        self.guard_run = None;
    }

    /// `None` unless the newest variable is a guard.
    fn extent_before_guards(&self) -> Option<Extent> {
        let (extent, last) = self.guard_run?;
        (last.variable().index() + 1 == self.solver.variable_count()).then_some(extent)
    }
}
