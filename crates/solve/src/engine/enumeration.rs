//! From one model to the next.

use founded_cdcl::{Answer, Literal, Variable};

use super::Engine;

impl Engine {
    /// Starts an enumeration.
    pub fn first_model(&mut self, assumptions: &[Literal]) -> Answer {
        (self.enumerated, self.exclusion_guard) = (assumptions.to_vec(), None);
        self.solve(assumptions)
    }

    /// Like [`Self::first_model`] for a native search, which keeps what it can of the last one's trail.
    pub fn first_model_again(&mut self, assumptions: &[Literal]) -> Answer {
        self.solver.set_limits(self.limits);
        let answer = self.solver.solve_again(assumptions, &mut self.propagators);
        self.confirmed(answer)
    }

    /// `projected` is by variable.
    pub fn next_model(&mut self, projected: Option<&[bool]>) -> Answer {
        if self.delegate.is_some() {
            self.exclude_model(projected);
            return self.solve(&self.enumerated.clone());
        }
        if self.propagators.records.is_active() {
            return match self.propagators.records.add_model(&mut self.solver) {
                true => self.resume(),
                false => Answer::Unsatisfiable,
            };
        }
        let answer = match projected {
            Some(projected) => self
                .solver
                .next_projected_model(projected, &mut self.propagators),
            None => self.solver.next_model(&mut self.propagators),
        };
        self.confirmed(answer)
    }

    /// A SAT solver cannot be made to backtrack through its models, so a clause excludes each.
    fn exclude_model(&mut self, projected: Option<&[bool]>) {
        let mut clause: Vec<Literal> = match projected {
            Some(projected) => {
                let variables = (0..projected.len())
                    .filter(|&index| projected[index])
                    .map(Variable::from_index);
                variables
                    .map(|variable| variable.literal(!self.solver.is_true(variable.positive())))
                    .collect()
            }
            None => self.solver.decisions().map(|literal| !literal).collect(),
        };
        let guard = self.exclusion_guard.unwrap_or_else(|| {
            let guard = self.add_guard();
            self.enumerated.push(guard);
            guard
        });
        self.exclusion_guard = Some(guard);
        clause.push(!guard);
        self.solver.add_clause(&clause);
    }

    /// After a model, whether there may be another.
    pub fn has_open_branch(&self) -> bool {
        match self.delegate {
            Some(_) => self
                .solver
                .decisions()
                .any(|literal| !self.enumerated.contains(&literal)),
            None => self.solver.has_open_branch(),
        }
    }
}
