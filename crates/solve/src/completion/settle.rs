//! Finds atoms whose value needs no search. Bodies that differ only in them then become equal.

use founded_program::{Atom, Body, HeadKind};

use super::Refusal;
use super::step::{Step, Truth};
use crate::proof::{record, tag};

/// Rules come roughly in the order of derivation, so few sweeps find nearly all. Unit propagation
/// finds the rest.
const MAXIMUM_SWEEPS: usize = 6;

impl Step<'_> {
    pub fn settle(&mut self) -> Result<(), Refusal> {
        for place in 0..self.constraints.len() {
            let index = self.constraints[place] as usize;
            if let Body::Conjunction(&[literal]) = self.program.rules.get(index).body
                && literal.atom().index() >= self.states.first
            {
                self.settle_by_rule(
                    literal.atom(),
                    if literal.is_positive() {
                        Truth::False
                    } else {
                        Truth::True
                    },
                    index,
                );
            }
        }
        for _ in 0..MAXIMUM_SWEEPS {
            self.poll()?;
            if !self.sweep() {
                return Ok(());
            }
        }
        self.sweep_dead_rules();
        Ok(())
    }

    fn settle_by_rule(&mut self, atom: Atom, truth: Truth, rule: usize) -> bool {
        let known = &mut self.states[atom.index()].truth;
        let changes = *known == Truth::Open || (*known, truth) == (Truth::True, Truth::Fact);
        if *known == Truth::Open {
            record(self.solver, |proof| proof.step(tag::UNIT).number(rule));
        }
        if changes {
            *known = truth;
        }
        changes
    }

    /// Returns whether anything changed.
    fn sweep(&mut self) -> bool {
        let mut changed = false;
        let mut has_rule = self.states.with_value(false);
        let mut live = std::mem::take(&mut self.live);
        live.retain(|&index| {
            let rule = self.program.rules.get(index as usize);
            if self.is_dead(rule) {
                return false;
            }
            rule.head
                .iter()
                .for_each(|atom| has_rule[atom.index()] = true);
            if let (HeadKind::Disjunction, &[head]) = (rule.kind, rule.head)
                && rule.body.holds(|literal| self.value(literal) == Some(true))
            {
                let is_founded = rule.body.holds(|literal| {
                    self.truth(literal.atom())
                        == if literal.is_positive() {
                            Truth::Fact
                        } else {
                            Truth::False
                        }
                });
                changed |= self.settle_by_rule(
                    head,
                    if is_founded { Truth::Fact } else { Truth::True },
                    index as usize,
                );
            }
            true
        });
        self.live = live;
        for (index, state) in (self.states.first..).zip(&mut self.states.items) {
            if state.completed && state.truth == Truth::Open && !has_rule[index] {
                state.truth = Truth::False;
                record(self.solver, |proof| proof.step(tag::DEFINE).number(index));
                changed = true;
            }
        }
        changed
    }

    fn sweep_dead_rules(&mut self) {
        let mut live = std::mem::take(&mut self.live);
        live.retain(|&index| !self.is_dead(self.program.rules.get(index as usize)));
        self.live = live;
    }
}
