//! Reasons. A bound is explained by its cause and the bounds that this needs, each as weak as will
//! do, until only literals are left.

use std::collections::BinaryHeap;

use founded_cdcl::{Conflict, Literal, Solver};

use super::Store;
use super::bounds::{Cause, Time};
use crate::view::{Bound, View, divide_down};

/// Why a literal was implied.
#[derive(Clone, Copy, Debug)]
pub(super) enum Deferred {
    /// It is the threshold at this value, which the change has passed.
    Threshold(Time, i64),
    /// Its complement guards an edge, with its source, target and weight, that could not hold then.
    Edge(Time, View, View, i64),
    /// Likewise for a linear constraint.
    Linear(Time, u32),
    Stored(u32),
}

/// The reasons that a constraint works out at once: true bounds and true literals.
#[derive(Clone, Default)]
pub(super) struct Premises {
    bounds: Vec<Bound>,
    literals: Vec<Literal>,
    ends: Vec<(usize, usize)>,
}

impl Premises {
    pub fn store(
        &mut self,
        bounds: impl IntoIterator<Item = Bound>,
        literals: impl IntoIterator<Item = Literal>,
    ) -> u32 {
        self.bounds.extend(bounds);
        self.literals.extend(literals);
        self.ends.push((self.bounds.len(), self.literals.len()));
        self.ends.len() as u32 - 1
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    fn start(&self, index: usize) -> (usize, usize) {
        index.checked_sub(1).map_or((0, 0), |last| self.ends[last])
    }

    pub fn truncate(&mut self, count: usize) {
        let (bounds, literals) = self.start(count);
        self.bounds.truncate(bounds);
        self.literals.truncate(literals);
        self.ends.truncate(count);
    }

    fn get(&self, index: u32) -> (&[Bound], &[Literal]) {
        let (start, end) = (self.start(index as usize), self.ends[index as usize]);
        (&self.bounds[start.0..end.0], &self.literals[start.1..end.1])
    }
}

/// A term of a violated inequality, with the change that gives it the value.
#[derive(Clone, Copy)]
struct Part {
    time: Time,
    coefficient: i64,
    bound: Bound,
}

#[derive(Clone, Default)]
pub(super) struct Explanation {
    /// The changes that are yet to be explained, each with the value that is needed of it.
    open: BinaryHeap<(Time, i64)>,
    parts: Vec<Part>,
    /// False literals.
    clause: Vec<Literal>,
    /// By variable, how many of its changes have been explained for want of a threshold.
    pub visits: Vec<u64>,
}

impl Store {
    /// Makes the literal true, or reports that it is false.
    #[inline]
    pub(super) fn conclude(
        &mut self,
        solver: &mut Solver,
        literal: Literal,
        why: Deferred,
    ) -> Result<(), Conflict> {
        match solver.value(literal) {
            Some(true) => {}
            Some(false) => {
                return Err(self.reject(solver, |explanation| {
                    explanation.clause.push(literal);
                    self.blame_deferred(explanation, why);
                }));
            }
            None if solver.level() == 0 => solver.imply(&[literal], &[]),
            None => {
                solver.imply_lazily(literal, self.deferred.len() as u32);
                self.deferred.push(why);
            }
        }
        Ok(())
    }

    /// The false literals behind a literal that was implied with this token.
    pub fn explain(&self, token: u32) -> Box<[Literal]> {
        let explanation = &mut *self.explanation.borrow_mut();
        self.blame_deferred(explanation, self.deferred[token as usize]);
        self.finish(explanation);
        let reason = explanation.clause[..].into();
        explanation.clause.clear();
        reason
    }

    /// The cause would raise the view's lower bound above its upper bound.
    #[cold]
    pub(super) fn reject_crossing(
        &self,
        solver: &mut Solver,
        view: View,
        cause: Cause,
    ) -> Conflict {
        let (now, upper) = (self.bounds.now(), self.upper(view));
        self.reject(solver, |explanation| match cause {
            Cause::Edge {
                guard,
                source,
                weight,
            } => {
                explanation.clause.push(!guard);
                self.blame_deferred(explanation, Deferred::Edge(now, source, view, weight));
            }
            _ => {
                self.blame(explanation, view.at_most(upper));
                self.blame_cause(explanation, view.at_least(upper + 1), cause, now);
            }
        })
    }

    fn reject(&self, solver: &mut Solver, blame: impl FnOnce(&mut Explanation)) -> Conflict {
        let explanation = &mut *self.explanation.borrow_mut();
        blame(explanation);
        self.finish(explanation);
        explanation.clause.sort_unstable();
        explanation.clause.dedup();
        let conflict = solver.reject(&explanation.clause, false);
        explanation.clause.clear();
        conflict
    }

