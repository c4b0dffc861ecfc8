//! Which value a decided variable gets: saved phases, target phases and rephasing
//! (Biere and Fleury 2020). In each table 1 is true, -1 is false and 0 is no opinion.

use crate::restart::Mode;
use crate::{Literal, Solver, Variable};

/// The conflicts before the first rephasing, and how many more come before each later one.
const REPHASING_INTERVAL: u64 = 1000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Phases {
    initial: Vec<i8>,
    saved: Vec<i8>,
    /// The longest trail without a conflict since the last rephasing.
    target: Vec<i8>,
    target_size: usize,
    /// The same, since the last rephasing that used it.
    best: Vec<i8>,
    best_size: usize,
    /// Empty unless the user steers the search.
    forced: Vec<i8>,
    /// In the forgetful mode, how much more often learnt clauses have had the positive literal.
    votes: Vec<i32>,
    /// The saved phases from before that mode, unless a newer search has begun.
    shelved: Vec<i8>,
    rephasings: u64,
    last_rephasing: u64,
}

fn sign(positive: bool) -> i8 {
    if positive { 1 } else { -1 }
}

#[inline]
fn record(table: &mut [i8], literals: &[Literal]) {
    literals
        .iter()
        .for_each(|literal| table[literal.variable().index()] = sign(literal.is_positive()));
}

impl Phases {
    pub fn add_variable(&mut self) {
        self.initial.push(-1);
        self.saved.push(0);
        self.target.push(0);
        self.best.push(0);
    }

    pub fn truncate(&mut self, count: usize) {
        self.initial.truncate(count);
        self.saved.truncate(count);
        self.target.truncate(count);
        self.best.truncate(count);
        self.forced.truncate(count);
        self.votes.truncate(count);
        self.shelved.truncate(count);
    }

    #[inline]
    pub fn save(&mut self, literals: &[Literal]) {
        record(&mut self.saved, literals);
    }

    /// `trail` was propagated without a conflict.
    pub fn reached(&mut self, trail: &[Literal]) {
        if trail.len() > self.target_size {
            record(&mut self.target, trail);
            self.target_size = trail.len();
        }
        if trail.len() > self.best_size {
            record(&mut self.best, trail);
            self.best_size = trail.len();
        }
    }

    /// Decisions follow this model until a conflict. It counts as a rephasing, or one might erase it.
    pub fn adopt(&mut self, model: &[Literal], conflicts: u64) {
        self.last_rephasing = conflicts;
        record(&mut self.saved, model);
        record(&mut self.target, model);
        self.shelved.clear();
    }

    /// What was reached under other constraints says little about the new ones.
    pub fn forget_target(&mut self) {
        if self.target_size > 0 {
            self.target.fill(0);
        }
        (self.target_size, self.best_size) = (0, 0);
        self.shelved.clear();
    }

    pub fn set_forgetful(&mut self, is_forgetful: bool) {
        self.votes.clear();
        if is_forgetful {
            self.shelved.clone_from(&self.saved);
        } else {
            self.saved[..self.shelved.len()].copy_from_slice(&self.shelved);
            self.shelved.clear();
        }
    }

    pub fn vote(&mut self, literals: &[Literal]) {
        self.votes.resize(self.saved.len(), 0);
        for literal in literals {
            let votes = &mut self.votes[literal.variable().index()];
            *votes = votes.saturating_add(sign(literal.is_positive()).into());
        }
    }

    #[inline]
    pub fn choose(&self, variable: Variable, mode: Mode) -> Literal {
        let index = variable.index();
        let forced = self.forced.get(index).map_or(0, |&phase| phase);
        let (first, second) = match mode {
            Mode::Stable => (self.target[index], self.saved[index]),
            Mode::Focused => (0, self.saved[index]),
            Mode::Forgetful => (
                0,
                self.votes
                    .get(index)
                    .map_or(0, |votes| votes.signum() as i8),
            ),
        };
        let opinions = [forced, first, second, self.initial[index]];
        variable.literal(opinions.into_iter().find(|&phase| phase != 0) == Some(1))
    }

    /// The choice under the user's signs. Only a forced phase overrides them, and unless they are
    /// fixed, a saved one.
    pub fn choose_with(
        &self,
        variable: Variable,
        default: Option<bool>,
        is_fixed: bool,
    ) -> Literal {
        let index = variable.index();
        let opinions = [
            self.forced.get(index).map_or(0, |&phase| phase),
            if is_fixed { 0 } else { self.saved[index] },
            default.map_or(self.initial[index], sign),
        ];
        variable.literal(opinions.into_iter().find(|&phase| phase != 0) == Some(1))
    }

    pub fn forget_saved(&mut self) {
        self.saved.fill(0);
        self.shelved.clear();
    }

    pub fn is_rephasing_due(&self, conflicts: u64) -> bool {
        conflicts >= self.last_rephasing + REPHASING_INTERVAL * (self.rephasings + 1)
    }

    pub fn rephase(&mut self, conflicts: u64) {
        if self.rephasings.is_multiple_of(2) {
            self.saved.fill(0);
        } else {
            self.saved.copy_from_slice(&self.best);
            self.best_size = 0;
        }
        if !self.shelved.is_empty() {
            self.shelved.clone_from(&self.saved);
        }
        self.target.fill(0);
        self.target_size = 0;
        self.rephasings += 1;
        self.last_rephasing = conflicts;
    }
}

impl Solver {
    /// Tries this value first when nothing else is known. The default is false.
    pub fn prefer(&mut self, literal: Literal) {
        record(&mut self.phases.initial, &[literal]);
    }

    /// Tries this value first in the next search.
    pub fn aim_at(&mut self, literal: Literal) {
        self.return_to_root();
        self.phases.save(&[literal]);
        if let Some(votes) = self.phases.votes.get_mut(literal.variable().index()) {
            *votes = sign(literal.is_positive()).into();
        }
    }

    /// Decisions on the variable always take this value, until `None` is set.
    pub fn force_phase(&mut self, variable: Variable, phase: Option<bool>) {
        self.phases.forced.resize(self.variable_count(), 0);
        self.phases.forced[variable.index()] = phase.map_or(0, sign);
    }
}
