//! A predicate's rows as a set.
//!
//! The hash table holds one word a slot: the row's number plus one in the low bits, and more of the
//! hash in the bits that the numbers do not need. So a miss rarely touches the rows.

use std::ops::Range;

use founded_program::memory::GuardedVec;
use founded_program::{Predicate, Signature, Symbol};

/// How many rows are inserted together into a large table.
pub(crate) const BATCH: usize = 64;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub rows: Predicate,
    slots: Vec<u32>,
    /// Rows whose atoms an earlier step left false for good. They count as absent.
    dead: Vec<bool>,
}

#[inline]
pub(crate) fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x2d35_8dcc_aa6c_78a5) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

/// Equal for equal lists, and for up to two symbols only for them.
#[inline]
pub(crate) fn pack(symbols: &[Symbol]) -> u64 {
    let pair = |low: Symbol, high: Symbol| u64::from(low.bits()) | u64::from(high.bits()) << 32;
    match *symbols {
        [] => 0,
        [only] => u64::from(only.bits()),
        [low, high] => pair(low, high),
        [low, high, ref rest @ ..] => {
            let rest = rest.iter().map(|symbol| u64::from(symbol.bits()));
            rest.fold(pair(low, high), |packed, bits| mix(packed) ^ bits)
        }
    }
}

#[inline]
fn hash(arguments: &[Symbol]) -> u64 {
    mix(pack(arguments)).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

#[inline]
fn same(left: &[Symbol], right: &[Symbol]) -> bool {
    match (left, right) {
        ([a], [b]) => a == b,
        ([a, b], [c, d]) => (a == c) & (b == d),
        _ => left.iter().zip(right).all(|(a, b)| a == b),
    }
}

impl Table {
    /// The most rows. Producers poll it, so there is room for twice as many.
    pub const LIMIT: u64 = 1 << 30;

    pub fn new(signature: Signature) -> Self {
        Self {
            rows: Predicate::new(signature, false),
            slots: Vec::new(),
            dead: Vec::new(),
        }
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.rows.rows()
    }

    /// The part of the window that has rows.
    #[inline]
    pub fn clip(&self, window: &Range<u32>) -> Range<u32> {
        window.start..window.end.min(self.len())
    }

    #[inline]
    pub fn is_dead(&self, row: u32) -> bool {
        self.dead.get(row as usize).is_some_and(|&dead| dead)
    }

    /// The bytes that a copy takes.
    pub fn size_in_bytes(&self) -> usize {
        self.rows.size_in_bytes() + size_of_val(&self.slots[..]) + self.dead.len()
    }

    pub fn has_dead_rows(&self) -> bool {
        !self.dead.is_empty()
    }

    pub fn kill(&mut self, row: u32) {
        self.dead.guarded_pad(row as usize + 1, false);
        self.dead[row as usize] = true;
    }

    #[inline]
    pub fn find(&self, arguments: &[Symbol]) -> Option<u32> {
        self.find_among(&self.rows, arguments)
    }

    /// Searches rows that have been handed back to the program.
    #[inline]
    pub fn find_among(&self, rows: &Predicate, arguments: &[Symbol]) -> Option<u32> {
        if self.slots.is_empty() {
            return None;
        }
        self.probe(rows, arguments, hash(arguments)).ok()
    }

    /// The row, or the free slot for it.
    #[inline(always)]
    fn probe(&self, rows: &Predicate, arguments: &[Symbol], hash: u64) -> Result<u32, usize> {
        let mask = (self.slots.len() - 1) as u32;
        let mut place = (hash >> 32) as u32 & mask;
        loop {
            let slot = self.slots[place as usize];
            if slot == 0 {
                return Err(place as usize);
            }
            let row = (slot & mask) - 1;
            if (slot ^ hash as u32) & !mask == 0
                && same(rows.arguments(row), arguments)
                && !self.is_dead(row)
            {
                return Ok(row);
            }
            place = place.wrapping_add(1) & mask;
        }
    }

    /// Whether the table has outgrown the processor's nearer caches.
    #[inline]
    pub fn is_large(&self) -> bool {
        self.slots.len() >= 1 << 16
    }

    /// Reads what inserting these rows will read. The reads do not wait for each other, so their
    /// cache misses overlap.
    pub fn warm_up(&self, rows: &[Symbol]) {
        let mask = (self.slots.len() - 1) as u32;
        let mut slots = [0; BATCH];
        for (slot, row) in slots
            .iter_mut()
            .zip(rows.chunks_exact(self.rows.signature.arity as usize))
        {
            let hash = hash(row);
            *slot = self.slots[((hash >> 32) as u32 & mask) as usize] ^ (hash as u32 & !mask);
        }
        let first = |slot: u32| {
            let row = if slot <= self.len() {
                slot.saturating_sub(1)
            } else {
                0
            };
            self.rows.arguments(row)[0].bits()
        };
        if self.len() > 0 {
            std::hint::black_box(slots.into_iter().fold(0, |all, slot| all ^ first(slot)));
        }
    }

    /// The row, and whether it is new. A new row is a fact.
    #[inline]
    pub fn insert(&mut self, arguments: &[Symbol]) -> (u32, bool) {
        self.reserve(1);
        let hash = hash(arguments);
        match self.probe(&self.rows, arguments, hash) {
            Ok(row) => (row, false),
            Err(place) => {
                let row = self.rows.push(arguments);
                self.slots[place] = hash as u32 & !((self.slots.len() - 1) as u32) | (row + 1);
                (row, true)
            }
        }
    }

    #[inline]
    pub fn reserve(&mut self, more: usize) {
        let needed = (self.len() as usize + more) * 8 / 5 + 1;
        if needed > self.slots.len() {
            self.rebuild(needed.next_power_of_two().max(4));
        }
    }

    #[cold]
    fn rebuild(&mut self, size: usize) {
        self.slots = Vec::new();
        // Fresh pages that are read before they are written would each fault twice.
        self.slots.guarded_pad(size, 0);
        let mask = (size - 1) as u32;
        let mut hashes = [0; BATCH];
        for first in (0..self.len()).step_by(BATCH) {
            let rows = first..self.len().min(first + BATCH as u32);
            let mut warmed = 0;
            for (slot, row) in hashes.iter_mut().zip(rows.clone()) {
                *slot = hash(self.rows.arguments(row));
                warmed ^= self.slots[((*slot >> 32) as u32 & mask) as usize];
            }
            std::hint::black_box(warmed);
            for (hash, row) in hashes.into_iter().zip(rows) {
                let mut place = (hash >> 32) as u32 & mask;
                while self.slots[place as usize] != 0 {
                    place = place.wrapping_add(1) & mask;
                }
                self.slots[place as usize] = hash as u32 & !mask | (row + 1);
            }
        }
    }
}
