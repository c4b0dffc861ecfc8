//! Ground atoms and literals.

use std::fmt;
use std::ops::Not;

/// A weight, bound or cost.
pub type Weight = i64;

/// A ground atom. Indexes are dense and start at 0; aspif numbers start at 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(u32);

impl Atom {
    /// How many atoms a program may have. Producers check this and report the source.
    pub const LIMIT: usize = 1 << 29;

    #[inline]
    pub fn from_index(index: usize) -> Self {
        assert!(index < Self::LIMIT, "the atom limit was not checked");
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
}

impl fmt::Debug for Atom {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "x{}", self.0 + 1)
    }
}

/// An atom or its default negation. `not not a` is `not b` with a hidden `b :- not a`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(pub(crate) u32);

impl Literal {
    #[inline]
    pub fn atom(self) -> Atom {
        Atom(self.0 >> 1)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Twice the atom's index, plus one if negated.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The classical complement. Applied to `not a` it gives `a`, which unlike `not not a` needs support.
impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl fmt::Debug for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.is_positive() { "" } else { "not " };
        write!(out, "{sign}{:?}", self.atom())
    }
}
