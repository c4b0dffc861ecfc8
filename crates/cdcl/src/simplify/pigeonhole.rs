//! Counting arguments, which take resolution exponentially many steps (Haken 1985).
//!
//! A pigeon is a clause, and a hole is a group of literals of which one at most is true. If *n*
//! pigeons have all their literals in *n* holes, then no hole is empty. Encodings of permutations
//! often leave that unsaid: where each node has an arc coming in and one at most going out, each has
//! one going out. With fewer holes than pigeons there is no model.
//!
//! Pigeons and holes are chosen greedily, in about linear time, so some such arguments are missed.

use founded_graph::Lists;

use super::matching::crowded_pigeons;
use crate::clauses::Status;
use crate::{Literal, Solver};

const NONE: u32 = u32::MAX;

/// Disjoint sets of literals.
struct Partition {
    sets: Lists<Literal>,
    /// By literal, its set.
    of: Vec<u32>,
}

impl Partition {
    fn new(literals: usize) -> Self {
        Self {
            sets: Lists::default(),
            of: vec![NONE; literals],
        }
    }

    fn has(&self, literal: Literal) -> bool {
        self.of[literal.index()] != NONE
    }

    fn add(&mut self, literals: &[Literal]) {
        let set = self.sets.push(literals.iter().copied()) as u32;
        (literals.iter()).for_each(|literal| self.of[literal.index()] = set);
    }
}

impl Solver {
    /// The root must be fully propagated. `budget` is the ticks for telling which clauses are new.
    pub(super) fn count_pigeons(&mut self, budget: u64) {
        let groups = self.exclusive_sums();
        let pigeons = self.choose_pigeons(&groups);
        let holes = self.choose_holes(&pigeons, &groups);
        let mut holes_of = Lists::default();
        for pigeon in pigeons.sets.iter() {
            holes_of.push(pigeon.iter().map(|literal| holes.of[literal.index()]));
        }
        let Some(is_crowded) = crowded_pigeons(&holes_of, holes.sets.len()) else {
            return;
        };
        let pigeon_of = |literal: &Literal| pigeons.of[literal.index()];
        let is_crowded_in = |literal: &Literal| is_crowded[pigeon_of(literal) as usize];
        let (mut full, mut barred) = (Lists::default(), Vec::new());
        for hole in (holes.sets.iter()).filter(|hole| hole.iter().any(is_crowded_in)) {
            full.push(hole.iter().copied().filter(is_crowded_in));
            barred.extend(hole.iter().copied().filter(|one| !is_crowded_in(one)));
        }
        let is_overfull = full.len() < is_crowded.iter().filter(|&&one| one).count();
        let deadline = self.statistics.ticks + budget;
        let new = Vec::from_iter(full.iter().filter(|clause| {
            self.statistics.ticks < deadline && !self.follows_by_propagation(clause)
        }));
        if new.is_empty() && barred.is_empty() && !is_overfull {
            return;
        }
        if let Some(proof) = &mut self.proof.0 {
            let seats =
                |hole: &[Literal]| Vec::from_iter(hole.iter().map(|one| (*one, pigeon_of(one))));
            proof.fill_holes(&Vec::from_iter(full.iter().map(seats)));
        }
        if is_overfull {
            return self.refute();
        }
        for literal in barred {
            self.proof.derive(&[!literal]);
            self.insert_clause(&[!literal], Status::default());
        }
        for clause in new {
            self.insert_clause(clause, Status::default());
        }
        self.propagate_root();
    }

    /// The literals are open, and distinct.
    fn follows_by_propagation(&mut self, clause: &[Literal]) -> bool {
        let follows = clause.iter().any(|&literal| {
            self.value(literal).unwrap_or_else(|| {
                self.decide(!literal);
                self.propagate().is_err()
            })
        });
        (self.analysis.conflict_clause, self.analysis.is_wide) = (None, false);
        self.retract(0);
        follows
    }

