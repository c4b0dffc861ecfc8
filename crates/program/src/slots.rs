//! A hash table of places in a list that is kept elsewhere.
//!
//! Each slot holds its item's hash, so a search costs one cache miss before the item itself, and
//! growth never reads the items.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::memory::GuardedVec;

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    /// The place plus one, or 0 if the slot is free.
    number: u32,
    hash: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Slots {
    slots: Vec<Slot>,
    count: usize,
}

impl Default for Slots {
    fn default() -> Self {
        Self {
            slots: vec![Slot::default(); 64],
            count: 0,
        }
    }
}

#[inline]
pub(crate) fn hash(item: impl Hash) -> u32 {
    let hash = FxBuildHasher.hash_one(item);
    ((hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

/// A stored hash of 32 bits, for a table that reads both ends of 64.
#[inline]
pub fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Slots {
    #[inline]
    pub fn find(&self, hash: u32, is_match: impl Fn(u32) -> bool) -> Option<u32> {
        let mask = self.slots.len() - 1;
        let mut at = hash as usize & mask;
        loop {
            let slot = self.slots[at];
            let place = slot.number.checked_sub(1)?;
            if slot.hash == hash && is_match(place) {
                return Some(place);
            }
            at = (at + 1) & mask;
        }
    }

    /// The item must be new.
    pub fn insert(&mut self, hash: u32, place: u32) {
        self.count += 1;
        if self.count * 4 > self.slots.len() * 3 {
            let mut larger = Vec::new();
            larger.guarded_pad(2 * self.slots.len(), Slot::default());
            let old = std::mem::replace(&mut self.slots, larger);
            old.into_iter()
                .filter(|slot| slot.number > 0)
                .for_each(|slot| self.put(slot));
        }
        self.put(Slot {
            number: place + 1,
            hash,
        });
    }

    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    fn put(&mut self, slot: Slot) {
        let mask = self.slots.len() - 1;
        let mut at = slot.hash as usize & mask;
        while self.slots[at].number > 0 {
            at = (at + 1) & mask;
        }
        self.slots[at] = slot;
    }
}
