//! The values that externals have been given.

use std::ops::Deref;

use rustc_hash::FxHashSet;

use crate::memory::{self, GuardedVec};
use crate::{Atom, ExternalValue};

/// A log: the last entry for an atom holds. A release is final, so no entry follows one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Externals {
    log: Vec<(Atom, ExternalValue)>,
    released: FxHashSet<Atom>,
    /// The places in the log of the entries that theory atoms imply.
    implied: Vec<usize>,
}

impl Externals {
    /// Does nothing if the atom has been released.
    pub fn push(&mut self, (atom, value): (Atom, ExternalValue)) {
        if self.is_released(atom) {
            return;
        }
        if value == ExternalValue::Released {
            if self.released.len() == self.released.capacity() {
                let bytes = 2 * self.released.len() * size_of::<Atom>();
                memory::grow(bytes, || self.released.try_reserve(1).is_ok());
            }
            self.released.insert(atom);
        }
        self.log.guarded_push((atom, value));
    }

    /// Makes a theory atom free, which ground formats leave unsaid.
    pub fn push_implied(&mut self, atom: Atom) {
        if !self.is_released(atom) {
            self.implied.guarded_push(self.log.len());
            self.push((atom, ExternalValue::Free));
        }
    }

    /// The entries from this place on, without the implied ones.
    pub fn stated(&self, first: usize) -> Vec<(Atom, ExternalValue)> {
        let places = first..self.log.len();
        let stated = places.filter(|place| self.implied.binary_search(place).is_err());
        stated.map(|place| self.log[place]).collect()
    }

    pub fn is_released(&self, atom: Atom) -> bool {
        self.released.contains(&atom)
    }

    pub fn retain(&mut self, is_kept: impl FnMut(&(Atom, ExternalValue)) -> bool) {
        let kept = std::mem::take(self).into_iter().filter(is_kept);
        self.extend(kept);
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }
}

impl Deref for Externals {
    type Target = [(Atom, ExternalValue)];

    fn deref(&self) -> &Self::Target {
        &self.log
    }
}

impl Extend<(Atom, ExternalValue)> for Externals {
    fn extend<I: IntoIterator<Item = (Atom, ExternalValue)>>(&mut self, entries: I) {
        entries.into_iter().for_each(|entry| self.push(entry));
    }
}

impl IntoIterator for Externals {
    type Item = (Atom, ExternalValue);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.log.into_iter()
    }
}

impl<'a> IntoIterator for &'a Externals {
    type Item = &'a (Atom, ExternalValue);
    type IntoIter = std::slice::Iter<'a, (Atom, ExternalValue)>;

    fn into_iter(self) -> Self::IntoIter {
        self.log.iter()
    }
}
