//! The instances that grounding relative to a candidate can leave out, as they change no finding.
//!
//! These are the ones whose body is false in the candidate, and those of a rule outside loops for
//! an atom that is known to be derived.

use founded_program::memory::GuardedVec;
use founded_program::{Atom, Literal};

use super::RuleWriter;

#[derive(Debug, Default)]
pub(crate) struct Founded {
    /// By atom of the candidate, which come first, and empty in any other grounding.
    atoms: Vec<bool>,
    /// Whether the current rule needs no instance for a founded atom.
    pub may_skip: bool,
    /// Whether the current rule needs no instance whose body is false.
    pub skips_false: bool,
}

impl Founded {
    #[inline]
    pub fn contains(&self, atom: Atom) -> bool {
        self.atoms.get(atom.index()) == Some(&true)
    }

    pub fn is_tracked(&self) -> bool {
        !self.atoms.is_empty()
    }
}

impl RuleWriter<'_> {
    /// Takes all atoms so far as the candidate, and returns their number.
    pub fn end_candidate(&mut self) -> usize {
        let count = self.program.atom_count();
        self.founded.atoms.guarded_pad(count, false);
        count
    }

    /// Whether every literal that a join matches holds in the candidate.
    #[inline]
    pub fn skips_false_bodies(&self) -> bool {
        self.founded.skips_false
    }

    /// Whether the matched literals hold in the candidate, and without any unfounded set of it.
    pub fn is_beyond_doubt(&self, literals: &[Literal]) -> bool {
        let is_sure =
            |literal: &Literal| !literal.is_positive() || self.founded.contains(literal.atom());
        self.founded.skips_false && literals.iter().all(is_sure)
    }

    /// Notes that the body derives the atom by itself.
    #[inline]
    pub fn note_founded(&mut self, atom: Atom, body: &[Literal]) {
        let is_sure = |&literal: &Literal| match literal.is_positive() {
            true => self.founded.contains(literal.atom()),
            false => self.known(literal) == Some(true),
        };
        if atom.index() < self.founded.atoms.len() && body.iter().all(is_sure) {
            self.founded.atoms[atom.index()] = true;
        }
    }
}
