//! Variables for the sums that a propagator's reasons keep falling short of.
//!
//! A reason that lists false terms rules out one way to miss the bound, and there may be
//! exponentially many. A variable for "the sum reaches the bound" rules out all. It is defined by an
//! equivalence, so it neither excludes nor repeats a model.

use std::collections::HashMap;

use crate::weights::slack_of;
use crate::{Literal, Solver, Term, Variable, normalise};

/// The terms get variables once they have been asked for so often, with any bounds.
const LEAST_REQUESTS: u32 = 4;
/// For all variables together, as each term slows propagation.
const MOST_TERMS: usize = 20_000;
/// The terms of requests that are remembered, so that sums which never recur take little memory.
const MOST_REMEMBERED: usize = 200_000;

#[derive(Clone, Debug, Default)]
struct Sum {
    requests: u32,
    /// By bound.
    literals: HashMap<i64, Literal>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct NamedSums {
    /// By normalised terms, of which the first has a positive literal.
    sums: HashMap<Vec<Term>, Sum>,
    /// Terms and bounds that get their variables at the root.
    waiting: Vec<(Vec<Term>, i64)>,
    named_terms: usize,
    remembered_terms: usize,
}

impl NamedSums {
    #[inline]
    pub fn are_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Forgets the variables from `count` on.
    pub fn truncate(&mut self, count: usize) {
        let is_kept = |literal: &Literal| literal.variable().index() < count;
        self.waiting.clear();
        self.sums.retain(|terms, sum| {
            sum.literals.retain(|_, literal| is_kept(literal));
            terms.iter().all(|term| is_kept(&term.0))
        });
    }
}

impl Solver {
    /// A literal that is equivalent to `Σ terms ≥ bound`, if there is one. Otherwise the search may
    /// soon add one, unless it writes a proof. The weights' absolute total must fit an `i64`.
    pub fn ask_for_sum(&mut self, mut terms: Vec<Term>, bound: i64) -> Option<Literal> {
        if self.proof.0.is_some() {
            return None;
        }
        let bound = i128::from(bound) - normalise(&mut terms, |one| self.root_value(one));
        let slack = slack_of(&terms, bound);
        if bound <= 0 || slack < 0 {
            return None;
        }
        // A sum and its converse share a variable.
        let is_positive = terms[0].0.is_positive();
        (terms.iter_mut()).for_each(|term| term.0 = term.0.signed(is_positive));
        let bound = if is_positive { bound } else { slack + 1 } as i64;

        let may_add = self.may_add_variables();
        let named = &mut self.named_sums;
        let Some(sum) = named.sums.get_mut(&terms) else {
            if named.remembered_terms > MOST_REMEMBERED {
                named.sums.retain(|_, sum| !sum.literals.is_empty());
                named.remembered_terms = 0;
            }
            named.remembered_terms += terms.len();
            named.sums.insert(terms, Sum::default());
            return None;
        };
        let known = sum.literals.get(&bound).map(|one| one.signed(is_positive));
        sum.requests = sum.requests.saturating_add(1);
        let is_earned = sum.requests >= LEAST_REQUESTS || self.simplification.is_eager;
        if known.is_none() && is_earned && may_add && named.named_terms + terms.len() <= MOST_TERMS
        {
            named.named_terms += terms.len();
            named.waiting.push((terms, bound));
        }
        known
    }

    /// Goes back to the root, and adds the variables that wait.
    pub(crate) fn name_sums(&mut self) {
        let waiting = std::mem::take(&mut self.named_sums.waiting);
        if !self.may_add_variables() {
            return;
        }
        self.propagate_root();
        for (mut terms, bound) in waiting {
            let next = Variable::from_index(self.variable_count()).positive();
            let sum = self.named_sums.sums.entry(terms.clone()).or_default();
            if *sum.literals.entry(bound).or_insert(next) == next {
                self.add_variable();
                self.add_at_least_if(next, &terms, bound);
                terms.iter_mut().for_each(|term| term.1 = -term.1);
                self.add_at_least_if(!next, &terms, 1 - bound);
            }
        }
        self.order_new_variables();
        self.propagate_root();
    }
}
