//! Finds constraints that force a value beyond 64 bits. The search would take them for
//! contradictions, so the same bounds are worked out here in wider numbers, and without limits.

mod causes;

use std::cmp::Reverse;

use crate::{Condition, Error, Factors, LIMIT, Link, Place, Relation, Sum, System};
use causes::{Bound, Cause, Causes, Input};

/// Bounds may move for ever, so the passes are limited. A small system may have more of them,
/// until it has read `TERMS` terms.
const PASSES: usize = 64;
const TERMS: usize = 1 << 16;

/// `None` is unbounded.
type Range = [Option<i128>; 2];

/// Why no more passes are needed.
enum End {
    Contradiction,
    Overflow,
}

struct Ranges {
    ranges: Vec<Range>,
    causes: Causes,
    terms_read: usize,
    has_changed: bool,
}

/// `given` is the range of every variable, and `truth` says what is known of a constraint's atom.
pub(crate) fn check(
    system: &System,
    given: [Option<i64>; 2],
    truth: impl Fn(Link) -> Option<bool>,
) -> Result<(), Error> {
    let mut ranges = Ranges {
        ranges: vec![given.map(|end| end.map(i128::from)); system.names.len()],
        causes: Causes::new(system.names.len()),
        terms_read: 0,
        has_changed: true,
    };
    match ranges.first_overflow(system, truth) {
        Some(place) if !ranges.causes.are_contradictory(|bound| ranges.value(bound)) => Err(
            Error::new(place, "overflow: this needs a value beyond 64 bits"),
        ),
        _ => Ok(()),
    }
}

fn may_fit([low, high]: Range) -> bool {
    low.is_none_or(|low| low <= LIMIT.into()) && high.is_none_or(|high| high >= (-LIMIT).into())
}

impl Ranges {
    fn first_overflow(
        &mut self,
        system: &System,
        truth: impl Fn(Link) -> Option<bool>,
    ) -> Option<Place> {
        let with_truth = |wanted| {
            let (all, truth) = (system.constraints.iter(), &truth);
            all.filter(move |constraint| truth(constraint.link) == wanted)
        };
        let mut certain = Vec::from_iter(with_truth(Some(true)));
        let mut passes = 0;
        while std::mem::take(&mut self.has_changed) && (passes < PASSES || self.terms_read < TERMS)
        {
            for constraint in &certain {
                match self.apply(&constraint.condition, true) {
                    Ok(()) => {}
                    Err(End::Contradiction) => return None,
                    Err(End::Overflow) => return Some(constraint.place),
                }
            }
            // Then a chain of constraints takes two passes, whichever way it runs.
            certain.reverse();
            passes += 1;
        }
        for constraint in with_truth(None) {
            if let Err(End::Overflow) = self.apply(&constraint.condition, false) {
                return Some(constraint.place);
            }
        }
        let cost = system.costs.iter().find(|cost| !self.may_fit(&cost.sum));
        cost.map(|cost| cost.place)
    }

    fn value(&self, Bound { variable, end }: Bound) -> Option<i128> {
        self.ranges[variable][end].map(|value| if end == 0 { -value } else { value })
    }

    /// The bound that the least value of `sign` times the term rests on. Of a product's two, it is
    /// the one that moved last.
    fn input(&self, (coefficient, factors): &(i64, Factors), sign: i128) -> Option<Input> {
        let coefficient = sign * i128::from(*coefficient);
        let input = |variable, end| {
            let (bound, weight) = (Bound { variable, end }, coefficient.abs());
            self.value(bound).map(|value| Input {
                bound,
                value,
                weight,
            })
        };
        let [first, second] = factors[..] else {
            return input(factors[0].index(), usize::from(coefficient < 0));
        };
        // Only where the term grows as either factor moves away from zero.
        let nearest_zero = |variable| {
            let mut ends = (0..2).filter_map(|end| input(variable, end));
            ends.find(|input| input.value <= 0)
        };
        let mut inputs = [nearest_zero(first.index())?, nearest_zero(second.index())?];
        inputs.sort_by_key(|input| self.causes.time(input.bound));
        let [older, newer] = inputs;
        let weight = newer.weight * -older.value;
        ((older.bound.end == newer.bound.end) == (coefficient > 0))
            .then_some(Input { weight, ..newer })
    }

    /// The two inputs that moved last, by the index of their term. One of them is not a term's own.
    fn newest_inputs(&self, sum: &Sum, sign: i128) -> Vec<(usize, Input)> {
        let terms = sum.terms.iter().enumerate();
        let inputs = terms.filter_map(|(index, term)| Some((index, self.input(term, sign)?)));
        let mut inputs = Vec::from_iter(inputs);
        inputs.sort_by_key(|(_, input)| Reverse(self.causes.time(input.bound)));
        inputs.truncate(2);
        inputs
    }

