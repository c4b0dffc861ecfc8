//! Linear inequalities that are not edges, propagated on bounds.

use founded_cdcl::{Conflict, Literal, Solver};

use super::bounds::Cause;
use super::explain::Deferred;
use super::{Constraint, Store};
use crate::inequality::Inequality;
use crate::view::{View, divide_down};

#[derive(Clone)]
pub(super) struct Linear {
    pub guard: Literal,
    pub inequality: Inequality,
}

impl Linear {
    /// How far the sum of these values is below the bound.
    #[inline]
    fn slack(&self, value: impl Fn(View) -> i64) -> i128 {
        let terms = self.inequality.terms.iter();
        let products = terms.map(|term| i128::from(term.0) * i128::from(value(term.1)));
        self.inequality.bound - products.sum::<i128>()
    }

    pub fn violation(&self, solver: &Solver, value: impl Fn(View) -> i64) -> Option<Vec<View>> {
        let views = || self.inequality.terms.iter().map(|term| term.1).collect();
        (solver.is_true(self.guard) && self.slack(value) < 0).then(views)
    }
}

impl Store {
    #[inline]
    pub(super) fn linear(&self, index: u32) -> &Linear {
        match &self.constraints[index as usize] {
            Constraint::Linear(linear) => linear,
            _ => unreachable!("only a linear constraint is named as one"),
        }
    }

    pub(super) fn propagate_linear(
        &mut self,
        solver: &mut Solver,
        index: u32,
    ) -> Result<(), Conflict> {
        let linear = self.linear(index);
        let (guard, size) = (linear.guard, linear.inequality.terms.len());
        if solver.is_false(guard) {
            return Ok(());
        }
        solver.add_ticks(1 + size as u64 / 2);
        let slack = linear.slack(|view| self.lower(view));
        if slack < 0 {
            return self.conclude(solver, !guard, Deferred::Linear(self.bounds.now(), index));
        }
        if !solver.is_true(guard) {
            return Ok(());
        }
        for place in 0..size {
            let (coefficient, view) = self.linear(index).inequality.terms[place];
            let (lower, upper) = (self.lower(view), self.upper(view));
            if i128::from(coefficient) * i128::from(upper.abs_diff(lower)) > slack {
                let most = (i128::from(lower) + divide_down(slack, coefficient)) as i64;
                self.raise(solver, view.at_most(most), Cause::Linear(index))?;
            }
        }
        Ok(())
    }
}
