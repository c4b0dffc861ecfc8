//! Hidden atoms that stand for conjunctions, disjunctions and sums. Equal ones are shared.
//!
//! A disjunction of conjunctions is one list, with [`end`] after each conjunction.

use std::hash::BuildHasher;

use founded_program::memory::{self, GuardedVec, MakeRoom};
use founded_program::{Atom, Body, HeadKind, Literal, spread};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Phase, RuleWriter};
use crate::marker::{end, unknown};
use crate::store::make_room_for_one;

#[derive(Debug, Default)]
pub(super) struct Definitions {
    /// The one rule of each atom, with the hash of its body.
    single: HashTable<(u32, u32)>,
    several: FxHashMap<Box<[Literal]>, Atom>,
    triggers: FxHashMap<Box<[Atom]>, Atom>,
    sorted: Vec<Literal>,
}

impl RuleWriter<'_> {
    /// An atom whose only rule has this body.
    pub fn define(&mut self, body: Body<'_>) -> Atom {
        if self.phase == Phase::Discovery {
            return unknown().atom();
        }
        let hash = FxBuildHasher.hash_one(body) as u32;
        let rules = &self.program.rules;
        let is_same =
            |entry: &(u32, u32)| entry.1 == hash && rules.get(entry.0 as usize).body == body;
        if let Some(entry) = self.definitions.single.find(spread(hash), is_same) {
            return rules.get(entry.0 as usize).head[0];
        }
        let entry = (rules.len() as u32, hash);
        let (single, rehash) = (&mut self.definitions.single, |entry: &(u32, u32)| {
            spread(entry.1)
        });
        make_room_for_one(single, rehash);
        single.insert_unique(spread(hash), entry, rehash);
        let atom = self.hidden_atom();
        self.program
            .rules
            .push(HeadKind::Disjunction, &[atom], body);
        atom
    }

    pub fn all_of(&mut self, literals: &[Literal]) -> Literal {
        if let [only] = *literals {
            return only;
        }
        let mut sorted = std::mem::take(&mut self.definitions.sorted);
        sorted.clear();
        sorted.guarded_extend(literals);
        sorted.sort_unstable();
        sorted.dedup();
        let literal = match sorted[..] {
            [only] => only,
            _ => self.define(Body::Conjunction(&sorted)).positive(),
        };
        self.definitions.sorted = sorted;
        literal
    }

    pub fn any_of(&mut self, conjunctions: &[Literal]) -> Literal {
        if let Some((_, only)) = conjunctions.split_last()
            && !only.contains(&end())
        {
            return self.all_of(only);
        }
        if self.phase == Phase::Discovery {
            return unknown();
        }
        if let Some(atom) = self.definitions.several.get(conjunctions) {
            return atom.positive();
        }
        let atom = self.hidden_atom();
        self.add_alternatives(atom, conjunctions);
        self.definitions.several.make_room(1);
        memory::expect(memory::SMALL_BLOCK + size_of_val(conjunctions));
        self.definitions.several.insert(conjunctions.into(), atom);
        atom.positive()
    }

    /// An atom that implies the disjunction, and that the caller gives rules.
    pub fn trigger(&mut self, head: &[Atom]) -> Atom {
        if let Some(&atom) = self.definitions.triggers.get(head) {
            return atom;
        }
        let atom = self.hidden_atom();
        self.program.rules.add(head, &[atom.positive()]);
        self.definitions.triggers.make_room(1);
        memory::expect(memory::SMALL_BLOCK + size_of_val(head));
        self.definitions.triggers.insert(head.into(), atom);
        atom
    }

    /// Adds a rule for the atom from each conjunction.
    pub fn add_alternatives(&mut self, atom: Atom, conjunctions: &[Literal]) {
        for body in conjunctions.split_inclusive(|&literal| literal == end()) {
            self.program.rules.add(&[atom], &body[..body.len() - 1]);
        }
    }

    /// `not literal`. Outside cycles `not not a` is as good as `a`.
    #[inline]
    pub fn negate(&mut self, literal: Literal) -> Literal {
        if literal.is_positive() || !self.is_cyclic {
            return !literal;
        }
        let atom = self.define(Body::Conjunction(&[literal]));
        self.set_known(atom, self.known(literal));
        atom.negative()
    }

    /// `not not literal`
    pub fn negate_twice(&mut self, literal: Literal) -> Literal {
        if literal.is_positive() {
            self.negate(!literal)
        } else {
            literal
        }
    }
}