    fn of_factors(&self, factors: &Factors) -> Range {
        let first = self.ranges[factors[0].index()];
        let Some(second) = factors.get(1).map(|factor| self.ranges[factor.index()]) else {
            return first;
        };
        let ([Some(a), Some(b)], [Some(c), Some(d)]) = (first, second) else {
            let lows = first[0]
                .zip(second[0])
                .filter(|lows| lows.0.min(lows.1) >= 0);
            return [lows.map(|lows| lows.0 * lows.1), None];
        };
        let corners = [a * c, a * d, b * c, b * d].into_iter();
        [corners.clone().min(), corners.max()]
    }

    /// The least value of `sign` times the term.
    fn least(&self, (coefficient, factors): &(i64, Factors), sign: i128) -> Option<i128> {
        let coefficient = sign * i128::from(*coefficient);
        let end = self.of_factors(factors)[usize::from(coefficient < 0)]?;
        (end.abs() <= LIMIT.into()).then(|| coefficient * end)
    }

    fn may_fit(&self, sum: &Sum) -> bool {
        let least =
            |sign| -> Option<i128> { sum.terms.iter().map(|term| self.least(term, sign)).sum() };
        may_fit([least(1), least(-1).map(|least| -least)])
    }

    fn apply(&mut self, condition: &Condition, is_certain: bool) -> Result<(), End> {
        let (sum, low, high) = match condition {
            Condition::Compare(sum, Relation::Less) => (sum, None, Some(-1)),
            Condition::Compare(sum, Relation::AtMost) => (sum, None, Some(0)),
            Condition::Compare(sum, Relation::Equal) => (sum, Some(0), Some(0)),
            Condition::Compare(sum, Relation::Unequal) => (sum, None, None),
            Condition::Compare(sum, Relation::AtLeast) => (sum, Some(0), None),
            Condition::Compare(sum, Relation::Greater) => (sum, Some(1), None),
            Condition::Within(sum, ranges) => {
                let (first, last) = (ranges.first(), ranges.last());
                (sum, first.map(|range| range.0), last.map(|range| range.1))
            }
            Condition::Distinct(sums) => return self.require_fit(sums.iter()),
            Condition::Disjoint(tasks) => {
                return self.require_fit(tasks.iter().map(|task| &task.0));
            }
        };
        self.terms_read += sum.terms.len();
        if !sum
            .terms
            .iter()
            .all(|term| may_fit(self.of_factors(&term.1)))
        {
            return Err(End::Overflow);
        }
        for (sign, end) in [(1, high), (-1, low)] {
            if let Some(end) = end {
                let bound = sign * (i128::from(end) - i128::from(sum.constant));
                self.bound_terms(sum, sign, bound, is_certain)?;
            }
        }
        Ok(())
    }

    fn require_fit<'a>(&self, mut sums: impl Iterator<Item = &'a Sum>) -> Result<(), End> {
        (sums.all(|sum| self.may_fit(sum)).then_some(())).ok_or(End::Overflow)
    }

    /// What `sign · Σ terms ≤ bound` says of each variable.
    fn bound_terms(
        &mut self,
        sum: &Sum,
        sign: i128,
        bound: i128,
        is_certain: bool,
    ) -> Result<(), End> {
        let leasts = sum.terms.iter().map(|term| self.least(term, sign));
        let unbounded = leasts.clone().filter(Option::is_none).count();
        let slack = bound - leasts.flatten().sum::<i128>();
        let mut newest = None;
        let terms = sum.terms.iter().enumerate();
        for (index, term) in terms.filter(|(_, term)| term.1.len() == 1) {
            let own = self.least(term, sign);
            if unbounded > usize::from(own.is_none()) {
                continue;
            }
            let coefficient = sign * i128::from(term.0);
            let (dividend, divisor) = (slack + own.unwrap_or(0), coefficient.abs());
            // As an upper bound on the variable times the coefficient's sign.
            let most = dividend.div_euclid(divisor);
            let (variable, end) = (term.1[0].index(), usize::from(coefficient > 0));
            let (bound, opposite) = (
                Bound { variable, end },
                Bound {
                    variable,
                    end: 1 - end,
                },
            );
            if self.value(opposite).is_some_and(|other| -other > most) {
                return Err(End::Contradiction);
            }
            if most < (-LIMIT).into() {
                return Err(End::Overflow);
            }
            if is_certain && most <= LIMIT.into() && self.value(bound).is_none_or(|old| most < old)
            {
                // Read before the first move, as the slack was.
                let newest = newest.get_or_insert_with(|| self.newest_inputs(sum, sign));
                let other = newest.iter().find(|other| other.0 != index);
                let remainder = dividend.rem_euclid(divisor);
                let cause = other.map(|&(_, input)| Cause {
                    input,
                    divisor,
                    remainder,
                });
                self.causes.record(bound, cause);
                self.ranges[variable][end] = Some(coefficient.signum() * most);
                self.has_changed = true;
            }
        }
        Ok(())
    }
}
