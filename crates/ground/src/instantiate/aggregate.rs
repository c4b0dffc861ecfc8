//! Runs the joins of aggregates, and remembers their results where a rule asks again.

use std::ops::Range;

use founded_program::Symbol;
use founded_program::memory::{self, MakeRoom};
use founded_syntax::tree::AggregateFunction::{self, Count, Max, Min};
use founded_syntax::{Diagnostic, Span, Warning};
use rustc_hash::FxHashMap;

use super::{Instantiator, Next};
use crate::arithmetic::{self, Fault};
use crate::marker::end;
use crate::nested::{Guards, Looping, add_values, answer_guards, apply_sign};
use crate::plan::{MemoKey, NestedPlan};
use crate::rule::NestedKind;
use crate::summary::Summary;

/// A summary with fewer open tuples is made again rather than kept.
const SHELF_SIZE: usize = 8;
/// The most literals in the answers of one aggregate: three for each of three intervals.
const AGGREGATE_ANSWERS: usize = 9;

fn remember<T>(memo: &mut FxHashMap<MemoKey, T>, key: MemoKey, value: T) {
    if key.spilled() {
        memory::expect(memory::SMALL_BLOCK);
    }
    memo.make_room(1);
    memo.insert(key, value);
}

impl Instantiator<'_, '_> {
    /// The place of the current instance's answers in [`NestedPlan::answers`].
    pub(super) fn answers(&mut self, plan: &mut NestedPlan) -> Range<usize> {
        let key = plan
            .answer_memo
            .as_ref()
            .map(|_| self.instance.key(&plan.inputs));
        match plan.answer_memo.as_ref().zip(key.as_ref()) {
            None => plan.answers.clear(),
            Some((memo, key)) => {
                if let Some(answers) = memo.get(key) {
                    return answers.clone();
                }
            }
        }
        let start = plan.answers.len();
        plan.answers.make_room(AGGREGATE_ANSWERS);
        match plan.kind {
            NestedKind::Conditional => self.answer_conditional(plan),
            NestedKind::Theory(ref form) => {
                let form = form.clone();
                self.answer_theory(plan, &form);
            }
            NestedKind::Aggregate(sign, function) => {
                if self.answer_aggregate(plan, function) {
                    apply_sign(&mut self.writer, plan, sign, start);
                }
            }
        }
        if let Some((memo, key)) = plan.answer_memo.as_mut().zip(key) {
            remember(memo, key, start..plan.answers.len());
        }
        start..plan.answers.len()
    }

    /// The place of the current instance's values in [`NestedPlan::values`], and whether facts
    /// alone decide the value.
    pub(super) fn possible_values(&mut self, plan: &mut NestedPlan) -> (Range<usize>, bool) {
        let key = self.instance.key(&plan.globals);
        match &plan.value_memo {
            None => plan.values.clear(),
            Some(memo) => {
                if let Some(found) = memo.get(&key) {
                    return found.clone();
                }
            }
        }
        let NestedKind::Aggregate(_, function) = plan.kind else {
            unreachable!("only aggregates have guards");
        };
        self.summarize(plan, function);
        let start = plan.values.len();
        add_values(plan, &mut self.writer, &mut self.meter);
        let found = (start..plan.values.len(), plan.summary.open.is_empty());
        if let Some(memo) = &mut plan.value_memo {
            remember(memo, key, found.clone());
        }
        found
    }

    /// Finds the distinct tuples of the elements, and gives their places in the summary.
    pub(super) fn occupants(&mut self, plan: &mut NestedPlan) -> Range<usize> {
        let tuples = &mut plan.summary.tuples;
        tuples.clear();
        for element in &mut plan.elements {
            self.join(&mut element.condition, |this| {
                this.set_arguments(&element.tuple);
                tuples.intern(&this.instance.arguments);
                Next::OtherResults
            });
        }
        0..tuples.len()
    }

