//! Backward subsumption and self-subsuming resolution (Eén and Biere 2005).

use super::formula::Formula;
use crate::Literal;
use crate::clauses::{ClauseId, Status};

/// Longer clauses seldom subsume another.
const MAXIMUM_SIZE: usize = 20;
/// A clause whose rarest variable is in more clauses than this is not tried.
const MAXIMUM_OCCURRENCES: usize = 50;
/// A completion seldom has subsumed clauses. So a large formula is tried on a sample of this size
/// first, and no further unless the sample changes so many clauses.
const SAMPLE: usize = 2000;
const LEAST_CHANGES: usize = 10;

impl Formula<'_> {
    /// Uses at most a third of the budget.
    pub fn subsume_all(&mut self) {
        let reserve = self.budget - self.budget / 3;
        let given: Vec<ClauseId> = self.clauses.given().collect();
        let stride = 1 + given.len() / SAMPLE;
        let mut changes = 0;
        for step in [stride, 1] {
            for &clause in given.iter().step_by(step) {
                if self.budget < reserve || self.must_stop() {
                    return;
                }
                changes += self.subsume_with(clause);
            }
            if step == 1 || changes < LEAST_CHANGES {
                return;
            }
        }
    }

    /// Deletes or shortens other clauses with this one, and then with those that it shortened.
    /// Returns how many.
    pub fn subsume_with(&mut self, first: ClauseId) -> usize {
        let mut changes = 0;
        let (mut next, mut waiting) = (Some(first), Vec::new());
        while let Some(clause) = next {
            for (other, removed) in self.find_subsumed(clause) {
                if let Some(removed) = removed {
                    let rest = self
                        .clauses
                        .literals(other)
                        .iter()
                        .copied()
                        .filter(|&literal| literal != removed);
                    waiting.extend(self.derive(&rest.collect::<Vec<_>>(), Status::default()));
                }
                self.delete(other);
                changes += 1;
            }
            next = waiting.pop();
        }
        changes
    }

    /// Each clause that this one subsumes, or would but for the one literal that is given with it.
    fn find_subsumed(&mut self, clause: ClauseId) -> Vec<(ClauseId, Option<Literal>)> {
        let literals = self.clauses.literals(clause);
        let lists = |literal: Literal| {
            [
                &self.occurrences[literal.index()],
                &self.occurrences[(!literal).index()],
            ]
        };
        let count = |lists: &[&Vec<ClauseId>; 2]| lists[0].len() + lists[1].len();
        let mut found = Vec::new();
        if self.is_deleted(clause) || literals.len() > MAXIMUM_SIZE {
            return found;
        }
        let rarest = literals
            .iter()
            .map(|&literal| lists(literal))
            .min_by_key(count);
        let Some(rarest) = rarest.filter(|lists| count(lists) <= MAXIMUM_OCCURRENCES) else {
            return found;
        };
        literals
            .iter()
            .for_each(|literal| self.marks[literal.index()] = true);
        for &other in rarest.into_iter().flatten() {
            let candidate = self.clauses.literals(other);
            self.budget -= 1;
            if other == clause
                || candidate.len() < literals.len()
                || self.clauses.status(other).deleted
            {
                continue;
            }
            self.budget -= candidate.len() as i64;
            let shared = candidate
                .iter()
                .filter(|literal| self.marks[literal.index()])
                .count();
            if shared == literals.len() {
                found.push((other, None));
            } else if shared + 1 == literals.len() {
                let opposed = candidate
                    .iter()
                    .find(|&&literal| self.marks[(!literal).index()]);
                found.extend(opposed.map(|&literal| (other, Some(literal))));
            }
        }
        literals
            .iter()
            .for_each(|literal| self.marks[literal.index()] = false);
        found
    }
}
