//! While grounding relative to a candidate, the atoms of it that are known to be derived.
//!
//! Once an atom is, more instances of a rule outside loops change no finding about the candidate.

use founded_program::{Atom, Literal};

use super::Engine;

#[derive(Debug, Default)]
pub(super) struct Founded {
    /// By atom of the candidate, which come first, and empty in any other grounding.
    atoms: Vec<bool>,
    /// Whether the current rule needs no instance for a founded atom.
    pub may_skip: bool,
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

impl Engine<'_, '_> {
    /// Takes all atoms so far as the candidate, and returns their number.
    pub fn end_candidate(&mut self) -> usize {
        self.founded.atoms = vec![false; self.program.atom_count()];
        self.founded.atoms.len()
    }

    /// Notes that the current body derives the atom by itself.
    #[inline]
    pub(super) fn note_founded(&mut self, atom: Atom) {
        let is_sure = |&literal: &Literal| match literal.is_positive() {
            true => self.founded.contains(literal.atom()),
            false => self.known(literal) == Some(true),
        };
        if atom.index() < self.founded.atoms.len() && self.body.iter().all(is_sure) {
            self.founded.atoms[atom.index()] = true;
        }
    }
}
