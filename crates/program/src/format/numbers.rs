//! The numbers that writers give to atoms.

use crate::{Atom, Literal, Program};

#[derive(Clone, Copy)]
pub struct Numbers {
    first: i64,
    /// An atom without rules. Its negation stands for "always".
    never: i64,
}

impl Numbers {
    pub const SPARE_FIRST: Self = Self { first: 2, never: 1 };

    /// Later steps add atoms, so with steps the spare atom comes first.
    pub fn new(program: &Program, incremental: bool) -> Self {
        if incremental {
            Self::SPARE_FIRST
        } else {
            Self {
                first: 1,
                never: program.atom_count() as i64 + 1,
            }
        }
    }

    #[inline]
    pub fn atom(self, atom: Atom) -> i64 {
        atom.index() as i64 + self.first
    }

    #[inline]
    pub fn literal(self, literal: Literal) -> i64 {
        let number = self.atom(literal.atom());
        if literal.is_positive() {
            number
        } else {
            -number
        }
    }

    pub fn condition(self, literal: Option<Literal>) -> i64 {
        literal.map_or(-self.never, |literal| self.literal(literal))
    }

    pub fn atoms(self, atoms: &[Atom]) -> impl ExactSizeIterator<Item = i64> {
        atoms.iter().map(move |&atom| self.atom(atom))
    }

    pub fn literals(self, literals: &[Literal]) -> impl ExactSizeIterator<Item = i64> {
        literals.iter().map(move |&literal| self.literal(literal))
    }
}
