//! Finds constraints that force a value beyond 64 bits. The search would take them for
//! contradictions, so the same bounds are worked out here in wider numbers, and without limits.

use crate::{Condition, Error, Factors, LIMIT, Link, Relation, Sum, System};

const PASSES: u32 = u64::BITS;
/// A bound that has moved so often before it overflows is taken to grow in a contradictory circle.
const CIRCLING: u32 = 4;

/// `None` is unbounded.
type Range = [Option<i128>; 2];

/// Why no more passes are needed.
enum End {
    Contradiction,
    Overflow,
}

struct Ranges {
    ranges: Vec<Range>,
    /// By variable, for each end, one bit for each pass that has moved it.
    moves: Vec<[u64; 2]>,
    pass: u32,
    /// By variable, how often a product of that same variable has moved one of its ends.
    own_moves: Vec<u32>,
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
        moves: vec![[0; 2]; system.names.len()],
        own_moves: vec![0; system.names.len()],
        pass: 0,
        has_changed: true,
    };
    let overflow = |place| Error::new(place, "overflow: this needs a value beyond 64 bits");
    for pass in 0..PASSES {
        ranges.pass = pass;
        if !std::mem::take(&mut ranges.has_changed) {
            break;
        }
        let certain = system.constraints.iter();
        for constraint in certain.filter(|constraint| truth(constraint.link) == Some(true)) {
            match ranges.apply(&constraint.condition, true) {
                Ok(()) => {}
                Err(End::Contradiction) => return Ok(()),
                Err(End::Overflow) => return Err(overflow(constraint.place)),
            }
        }
    }
    let open = system.constraints.iter();
    for constraint in open.filter(|constraint| truth(constraint.link).is_none()) {
        if let Err(End::Overflow) = ranges.apply(&constraint.condition, false) {
            return Err(overflow(constraint.place));
        }
    }
    match system.costs.iter().find(|cost| !ranges.may_fit(&cost.sum)) {
        Some(cost) => Err(overflow(cost.place)),
        None => Ok(()),
    }
}

fn may_fit([low, high]: Range) -> bool {
    low.is_none_or(|low| low <= LIMIT.into()) && high.is_none_or(|high| high >= (-LIMIT).into())
}

impl Ranges {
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
        let mut products = sum.terms.iter().map(|term| &term.1);
        if let Some(factors) = products.find(|factors| !may_fit(self.of_factors(factors))) {
            let mut moves = factors.iter().map(|factor| self.own_moves[factor.index()]);
            return Err(match moves.any(|moves| moves >= CIRCLING) {
                true => End::Contradiction,
                false => End::Overflow,
            });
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
        let products = sum.terms.iter().map(|term| &term.1);
        let products = Vec::from_iter(products.filter(|factors| factors.len() > 1));
        for term in sum.terms.iter().filter(|term| term.1.len() == 1) {
            let own = self.least(term, sign);
            if unbounded > usize::from(own.is_none()) {
                continue;
            }
            let coefficient = sign * i128::from(term.0);
            let most = (slack + own.unwrap_or(0)).div_euclid(coefficient.abs());
            // As an upper bound on the variable times `side`.
            let (side, end) = (coefficient.signum(), usize::from(coefficient > 0));
            let range = &mut self.ranges[term.1[0].index()];
            let moves = &mut self.moves[term.1[0].index()][end];
            let overflows = most < (-LIMIT).into();
            if range[1 - end].is_some_and(|other| side * other > most)
                || overflows && moves.count_ones() >= CIRCLING
            {
                return Err(End::Contradiction);
            }
            if overflows {
                return Err(End::Overflow);
            }
            if is_certain && most <= LIMIT.into() && range[end].is_none_or(|old| most < side * old)
            {
                (range[end], self.has_changed) = (Some(side * most), true);
                *moves |= 1 << self.pass;
                if products.iter().any(|&factors| factors.contains(&term.1[0])) {
                    let moves = &mut self.own_moves[term.1[0].index()];
                    *moves = moves.saturating_add(1);
                }
            }
        }
        Ok(())
    }
}
