//! The order of a join. Tests and assignments run as soon as they can; the other literals are
//! ordered greedily, and then by branch and bound for as long as that is cheap beside the join.

use std::borrow::Cow;

use founded_syntax::tree::Sign;

use super::Planner;
use super::estimate::{Estimate, LAST_RESORT};
use crate::rule::{Literal, Nested, Status};
use crate::term::Variable;

/// The longest body whose order is searched.
const SEARCH_LIMIT: usize = 24;
/// The join's estimated steps that pay for one step of the search.
const SEARCH_PRICE: f64 = 400.0;
const SEARCH_STEPS: f64 = 3000.0;
/// A guess at an aggregate's elements, and at its values if they are open.
const AGGREGATE_SIZE: f64 = 20.0;
/// The estimated steps from which on occupants are tried, and how many times cheaper they must be.
const OCCUPANTS_FROM: f64 = 20_000.0;
const OCCUPANTS_GAIN: f64 = 2.0;

#[derive(Clone, Copy, Debug)]
pub(super) enum Choice {
    Literal(usize),
    /// Binds an assignment's variables. The literal itself comes later.
    Values(usize),
}

#[derive(Clone)]
struct Prefix {
    chosen: Vec<Choice>,
    waiting: Vec<usize>,
    bound: Vec<bool>,
    instances: f64,
    cost: f64,
    /// The join runs for each instance of another, so its indexes are worth their cost.
    is_inner: bool,
}

/// These may add atoms and rules to the program, so they wait until all else has matched.
pub(crate) fn is_late(literal: &Literal) -> bool {
    match literal {
        Literal::Atom(Sign::Not, atom) => atom.status != Status::Complete,
        Literal::Atom(Sign::NotNot, _) | Literal::Nested(_) | Literal::Unknown => true,
        // It is no test, and is left out unless it gives values.
        Literal::Occupants(_) => true,
        _ => false,
    }
}

impl Prefix {
    /// With the aggregates that come last.
    fn full_cost(&self) -> f64 {
        self.cost + self.instances * AGGREGATE_SIZE
    }
}

