//! Ground theory atoms, and lists of them in which an equal one can be found.

use std::ops::{Deref, Range};

use rustc_hash::FxHashSet;

use super::{TheoryElementId, TheoryTermId};
use crate::memory::{self, GuardedVec};
use crate::slots::{Slots, hash};
use crate::{Atom, Name, Origin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Occurrence {
    /// It has no program atom, and always holds.
    Directive,
    /// It heads a rule, and holds as any atom does. Unless it is built in, bodies may have it too.
    Head,
    /// It heads no rule, and is a free external.
    Body,
}

/// `&name { elements } operator term`
#[derive(Clone, Debug)]
pub struct TheoryAtom {
    pub name: TheoryTermId,
    /// A set, in the order in which it was found. In a built-in atom an element's first term is the
    /// one that was written. Further terms only tell its instances apart, to make a multiset.
    pub elements: Box<[TheoryElementId]>,
    pub guard: Option<(Name, TheoryTermId)>,
    /// `None` for a directive.
    pub atom: Option<Atom>,
    /// Final once its step has ended, since the backend may add a rule until then.
    pub occurrence: Occurrence,
    /// Whether founded's own theory defines it, and no `#theory` of the program.
    pub is_built_in: bool,
    /// The first statement that has it. `None` for one from a ground file or the backend.
    pub origin: Option<Origin>,
    /// Its bytes in the source of that statement.
    pub span: Range<u32>,
}

impl TheoryAtom {
    /// A directive without a source. Repeated elements count once.
    pub fn new(
        name: TheoryTermId,
        elements: &[TheoryElementId],
        guard: Option<(Name, TheoryTermId)>,
    ) -> Self {
        memory::expect(64 + 4 * size_of_val(elements));
        let mut seen = FxHashSet::default();
        let elements = match elements.is_sorted_by(|left, right| left < right) {
            true => elements.into(),
            false => elements
                .iter()
                .copied()
                .filter(|&id| seen.insert(id))
                .collect(),
        };
        Self {
            name,
            elements,
            guard,
            atom: None,
            occurrence: Occurrence::Directive,
            is_built_in: false,
            origin: None,
            span: 0..0,
        }
    }

    /// With this program atom. Until its step ends, it is taken to head no rule.
    pub fn standing_for(self, atom: Option<Atom>) -> Self {
        let occurrence = atom.map_or(Occurrence::Directive, |_| Occurrence::Body);
        Self {
            atom,
            occurrence,
            ..self
        }
    }

    /// All that tells atoms apart but their elements. A built-in atom in a head only implies its
    /// constraint and one in a body is equivalent to it, so the same text makes two.
    fn identity(&self) -> impl Eq + std::hash::Hash + use<> {
        let side = self.is_built_in.then_some(self.occurrence);
        (self.name, self.guard, side, self.elements.len())
    }

    fn hash(&self) -> u32 {
        let elements = self.elements.iter().map(hash);
        hash((self.identity(), elements.fold(0, u32::wrapping_add)))
    }

    fn is_equal(&self, other: &Self) -> bool {
        let sorted = |atom: &Self| {
            let mut elements = atom.elements.to_vec();
            elements.sort_unstable();
            elements
        };
        self.identity() == other.identity()
            && (self.elements == other.elements || sorted(self) == sorted(other))
    }
}

#[derive(Clone, Debug, Default)]
pub struct TheoryAtoms {
    atoms: Vec<TheoryAtom>,
    index: Slots,
}

impl TheoryAtoms {
    /// The place of an atom with the same name, set of elements and guard.
    pub fn find(&self, atom: &TheoryAtom) -> Option<usize> {
        let is_equal = |place: u32| self.atoms[place as usize].is_equal(atom);
        let place = self.index.find(atom.hash(), is_equal)?;
        Some(place as usize)
    }

    /// Adds the atom even if there is an equal one, and returns its place.
    pub fn push(&mut self, atom: TheoryAtom) -> usize {
        let (place, hash, is_new) = (self.atoms.len(), atom.hash(), self.find(&atom).is_none());
        self.atoms.guarded_push(atom);
        if is_new {
            self.index.insert(hash, place as u32);
        }
        place
    }

    /// For an atom that was in bodies alone, and now heads a rule.
    pub fn note_head(&mut self, place: usize) {
        self.atoms[place].occurrence = Occurrence::Head;
    }

    /// [`Self::find`] no longer looks at the atoms so far.
    pub(super) fn close(&mut self) {
        self.index = Slots::default();
    }
}

impl Deref for TheoryAtoms {
    type Target = [TheoryAtom];

    fn deref(&self) -> &Self::Target {
        &self.atoms
    }
}

impl IntoIterator for TheoryAtoms {
    type Item = TheoryAtom;
    type IntoIter = std::vec::IntoIter<TheoryAtom>;

    fn into_iter(self) -> Self::IntoIter {
        self.atoms.into_iter()
    }
}
