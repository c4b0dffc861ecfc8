//! The search together with its theory: what a query runs on.

use founded_cdcl::{Answer, Limits, Literal, Solver};

use crate::theory::Theory;

#[derive(Clone, Default)]
pub(crate) struct Engine {
    pub solver: Solver,
    pub theory: Theory,
    /// The limits of the query.
    pub limits: Limits,
    /// Literals that switch off constraints of the current query.
    retirements: Vec<Literal>,
    last_retirements: Vec<Literal>,
}

impl Engine {
    /// A literal that constraints of the current query may depend on. [`Self::retire_guards`] makes
    /// it false, which must satisfy them all, so that it neither excludes nor repeats later models.
    pub fn add_guard(&mut self) -> Literal {
        let guard = self.solver.add_variable().positive();
        self.retirements.push(!guard);
        guard
    }

    /// A guard that stays until the query ends.
    pub fn add_lasting_guard(&mut self) -> Literal {
        let guard = self.solver.add_variable().positive();
        self.last_retirements.push(!guard);
        guard
    }

    pub fn retire_all_guards(&mut self) {
        self.retirements.append(&mut self.last_retirements);
        self.retire_guards();
    }

    pub fn retire_guards(&mut self) {
        self.retirements
            .drain(..)
            .for_each(|literal| self.solver.add_clause(&[literal]));
    }

    pub fn solve(&mut self, assumptions: &[Literal]) -> Answer {
        self.solve_within(assumptions, u64::MAX, u64::MAX)
    }

    /// Gives up when the ticks reach `deadline`, or after `conflicts` more conflicts.
    pub fn solve_within(
        &mut self,
        assumptions: &[Literal],
        deadline: u64,
        conflicts: u64,
    ) -> Answer {
        let conflicts = self
            .limits
            .conflicts
            .min(self.solver.statistics().conflicts.saturating_add(conflicts));
        self.solver.set_limits(Limits {
            conflicts,
            ticks: deadline,
            ..self.limits
        });
        let answer = self.solver.solve_with(assumptions, &mut self.theory);
        self.confirmed(answer)
    }

    pub fn next_model(&mut self, projected: Option<&[bool]>) -> Answer {
        let answer = match projected {
            Some(projected) => self
                .solver
                .next_projected_model(projected, &mut self.theory),
            None => self.solver.next_model(&mut self.theory),
        };
        self.confirmed(answer)
    }

    fn confirmed(&self, answer: Answer) -> Answer {
        if answer == Answer::Satisfiable && self.theory.stability.is_unfinished {
            Answer::Unknown
        } else {
            answer
        }
    }

    pub fn ticks(&self) -> u64 {
        self.solver.statistics().ticks
    }

    /// Whether the query is cancelled or at one of its limits.
    pub fn must_stop(&self) -> bool {
        let done = self.solver.statistics();
        self.theory.cancel.is_raised()
            || done.conflicts >= self.limits.conflicts
            || done.restarts >= self.limits.restarts
    }
}
