//! Bounds that raise each other in a circle, as under `x < y` and `y < x`. Left alone they would
//! creep through the whole domain. So when a view rises twice in one round of propagation, the
//! constraints behind it are added up, and the sum gives the conflict or the limit at once.

use founded_cdcl::{Conflict, Literal, Solver};

use super::Store;
use super::bounds::{Cause, Time};
use super::explain::Deferred;
use crate::view::{Bound, View, divide_up, greatest_common_divisor, saturate};

#[derive(Clone, Default)]
pub(super) struct Cycles {
    /// The first change since propagation was last complete.
    round: Time,
    /// A view that has risen twice since.
    suspect: Option<View>,
    /// Each change earns one step of walking back, which keeps the walks linear in all.
    credit: i64,
    /// By view, its change on the current walk.
    seen: Vec<Time>,
    walk: Vec<View>,
}

impl Cycles {
    #[inline]
    pub fn begin_round(&mut self, changes: usize) {
        (self.round, self.suspect, self.credit) = (changes as Time, None, 0);
    }

    /// The view rises, and `latest` was its last change.
    #[inline]
    pub fn note(&mut self, latest: Time, view: View) {
        self.credit += 1;
        if latest >= self.round.max(1) {
            self.suspect = Some(view);
        }
    }
}

/// `left · u ≥ right · v + constant` for two views, with positive coefficients.
#[derive(Clone, Copy)]
struct Step {
    left: i64,
    right: i64,
    constant: i128,
}

impl Step {
    fn new(left: i64, right: i64, constant: i128) -> Self {
        let divisor = greatest_common_divisor(left, right);
        Self {
            left: left / divisor,
            right: right / divisor,
            constant: divide_up(constant, divisor),
        }
    }

    /// Eliminates the view that is on the right of this and on the left of `next`.
    fn then(self, next: Self) -> Option<Self> {
        let own = self.constant.checked_mul(next.left.into())?;
        let constant = own.checked_add(next.constant.checked_mul(self.right.into())?)?;
        Some(Self::new(
            self.left.checked_mul(next.left)?,
            self.right.checked_mul(next.right)?,
            constant.max(-i128::MAX),
        ))
    }
}

impl Store {
    #[inline]
    pub(super) fn examine_suspect(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        if let Some(view) = self.cycles.suspect.take()
            && self.cycles.credit > 0
            && let Some((last, first)) = self.find_cycle(view)
        {
            return self.close_cycle(solver, last, first);
        }
        Ok(())
    }

    /// The latest of the changes that led to this one, or 0.
    #[inline]
    fn parent(&self, time: Time) -> Time {
        let change = self.bounds.change(time);
        match change.cause {
            Cause::Edge { source, .. } => self.bounds.before(source, time).0,
            Cause::Linear(index) => {
                let terms = self.linear(index).inequality.terms.iter();
                let others = terms.filter(|term| term.1 != !change.view);
                let times = others.map(|term| self.bounds.before(term.1, time).0);
                times.max().unwrap_or(0)
            }
            Cause::Literal(_) | Cause::Stored(_) => 0,
        }
    }

    /// Two changes of one view, of which the later descends from the earlier.
    fn find_cycle(&mut self, suspect: View) -> Option<(Time, Time)> {
        self.cycles.seen.resize(self.watchers.len(), 0);
        let (mut time, mut cycle) = (self.bounds.latest(suspect), None);
        while time >= self.cycles.round.max(1) {
            let view = self.bounds.change(time).view;
            let later = std::mem::replace(&mut self.cycles.seen[view.index()], time);
            if later != 0 {
                cycle = Some((later, time));
                break;
            }
            self.cycles.walk.push(view);
            time = self.parent(time);
        }
        self.cycles.credit -= self.cycles.walk.len() as i64;
        for view in self.cycles.walk.drain(..) {
            self.cycles.seen[view.index()] = 0;
        }
        cycle
    }

    /// How the change follows from its parent, given the premises that this appends.
    fn step(&self, time: Time, bounds: &mut Vec<Bound>, guards: &mut Vec<Literal>) -> Option<Step> {
        let change = self.bounds.change(time);
        let linear = match change.cause {
            Cause::Edge { guard, weight, .. } => {
                guards.push(guard);
                return Some(Step::new(1, 1, weight.into()));
            }
            Cause::Linear(index) => self.linear(index),
            Cause::Literal(_) | Cause::Stored(_) => return None,
        };
        guards.push(linear.guard);
        let source = self.bounds.change(self.parent(time)).view;
        let (mut left, mut right, mut constant) = (1, 1, -linear.inequality.bound);
        for &(coefficient, view) in &linear.inequality.terms {
            if view == !change.view {
                left = coefficient;
            } else if view == source {
                right = coefficient;
            } else {
                let value = self.bounds.before(view, time).1;
                constant += i128::from(coefficient) * i128::from(value);
                bounds.push(view.at_least(value));
            }
        }
        Some(Step::new(left, right, constant))
    }

    fn close_cycle(
        &mut self,
        solver: &mut Solver,
        last: Time,
        first: Time,
    ) -> Result<(), Conflict> {
        let (mut bounds, mut guards) = (Vec::new(), Vec::new());
        let (mut time, mut sum) = (last, Step::new(1, 1, 0));
        while time != first {
            let step = self.step(time, &mut bounds, &mut guards);
            let Some(longer) = step.and_then(|step| sum.then(step)) else {
                return Ok(());
            };
            (time, sum) = (self.parent(time), longer);
        }
        // The sum says `(left - right) · view ≥ constant`.
        let coefficient = sum.left - sum.right;
        if coefficient == 0 && sum.constant <= 0 {
            return Ok(());
        }
        let premises = self.premises.store(bounds, guards);
        if coefficient == 0 {
            return self.conclude(solver, Literal::FALSE, Deferred::Stored(premises));
        }
        let view = self.bounds.change(last).view.signed(coefficient > 0);
        let value = saturate(divide_up(sum.constant, coefficient.abs()));
        self.raise(solver, view.at_least(value), Cause::Stored(premises))
    }
}
