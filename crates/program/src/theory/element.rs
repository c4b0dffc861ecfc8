//! The elements of ground theory atoms, interned so that equal elements have equal ids.

use super::TheoryTermId;
use crate::Literal;
use crate::memory::MakeRoom;
use crate::slots::{Slots, hash};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TheoryElementId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TheoryElement<'a> {
    pub terms: &'a [TheoryTermId],
    /// A conjunction, in the order in which it was written. Facts have left it.
    pub condition: &'a [Literal],
}

#[derive(Clone, Debug, Default)]
pub struct TheoryElements {
    /// Where each element's terms and literals end.
    ends: Vec<(usize, usize)>,
    terms: Vec<TheoryTermId>,
    literals: Vec<Literal>,
    index: Slots,
}

impl TheoryElements {
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, id: TheoryElementId) -> TheoryElement<'_> {
        let index = id.0 as usize;
        let start = index.checked_sub(1).map_or((0, 0), |last| self.ends[last]);
        let end = self.ends[index];
        TheoryElement {
            terms: &self.terms[start.0..end.0],
            condition: &self.literals[start.1..end.1],
        }
    }

    pub fn intern(&mut self, element: TheoryElement<'_>) -> TheoryElementId {
        let hash = hash(element);
        let is_same = |index| self.get(TheoryElementId(index)) == element;
        if let Some(index) = self.index.find(hash, is_same) {
            return TheoryElementId(index);
        }
        let index = u32::try_from(self.ends.len()).expect("the element limit was not checked");
        // A lack of memory must not leave half an element behind.
        self.ends.make_room(1);
        self.terms.make_room(element.terms.len());
        self.literals.make_room(element.condition.len());
        self.terms.extend_from_slice(element.terms);
        self.literals.extend_from_slice(element.condition);
        self.ends.push((self.terms.len(), self.literals.len()));
        self.index.insert(hash, index);
        TheoryElementId(index)
    }
}
