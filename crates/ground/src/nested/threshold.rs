//! The literal for "the value of this aggregate reaches a target".

use std::ops::RangeInclusive;

use founded_program::memory::{self, GuardedVec, MakeRoom};
use founded_program::{Body, Literal};

use crate::marker::end;
use crate::summary::Summary;
use crate::writer::RuleWriter;

pub(super) fn tuple_literal(
    writer: &mut RuleWriter<'_>,
    summary: &mut Summary,
    index: usize,
) -> Literal {
    let open = &mut summary.open[index];
    *open.literal.get_or_insert_with(|| {
        let mut conditions = summary.tuples.conditions(open.tuple);
        if let (Some(only), None) = (conditions.next(), conditions.next()) {
            return writer.all_of(only);
        }
        let mut alternatives = Vec::new();
        summary
            .tuples
            .write_conditions(open.tuple, &mut alternatives);
        writer.any_of(&alternatives)
    })
}

/// The value is at least `target`, or at most if `direction` is -1. That must be possible but
/// not certain. A tuple that works against it counts through its `complement`.
pub(super) fn reaches(
    writer: &mut RuleWriter<'_>,
    summary: &mut Summary,
    direction: i128,
    target: i128,
    complement: &mut dyn FnMut(&mut RuleWriter<'_>, &mut Summary, usize) -> Literal,
) -> Literal {
    if !summary.ranks.is_empty() {
        if direction > 0 {
            return reaches_rank(writer, summary, target as i64);
        }
        let higher = summary
            .open
            .partition_point(|open| i128::from(open.weight) > target);
        memory::expect(higher * size_of::<Literal>());
        let absent: Vec<_> = (0..higher)
            .map(|index| complement(writer, summary, index))
            .collect();
        return writer.all_of(&absent);
    }
    let bound = (if direction > 0 {
        target - summary.low
    } else {
        summary.high - target
    }) as i64;
    summary.literals.clear();
    summary.weights.clear();
    summary.literals.make_room(summary.open.len());
    summary.weights.make_room(summary.open.len());
    for index in 0..summary.open.len() {
        let weight = summary.open[index].weight;
        let literal = match (weight > 0) == (direction > 0) {
            true => tuple_literal(writer, summary, index),
            false => complement(writer, summary, index),
        };
        summary.literals.push(literal);
        summary.weights.push(weight.abs());
    }
    let (literals, weights) = (&summary.literals[..], &summary.weights[..]);
    let least = weights.iter().copied().min().unwrap_or(0);
    if weights.iter().sum::<i64>() - least < bound {
        writer.all_of(literals)
    } else if least >= bound {
        memory::expect(2 * size_of_val(literals));
        let alternatives: Vec<_> = literals
            .iter()
            .flat_map(|&literal| [literal, end()])
            .collect();
        writer.any_of(&alternatives)
    } else {
        writer
            .define(Body::Sum {
                bound,
                literals,
                weights,
            })
            .positive()
    }
}

/// With varying guards each rank builds on the one above, which keeps them all linear in size.
fn reaches_rank(writer: &mut RuleWriter<'_>, summary: &mut Summary, rank: i64) -> Literal {
    let highest = summary.high as i64;
    let mut alternatives = Vec::new();
    let mut write = |writer: &mut RuleWriter<'_>,
                     summary: &Summary,
                     ranks: RangeInclusive<i64>,
                     above: Option<Literal>| {
        alternatives.clear();
        alternatives.extend(above.into_iter().flat_map(|literal| [literal, end()]));
        let first = summary
            .open
            .partition_point(|open| open.weight > *ranks.end());
        for open in summary.open[first..]
            .iter()
            .take_while(|open| ranks.contains(&open.weight))
        {
            summary
                .tuples
                .write_conditions(open.tuple, &mut alternatives);
        }
        writer.any_of(&alternatives)
    };
    if !summary.is_reused {
        return write(writer, summary, rank..=highest, None);
    }
    for next in (rank..=highest - summary.reached.len() as i64).rev() {
        let literal = write(
            writer,
            summary,
            next..=next,
            summary.reached.last().copied(),
        );
        summary.reached.guarded_push(literal);
    }
    summary.reached[(highest - rank) as usize]
}
