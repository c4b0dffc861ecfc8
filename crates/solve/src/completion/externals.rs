//! The externals that a later step may still set or define.

use founded_program::{Atom, ExternalValue};

use crate::ProgramLiteral;

/// In the order of their atoms. Each query reads them all, which a hash table would make slow.
#[derive(Clone, Default)]
pub(crate) struct Externals(Vec<(Atom, ExternalValue)>);

impl Externals {
    /// The literals that their values make true.
    pub fn assumed(&self) -> impl Iterator<Item = ProgramLiteral> {
        self.0.iter().filter_map(|&(atom, value)| match value {
            ExternalValue::Free => None,
            ExternalValue::True => Some(atom.positive()),
            ExternalValue::False | ExternalValue::Released => Some(atom.negative()),
        })
    }

    /// Whether there is one from the atom with this index on.
    pub(super) fn reach(&self, first: usize) -> bool {
        self.0.last().is_some_and(|last| last.0.index() >= first)
    }

    pub(super) fn value_mut(&mut self, atom: Atom) -> Option<&mut ExternalValue> {
        let place = self.0.binary_search_by_key(&atom, |entry| entry.0).ok()?;
        Some(&mut self.0[place].1)
    }

    /// Their atoms must be later than all so far. The last value of each counts.
    pub(super) fn declare(&mut self, mut new: Vec<(Atom, ExternalValue)>) {
        new.reverse();
        new.sort_by_key(|entry| entry.0);
        new.dedup_by_key(|entry| entry.0);
        self.0.extend(new);
    }

    /// Looks only at those from the atom with this index on.
    pub(super) fn retain_from(
        &mut self,
        first: usize,
        mut stays: impl FnMut(Atom, ExternalValue) -> bool,
    ) {
        let start = self.0.partition_point(|entry| entry.0.index() < first);
        let leaves = |entry: &mut (Atom, ExternalValue)| !stays(entry.0, entry.1);
        self.0.extract_if(start.., leaves).for_each(drop);
    }
}
