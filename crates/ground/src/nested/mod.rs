//! Translates ground aggregates and conditional literals to plain rules.
//!
//! An instance's answers are a disjunction of conjunctions of ground literals. No answer means
//! false, and an empty one true.

mod bounds;
mod conditional;
mod saturation;
mod threshold;
mod values;

use founded_program::memory::{self, MakeRoom};
use founded_program::{AtomName, Literal, PredicateId};
use founded_syntax::tree::Sign;
use smallvec::SmallVec;

pub(crate) use bounds::{Guards, answer_guards};
pub(crate) use conditional::{disjunct, implication};
pub(crate) use values::add_values;

use crate::marker::end;
use crate::plan::NestedPlan;
use crate::world::AtomFlags;
use crate::writer::{Phase, RuleWriter};

/// So many literals are copied without an allocation.
const INLINE_ANSWERS: usize = 8;

/// The literals that may lie on a positive loop with the head of the current rule.
#[derive(Clone, Copy)]
pub(crate) struct Looping<'a> {
    pub predicates: &'a [PredicateId],
    pub flags: &'a AtomFlags,
}

impl Looping<'_> {
    pub fn contains(self, literal: Literal, writer: &RuleWriter<'_>) -> bool {
        !self.predicates.is_empty()
            && literal.is_positive()
            && writer.phase != Phase::Discovery
            && self.flags.is_derivable(literal.atom())
            && match writer.program.name(literal.atom()) {
                AtomName::Row(id, _) => self.predicates.contains(&id),
                // A rule kept as written names its atoms only at the end.
                _ => writer.is_verbatim,
            }
    }
}

/// Rewrites the answers from `start` on. Several are left only if the rule may be split.
pub(crate) fn apply_sign(
    writer: &mut RuleWriter<'_>,
    plan: &mut NestedPlan,
    sign: Sign,
    start: usize,
) {
    let end = end();
    let length = plan.answers.len() - start;
    if length > INLINE_ANSWERS {
        memory::expect(length * size_of::<Literal>());
    }
    // Negation puts an `end` after each literal.
    plan.answers.make_room(length + 1);
    let answers: SmallVec<[Literal; INLINE_ANSWERS]> = plan.answers.drain(start..).collect();
    let count = answers.iter().filter(|&&literal| literal == end).count();
    let literals = &answers[..answers.len().saturating_sub(1)];
    match (sign, count) {
        (Sign::Not, 0) => plan.answers.push(end),
        (_, 0) => {}
        (Sign::Not, 1) if plan.may_split || literals.is_empty() => {
            for &literal in literals {
                plan.answers.extend([writer.negate(literal), end]);
            }
        }
        (Sign::Positive, _) if plan.may_split || count == 1 => plan.answers.extend(answers),
        (Sign::NotNot, 1) => {
            plan.answers
                .extend(literals.iter().map(|&literal| writer.negate_twice(literal)));
            plan.answers.push(end);
        }
        _ => {
            let literal = writer.any_of(&answers);
            let literal = match sign {
                Sign::Positive => literal,
                Sign::Not => writer.negate(literal),
                Sign::NotNot => writer.negate_twice(literal),
            };
            plan.answers.extend([literal, end]);
        }
    }
}
