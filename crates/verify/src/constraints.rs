//! Weight constraints, each of which watches only enough terms to be sure that it implies nothing.
//!
//! Counting every false term would take most of the time where sums are long and mostly false.

use crate::database::{Assignment, Literal, Term};

/// `condition → Σ terms ≥ bound`.
///
/// Unless the condition is false, `slack` reaches `heaviest` or all terms that are not false are
/// watched. A watch goes only while `slack` reaches `heaviest` without it, so undoing keeps that true.
struct Constraint {
    condition: Literal,
    /// The weight of the watched terms that have not been counted as false, less the bound.
    slack: i128,
    heaviest: i128,
    bound: i128,
    /// Heaviest first.
    terms: Vec<Term>,
    unwatched: Vec<Term>,
}

/// By literal: each constraint to visit when it becomes false, and the weight that this loses.
/// A weight of 0 marks the complement of the condition.
type Watches = Vec<Vec<(usize, i128)>>;

impl Constraint {
    /// Watches more terms. True if the constraint then implies nothing.
    fn watch(&mut self, index: usize, watches: &mut Watches, assignment: &Assignment) -> bool {
        let mut place = 0;
        while self.slack < self.heaviest && place < self.unwatched.len() {
            if assignment.is_true(!self.unwatched[place].0) {
                place += 1;
                continue;
            }
            let (literal, weight) = self.unwatched.swap_remove(place);
            watches[literal.index()].push((index, weight));
            self.slack += weight;
        }
        self.slack >= self.heaviest
    }

    /// It must have just watched what it can, and have implied the terms heavier than `done`.
    /// Returns false on a conflict.
    fn propagate(&self, done: i128, assignment: &mut Assignment) -> bool {
        if self.slack < 0 {
            return assignment.assign(!self.condition);
        }
        if assignment.is_true(self.condition) {
            // A false term is unwatched, counted already, or about to be.
            self.terms[self.terms.partition_point(|term| term.1 > done)..]
                .iter()
                .take_while(|term| term.1 > self.slack)
                .for_each(|term| _ = assignment.assign(term.0));
        }
        true
    }
}

#[derive(Default)]
pub(crate) struct Constraints {
    all: Vec<Constraint>,
    watches: Watches,
}

impl Constraints {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Adds it with the bound 0, to be raised next. The weights must be positive.
    pub fn add(&mut self, condition: Literal, mut terms: Vec<Term>) -> usize {
        let index = self.all.len();
        terms.sort_unstable_by_key(|term| -term.1);
        self.watches[(!condition).index()].push((index, 0));
        self.all.push(Constraint {
            condition,
            slack: 0,
            heaviest: terms.first().map_or(0, |term| term.1),
            bound: 0,
            unwatched: terms.clone(),
            terms,
        });
        index
    }

    /// At the root. Returns false on a conflict.
    pub fn raise_bound(&mut self, index: usize, by: i128, assignment: &mut Assignment) -> bool {
        let constraint = &mut self.all[index];
        constraint.bound += by;
        constraint.slack -= by;
        assignment.is_true(!constraint.condition)
            || constraint.watch(index, &mut self.watches, assignment)
            || constraint.propagate(i128::MAX, assignment)
    }

    pub fn delete(&mut self, index: usize) {
        let constraint = &mut self.all[index];
        constraint.unwatched = Vec::new();
        let terms = std::mem::take(&mut constraint.terms).into_iter();
        for (literal, _) in terms.chain([(!constraint.condition, 0)]) {
            self.watches[literal.index()].retain(|watch| watch.0 != index);
        }
    }

    /// Counts a literal that has become false, also after a conflict, on which it returns false.
    pub fn propagate(&mut self, falsified: Literal, assignment: &mut Assignment) -> bool {
        if self.watches[falsified.index()].is_empty() {
            return true;
        }
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        let mut is_consistent = true;
        watches.retain(|&(index, weight)| {
            let constraint = &mut self.all[index];
            let done = if weight > 0 {
                constraint.slack
            } else {
                i128::MAX
            };
            constraint.slack -= weight;
            if !is_consistent || assignment.is_true(!constraint.condition) {
                return true;
            }
            if !constraint.watch(index, &mut self.watches, assignment) {
                is_consistent = constraint.propagate(done, assignment);
            } else if weight > 0 {
                constraint.unwatched.push((falsified, weight));
                return false;
            }
            true
        });
        self.watches[falsified.index()] = watches;
        is_consistent
    }

    /// For a literal that has been counted, and is no longer false.
    pub fn undo(&mut self, falsified: Literal) {
        for &(index, weight) in &self.watches[falsified.index()] {
            self.all[index].slack += weight;
        }
    }

    /// Whether a constraint that is in force implies `Σ terms ≥ bound`, by reaching the bound with no
    /// weight above these terms'. They must be unassigned and sorted, with positive weights.
    pub fn imply(&self, terms: &[Term], bound: i128, assignment: &Assignment) -> bool {
        let watches = terms.iter().flat_map(|term| &self.watches[term.0.index()]);
        let mut candidates = Vec::from_iter(watches.map(|watch| watch.0));
        candidates.sort_unstable();
        candidates.dedup();
        let own_weight = |literal| {
            let place = terms.binary_search_by_key(&literal, |term| term.0);
            place.map_or(0, |place| terms[place].1)
        };
        let candidates = candidates.into_iter().map(|index| &self.all[index]);
        let mut in_force = candidates.filter(|one| assignment.is_true(one.condition));
        in_force.any(|constraint| {
            let possible = constraint.terms.iter();
            let possible = possible.filter(|term| !assignment.is_true(!term.0));
            let excess = possible.map(|term| (term.1 - own_weight(term.0)).max(0));
            constraint.bound - excess.sum::<i128>() >= bound
        })
    }
}
