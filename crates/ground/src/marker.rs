//! Two literals that no program has, which stand among ground literals as markers.

use founded_program::{Atom, Literal};

/// The most atoms. The numbers after it are kept for markers.
pub(crate) const ATOM_LIMIT: usize = Atom::LIMIT - 4;

/// Stands for any open literal while no rules are written.
#[inline]
pub(crate) fn unknown() -> Literal {
    Atom::from_index(Atom::LIMIT - 1).positive()
}

/// A disjunction of conjunctions is one list, with this after each conjunction.
#[inline]
pub(crate) fn end() -> Literal {
    Atom::from_index(Atom::LIMIT - 2).positive()
}
