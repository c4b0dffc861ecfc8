//! The rows of a relation grouped by some of their arguments, or by parts of them.

use std::ops::Range;

use founded_program::memory::{GuardedVec, MakeRoom};
use founded_program::{Predicate, Signature, Symbol, Symbols};
use hashbrown::HashTable;

use super::make_room_for_one;
use super::table::{mix, pack};

/// A place in a row. Rows without that place are left out of the index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct KeyPart {
    pub column: usize,
    /// The functions to descend into, each with the argument to take.
    pub path: Vec<(Signature, usize)>,
    /// Whether the value there is part of the key, or only has to exist.
    pub is_bound: bool,
}

impl KeyPart {
    /// Replaces `values` by the row's key, if it has one.
    #[inline]
    pub fn extract(
        key: &[Self],
        row: &[Symbol],
        symbols: &Symbols,
        values: &mut Vec<Symbol>,
    ) -> bool {
        values.clear();
        for part in key {
            let mut value = row[part.column];
            for &(signature, argument) in &part.path {
                let Some(arguments) = symbols.arguments_of(value, signature) else {
                    return false;
                };
                value = arguments[argument];
            }
            if part.is_bound {
                values.push(value);
            }
        }
        true
    }
}

/// Its rows rise, and have room up to the next power of two.
#[derive(Clone, Copy, Debug)]
struct Bucket {
    packed: u64,
    start: usize,
    length: u32,
}

/// Tests buckets for the key `values`. Only keys of up to two values are told apart by packing them.
#[inline]
fn has_key(
    (key, entries, scratch): (&[KeyPart], &[u32], &mut Vec<Symbol>),
    (packed, values): (u64, &[Symbol]),
    rows: &Predicate,
    symbols: &Symbols,
) -> impl FnMut(&Bucket) -> bool {
    move |bucket| {
        bucket.packed == packed
            && (values.len() <= 2
                || KeyPart::extract(key, rows.arguments(entries[bucket.start]), symbols, scratch)
                    && scratch == values)
    }
}

/// A full bucket is copied to the end, so a range handed out stays valid as the index grows.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub key: Vec<KeyPart>,
    buckets: HashTable<Bucket>,
    entries: Vec<u32>,
    indexed: u32,
    /// The length of the longest bucket.
    longest: u32,
    scratch: Vec<Symbol>,
}

impl Index {
    pub fn new(key: Vec<KeyPart>) -> Self {
        Self {
            key,
            buckets: HashTable::new(),
            entries: Vec::new(),
            indexed: 0,
            longest: 0,
            scratch: Vec::new(),
        }
    }

    /// The bytes that a copy takes.
    pub fn size_in_bytes(&self) -> usize {
        self.buckets.allocation_size() + size_of_val(&self.entries[..])
    }

    #[inline]
    pub fn row(&self, entry: usize) -> u32 {
        self.entries[entry]
    }

    /// The entries of the rows in `window` that have the key `values`.
    #[inline]
    pub fn find(
        &mut self,
        values: &[Symbol],
        window: Range<u32>,
        rows: &Predicate,
        symbols: &Symbols,
    ) -> Range<usize> {
        if self.indexed < window.end {
            self.extend(window.end, rows, symbols);
        }
        let packed = pack(values);
        let is_match = has_key(
            (&self.key, &self.entries, &mut self.scratch),
            (packed, values),
            rows,
            symbols,
        );
        let Some(bucket) = self.buckets.find(mix(packed), is_match) else {
            return 0..0;
        };
        let entries = &self.entries[bucket.start..][..bucket.length as usize];
        let below = |limit: u32| match limit {
            0 => 0,
            _ if limit >= self.indexed => entries.len(),
            _ => entries.partition_point(|&row| row < limit),
        };
        bucket.start + below(window.start)..bucket.start + below(window.end)
    }

    /// The most rows that one key has.
    pub fn most_rows(&mut self, rows: &Predicate, symbols: &Symbols) -> usize {
        self.extend(rows.rows(), rows, symbols);
        self.longest as usize
    }

    fn extend(&mut self, end: u32, rows: &Predicate, symbols: &Symbols) {
        let mut values = Vec::new();
        for row in self.indexed..end {
            if !KeyPart::extract(&self.key, rows.arguments(row), symbols, &mut values) {
                continue;
            }
            let packed = pack(&values);
            let is_match = has_key(
                (&self.key, &self.entries, &mut self.scratch),
                (packed, &values),
                rows,
                symbols,
            );
            let rehash = |bucket: &Bucket| mix(bucket.packed);
            make_room_for_one(&mut self.buckets, rehash);
            let entry = self.buckets.entry(mix(packed), is_match, rehash);
            let empty = Bucket {
                packed,
                start: 0,
                length: 0,
            };
            let bucket = entry.or_insert(empty).into_mut();
            let length = bucket.length as usize;
            if length & length.wrapping_sub(1) == 0 {
                let old = bucket.start..bucket.start + length;
                let room = (2 * length).max(1);
                if old.end != self.entries.len() {
                    bucket.start = self.entries.len();
                    self.entries.make_room(room);
                    self.entries.extend_from_within(old);
                }
                self.entries.guarded_pad(bucket.start + room, 0);
            }
            self.entries[bucket.start + length] = row;
            bucket.length += 1;
            self.longest = self.longest.max(bucket.length);
        }
        self.indexed = end;
    }
}
