//! A set of tuples, each with the conditions under which it is present.

use founded_program::memory::GuardedVec;
use founded_program::{Literal, Symbol};
use hashbrown::HashTable;

use crate::marker::end;
use crate::store::{make_room_for_one, mix, pack};

const NONE: usize = usize::MAX;
const FACT: usize = usize::MAX - 1;

#[derive(Clone, Copy, Debug)]
struct Tuple {
    terms_end: usize,
    /// Its newest condition, [`NONE`] or [`FACT`].
    last: usize,
}

#[derive(Clone, Copy, Debug)]
struct Condition {
    tuple: usize,
    literals_end: usize,
    previous: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Tuples {
    tuples: Vec<Tuple>,
    terms: Vec<Symbol>,
    index: HashTable<u32>,
    conditions: Vec<Condition>,
    literals: Vec<Literal>,
}

fn terms<'a>(tuples: &[Tuple], terms: &'a [Symbol], tuple: usize) -> &'a [Symbol] {
    let start = tuple
        .checked_sub(1)
        .map_or(0, |before| tuples[before].terms_end);
    &terms[start..tuples[tuple].terms_end]
}

impl Tuples {
    pub fn len(&self) -> usize {
        self.tuples.len()
    }

    pub fn clear(&mut self) {
        // Clearing costs the capacity, which one large instance must not leave to many small ones.
        if self.index.capacity() > 8 * self.index.len() + 64 {
            self.index = HashTable::new();
        }
        self.index.clear();
        self.tuples.clear();
        self.terms.clear();
        self.conditions.clear();
        self.literals.clear();
    }

    /// Adds a tuple that is known to be new, and is never looked up.
    pub fn push(&mut self, terms: &[Symbol]) -> usize {
        self.terms.guarded_extend(terms);
        self.tuples.guarded_push(Tuple {
            terms_end: self.terms.len(),
            last: NONE,
        });
        self.tuples.len() - 1
    }

    pub fn intern(&mut self, wanted: &[Symbol]) -> usize {
        let hash = mix(pack(wanted));
        if let Some(&tuple) = self
            .index
            .find(hash, |&tuple| self.terms(tuple as usize) == wanted)
        {
            return tuple as usize;
        }
        let tuple = self.push(wanted);
        let rehash = |&tuple: &u32| mix(pack(terms(&self.tuples, &self.terms, tuple as usize)));
        make_room_for_one(&mut self.index, rehash);
        self.index.insert_unique(hash, tuple as u32, rehash);
        tuple
    }

    pub fn add_condition(&mut self, tuple: usize, literals: &[Literal]) {
        let last = &mut self.tuples[tuple].last;
        if *last != FACT {
            let previous = *last;
            *last = if literals.is_empty() {
                FACT
            } else {
                self.conditions.len()
            };
            self.literals.guarded_extend(literals);
            self.conditions.guarded_push(Condition {
                tuple,
                literals_end: self.literals.len(),
                previous,
            });
        }
    }

    pub fn forget_conditions(&mut self) {
        for condition in std::mem::take(&mut self.conditions) {
            self.tuples[condition.tuple].last = NONE;
        }
        self.literals = Vec::new();
    }

    pub fn terms(&self, tuple: usize) -> &[Symbol] {
        terms(&self.tuples, &self.terms, tuple)
    }

    pub fn is_fact(&self, tuple: usize) -> bool {
        self.tuples[tuple].last == FACT
    }

    pub fn has_conditions(&self, tuple: usize) -> bool {
        self.tuples[tuple].last != NONE
    }

    /// None for a fact.
    pub fn conditions(&self, tuple: usize) -> impl Iterator<Item = &[Literal]> {
        let mut next = self.tuples[tuple].last;
        std::iter::from_fn(move || {
            let condition = self.conditions.get(next)?;
            let start = next
                .checked_sub(1)
                .map_or(0, |before| self.conditions[before].literals_end);
            next = condition.previous;
            Some(&self.literals[start..condition.literals_end])
        })
    }

    /// Appends the conditions as a disjunction of conjunctions.
    pub fn write_conditions(&self, tuple: usize, out: &mut Vec<Literal>) {
        for condition in self.conditions(tuple) {
            out.guarded_extend(condition);
            out.guarded_push(end());
        }
    }
}
