//! Variables and literals. Variable 0 is always true, so constants need no special case.

use std::fmt;
use std::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub(crate) u32);

impl Variable {
    #[inline]
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn positive(self) -> Literal {
        Literal(self.0 << 1)
    }

    #[inline]
    pub fn negative(self) -> Literal {
        Literal(self.0 << 1 | 1)
    }

    #[inline]
    pub fn literal(self, positive: bool) -> Literal {
        Literal(self.0 << 1 | u32::from(!positive))
    }
}

/// Sorting puts a literal next to its complement.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(pub(crate) u32);

impl Literal {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    #[inline]
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// Twice the variable's index, plus one if negated.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn variable(self) -> Variable {
        Variable(self.0 >> 1)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// The value of [`Self::TRUE`] and [`Self::FALSE`].
    #[inline]
    pub fn constant(self) -> Option<bool> {
        (self.0 < 2).then_some(self.is_positive())
    }

    /// The literal itself if `keep`, or else its complement.
    #[inline]
    pub fn signed(self, keep: bool) -> Self {
        Self(self.0 ^ u32::from(!keep))
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Debug for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{}{}",
            if self.is_positive() { "" } else { "-" },
            self.0 >> 1
        )
    }
}