    /// Appends the answers of the aggregate without its sign. False if the instance is dropped.
    fn answer_aggregate(&mut self, plan: &mut NestedPlan, function: AggregateFunction) -> bool {
        let guards = plan
            .guards
            .iter()
            .map(|(comparison, term)| Some((*comparison, self.evaluate(term)?)));
        let Some(guards) = guards.collect::<Option<Guards>>() else {
            return false;
        };
        if let Some(value) = self.remembered_value(plan, function) {
            let symbols = &self.writer.program.symbols;
            let holds = guards
                .iter()
                .all(|guard| guard.0.accepts(symbols.compare(value, guard.1)));
            plan.answers.extend(holds.then(end));
            return true;
        }
        self.summarize(plan, function);
        answer_guards(
            &mut self.writer,
            plan,
            function,
            &guards,
            &self.tables.world.flags,
        )
    }

    /// The value, if facts decide it and the join asks for it more than once.
    fn remembered_value(
        &mut self,
        plan: &mut NestedPlan,
        function: AggregateFunction,
    ) -> Option<Symbol> {
        let key = plan
            .value_memo
            .as_ref()
            .map(|_| self.instance.key(&plan.globals))?;
        if let Some((values, is_certain)) = plan.value_memo.as_ref()?.get(&key) {
            return plan
                .values
                .get(values.start)
                .copied()
                .filter(|_| *is_certain);
        }
        self.summarize(plan, function);
        let fits = i64::try_from(plan.summary.base).is_ok();
        (plan.summary.open.is_empty() && fits).then_some(())?;
        let start = self.possible_values(plan).0.start;
        Some(plan.values[start])
    }

    /// Makes [`NestedPlan::summary`] that of the current instance.
    fn summarize(&mut self, plan: &mut NestedPlan, function: AggregateFunction) {
        let key = self.instance.key(&plan.globals);
        if plan.summarized.as_ref() == Some(&key) {
            return;
        }
        let old_key = plan.summarized.replace(key.clone());
        if let Some(shelf) = &mut plan.shelf {
            if let Some(old_key) = old_key.filter(|_| plan.summary.open.len() >= SHELF_SIZE) {
                memory::expect(8 * memory::SMALL_BLOCK);
                remember(shelf, old_key, std::mem::take(&mut plan.summary));
            }
            if let Some(summary) = shelf.remove(&key) {
                plan.summary = summary;
                return;
            }
        }
        self.collect(plan, function);
        let looping = Looping {
            predicates: &plan.looping,
            flags: &self.tables.world.flags,
        };
        let (summary, symbols) = (&mut plan.summary, &self.writer.program.symbols);
        let loops = |literal| looping.contains(literal, &self.writer);
        summary.finish(
            function,
            (!plan.looping.is_empty()).then_some(loops),
            symbols,
        );
        summary.is_reused = plan.has_varying_guards;
        if i64::try_from(summary.high - summary.low).is_err() {
            self.meter.report(plan.span, Fault::Overflow, symbols);
            summary.open.clear();
            summary.high = summary.low;
        }
    }

    fn collect(&mut self, plan: &mut NestedPlan, function: AggregateFunction) {
        let summary = &mut plan.summary;
        summary.begin(function);
        let (start, span) = (self.instance.body.len(), plan.span);
        // A repeated fact does no harm to a minimum or maximum.
        let folds_facts = plan.is_distinct || matches!(function, Min | Max);
        for element in &mut plan.elements {
            self.join(&mut element.condition, |this| {
                if !this.set_arguments(&element.tuple) || !this.accepts_tuple(function, span) {
                    return Next::OtherResults;
                }
                let (terms, condition) = (&this.instance.arguments, &this.instance.body[start..]);
                if condition.is_empty() && folds_facts {
                    let symbols = &this.writer.program.symbols;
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
                this.open_elements += 1;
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
        match (function, self.instance.arguments.first()) {
            (Count, _) | (Min | Max, Some(_)) => return true,
            (_, Some(&weight))
                if arithmetic::integer(weight, &self.writer.program.symbols).is_ok() =>
            {
                return true;
            }
            (_, Some(&weight)) => self.meter.ignore(
                Some(span),
                "tuple",
                weight,
                "an integer",
                &self.writer.program.symbols,
            ),
            (_, None) => self.meter.warn(Some(span), || {
                Diagnostic::warning(Warning::OperationUndefined, "tuple ignored: it is empty")
            }),
        }
        false
    }
}
