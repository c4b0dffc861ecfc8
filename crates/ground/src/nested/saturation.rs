//! Recursive aggregates that are not convex, after Alviano, Faber and Gebser (2015).
//!
//! Ferraris's semantics evaluates the aggregate again in each smaller interpretation, where `not a`
//! cannot see that `a` has been dropped. So each looping atom `a` gets a twin that means "dropped":
//!
//! ```text
//! twin :- not a.    twin :- holds.    a ; twin :- not not holds.
//! ```
//!
//! The aggregate is monotone in the atoms and their twins.

use std::ops::RangeInclusive;

use founded_program::memory::{GuardedVec, MakeRoom};
use founded_program::{Atom, Literal};
use rustc_hash::FxHashMap;

use super::Looping;
use super::threshold::{reaches, tuple_literal};
use crate::marker::end;
use crate::summary::Summary;
use crate::writer::RuleWriter;

pub(super) fn saturated(
    writer: &mut RuleWriter<'_>,
    summary: &mut Summary,
    intervals: &[RangeInclusive<i128>],
    looping: Looping<'_>,
) -> Literal {
    let holds = writer.hidden_atom();
    let mut twins = FxHashMap::default();
    let complement = &mut |writer: &mut RuleWriter<'_>, summary: &mut Summary, index: usize| {
        if !summary.open[index].is_looping {
            let literal = tuple_literal(writer, summary, index);
            return writer.negate(literal);
        }
        let mut failures = Vec::new();
        for condition in summary.tuples.conditions(summary.open[index].tuple) {
            let mut alternatives = Vec::new();
            for &literal in condition {
                twins.make_room(1);
                alternatives.push(match looping.contains(literal, writer) {
                    true => *twins
                        .entry(literal)
                        .or_insert_with(|| twin(writer, literal.atom(), holds)),
                    false => writer.negate(literal),
                });
                alternatives.push(end());
            }
            failures.guarded_push(writer.any_of(&alternatives));
        }
        writer.all_of(&failures)
    };
    for interval in intervals {
        let mut body = Vec::new();
        if *interval.start() > summary.low {
            body.push(reaches(writer, summary, 1, *interval.start(), complement));
        }
        if *interval.end() < summary.high {
            body.push(reaches(writer, summary, -1, *interval.end(), complement));
        }
        writer.program.rules.add(&[holds], &body);
    }
    holds.positive()
}

fn twin(writer: &mut RuleWriter<'_>, atom: Atom, holds: Atom) -> Literal {
    let twin = writer.hidden_atom();
    let held = writer.negate_twice(holds.positive());
    let rules = &mut writer.program.rules;
    rules.add(&[twin], &[atom.negative()]);
    rules.add(&[twin], &[holds.positive()]);
    rules.add(&[atom, twin], &[held]);
    twin.positive()
}
