//! Conditional literals. In a body `h : c` is the conjunction of the implications `c -> h`; in a
//! head it is the disjunction of `(c -> h) & not not c`.

use founded_program::{Atom, Literal, PredicateId};

use super::{ElementPlan, NestedPlan};
use crate::engine::{Engine, Next, end};

/// A shared conjunction with more literals than this gets an atom of its own.
const INLINE_LIMIT: usize = 2;

impl Engine<'_, '_> {
    pub(super) fn answer_conditional(&mut self, plan: &mut NestedPlan) {
        let ElementPlan {
            condition,
            consequents,
            ..
        } = &mut plan.elements[0];
        let (answers, looping) = (&mut plan.answers, &plan.looping);
        let (first, start) = (answers.len(), self.body.len());
        let (alternatives, mut is_false) = (&mut plan.summary.literals, false);
        self.join(condition, |engine| {
            let middle = engine.body.len();
            let mut is_true = false;
            alternatives.clear();
            for consequent in consequents.iter_mut() {
                engine.join(consequent, |engine| {
                    is_true |= engine.body.len() == middle;
                    alternatives.extend_from_slice(&engine.body[middle..]);
                    alternatives.push(end());
                    if is_true { Next::None } else { Next::All }
                });
            }
            if is_true {
                return Next::OtherResults;
            }
            if middle > start {
                let condition =
                    smallvec::SmallVec::<[Literal; 4]>::from_slice(&engine.body[start..]);
                answers.push(engine.implication(&condition, alternatives, looping));
                return Next::All;
            }
            is_false = alternatives.is_empty();
            if is_false {
                return Next::None;
            }
            answers.push(engine.any_of(alternatives));
            Next::OtherResults
        });
        if is_false {
            return answers.truncate(first);
        }
        if plan.answer_memo.is_some() && answers.len() - first > INLINE_LIMIT {
            let literal = self.all_of(&answers[first..]);
            answers.splice(first.., [literal]);
        }
        answers.push(end());
    }

    /// `condition -> alternatives`. Unless both sides loop, `not condition | alternatives` will do.
    fn implication(
        &mut self,
        condition: &[Literal],
        alternatives: &mut Vec<Literal>,
        looping: &[PredicateId],
    ) -> Literal {
        if alternatives.is_empty() {
            let literal = self.all_of(condition);
            return self.negate(literal);
        }
        let loops = |literals: &[Literal]| {
            literals
                .iter()
                .any(|&literal| literal != end() && self.is_looping(literal, looping))
        };
        let consequent =
            (loops(condition) && loops(alternatives)).then(|| self.any_of(alternatives));
        for &literal in condition {
            alternatives.extend([self.negate(literal), end()]);
        }
        let Some(consequent) = consequent else {
            return self.any_of(alternatives);
        };
        let holds = self.hidden_atom();
        self.add_alternatives(holds, alternatives);
        let held = self.negate_twice(consequent);
        self.add_escapes(holds, condition, &[held], looping);
        holds.positive()
    }

    /// Where `body` is true, a smaller interpretation keeps `holds` or keeps the whole condition.
    fn add_escapes(
        &mut self,
        holds: Atom,
        condition: &[Literal],
        body: &[Literal],
        looping: &[PredicateId],
    ) {
        for &literal in condition {
            if self.is_looping(literal, looping) {
                self.program.rules.add(&[literal.atom(), holds], body);
            }
        }
    }

    /// Adds an atom to `head` for each instance of the element. False if one is certainly true.
    pub fn add_disjuncts(&mut self, element: &mut ElementPlan, head: &mut Vec<Atom>) -> bool {
        let start = self.body.len();
        let (mut conjuncts, mut is_true) = (Vec::new(), false);
        self.join(&mut element.condition, |engine| {
            conjuncts.clear();
            for (atom, ranges) in element.atoms.iter().zip(&mut element.consequents) {
                engine.join(ranges, |engine| {
                    if engine.set_arguments(&atom.arguments) {
                        conjuncts.extend(engine.derive(atom.relation));
                    }
                    Next::All
                });
            }
            let condition = engine.body[start..].to_vec();
            match (&conjuncts[..], &condition[..]) {
                ([], []) => is_true = true,
                (&[atom], []) => head.push(atom),
                _ => head.push(engine.disjunct(&conjuncts, &condition, &element.looping)),
            }
            match (is_true, condition.is_empty()) {
                (true, _) => Next::None,
                (_, true) => Next::OtherResults,
                _ => Next::All,
            }
        });
        !is_true
    }

    /// An atom that is equivalent to `(condition -> atoms) & not not condition`.
    fn disjunct(&mut self, atoms: &[Atom], condition: &[Literal], looping: &[PredicateId]) -> Atom {
        let holds = self.hidden_atom();
        let mut premises = vec![holds.positive()];
        premises.extend(
            condition
                .iter()
                .filter(|&&literal| self.is_looping(literal, looping)),
        );
        let mut body: Vec<_> = condition
            .iter()
            .map(|&literal| self.negate_twice(literal))
            .collect();
        for &literal in condition {
            self.program.rules.add(&[], &[holds.positive(), !literal]);
        }
        for &atom in atoms {
            self.program.rules.add(&[atom], &premises);
        }
        body.extend(atoms.iter().map(|atom| atom.positive()));
        self.program.rules.add(&[holds], &body);
        if premises.len() > 1 {
            body.iter_mut()
                .for_each(|literal| *literal = self.negate_twice(*literal));
            self.add_escapes(holds, condition, &body, looping);
        }
        holds
    }
}
