//! The values that an assignment `X = #sum { ... }` has to try.

use std::ops::Range;

use founded_program::Symbol;
use founded_syntax::Span;

use super::NestedPlan;
use super::summary::{OpenTuple, Summary};
use crate::arithmetic::Fault;
use crate::engine::Engine;
use crate::rule::NestedKind;

impl Engine<'_, '_> {
    /// The place of the current instance's values in [`NestedPlan::values`], and whether facts
    /// alone decide the value.
    pub fn possible_values(&mut self, plan: &mut NestedPlan) -> (Range<usize>, bool) {
        let key = self.key(&plan.globals);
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
        if plan.summary.ranks.is_empty() {
            self.add_sums(&plan.summary, plan.span, &mut plan.values);
        } else {
            self.add_ranks(&plan.summary, &mut plan.values);
        }
        let found = (start..plan.values.len(), plan.summary.open.is_empty());
        if let Some(memo) = &mut plan.value_memo {
            memo.insert(key, found.clone());
        }
        found
    }

    fn known_tuple(&self, summary: &Summary, open: &OpenTuple) -> Option<bool> {
        let mut is_false = true;
        for condition in summary.tuples.conditions(open.tuple) {
            if condition
                .iter()
                .all(|&literal| self.known(literal) == Some(true))
            {
                return Some(true);
            }
            is_false &= condition
                .iter()
                .any(|&literal| self.known(literal) == Some(false));
        }
        is_false.then_some(false)
    }

    /// The highest rank comes first, so that each one's literal can build on the last.
    fn add_ranks(&self, summary: &Summary, values: &mut Vec<Symbol>) {
        let mut last = 0;
        for open in &summary.open {
            let known = self.known_tuple(summary, open);
            if known != Some(false) && std::mem::replace(&mut last, open.weight) != open.weight {
                values.push(summary.ranks[open.weight as usize]);
            }
            if known == Some(true) {
                return;
            }
        }
        values.push(summary.ranks[0]);
    }

    fn add_sums(&mut self, summary: &Summary, span: Span, values: &mut Vec<Symbol>) {
        let (mut base, mut weights) = (summary.base, Vec::new());
        for open in &summary.open {
            match self.known_tuple(summary, open) {
                Some(true) => base += i128::from(open.weight),
                Some(false) => {}
                None => weights.push(open.weight),
            }
        }
        for sum in self.subset_sums(weights) {
            match i64::try_from(base + i128::from(sum)) {
                Ok(value) => values.push(self.program.symbols.integer(value)),
                Err(_) => return self.report(span, Fault::Overflow),
            }
        }
    }

    /// The magnitudes' total fits, as the summary has checked.
    fn subset_sums(&mut self, mut weights: Vec<i64>) -> smallvec::SmallVec<[i64; 1]> {
        let mut sums = smallvec::smallvec![0];
        weights.sort_unstable();
        for run in weights.chunk_by(|a, b| a == b) {
            // Parcels of 1, 2, 4, ... equal weights reach every multiple in few passes.
            let (mut left, mut parcel) = (run.len() as i64, 1);
            while left > 0 && self.poll() {
                let step = run[0] * parcel.min(left);
                (left, parcel) = (left - parcel, parcel * 2);
                let sums: &mut smallvec::SmallVec<_> = &mut sums;
                for index in 0..sums.len() {
                    sums.push(sums[index] + step);
                }
                sums.sort();
                sums.dedup();
            }
        }
        sums
    }
}
