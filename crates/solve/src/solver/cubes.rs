//! Cuts the search into cubes by lookahead (Heule, Kullmann, Wieringa and Biere 2011).

use std::collections::BinaryHeap;

use founded_cdcl::Literal;
use founded_program::{Atom, Program};

use super::AnswerSetSolver;
use crate::engine::Engine;
use crate::{ProgramLiteral, Query};

/// How many open atoms are tried below the root: those that did best there.
const LOOKAHEAD: usize = 200;
/// The ticks for trying atoms at one node. The atoms are tried in a scattered order.
const EFFORT: u64 = 20_000_000;

/// An atom with its literal in the search.
type Candidate = (Atom, Literal);

impl Engine {
    /// How many literals these assign beyond the current level, or `None` at a conflict.
    fn push_level(&mut self, literals: &[Literal]) -> Option<u64> {
        let before = self.solver.trail().len();
        self.solver
            .follow(literals.iter().copied(), &mut self.propagators)
            .ok()?;
        Some((self.solver.trail().len() - before) as u64)
    }

    /// The product of what both values assign. If one fails, the other stays, on a new level.
    /// `None` if both fail.
    fn look_ahead(&mut self, literal: Literal) -> Option<u64> {
        let level = self.solver.level();
        let mut product = 1;
        for value in [literal, !literal] {
            match self.push_level(&[value]) {
                Some(assigned) => product *= assigned,
                None => return self.push_level(&[!value]).map(|_| 0),
            }
            self.solver.unfollow(level);
        }
        Some(product)
    }

    /// Up to `most` open candidates under the literals, the best first. None if these are refuted.
    fn rank(
        &mut self,
        literals: &[Literal],
        candidates: &[Candidate],
        most: usize,
    ) -> Vec<Candidate> {
        self.solver.start_following(&mut self.propagators);
        if self.solver.is_refuted() || self.push_level(literals).is_none() {
            return Vec::new();
        }
        let deadline = self.ticks() + EFFORT;
        let mut scored = Vec::new();
        for &candidate in candidates {
            if scored.len() >= most
                || (!scored.is_empty() && self.ticks() > deadline)
                || self.is_over()
            {
                break;
            }
            if self.solver.value(candidate.1).is_none() {
                let Some(score) = self.look_ahead(candidate.1) else {
                    return Vec::new();
                };
                scored.extend((score > 0).then_some((score, candidate)));
            }
        }
        scored.retain(|entry| self.solver.value(entry.1.1).is_none());
        scored.sort_by_key(|entry| std::cmp::Reverse(entry.0));
        scored.into_iter().map(|entry| entry.1).collect()
    }
}

impl AnswerSetSolver {
    /// Up to `count` sets of literals over the given atoms, of which each assignment satisfies
    /// exactly one. Under the query's projection, so does each projection. It needs `more_steps`.
    pub fn cubes(
        &mut self,
        program: &Program,
        query: &Query,
        atoms: &[Atom],
        count: usize,
    ) -> Vec<Vec<ProgramLiteral>> {
        self.end_query();
        if self.is_incomplete {
            return vec![Vec::new()];
        }
        self.engine.limits = founded_cdcl::Limits::default();
        let assumed = self.assume(query, &[]);
        let projected = self.projection(program, query.project);
        let mut candidates: Vec<Candidate> = atoms
            .iter()
            .map(|&atom| (atom, self.completion.literal(atom.positive())))
            .collect();
        candidates.retain(|(_, literal)| {
            projected
                .as_ref()
                .is_none_or(|marks| marks[literal.variable().index()])
        });
        candidates.sort_by_key(|(_, literal)| {
            (literal.variable().index() as u32).wrapping_mul(0x9e37_79b9)
        });
        candidates.dedup_by_key(|(_, literal)| literal.variable());
        let best = self.engine.rank(&assumed, &candidates, usize::MAX);
        candidates.splice(..0, best);

        // The cube that leaves the most variables open is split next.
        let mut open = BinaryHeap::from([(0, Vec::new())]);
        let mut cubes = Vec::new();
        while open.len() + cubes.len() < count
            && let Some((_, cube)) = open.pop()
        {
            let own = cube.iter().map(|&literal| self.completion.literal(literal));
            let literals: Vec<Literal> = assumed.iter().copied().chain(own).collect();
            let Some(&(atom, literal)) =
                self.engine.rank(&literals, &candidates, LOOKAHEAD).first()
            else {
                cubes.push(cube);
                continue;
            };
            let level = self.engine.solver.level();
            for (literal, named) in [(literal, atom.positive()), (!literal, atom.negative())] {
                let solver = self
                    .engine
                    .push_level(&[literal])
                    .map(|_| &self.engine.solver);
                let left =
                    solver.map_or(0, |solver| solver.variable_count() - solver.trail().len());
                self.engine.solver.unfollow(level);
                open.push((left, [&cube[..], &[named]].concat()));
            }
        }
        self.engine.solver.unfollow(0);
        cubes.extend(open.into_iter().map(|entry| entry.1));
        cubes.sort_unstable();
        cubes
    }
}