    /// Explains the open changes, latest first, so that each is met once with all that is needed of it.
    fn finish(&self, explanation: &mut Explanation) {
        let mut last = 0;
        while let Some((time, value)) = explanation.open.pop() {
            if std::mem::replace(&mut last, time) != time {
                let change = self.bounds.change(time);
                explanation.visits[change.view.variable()] += 1;
                self.blame_cause(explanation, change.view.at_least(value), change.cause, time);
            }
        }
    }

    #[inline]
    fn blame(&self, explanation: &mut Explanation, bound: Bound) {
        let time = self.bounds.first_with(bound);
        if time == 0 {
            return;
        }
        match self.thresholds.implying(bound) {
            Some((value, literal)) if value <= self.bounds.change(time).value => {
                explanation.clause.push(!literal);
            }
            _ => explanation.open.push((time, bound.value)),
        }
    }

    fn blame_deferred(&self, explanation: &mut Explanation, why: Deferred) {
        match why {
            Deferred::Threshold(time, value) => {
                let change = self.bounds.change(time);
                self.blame_cause(explanation, change.view.at_least(value), change.cause, time);
            }
            Deferred::Edge(time, source, target, weight) => {
                let terms = [(1, source), (1, !target)];
                self.blame_excess(explanation, terms.into_iter(), -i128::from(weight), time);
            }
            Deferred::Linear(time, index) => {
                let inequality = &self.linear(index).inequality;
                let terms = inequality.terms.iter().copied();
                self.blame_excess(explanation, terms, inequality.bound, time);
            }
            Deferred::Stored(index) => self.blame_stored(explanation, index),
        }
    }

    #[inline]
    fn blame_cause(&self, explanation: &mut Explanation, bound: Bound, cause: Cause, time: Time) {
        match cause {
            Cause::Literal(literal) => explanation.clause.push(!literal),
            Cause::Edge {
                guard,
                source,
                weight,
            } => {
                if guard != Literal::TRUE {
                    explanation.clause.push(!guard);
                }
                let needed = source.at_least(bound.value.saturating_sub(weight));
                self.blame(explanation, needed);
            }
            Cause::Linear(index) => {
                let linear = self.linear(index);
                explanation.clause.push(!linear.guard);
                // The other terms leave no room for the bound's complement.
                let (terms, complement) = (linear.inequality.terms.iter().copied(), !bound);
                let own = terms.clone().find(|term| term.1 == complement.view);
                let taken = i128::from(own.map_or(0, |term| term.0)) * i128::from(complement.value);
                let others = terms.filter(|term| term.1 != complement.view);
                self.blame_excess(explanation, others, linear.inequality.bound - taken, time);
            }
            Cause::Stored(index) => self.blame_stored(explanation, index),
        }
    }

    fn blame_stored(&self, explanation: &mut Explanation, index: u32) {
        let (bounds, literals) = self.premises.get(index);
        (explanation.clause).extend(literals.iter().map(|&literal| !literal));
        for &bound in bounds {
            self.blame(explanation, bound);
        }
    }

    /// Explains why the sum was above `limit` at that time. What it had to spare first undoes whole
    /// changes, the latest first, and the rest weakens the bounds that remain.
    fn blame_excess(
        &self,
        explanation: &mut Explanation,
        terms: impl Iterator<Item = (i64, View)>,
        limit: i128,
        time: Time,
    ) {
        let mut parts = std::mem::take(&mut explanation.parts);
        let mut spare = -limit - 1;
        for (coefficient, view) in terms {
            let (time, value) = self.bounds.before(view, time);
            spare += i128::from(coefficient) * i128::from(value);
            if time > 0 {
                parts.push(Part {
                    time,
                    coefficient,
                    bound: view.at_least(value),
                });
            }
        }
        debug_assert!(spare >= 0);
        parts.sort_unstable_by_key(|part| std::cmp::Reverse(part.time));
        for part in &mut parts {
            while part.time > 0 {
                let change = self.bounds.change(part.time);
                let fall = i128::from(change.value.abs_diff(change.old_value));
                let cost = i128::from(part.coefficient) * fall;
                if cost > spare {
                    break;
                }
                spare -= cost;
                (part.time, part.bound.value) = (change.previous, change.old_value);
            }
        }
        for part in parts.drain(..).filter(|part| part.time > 0) {
            let fall = divide_down(spare, part.coefficient);
            spare -= fall * i128::from(part.coefficient);
            let value = (i128::from(part.bound.value) - fall) as i64;
            self.blame(explanation, part.bound.view.at_least(value));
        }
        explanation.parts = parts;
    }
}
