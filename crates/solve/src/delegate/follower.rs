//! Runs the native propagators on the SAT solver's trail, for loops and for sums too large to encode.

use founded_cdcl::{Literal, Propagator, Solver};

use super::encode::Names;

pub(super) struct Follower<'a> {
    solver: &'a mut Solver,
    propagators: &'a mut dyn Propagator,
    names: &'a Names,
    /// For each native level, how much of the SAT solver's trail had been read with it.
    ends: Vec<usize>,
}

#[cfg_attr(
    not(feature = "cadical"),
    expect(dead_code, reason = "only CaDiCaL shows its trail")
)]
impl<'a> Follower<'a> {
    pub fn new(
        solver: &'a mut Solver,
        propagators: &'a mut dyn Propagator,
        names: &'a Names,
    ) -> Self {
        Self {
            solver,
            propagators,
            names,
            ends: Vec::new(),
        }
    }

    fn external(&self, literals: &[Literal]) -> Vec<i32> {
        literals
            .iter()
            .map(|&literal| self.names.external(literal))
            .collect()
    }

    /// Takes in a trail whose first `unchanged` literals are as they were. Returns the observed
    /// literals that its new part implies, or a clause that it violates.
    pub fn follow(&mut self, trail: &[i32], unchanged: usize) -> Result<Vec<i32>, Vec<i32>> {
        self.ends
            .truncate(self.ends.partition_point(|&end| end <= unchanged));
        self.solver.unfollow(self.ends.len() as u32);
        let new = &trail[self.ends.last().map_or(0, |&end| end)..];
        if new.is_empty() {
            return Ok(Vec::new());
        }
        let start = self.solver.trail().len();
        let followed = self.solver.follow(
            new.iter().map(|&literal| self.names.native(literal)),
            self.propagators,
        );
        followed.map_err(|clause| self.external(&clause))?;
        self.ends.push(trail.len());
        let implied = self.solver.trail()[start..]
            .iter()
            .filter(|&&literal| self.names.is_observed(literal) && self.solver.is_implied(literal));
        Ok(implied
            .map(|&literal| self.names.external(literal))
            .collect())
    }

    /// The reason for a literal that [`Self::follow`] returned, and that is still on the trail.
    pub fn explain(&mut self, literal: i32) -> Vec<i32> {
        let clause = self
            .solver
            .explain(self.names.native(literal), self.propagators);
        self.external(&clause)
    }

    /// A clause that the trail violates, if any. It must assign every observed variable.
    pub fn check(&mut self, trail: &[i32], unchanged: usize) -> Option<Vec<i32>> {
        self.follow(trail, unchanged).err().or_else(|| {
            let conflict = self.propagators.check(self.solver).err()?;
            let clause = self.solver.violated_clause(conflict, self.propagators);
            Some(self.external(&clause))
        })
    }
}
