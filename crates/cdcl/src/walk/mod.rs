//! Local search between stretches of search. It finds models of loosely structured constraints, such
//! as colourings, far sooner than learning does. It knows nothing of the propagator, so its model
//! only sets the phases.

mod greedy;
mod walker;

use fastrand::Rng;
use founded_graph::Lists;

use crate::clauses::Clauses;
use crate::restart::Mode;
use crate::{Literal, Solver, Variable};
use walker::{Constraints, Walker};

/// A walk's steps for every 100 ticks of search, usually and while a model seems near. That is a
/// few percent of the time, and about a third.
const USUAL_EFFORT: u64 = 15;
const EAGER_EFFORT: u64 = 300;
/// With one, two and three violations a model seems near, until so many flips have led there.
const PATIENCE: [u64; 3] = [200_000, 4000, 80];
/// Nor does it seem near after so many passes over the constraints without a new record.
const MOST_EAGER_PASSES: u64 = 1000;
/// Larger formulas are not copied for local search, which seldom solves them.
const MOST_COPIED_WORDS: usize = 1 << 18;
/// A walk waits until it can pay for reading the constraints so many times.
const LEAST_PASSES: u64 = 10;

/// The clauses before any variable was eliminated. Elimination takes one value out of each group
/// of alternatives, and a walk can then no longer move to that value by one flip.
#[derive(Clone, Debug)]
struct Original {
    clauses: Lists<Literal>,
    /// The variables and given clauses at the time. With more of either, the copy is incomplete.
    counts: (usize, u64),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Walks {
    original: Option<Original>,
    last_ticks: u64,
    /// In the current search, by variable, the true literal where the last walk ended.
    values: Vec<Literal>,
    /// In the current search, the fewest violations and how many flips have led to so few.
    record: Option<(usize, u64)>,
    /// The steps since the fewest violations were first reached.
    stale_steps: u64,
    /// The search went on after a walk's model, so the constraints are not the whole problem.
    is_futile: bool,
    has_descended: bool,
}

impl Walks {
    pub fn begin_search(&mut self) {
        self.values.clear();
        self.record = None;
    }

    /// Under a bound on costs, one violation is easy to reach and says nothing.
    fn effort(&self, has_assumptions: bool, size: u64) -> u64 {
        let is_stale = self.stale_steps > MOST_EAGER_PASSES * size;
        match self.record.filter(|_| !has_assumptions && !is_stale) {
            Some((fewest @ 1..=3, visits)) if visits < PATIENCE[fewest - 1] => EAGER_EFFORT,
            _ => USUAL_EFFORT,
        }
    }
}

impl Solver {
    /// Looks for a model, if the search has earned it, and aims the phases at one that it finds.
    /// The trail must be propagated, and what is on it stays.
    pub(crate) fn search_locally(&mut self) -> bool {
        self.walks.is_futile |= matches!(self.walks.record, Some((0, _)));
        if self.walks.is_futile
            || !self.search.may_search_locally
            || self.search.floor > 0
            || self.order.is_steered()
            || self.steering.is_active()
        {
            return false;
        }
        let size = self.size();
        let is_first = self.search.assumptions.is_empty()
            && !std::mem::replace(&mut self.walks.has_descended, true);
        if let Some(model) = is_first.then(|| self.descend_greedily(size)).flatten() {
            self.walks.record = Some((0, 1));
            self.phases.adopt(&model, self.statistics.conflicts);
            return true;
        }
        let effort = self.walks.effort(!self.search.assumptions.is_empty(), size);
        let budget = (self.statistics.ticks - self.walks.last_ticks) * effort / 100;
        budget >= LEAST_PASSES * size && self.walk(budget)
    }

    /// To be called before variables are first eliminated from these clauses.
    pub(crate) fn keep_for_walks(&mut self, clauses: &Clauses) {
        if clauses.words.len() <= MOST_COPIED_WORDS {
            let mut copy = Lists::default();
            for clause in clauses.given() {
                copy.push(clauses.literals(clause).iter().copied());
            }
            self.walks.original = Some(Original {
                clauses: copy,
                counts: (self.variable_count(), self.statistics.clauses),
            });
        }
    }

    /// Roughly the literals in the constraints.
    fn size(&self) -> u64 {
        let long = self
            .clauses
            .given()
            .map(|clause| self.clauses.literals(clause).len());
        let others = self.watches.short.len() + self.weights.size() + 4 * self.variable_count();
        (long.sum::<usize>() + others) as u64
    }

    fn walk(&mut self, budget: u64) -> bool {
        let mut values = std::mem::take(&mut self.walks.values);
        let new = (values.len()..self.variable_count()).map(Variable::from_index);
        values.extend(new.map(|variable| self.phases.choose(variable, Mode::Stable)));
        let counts = (self.variable_count(), self.statistics.clauses);
        let original = (self.walks.original.as_ref()).filter(|one| one.counts == counts);
        let mut walker = Walker::new(self.open_constraints_of(original), &mut values);
        let random = &mut Rng::with_seed(self.statistics.ticks);
        let (mut fewest, mut visits) = self.walks.record.unwrap_or((usize::MAX, 0));
        let mut record_steps = 0;
        loop {
            if walker.violations() < fewest {
                (fewest, visits) = (walker.violations(), 0);
                (record_steps, self.walks.stale_steps) = (walker.steps, 0);
            }
            visits += u64::from(walker.violations() == fewest);
            if fewest == 0 || walker.steps >= budget || self.must_stop() {
                break;
            }
            walker.step(random);
        }
        self.walks.stale_steps += walker.steps - record_steps;
        if fewest == 0 {
            self.phases.adopt(&values, self.statistics.conflicts);
        }
        self.walks.values = values;
        self.walks.record = Some((fewest, visits));
        self.walks.last_ticks = self.statistics.ticks;
        fewest == 0
    }

    /// What the trail leaves of the constraints, without the long learnt clauses.
    pub(crate) fn open_constraints(&self) -> Constraints {
        self.open_constraints_of(None)
    }

    fn open_constraints_of(&self, original: Option<&Original>) -> Constraints {
        let mut constraints = Constraints::default();
        // An eliminated variable has a value only to keep it out of the search.
        let is_open = |literal: &Literal| {
            self.value(*literal).is_none() || self.simplification.is_eliminated(literal.variable())
        };
        let mut add = |clause: &[Literal]| {
            if !clause.iter().any(|one| self.is_true(*one) && !is_open(one)) {
                let open = clause.iter().copied().filter(is_open);
                constraints.clauses.push(open);
            }
        };
        if let Some(original) = original {
            original.clauses.iter().for_each(add);
        } else {
            self.watches.for_each_short(&mut add);
            let given = self.clauses.given();
            given.for_each(|clause| add(self.clauses.literals(clause)));
        }
        for (terms, slack) in self.weights.all().map(|sum| self.weights.get(sum)) {
            let open = terms.iter().copied().filter(|term| is_open(&term.0));
            if open.clone().map(|term| i128::from(term.1)).sum::<i128>() > slack {
                constraints.sums.push(open);
                constraints.slacks.push(slack);
            }
        }
        constraints
    }
}
