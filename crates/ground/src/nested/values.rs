//! The values that an assignment `X = #sum { ... }` has to try.

use founded_program::Symbol;
use founded_program::memory::{self, GuardedVec};
use founded_syntax::Span;

use crate::arithmetic::Fault;
use crate::meter::Meter;
use crate::plan::NestedPlan;
use crate::summary::{OpenTuple, Summary};
use crate::writer::RuleWriter;

/// Appends the values that the summarised aggregate may have.
pub(crate) fn add_values(
    plan: &mut NestedPlan,
    writer: &mut RuleWriter<'_>,
    meter: &mut Meter<'_>,
) {
    if plan.summary.ranks.is_empty() {
        add_sums(&plan.summary, plan.span, &mut plan.values, writer, meter);
    } else {
        add_ranks(&plan.summary, &mut plan.values, writer);
    }
}

fn known_tuple(summary: &Summary, open: &OpenTuple, writer: &RuleWriter<'_>) -> Option<bool> {
    let mut is_false = true;
    for condition in summary.tuples.conditions(open.tuple) {
        if condition
            .iter()
            .all(|&literal| writer.known(literal) == Some(true))
        {
            return Some(true);
        }
        is_false &= condition
            .iter()
            .any(|&literal| writer.known(literal) == Some(false));
    }
    is_false.then_some(false)
}

/// The highest rank comes first, so that each one's literal can build on the last.
fn add_ranks(summary: &Summary, values: &mut Vec<Symbol>, writer: &RuleWriter<'_>) {
    let mut last = 0;
    for open in &summary.open {
        let known = known_tuple(summary, open, writer);
        if known != Some(false) && std::mem::replace(&mut last, open.weight) != open.weight {
            values.guarded_push(summary.ranks[open.weight as usize]);
        }
        if known == Some(true) {
            return;
        }
    }
    values.guarded_push(summary.ranks[0]);
}

fn add_sums(
    summary: &Summary,
    span: Span,
    values: &mut Vec<Symbol>,
    writer: &mut RuleWriter<'_>,
    meter: &mut Meter<'_>,
) {
    let (mut base, mut weights) = (summary.base, Vec::new());
    for open in &summary.open {
        match known_tuple(summary, open, writer) {
            Some(true) => base += i128::from(open.weight),
            Some(false) => {}
            None => weights.guarded_push(open.weight),
        }
    }
    for sum in subset_sums(weights, meter) {
        match i64::try_from(base + i128::from(sum)) {
            Ok(value) => values.guarded_push(writer.program.symbols.integer(value)),
            Err(_) => return meter.report(span, Fault::Overflow, &writer.program.symbols),
        }
    }
}

/// The magnitudes' total fits, as the summary has checked.
fn subset_sums(mut weights: Vec<i64>, meter: &mut Meter<'_>) -> smallvec::SmallVec<[i64; 1]> {
    let mut sums = smallvec::smallvec![0];
    weights.sort_unstable();
    for run in weights.chunk_by(|a, b| a == b) {
        // Parcels of 1, 2, 4, ... equal weights reach every multiple in few passes.
        let (mut left, mut parcel) = (run.len() as i64, 1);
        while left > 0 && meter.poll() {
            let step = run[0] * parcel.min(left);
            (left, parcel) = (left - parcel, parcel * 2);
            let sums: &mut smallvec::SmallVec<_> = &mut sums;
            let count = sums.len();
            if sums.capacity() < 2 * count {
                memory::grow(size_of_val(&sums[..]), || sums.try_reserve(count).is_ok());
            }
            // The sort needs a buffer of half the new length.
            memory::expect(size_of_val(&sums[..]));
            for index in 0..count {
                sums.push(sums[index] + step);
            }
            sums.sort();
            sums.dedup();
        }
    }
    sums
}