impl Planner<'_> {
    /// About how many instances the literals have for each value of the given variables.
    pub fn size(&mut self, body: &[Literal], given: &[Variable]) -> f64 {
        let start = self.start(body, &self.bound(given));
        self.complete_greedily(body, start).instances
    }

    /// About how many steps the other literals take for each match of the first.
    pub(super) fn cost_after(&mut self, body: &[Literal], bound: &[bool], first: usize) -> f64 {
        let mut bound = bound.to_vec();
        body[first].bind(&mut bound);
        let others = [&body[..first], &body[first + 1..]].concat();
        let start = self.start(&others, &bound);
        1.0 + self.complete_greedily(&others, start).cost
    }

    pub(super) fn estimate_occupants(&mut self, offer: &Nested, bound: &[bool]) -> Estimate {
        let (mut matches, mut tried) = (0.0, 0.0);
        for element in &offer.elements {
            let start = self.start(&element.condition, bound);
            let end = self.complete_greedily(&element.condition, start);
            // Each match is also looked up among the earlier ones.
            (matches, tried) = (
                matches + end.instances,
                tried + end.cost + 2.0 * end.instances,
            );
        }
        Estimate {
            matches,
            tried,
            setup: 0.0,
        }
    }

    fn start(&self, body: &[Literal], bound: &[bool]) -> Prefix {
        let mut start = Prefix {
            chosen: Vec::with_capacity(body.len()),
            waiting: (0..body.len()).collect(),
            bound: bound.to_vec(),
            instances: 1.0,
            cost: 0.0,
            is_inner: bound.contains(&true),
        };
        self.settle(body, &mut start);
        start
    }

    fn complete_greedily(&mut self, body: &[Literal], mut prefix: Prefix) -> Prefix {
        while let Some(&(index, estimate)) = self.candidates(body, &prefix).first() {
            self.extend(body, &mut prefix, index, estimate);
        }
        prefix
    }

    /// The steps in their order, and the body with any occupants that they name after it.
    pub(super) fn choose<'b>(
        &mut self,
        body: &'b [Literal],
        bound: &[bool],
        first: Option<usize>,
    ) -> (Cow<'b, [Literal]>, Vec<Choice>) {
        let (mut best, mut literals) = (self.order(body, bound, first), Cow::Borrowed(body));
        if !self.keeps_numbering
            && !self.keeps_atoms
            && best.full_cost() >= OCCUPANTS_FROM
            && let offers = self.occupants(body)
            && !offers.is_empty()
        {
            let longer = [body, &offers].concat();
            let other = self.order(&longer, bound, first);
            if other.full_cost() * OCCUPANTS_GAIN < best.full_cost() {
                (best, literals) = (other, Cow::Owned(longer));
            }
        }
        let late = best.waiting.into_iter().filter(|&index| index < body.len());
        best.chosen.extend(late.map(Choice::Literal));
        (literals, best.chosen)
    }

    fn order(&mut self, body: &[Literal], bound: &[bool], first: Option<usize>) -> Prefix {
        let mut start = self.start(body, bound);
        if let Some(first) = first.filter(|first| start.waiting.contains(first)) {
            let estimate = self.estimate(&body[first], &start.bound);
            self.extend(body, &mut start, first, estimate);
        }
        let searched = (2..=SEARCH_LIMIT)
            .contains(&start.waiting.len())
            .then(|| start.clone());
        let mut best = self.complete_greedily(body, start);
        let mut open = Vec::from_iter(searched);
        let mut steps = 0.0;
        while let Some(prefix) = open.pop()
            && steps < (best.cost / SEARCH_PRICE).min(SEARCH_STEPS)
        {
            if prefix.cost >= best.cost {
                continue;
            }
            let candidates = self.candidates(body, &prefix);
            for &(index, estimate) in candidates.iter().rev() {
                let mut longer = prefix.clone();
                self.extend(body, &mut longer, index, estimate);
                open.push(longer);
                steps += 1.0;
            }
            // The estimates are rough, so a small gain does not overturn the written order.
            if candidates.is_empty() && prefix.cost < 0.9 * best.cost {
                best = prefix;
            }
        }
        best
    }

    /// The literals that can bind variables now, fewest matches first.
    fn candidates(&mut self, body: &[Literal], prefix: &Prefix) -> Vec<(usize, Estimate)> {
        let mut candidates = Vec::new();
        for &index in &prefix.waiting {
            let literal = &body[index];
            if !literal.is_bound(&prefix.bound)
                && literal.is_ready(&prefix.bound, self.symbols)
                && !(self.keeps_atoms && matches!(literal, Literal::Atom(..)))
            {
                candidates.push((index, self.estimate(literal, &prefix.bound)));
            }
        }
        candidates.sort_by(|a, b| a.1.matches.total_cmp(&b.1.matches));
        let usual = candidates.partition_point(|candidate| candidate.1.matches < LAST_RESORT);
        candidates.truncate(usual.max(1));
        candidates
    }

    fn extend(&self, body: &[Literal], prefix: &mut Prefix, index: usize, estimate: Estimate) {
        if let Literal::Occupants(_) = body[index] {
            self.test_closed_aggregates(body, prefix);
        }
        let (matches, tried) = if let Literal::Nested(_) = body[index] {
            prefix.chosen.push(Choice::Values(index));
            prefix.cost += prefix.instances * AGGREGATE_SIZE;
            let values = estimate.matches.min(AGGREGATE_SIZE);
            (values, values)
        } else {
            prefix.chosen.push(Choice::Literal(index));
            prefix.waiting.retain(|&other| other != index);
            (estimate.matches, estimate.tried)
        };
        let setup = if prefix.is_inner { 0.0 } else { estimate.setup };
        prefix.cost += setup + prefix.instances * (2.0 + tried);
        prefix.instances = (prefix.instances * matches).min(1e30);
        body[index].bind(&mut prefix.bound);
        self.settle(body, prefix);
    }

    /// A late test that fails jumps back over a scan, but occupants would all have been listed.
    fn test_closed_aggregates(&self, body: &[Literal], prefix: &mut Prefix) {
        prefix.waiting.retain(|&index| {
            let literal = &body[index];
            let runs = matches!(literal, Literal::Nested(_))
                && literal.is_bound(&prefix.bound)
                && self.is_closed(literal);
            prefix.chosen.extend(runs.then_some(Choice::Literal(index)));
            !runs
        });
    }

    /// Adds every test and assignment that can run. Tests go first, as they may guard arithmetic.
    fn settle(&self, body: &[Literal], prefix: &mut Prefix) {
        loop {
            for wants_atoms in [false, true] {
                prefix.waiting.retain(|&index| {
                    let literal = &body[index];
                    let is_atom = matches!(literal, Literal::Atom(..));
                    let runs = is_atom == wants_atoms
                        && !is_late(literal)
                        && literal.is_bound(&prefix.bound);
                    if runs {
                        prefix.chosen.push(Choice::Literal(index));
                        prefix.cost += prefix.instances * if is_atom { 2.0 } else { 0.5 };
                        prefix.instances *= self.selectivity(literal, body);
                    }
                    !runs
                });
            }
            let assignment = prefix.waiting.iter().position(|&index| {
                let literal = &body[index];
                matches!(literal, Literal::Compare(..))
                    && literal.is_ready(&prefix.bound, self.symbols)
            });
            let Some(place) = assignment else { return };
            let index = prefix.waiting.remove(place);
            prefix.chosen.push(Choice::Literal(index));
            prefix.cost += prefix.instances * 0.5;
            body[index].bind(&mut prefix.bound);
        }
    }
}
