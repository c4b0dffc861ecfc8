//! Clauses with two watched literals, found again by their contents when the proof deletes them.

use hashbrown::HashTable;

use crate::database::{Assignment, Literal};

const DELETED: u32 = 1 << 31;

#[derive(Default)]
pub(crate) struct Clauses {
    /// Each clause is its length and then its literals.
    words: Vec<Literal>,
    deleted_words: usize,
    /// By literal: where each clause that watches it starts, and another literal of that clause.
    watches: Vec<Vec<(u32, Literal)>>,
    /// The hash and the start of each clause before `indexed`. Deletion brings it up to date.
    table: HashTable<(u32, u32)>,
    indexed: usize,
}

/// The same for any order of the literals.
fn hash(literals: &[Literal]) -> u32 {
    let mix = |literal: &Literal| {
        (u64::from(literal.0) + 1)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .wrapping_pow(2)
            >> 32
    };
    literals.iter().map(mix).sum::<u64>() as u32
}

fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn clause_at(words: &[Literal], start: usize) -> &[Literal] {
    &words[start + 1..][..(words[start].0 & !DELETED) as usize]
}

impl Clauses {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// The first two literals are watched. If the second is false, it must be so on the top level,
    /// and the caller must make the first true.
    pub fn add(&mut self, literals: &[Literal]) {
        let start = u32::try_from(self.words.len()).expect("the clauses exceed 16 GB");
        self.words.push(Literal(literals.len() as u32));
        self.words.extend_from_slice(literals);
        self.watches[literals[0].index()].push((start, literals[1]));
        self.watches[literals[1].index()].push((start, literals[0]));
    }

    /// Deletes one copy of a sorted clause. Having fewer clauses is never unsound.
    pub fn delete(&mut self, literals: &[Literal]) {
        while self.indexed < self.words.len() {
            let clause = clause_at(&self.words, self.indexed);
            let entry = (hash(clause), self.indexed as u32);
            self.table
                .insert_unique(widen(entry.0), entry, |entry| widen(entry.0));
            self.indexed += 1 + clause.len();
        }
        let wanted = hash(literals);
        let is_same = |entry: &(u32, u32)| {
            let clause = clause_at(&self.words, entry.1 as usize);
            entry.0 == wanted
                && clause.len() == literals.len()
                && clause
                    .iter()
                    .all(|literal| literals.binary_search(literal).is_ok())
        };
        if let Ok(entry) = self.table.find_entry(widen(wanted), is_same) {
            self.words[entry.remove().0.1 as usize].0 |= DELETED;
            self.deleted_words += 1 + literals.len();
        }
        if 2 * self.deleted_words > self.words.len() + self.watches.len() {
            self.compact();
        }
    }

    fn compact(&mut self) {
        let old = std::mem::take(&mut self.words);
        self.watches.iter_mut().for_each(Vec::clear);
        self.table.clear();
        (self.indexed, self.deleted_words) = (0, 0);
        let mut start = 0;
        while start < old.len() {
            let clause = clause_at(&old, start);
            if old[start].0 & DELETED == 0 {
                self.add(clause);
            }
            start += 1 + clause.len();
        }
    }

    /// Visits the clauses that watch a literal that has become false. Returns false on a conflict.
    pub fn propagate(&mut self, falsified: Literal, assignment: &mut Assignment) -> bool {
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        let mut is_consistent = true;
        watches.retain_mut(|(start, blocker)| {
            if assignment.is_true(*blocker) || !is_consistent {
                return true;
            }
            let length = self.words[*start as usize].0;
            if length & DELETED != 0 {
                return false;
            }
            let clause = &mut self.words[*start as usize + 1..][..length as usize];
            let other = Literal(clause[0].0 ^ clause[1].0 ^ falsified.0);
            *blocker = other;
            if assignment.is_true(other) {
                return true;
            }
            if let Some(place) =
                (2..clause.len()).find(|&place| !assignment.is_true(!clause[place]))
            {
                (clause[0], clause[1], clause[place]) = (other, clause[place], falsified);
                self.watches[clause[1].index()].push((*start, other));
                return false;
            }
            is_consistent = assignment.assign(other);
            true
        });
        self.watches[falsified.index()] = watches;
        is_consistent
    }
}
