//! Ground theory atoms, with their elements and terms.
//!
//! A theory atom stands in rules as a hidden atom. One that heads no rule is a free external, so a
//! reader that knows no theory finds the answer sets that clingo does without a propagator.
//!
//! Equal atoms of one step are one atom, and those of different steps are not. Terms and elements
//! are shared by all steps.

mod atom;
mod element;
mod term;
mod text;

use rustc_hash::{FxHashMap, FxHashSet};

pub use atom::{Occurrence, TheoryAtom, TheoryAtoms};
pub use element::{TheoryElement, TheoryElementId, TheoryElements};
pub use term::{SequenceKind, TheoryTerm, TheoryTermId, TheoryTerms};
pub use text::{is_operator, is_operator_byte};

use crate::{Atom, AtomName, Literal, Program, Rules, Symbols};

#[derive(Clone, Debug, Default)]
pub struct Theory {
    pub terms: TheoryTerms,
    pub elements: TheoryElements,
    /// Those of all steps. Add to them by [`Self::add_atom`].
    pub atoms: TheoryAtoms,
    /// How many atoms and rules the steps that have ended have.
    old_atoms: usize,
    old_rules: usize,
    /// Hidden atoms for the conditions that have several literals.
    conjunctions: FxHashMap<TheoryElementId, Atom>,
}

impl Theory {
    /// Producers poll this and stop with an error that names the source.
    pub fn is_full(&self) -> bool {
        let counts = [self.terms.count(), self.elements.count(), self.atoms.len()];
        counts.iter().any(|&count| count >= Symbols::LIMIT)
    }

    /// Adds the atom even if the step has an equal one, and returns its place in [`Self::atoms`].
    pub fn add_atom(&mut self, atom: TheoryAtom) -> usize {
        if let Some((operator, _)) = atom.guard {
            self.terms.intern(TheoryTerm::Symbol(operator));
        }
        self.atoms.push(atom)
    }

    /// The place of the current step's first atom.
    pub fn step_start(&self) -> usize {
        self.old_atoms
    }

    /// Settles which of the step's atoms head a rule. Equal atoms that follow are new ones.
    pub fn end_step(&mut self, rules: &Rules) {
        let places = self.old_atoms..self.atoms.len();
        if !places.is_empty() {
            let in_bodies = places.filter(|&place| {
                let atom = &self.atoms[place];
                atom.occurrence == Occurrence::Body && !atom.is_built_in
            });
            let in_bodies: Vec<usize> = in_bodies.collect();
            let atoms = in_bodies.iter().filter_map(|&place| self.atoms[place].atom);
            let mut unheaded: FxHashSet<Atom> = atoms.collect();
            for index in (self.old_rules..rules.len()).take_while(|_| !in_bodies.is_empty()) {
                for atom in rules.get(index).head {
                    unheaded.remove(atom);
                }
            }
            for place in in_bodies {
                if self.atoms[place]
                    .atom
                    .is_some_and(|atom| !unheaded.contains(&atom))
                {
                    self.atoms.note_head(place);
                }
            }
            self.atoms.close();
        }
        (self.old_atoms, self.old_rules) = (self.atoms.len(), rules.len());
    }
}

impl Program {
    /// A literal that holds exactly when the element's condition does, or `None` if that is empty.
    /// The first call for a longer condition adds an atom and its rule.
    pub fn theory_condition(&mut self, element: TheoryElementId) -> Option<Literal> {
        let condition = self.theory.elements.get(element).condition;
        if condition.len() < 2 {
            return condition.first().copied();
        }
        if let Some(atom) = self.theory.conjunctions.get(&element) {
            return Some(atom.positive());
        }
        let atom = self.add_atom(AtomName::Hidden);
        let condition = self.theory.elements.get(element).condition;
        self.rules.add(&[atom], condition);
        self.theory.conjunctions.insert(element, atom);
        Some(atom.positive())
    }
}
