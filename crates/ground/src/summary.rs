//! The elements of one instance of an aggregate, as integers.
//!
//! `#min` and `#max` are put on the same footing by ranks: rank 0 is the value from facts alone,
//! and each value that open tuples could improve it to has the next rank.

use std::cmp::Ordering;

use founded_program::memory::{self, GuardedVec};
use founded_program::{Literal, Symbol, Symbols};
use founded_syntax::tree::AggregateFunction::{self, Count, Max, Min, Sum, SumPlus};

use crate::arithmetic;
use crate::tuples::Tuples;

#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenTuple {
    pub tuple: usize,
    /// The weight, which is not 0, or the rank.
    pub weight: i64,
    pub is_looping: bool,
    /// Made when it is first needed.
    pub literal: Option<Literal>,
}

#[derive(Debug, Default)]
pub(crate) struct Summary {
    pub tuples: Tuples,
    /// For ranks, the highest first.
    pub open: Vec<OpenTuple>,
    /// The sum over the facts.
    pub base: i128,
    /// The least and greatest sum or rank.
    pub low: i128,
    pub high: i128,
    /// The value of each rank. Empty for sums.
    pub ranks: Vec<Symbol>,
    /// The literals for "this rank or a higher one is reached", from the highest rank down.
    pub reached: Vec<Literal>,
    /// Whether the guards vary, so that many ranks will be asked for.
    pub is_reused: bool,
    /// Whether a tuple on a loop raises the value, and whether one lowers it.
    pub pulls: [bool; 2],
    pub literals: Vec<Literal>,
    pub weights: Vec<i64>,
}

/// `Greater` if the aggregate prefers the left value.
pub(crate) fn preference(
    function: AggregateFunction,
    left: Symbol,
    right: Symbol,
    symbols: &Symbols,
) -> Ordering {
    let order = symbols.compare(left, right);
    if function == Min {
        order.reverse()
    } else {
        order
    }
}

impl Summary {
    /// The sum or rank if every open tuple is present.
    pub fn value_with_all(&self) -> i128 {
        self.low + self.high - self.base
    }

    /// The weight in a sum of a tuple that has been accepted.
    fn weight(function: AggregateFunction, terms: &[Symbol], symbols: &Symbols) -> i64 {
        let first = || arithmetic::integer(terms[0], symbols).unwrap_or(0);
        match function {
            Sum => first(),
            SumPlus => first().max(0),
            _ => 1,
        }
    }

    #[inline]
    pub fn add_fact(
        base: &mut i128,
        ranks: &mut [Symbol],
        function: AggregateFunction,
        terms: &[Symbol],
        symbols: &Symbols,
    ) {
        match ranks {
            [best] if preference(function, terms[0], *best, symbols).is_gt() => *best = terms[0],
            [] => *base += i128::from(Self::weight(function, terms, symbols)),
            _ => {}
        }
    }

    /// Keeps the open tuples that can improve on the facts, and ranks them.
    fn rank(&mut self, function: AggregateFunction, symbols: &Symbols) {
        let value = |open: &OpenTuple| self.tuples.terms(open.tuple)[0];
        self.open
            .retain(|open| preference(function, value(open), self.ranks[0], symbols).is_gt());
        // A stable sort needs a buffer.
        memory::expect(size_of_val(&self.open[..]) / 2);
        self.open
            .sort_by(|a, b| preference(function, value(b), value(a), symbols));
        for open in self.open.iter_mut().rev() {
            if self.ranks.last() != Some(&value(open)) {
                self.ranks.guarded_push(value(open));
            }
            open.weight = self.ranks.len() as i64 - 1;
        }
        (self.low, self.high) = (0, self.ranks.len() as i128 - 1);
    }

    fn weigh(&mut self, function: AggregateFunction, symbols: &Symbols) {
        (self.low, self.high) = (self.base, self.base);
        self.open.retain_mut(|open| {
            open.weight = Self::weight(function, self.tuples.terms(open.tuple), symbols);
            self.low += i128::from(open.weight.min(0));
            self.high += i128::from(open.weight.max(0));
            open.weight != 0
        });
    }

    /// Empties it for the elements of another instance.
    pub fn begin(&mut self, function: AggregateFunction) {
        self.tuples.clear();
        self.open.clear();
        self.reached.clear();
        self.ranks.clear();
        self.base = 0;
        match function {
            Min => self.ranks.guarded_push(Symbol::SUPREMUM),
            Max => self.ranks.guarded_push(Symbol::INFIMUM),
            Count | Sum | SumPlus => {}
        }
    }

    /// Sums up the tuples. `loops` tells the literals on a loop with the head, if there can be any.
    pub fn finish(
        &mut self,
        function: AggregateFunction,
        loops: Option<impl Fn(Literal) -> bool>,
        symbols: &Symbols,
    ) {
        for tuple in 0..self.tuples.len() {
            if self.tuples.is_fact(tuple) {
                let terms = self.tuples.terms(tuple);
                Self::add_fact(&mut self.base, &mut self.ranks, function, terms, symbols);
                continue;
            }
            let mut literals = self.tuples.conditions(tuple).flatten();
            self.open.guarded_push(OpenTuple {
                tuple,
                weight: 0,
                is_looping: loops
                    .as_ref()
                    .is_some_and(|loops| literals.any(|&literal| loops(literal))),
                literal: None,
            });
        }
        match function {
            Min | Max => self.rank(function, symbols),
            Count | Sum | SumPlus => self.weigh(function, symbols),
        }
        self.pulls = [1, -1].map(|sign| {
            self.open
                .iter()
                .any(|open| open.is_looping && open.weight.signum() == sign)
        });
    }
}