    /// The weight constraints that say "one at most", as the open literals that they say it of.
    fn exclusive_sums(&self) -> Lists<Literal> {
        let mut groups = Lists::default();
        for (terms, slack) in self.weights.all().map(|sum| self.weights.get(sum)) {
            let open = terms.iter().filter(|term| self.value(term.0).is_none());
            let lightest = open.clone().rev().take(2).map(|term| i128::from(term.1));
            if lightest.sum::<i128>() > slack {
                groups.push(open.map(|term| !term.0));
            }
        }
        groups
    }

    /// The literals that a binary clause makes false when this one is true.
    fn excluded_by(&self, literal: Literal) -> impl Iterator<Item = Literal> {
        self.watches.binaries(!literal).iter().map(|&other| !other)
    }

    /// In the order in which they were given, so that the clauses of one rule stay together.
    fn choose_pigeons(&self, groups: &Lists<Literal>) -> Partition {
        let count = self.watches.heads.len();
        let literals = (0..count).map(Literal::from_index);
        let excludes = |literal| self.excluded_by(literal).next().is_some();
        let mut is_exclusive = Vec::from_iter(literals.clone().map(excludes));
        (groups.iter().flatten()).for_each(|literal| is_exclusive[literal.index()] = true);

        let (mut pigeons, mut open) = (Partition::new(count), Vec::new());
        let mut offer = |clause: &[Literal]| {
            if (clause.iter()).any(|&literal| pigeons.has(literal) || self.is_true(literal)) {
                return;
            }
            open.clear();
            open.extend(clause.iter().filter(|&&literal| !self.is_false(literal)));
            // Any other literal has a hole to itself.
            let shared = open
                .iter()
                .filter(|one: &&Literal| is_exclusive[one.index()]);
            if 2 * shared.count() > open.len() {
                pigeons.add(&open);
            }
        };
        (self.clauses.given()).for_each(|clause| offer(self.clauses.literals(clause)));
        let literals = literals.filter(|literal| is_exclusive[literal.index()]);
        for literal in literals.clone() {
            let others = self.watches.ternaries(literal).iter().rev();
            others.for_each(|&[second, third]| offer(&[literal, second, third]));
        }
        for literal in literals {
            let others = self.watches.binaries(literal).iter();
            others.for_each(|&other| offer(&[literal, other]));
        }
        pigeons
    }

    /// Gives each literal of a pigeon a hole: a weight constraint, or a clique of binary clauses.
    fn choose_holes(&self, pigeons: &Partition, groups: &Lists<Literal>) -> Partition {
        let mut holes = Partition::new(pigeons.of.len());
        let mut members = Vec::new();
        let mut groups = Vec::from_iter(groups.iter());
        groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
        for group in groups {
            members.clear();
            members.extend(
                group
                    .iter()
                    .filter(|&&one| pigeons.has(one) && !holes.has(one)),
            );
            let pigeon = |literal: &Literal| pigeons.of[literal.index()];
            // A pigeon's own "one at most" is no hole for it.
            if members.iter().any(|one| pigeon(one) != pigeon(&members[0])) {
                holes.add(&members);
            }
        }
        // By literal, the last member of a clique that excludes it.
        let mut excluder = vec![Literal::TRUE; pigeons.of.len()];
        let mut candidates = Vec::new();
        for &first in pigeons.sets.iter().flatten() {
            if holes.has(first) {
                continue;
            }
            let is_candidate = |&other: &Literal| {
                pigeons.has(other)
                    && !holes.has(other)
                    && pigeons.of[other.index()] != pigeons.of[first.index()]
            };
            members.clear();
            members.push(first);
            // Given clauses come before learnt ones, which would lead out of the group.
            candidates.extend(self.excluded_by(first).filter(is_candidate));
            while let Some(&member) = candidates.first() {
                members.push(member);
                (self.excluded_by(member)).for_each(|other| excluder[other.index()] = member);
                candidates.retain(|other| excluder[other.index()] == member);
            }
            holes.add(&members);
        }
        holes
    }
}
