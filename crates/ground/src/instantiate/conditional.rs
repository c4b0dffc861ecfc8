//! Runs the joins of conditional literals, in bodies and in disjunctions.

use founded_program::memory::GuardedVec;
use founded_program::{Atom, Literal};

use super::{Instantiator, Next};
use crate::marker::end;
use crate::nested::{Looping, disjunct, implication};
use crate::plan::{ElementPlan, NestedPlan};

/// A shared conjunction with more literals than this gets an atom of its own.
const INLINE_LIMIT: usize = 2;

impl Instantiator<'_, '_> {
    pub(super) fn answer_conditional(&mut self, plan: &mut NestedPlan) {
        let ElementPlan {
            condition,
            consequents,
            ..
        } = &mut plan.elements[0];
        let (answers, predicates) = (&mut plan.answers, &plan.looping);
        let (first, start) = (answers.len(), self.instance.body.len());
        let (alternatives, mut is_false) = (&mut plan.alternatives, false);
        self.join(condition, |this| {
            let middle = this.instance.body.len();
            let mut is_true = false;
            alternatives.clear();
            for consequent in consequents.iter_mut() {
                this.join(consequent, |this| {
                    is_true |= this.instance.body.len() == middle;
                    alternatives.guarded_extend(&this.instance.body[middle..]);
                    alternatives.guarded_push(end());
                    if is_true { Next::None } else { Next::All }
                });
            }
            if is_true {
                return Next::OtherResults;
            }
            if middle > start {
                let condition =
                    smallvec::SmallVec::<[Literal; 4]>::from_slice(&this.instance.body[start..]);
                let flags = &this.tables.world.flags;
                let looping = Looping { predicates, flags };
                answers.guarded_push(implication(
                    &mut this.writer,
                    &condition,
                    alternatives,
                    looping,
                ));
                return Next::All;
            }
            is_false = alternatives.is_empty();
            if is_false {
                return Next::None;
            }
            answers.guarded_push(this.writer.any_of(alternatives));
            Next::OtherResults
        });
        if is_false {
            return answers.truncate(first);
        }
        if plan.answer_memo.is_some() && answers.len() - first > INLINE_LIMIT {
            let literal = self.writer.all_of(&answers[first..]);
            answers.splice(first.., [literal]);
        }
        answers.guarded_push(end());
    }

    /// Adds an atom to `head` for each instance of the element's atoms. False if one is certain.
    pub(super) fn add_disjuncts(
        &mut self,
        element: &mut ElementPlan,
        head: &mut Vec<Atom>,
    ) -> bool {
        let start = self.instance.body.len();
        let mut instances = std::mem::take(&mut self.scratch.disjuncts);
        instances.clear();
        self.join(&mut element.condition, |this| {
            this.set_arguments(&element.tuple);
            let instance = instances.intern(&this.instance.arguments);
            // A condition would need a loop through an unnamed atom, which the rule does not have.
            let condition = &this.instance.body[start..];
            let is_needed = !this.writer.is_beyond_doubt(condition);
            instances.add_condition(instance, if is_needed { condition } else { &[] });
            if instances.is_fact(instance) {
                Next::OtherResults
            } else {
                Next::All
            }
        });
        let mut conjuncts = Vec::new();
        let is_open = (0..instances.len()).all(|instance| {
            for (term, &value) in element.tuple.iter().zip(instances.terms(instance)) {
                term.visit_variables(&mut |variable| self.instance.values[variable] = value);
            }
            conjuncts.clear();
            for (atom, ranges) in element.atoms.iter().zip(&mut element.consequents) {
                self.join(ranges, |this| {
                    if this.set_arguments(&atom.arguments)
                        && let Some(atom) = this.derive(atom.relation)
                    {
                        conjuncts.guarded_push(atom);
                    }
                    Next::All
                });
            }
            let mut conditions = Vec::new();
            instances.write_conditions(instance, &mut conditions);
            let condition = (!conditions.is_empty()).then(|| self.writer.any_of(&conditions));
            head.guarded_push(match (&conjuncts[..], condition) {
                ([], None) => return false,
                (&[atom], None) => atom,
                _ => disjunct(&mut self.writer, &conjuncts, condition),
            });
            true
        });
        self.scratch.disjuncts = instances;
        is_open
    }
}
