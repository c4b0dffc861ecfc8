//! Polynomials over the integer variables. Each operation gives `None` on overflow.

use smallvec::{SmallVec, smallvec};

use crate::Variable;

/// The most that the coefficients of a sum may add up to, so that no sum of their products with
/// values overflows an `i128`.
const COEFFICIENT_LIMIT: u128 = 1 << 62;

/// One variable, or a product of two in their order.
pub type Factors = SmallVec<[Variable; 2]>;

/// In a [`crate::System`], each is normalised.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sum {
    pub terms: Vec<(i64, Factors)>,
    pub constant: i64,
}

impl Sum {
    pub(crate) fn of_constant(constant: i64) -> Self {
        Self {
            terms: Vec::new(),
            constant,
        }
    }

    pub(crate) fn of_variable(variable: Variable) -> Self {
        Self {
            terms: vec![(1, smallvec![variable])],
            constant: 0,
        }
    }

    pub(crate) fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    pub(crate) fn degree(&self) -> usize {
        let degrees = self.terms.iter().map(|term| term.1.len());
        degrees.max().unwrap_or(0)
    }

    pub(crate) fn add(&mut self, mut other: Self) -> Option<()> {
        if other.terms.len() > self.terms.len() {
            std::mem::swap(self, &mut other);
        }
        self.terms.append(&mut other.terms);
        self.constant = self.constant.checked_add(other.constant)?;
        Some(())
    }

    pub(crate) fn scaled(mut self, factor: i64) -> Option<Self> {
        for term in &mut self.terms {
            term.0 = term.0.checked_mul(factor)?;
        }
        self.constant = self.constant.checked_mul(factor)?;
        Some(self)
    }

    pub(crate) fn times(self, other: Self) -> Option<Self> {
        let mut terms = Vec::new();
        for (coefficient, factors) in &other.terms {
            for (own_coefficient, own_factors) in &self.terms {
                let mut factors: Factors = factors.iter().chain(own_factors).copied().collect();
                factors.sort_unstable();
                terms.push((coefficient.checked_mul(*own_coefficient)?, factors));
            }
        }
        let (own_constant, constant) = (self.constant, 0);
        let mut product = self.scaled(other.constant)?;
        product.add(Self { constant, ..other }.scaled(own_constant)?)?;
        product.add(Self { terms, constant })?;
        Some(product)
    }

    /// Sorts the terms, joins those with the same factors, and drops those that cancel.
    pub(crate) fn normalise(&mut self) -> Option<()> {
        let sizes = self.terms.iter().map(|term| term.0.unsigned_abs());
        if sizes.map(u128::from).sum::<u128>() > COEFFICIENT_LIMIT {
            return None;
        }
        (self.terms).sort_unstable_by(|first, second| first.1.cmp(&second.1));
        self.terms.dedup_by(|later, earlier| {
            let is_same = later.1 == earlier.1;
            earlier.0 += if is_same { later.0 } else { 0 };
            is_same
        });
        self.terms.retain(|term| term.0 != 0);
        Some(())
    }

    /// Whether it is `u - v` plus a constant, where either variable may be absent.
    pub(crate) fn is_difference(&self) -> bool {
        let coefficients: SmallVec<[i64; 2]> = self.terms.iter().map(|term| term.0).collect();
        self.degree() < 2 && matches!(coefficients[..], [] | [1 | -1] | [1, -1] | [-1, 1])
    }

    /// `None` if a variable has no value, or a product does not fit an `i64`.
    pub fn value(&self, values: &[Option<i64>]) -> Option<i128> {
        let mut total = i128::from(self.constant);
        for (coefficient, factors) in &self.terms {
            let mut product = 1i64;
            for factor in factors {
                product = product.checked_mul(values[factor.index()]?)?;
            }
            total += i128::from(*coefficient) * i128::from(product);
        }
        Some(total)
    }
}
