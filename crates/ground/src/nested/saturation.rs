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

use founded_program::{Atom, Literal, PredicateId};
use rustc_hash::FxHashMap;

use super::bounds::Intervals;
use super::summary::Summary;
use crate::engine::{Engine, end};

impl Engine<'_, '_> {
    pub(super) fn saturated(
        &mut self,
        summary: &mut Summary,
        intervals: &Intervals,
        looping: &[PredicateId],
    ) -> Literal {
        let holds = self.hidden_atom();
        let mut twins = FxHashMap::default();
        let complement = &mut |engine: &mut Self, summary: &mut Summary, index: usize| {
            if !summary.open[index].is_looping {
                let literal = engine.tuple_literal(summary, index);
                return engine.negate(literal);
            }
            let mut failures = Vec::new();
            for condition in summary.tuples.conditions(summary.open[index].tuple) {
                let mut alternatives = Vec::new();
                for &literal in condition {
                    alternatives.push(match engine.is_looping(literal, looping) {
                        true => *twins
                            .entry(literal)
                            .or_insert_with(|| engine.twin(literal.atom(), holds)),
                        false => engine.negate(literal),
                    });
                    alternatives.push(end());
                }
                failures.push(engine.any_of(&alternatives));
            }
            engine.all_of(&failures)
        };
        for interval in intervals {
            let mut body = Vec::new();
            if *interval.start() > summary.low {
                body.push(self.reaches(summary, 1, *interval.start(), complement));
            }
            if *interval.end() < summary.high {
                body.push(self.reaches(summary, -1, *interval.end(), complement));
            }
            self.program.rules.add(&[holds], &body);
        }
        holds.positive()
    }

    fn twin(&mut self, atom: Atom, holds: Atom) -> Literal {
        let twin = self.hidden_atom();
        let held = self.negate_twice(holds.positive());
        let rules = &mut self.program.rules;
        rules.add(&[twin], &[atom.negative()]);
        rules.add(&[twin], &[holds.positive()]);
        rules.add(&[atom, twin], &[held]);
        twin.positive()
    }
}
