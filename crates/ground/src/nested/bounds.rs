//! Translates an aggregate with its guards to "at least" tests.
//!
//! If the tuples on a loop all pull one way and the guards allow one interval, the aggregate is a
//! monotone test together with the negation of another. Otherwise it needs saturation.

use std::ops::RangeInclusive;

use founded_program::{Literal, Symbol, SymbolView, Symbols};
use founded_syntax::tree::{AggregateFunction, Comparison, Sign};
use smallvec::{SmallVec, smallvec};

use super::Looping;
use super::saturation::saturated;
use super::threshold::{reaches, tuple_literal};
use crate::marker::{end, unknown};
use crate::plan::NestedPlan;
use crate::rule::NestedKind;
use crate::summary::{OpenTuple, Summary, preference};
use crate::world::AtomFlags;
use crate::writer::{Phase, RuleWriter};

type Intervals = SmallVec<[RangeInclusive<i128>; 3]>;
pub(crate) type Guards = SmallVec<[(Comparison, Symbol); 2]>;

/// Beyond every sum.
const INFINITY: i128 = i128::MAX / 2;

/// Keeps the values that pass a guard. Those in `equal` equal the guard's term; it may be empty.
fn restrict(intervals: &mut Intervals, comparison: Comparison, equal: RangeInclusive<i128>) {
    let (first, last) = equal.into_inner();
    let allowed: Intervals = match comparison {
        Comparison::Less => smallvec![-INFINITY..=first - 1],
        Comparison::LessEqual => smallvec![-INFINITY..=last],
        Comparison::Equal => smallvec![first..=last],
        Comparison::GreaterEqual => smallvec![first..=INFINITY],
        Comparison::Greater => smallvec![last + 1..=INFINITY],
        Comparison::NotEqual if first > last => return,
        Comparison::NotEqual => smallvec![-INFINITY..=first - 1, last + 1..=INFINITY],
    };
    let pairs = intervals
        .iter()
        .flat_map(|old| allowed.iter().map(move |new| (old, new)));
    let common = pairs.map(|(old, new)| *old.start().max(new.start())..=*old.end().min(new.end()));
    *intervals = common.filter(|interval| !interval.is_empty()).collect();
}

/// Appends the answers of a summarised aggregate without its sign. False if the instance is dropped.
pub(crate) fn answer_guards(
    writer: &mut RuleWriter<'_>,
    plan: &mut NestedPlan,
    function: AggregateFunction,
    guards: &Guards,
    flags: &AtomFlags,
) -> bool {
    let summary = &mut plan.summary;
    let intervals = intervals(summary, function, guards, &writer.program.symbols);
    if writer.skips_false_bodies() {
        let value = summary.value_with_all();
        let holds = intervals.iter().any(|interval| interval.contains(&value));
        if holds == matches!(plan.kind, NestedKind::Aggregate(Sign::Not, _)) {
            return false;
        }
    }
    let [pulls_up, pulls_down] = summary.pulls;
    match &intervals[..] {
        [] => {}
        [only] if *only == (summary.low..=summary.high) => plan.answers.push(end()),
        _ if writer.phase == Phase::Discovery => plan.answers.extend([unknown(), end()]),
        _ if pulls_up && pulls_down || (pulls_up || pulls_down) && intervals.len() > 1 => {
            let looping = Looping {
                predicates: &plan.looping,
                flags,
            };
            let literal = saturated(writer, summary, &intervals, looping);
            plan.answers.extend([literal, end()]);
        }
        _ => {
            for interval in intervals {
                add_interval(writer, summary, interval, pulls_down, &mut plan.answers);
            }
        }
    }
    true
}

/// The sums or ranks that pass the guards.
fn intervals(
    summary: &Summary,
    function: AggregateFunction,
    guards: &Guards,
    symbols: &Symbols,
) -> Intervals {
    let mut intervals = smallvec![summary.low..=summary.high];
    for &(mut comparison, term) in guards {
        let equal = match symbols.view(term) {
            _ if !summary.ranks.is_empty() => {
                match summary
                    .ranks
                    .binary_search_by(|&value| preference(function, value, term, symbols))
                {
                    Ok(rank) => rank as i128..=rank as i128,
                    Err(rank) => rank as i128..=rank as i128 - 1,
                }
            }
            SymbolView::Integer(value) => value.into()..=value.into(),
            SymbolView::Infimum => -INFINITY..=-INFINITY,
            _ => INFINITY..=INFINITY,
        };
        if function == AggregateFunction::Min {
            comparison = comparison.mirrored();
        }
        restrict(&mut intervals, comparison, equal);
    }
    intervals
}

/// Appends the answer for one interval. The test that loops pull towards is the positive one.
fn add_interval(
    writer: &mut RuleWriter<'_>,
    summary: &mut Summary,
    interval: RangeInclusive<i128>,
    pulls_down: bool,
    answers: &mut Vec<Literal>,
) {
    let (low, high) = interval.into_inner();
    let (direction, reach, pass) = if pulls_down {
        (-1, high, low - 1)
    } else {
        (1, low, high + 1)
    };
    let (start, limit) = if pulls_down {
        (summary.high, summary.low)
    } else {
        (summary.low, summary.high)
    };
    let complement = &mut |writer: &mut RuleWriter<'_>, summary: &mut Summary, index: usize| {
        let literal = tuple_literal(writer, summary, index);
        writer.negate(literal)
    };
    // Tuples that pull the other way are on no loop, so solving may read them under a negation.
    // For the analysis, the head must depend on them.
    let opposes = |open: &OpenTuple| i128::from(open.weight.signum()) != direction;
    let is_direct =
        writer.is_verbatim && summary.ranks.is_empty() && summary.open.iter().any(opposes);
    let other = (pass != limit + direction).then(|| match is_direct {
        true => reaches(writer, summary, -direction, pass - direction, complement),
        false => reaches(writer, summary, direction, pass, complement),
    });
    if reach != start {
        answers.push(reaches(writer, summary, direction, reach, complement));
    }
    answers.extend(other.map(|literal| {
        if is_direct {
            literal
        } else {
            writer.negate(literal)
        }
    }));
    answers.push(end());
}
