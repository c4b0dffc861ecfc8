//! Finds the literal that stands for a conjunction.
//!
//! Most literals are in few conjunctions, and the rules that use them come close together. So a
//! conjunction is filed in a short chain under one of its literals, where a look-up tends to find it
//! in the cache. A hash table, in which each look-up is a miss, takes those whose chains are full.

use std::hash::BuildHasher;

use founded_cdcl::Literal;
use founded_program::graph::Lists;
use founded_program::spread;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

const LONGEST_CHAIN: usize = 4;
/// Only the chains of so many literals are tried, the newest first.
const CHAINS_TRIED: usize = 2;

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    defined: Literal,
    /// The number of the next entry in its chain, or 0. Entries are numbered from 1.
    next: u32,
}

#[derive(Clone, Default)]
pub(super) struct Conjunctions {
    entries: Vec<Entry>,
    literals: Lists<Literal>,
    /// By literal, the number of the first entry in its chain, or 0.
    chains: Vec<u32>,
    /// Hashes and numbers.
    overflow: HashTable<(u32, u32)>,
}

/// Where a new conjunction belongs.
pub(super) struct Vacancy {
    hash: u32,
    chain: Option<Literal>,
}

impl Conjunctions {
    /// The literals must be sorted.
    #[inline]
    pub fn find(&self, literals: &[Literal]) -> Result<Literal, Vacancy> {
        let hash = FxBuildHasher.hash_one(literals) as u32;
        let entry = |number: u32| self.entries[number as usize - 1];
        let is_same = |number: u32| self.literals[number as usize - 1] == *literals;
        for &literal in literals.iter().rev().take(CHAINS_TRIED) {
            let mut number = self.chains.get(literal.index()).map_or(0, |&first| first);
            for _ in 0..LONGEST_CHAIN {
                // Chains only grow, so this one had room when any equal conjunction came.
                if number == 0 {
                    let chain = Some(literal);
                    return Err(Vacancy { hash, chain });
                }
                if entry(number).hash == hash && is_same(number) {
                    return Ok(entry(number).defined);
                }
                number = entry(number).next;
            }
        }
        let found = (self.overflow).find(spread(hash), |one| one.0 == hash && is_same(one.1));
        let found = found.map(|one| entry(one.1).defined);
        found.ok_or(Vacancy { hash, chain: None })
    }

    #[inline]
    pub fn insert(
        &mut self,
        Vacancy { hash, chain }: Vacancy,
        literals: &[Literal],
        defined: Literal,
    ) {
        let number = self.literals.push(literals.iter().copied()) as u32 + 1;
        let mut next = 0;
        if let Some(literal) = chain {
            if literal.index() >= self.chains.len() {
                self.chains.resize(literal.index() + 1, 0);
            }
            next = std::mem::replace(&mut self.chains[literal.index()], number);
        } else {
            (self.overflow).insert_unique(spread(hash), (hash, number), |one| spread(one.0));
        }
        self.entries.push(Entry {
            hash,
            defined,
            next,
        });
    }
}
