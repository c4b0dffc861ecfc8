//! The costs and shown terms that the program has been told of.

use founded_program::memory::GuardedVec;
use founded_program::{Literal, Symbol};
use rustc_hash::FxHashMap;

use crate::tuples::Tuples;

/// Tuples that count once, however many instances and steps give them.
#[derive(Debug, Default)]
pub(crate) struct Reported {
    pub tuples: Tuples,
    /// For each tuple that the program has heard of, under which condition.
    pub conditions: Vec<Option<Literal>>,
    /// Old tuples that have gained conditions in this call.
    pub changed: Vec<usize>,
    /// For each priority, the sum of the weights' magnitudes.
    pub totals: FxHashMap<i64, i64>,
}

impl Reported {
    /// True if the tuple is new.
    pub fn add(&mut self, terms: &[Symbol], body: &[Literal]) -> bool {
        let count = self.tuples.len();
        let tuple = self.tuples.intern(terms);
        if tuple < self.conditions.len() && !self.tuples.has_conditions(tuple) {
            self.changed.guarded_push(tuple);
        }
        self.tuples.add_condition(tuple, body);
        tuple == count
    }
}
