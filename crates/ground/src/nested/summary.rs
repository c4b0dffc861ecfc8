//! The elements of one instance of an aggregate, as integers.
//!
//! `#min` and `#max` are put on the same footing by ranks: rank 0 is the value from facts alone,
//! and each value that open tuples could improve it to has the next rank.

use std::cmp::Ordering;

use founded_program::{Literal, Symbol, Symbols};
use founded_syntax::tree::AggregateFunction::{self, Count, Max, Min, Sum, SumPlus};
use founded_syntax::{Diagnostic, Span, Warning};

use super::NestedPlan;
use crate::arithmetic::{self, Fault};
use crate::engine::{Engine, Next};
use crate::tuples::Tuples;

/// A summary with fewer open tuples is made again rather than kept.
const SHELF_SIZE: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct OpenTuple {
    pub tuple: usize,
    /// The weight, which is not 0, or the rank.
    pub weight: i64,
    pub is_looping: bool,
    /// Made when it is first needed.
    pub literal: Option<Literal>,
}

#[derive(Debug, Default)]
pub(super) struct Summary {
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
pub(super) fn preference(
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
    fn add_fact(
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
        self.open
            .sort_by(|a, b| preference(function, value(b), value(a), symbols));
        for open in self.open.iter_mut().rev() {
            if self.ranks.last() != Some(&value(open)) {
                self.ranks.push(value(open));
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
}

impl Engine<'_, '_> {
    /// Makes [`NestedPlan::summary`] that of the current instance.
    pub(super) fn summarize(&mut self, plan: &mut NestedPlan, function: AggregateFunction) {
        let key = self.key(&plan.globals);
        if plan.summarized.as_ref() == Some(&key) {
            return;
        }
        let old_key = plan.summarized.replace(key.clone());
        if let Some(shelf) = &mut plan.shelf {
            if let Some(old_key) = old_key.filter(|_| plan.summary.open.len() >= SHELF_SIZE) {
                shelf.insert(old_key, std::mem::take(&mut plan.summary));
            }
            if let Some(summary) = shelf.remove(&key) {
                plan.summary = summary;
                return;
            }
        }
        self.collect(plan, function);
        let (summary, symbols) = (&mut plan.summary, &self.program.symbols);
        for tuple in 0..summary.tuples.len() {
            if summary.tuples.is_fact(tuple) {
                let terms = summary.tuples.terms(tuple);
                Summary::add_fact(
                    &mut summary.base,
                    &mut summary.ranks,
                    function,
                    terms,
                    symbols,
                );
                continue;
            }
            let mut literals = summary.tuples.conditions(tuple).flatten();
            summary.open.push(OpenTuple {
                tuple,
                weight: 0,
                is_looping: !plan.looping.is_empty()
                    && literals.any(|&literal| self.is_looping(literal, &plan.looping)),
                literal: None,
            });
        }
        match function {
            Min | Max => summary.rank(function, symbols),
            Count | Sum | SumPlus => summary.weigh(function, symbols),
        }
        summary.is_reused = plan.has_varying_guards;
        summary.pulls = [1, -1].map(|sign| {
            summary
                .open
                .iter()
                .any(|open| open.is_looping && open.weight.signum() == sign)
        });
        if i64::try_from(summary.high - summary.low).is_err() {
            self.report(plan.span, Fault::Overflow);
            summary.open.clear();
            summary.high = summary.low;
        }
    }

    fn collect(&mut self, plan: &mut NestedPlan, function: AggregateFunction) {
        let summary = &mut plan.summary;
        summary.tuples.clear();
        summary.open.clear();
        summary.reached.clear();
        summary.ranks.clear();
        summary.base = 0;
        match function {
            Min => summary.ranks.push(Symbol::SUPREMUM),
            Max => summary.ranks.push(Symbol::INFIMUM),
            Count | Sum | SumPlus => {}
        }
        let (start, span) = (self.body.len(), plan.span);
        // A repeated fact does no harm to a minimum or maximum.
        let folds_facts = plan.is_distinct || matches!(function, Min | Max);
        for element in &mut plan.elements {
            self.join(&mut element.condition, |engine| {
                if !engine.set_arguments(&element.tuple) || !engine.accepts_tuple(function, span) {
                    return Next::OtherResults;
                }
                let (terms, condition) = (&engine.arguments, &engine.body[start..]);
                if condition.is_empty() && folds_facts {
                    let symbols = &engine.program.symbols;
                    Summary::add_fact(
                        &mut summary.base,
                        &mut summary.ranks,
                        function,
                        terms,
                        symbols,
                    );
                    return Next::OtherResults;
                }
                let tuples = &mut summary.tuples;
                let tuple = if plan.is_distinct {
                    tuples.push(terms)
                } else {
                    tuples.intern(terms)
                };
                tuples.add_condition(tuple, condition);
                engine.open_elements += 1;
                if tuples.is_fact(tuple) {
                    Next::OtherResults
                } else {
                    Next::All
                }
            });
        }
    }

    #[inline]
    fn accepts_tuple(&mut self, function: AggregateFunction, span: Span) -> bool {
        match (function, self.arguments.first()) {
            (Count, _) | (Min | Max, Some(_)) => return true,
            (_, Some(&weight)) if arithmetic::integer(weight, &self.program.symbols).is_ok() => {
                return true;
            }
            (_, Some(&weight)) => self.ignore(Some(span), "tuple", weight, "an integer"),
            (_, None) => self.warn(Some(span), |_| {
                Diagnostic::warning(Warning::OperationUndefined, "tuple ignored: it is empty")
            }),
        }
        false
    }
}
