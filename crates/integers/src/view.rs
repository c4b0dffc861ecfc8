//! Variables with a sign, so that every bound is a lower bound.

use std::ops::Not;

/// A variable of the store, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct View(u32);

impl View {
    /// The variable that is always 0.
    pub const ZERO: Self = Self(0);

    #[inline]
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn variable(self) -> usize {
        self.index() >> 1
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The view itself if `keep`, or else its negation.
    #[inline]
    pub fn signed(self, keep: bool) -> Self {
        Self(self.0 ^ u32::from(!keep))
    }

    #[inline]
    pub fn at_least(self, value: i64) -> Bound {
        Bound { view: self, value }
    }

    #[inline]
    pub fn at_most(self, value: i64) -> Bound {
        (!self).at_least(value.saturating_neg())
    }
}

impl Not for View {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The statement `view ≥ value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bound {
    pub view: View,
    pub value: i64,
}

impl Not for Bound {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        (!self.view).at_least(1i64.saturating_sub(self.value))
    }
}

/// The nearest `i64`. As a bound it says the same, since no variable takes the extreme values.
#[inline]
pub(crate) fn saturate(value: i128) -> i64 {
    value.clamp((-i64::MAX).into(), i64::MAX.into()) as i64
}

/// Rounds down. The divisor is positive.
#[inline]
pub(crate) fn divide_down(dividend: i128, divisor: i64) -> i128 {
    match i64::try_from(dividend) {
        _ if divisor == 1 => dividend,
        Ok(small) => small.div_euclid(divisor).into(),
        Err(_) => dividend.div_euclid(divisor.into()),
    }
}

/// Rounds up. The divisor is positive.
pub(crate) fn divide_up(dividend: i128, divisor: i64) -> i128 {
    -divide_down(-dividend, divisor)
}

/// Of two numbers that are not negative.
pub(crate) fn greatest_common_divisor(mut first: i64, mut second: i64) -> i64 {
    while second != 0 {
        (first, second) = (second, first % second);
    }
    first
}
