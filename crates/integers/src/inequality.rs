//! Linear inequalities over views, in a normal form.

use smallvec::SmallVec;

use crate::view::{View, divide_down, greatest_common_divisor};

/// Positive coefficients for views of distinct variables, in the order of the variables.
pub(crate) type Terms = SmallVec<[(i64, View); 2]>;

/// `Σ terms ≤ bound`. The coefficients have no common divisor, and their total fits an `i64`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Inequality {
    pub terms: Terms,
    pub bound: i128,
}

impl Inequality {
    /// Takes coefficients of any sign, and variables more than once.
    pub fn new(terms: impl IntoIterator<Item = (i64, View)>, bound: i128) -> Self {
        let positive = |(coefficient, view): (i64, View)| match view.is_positive() {
            true => (coefficient, view),
            false => (-coefficient, !view),
        };
        let mut terms: Terms = terms.into_iter().map(positive).collect();
        terms.sort_unstable_by_key(|term| term.1);
        terms.dedup_by(|later, earlier| {
            let is_same = later.1 == earlier.1;
            earlier.0 += if is_same { later.0 } else { 0 };
            is_same
        });
        terms.retain(|term| term.0 != 0 && term.1 != View::ZERO);
        let sizes = terms.iter().map(|term| term.0.abs());
        let divisor = sizes.fold(0, greatest_common_divisor).max(1);
        for term in &mut terms {
            *term = (term.0.abs() / divisor, term.1.signed(term.0 > 0));
        }
        Self {
            terms,
            bound: divide_down(bound, divisor),
        }
    }

    pub fn negated(&self) -> Self {
        Self {
            terms: self.terms.iter().map(|term| (term.0, !term.1)).collect(),
            bound: -self.bound - 1,
        }
    }

    /// As `target ≥ source + weight`, if it has that form.
    pub fn as_edge(&self) -> Option<(View, View, i64)> {
        let weight = i64::try_from(-self.bound).ok()?;
        match self.terms[..] {
            _ if weight == i64::MIN => None,
            [(1, only)] => Some((View::ZERO, !only, weight)),
            [(1, first), (1, second)] => Some((first, !second, weight)),
            _ => None,
        }
    }
}
