//! The product of two variables, propagated on bounds.

use founded_cdcl::{Conflict, Literal, Solver};
use smallvec::SmallVec;

use super::bounds::Cause;
use super::{Constraint, Store};
use crate::view::{Bound, View, divide_down, divide_up, saturate};

/// `result = first · second`, which holds unconditionally.
#[derive(Clone, Copy)]
pub(crate) struct Product {
    pub first: View,
    pub second: View,
    pub result: View,
}

impl Product {
    pub(super) fn violation(&self, value: impl Fn(View) -> i64) -> Option<Vec<View>> {
        let product = value(self.first).checked_mul(value(self.second));
        (product != Some(value(self.result))).then(|| vec![self.first, self.second, self.result])
    }
}

impl Store {
    pub fn add_product(&mut self, product: Product) {
        let views = [product.first, product.second, product.result];
        let views = views.into_iter().flat_map(|view| [view, !view]).collect();
        self.add(Constraint::Product(product), Literal::TRUE, views);
    }

    /// Each rule gives a lower bound, and runs on the negated views for the upper one.
    pub(super) fn propagate_product(
        &mut self,
        solver: &mut Solver,
        product: Product,
    ) -> Result<(), Conflict> {
        solver.add_ticks(8);
        let Product {
            first,
            second,
            result,
        } = product;
        for sign in [true, false] {
            self.multiply(solver, first.signed(sign), second, result.signed(sign))?;
            for (factor, other) in [(first, second), (second, first)] {
                self.divide(solver, result.signed(sign), other, factor.signed(sign))?;
            }
        }
        if first == second {
            let root = self.upper(result).max(0).isqrt();
            self.infer(solver, result.at_least(0), &[])?;
            self.infer(solver, first.at_most(root), &[!result])?;
            self.infer(solver, first.at_least(-root), &[!result])?;
        }
        Ok(())
    }

    fn multiply(
        &mut self,
        solver: &mut Solver,
        first: View,
        second: View,
        result: View,
    ) -> Result<(), Conflict> {
        let ends = |view: View| [self.lower(view), self.upper(view)].map(i128::from);
        let ([a, b], [c, d]) = (ends(first), ends(second));
        let least = (a * c).min(a * d).min(b * c).min(b * d);
        let used = [first, second, !first, !second];
        let used = &used[..if a >= 0 && c >= 0 { 2 } else { 4 }];
        self.infer(solver, result.at_least(saturate(least)), used)
    }

    fn divide(
        &mut self,
        solver: &mut Solver,
        result: View,
        divisor: View,
        factor: View,
    ) -> Result<(), Conflict> {
        if let Some(sign) = [true, false]
            .into_iter()
            .find(|&sign| self.lower(divisor.signed(sign)) > 0)
        {
            let (result, divisor) = (result.signed(sign), divisor.signed(sign));
            let dividend = i128::from(self.lower(result));
            let least = match dividend >= 0 {
                true => divide_up(dividend, self.upper(divisor)),
                false => -divide_down(-dividend, self.lower(divisor)),
            };
            let bound = factor.at_least(least as i64);
            return self.infer(solver, bound, &[result, divisor, !divisor]);
        }
        // A factor of a result other than 0 is not 0, and is no larger than the result.
        if self.lower(result) > 0 || self.upper(result) < 0 {
            let size = self.lower(result).abs().max(self.upper(result).abs());
            self.infer(solver, factor.at_least(-size), &[result, !result])?;
            if self.lower(factor) == 0 {
                self.infer(solver, factor.at_least(1), &[result, !result, factor])?;
            }
        }
        Ok(())
    }

    /// Raises a bound that follows from the lower bounds of these views.
    fn infer(&mut self, solver: &mut Solver, bound: Bound, used: &[View]) -> Result<(), Conflict> {
        if bound.value <= self.lower(bound.view) {
            return Ok(());
        }
        let premises = used.iter().map(|&view| view.at_least(self.lower(view)));
        let premises: SmallVec<[Bound; 4]> = premises.collect();
        let premises = self.premises.store(premises, []);
        self.raise(solver, bound, Cause::Stored(premises))
    }
}
