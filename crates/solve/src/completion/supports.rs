//! The clauses of the completion: each rule holds, and each true atom has a rule that supports it.

use founded_cdcl::Literal;
use founded_program::graph::Lists;
use founded_program::{Atom, Body, HeadKind, Rule};
use rustc_hash::FxHashMap;

use super::Refusal;
use super::components::Dependencies;
use super::loops::LoopBuilder;
use super::step::{Step, Truth};
use crate::proof::{ProofWriter, record, tag};
use crate::propagators::LoopPropagator;

/// Up to this many head atoms, "all others are false" is spelt out for each of them.
const NARROW_DISJUNCTION: usize = 16;

/// Disjunctive rules with the same head share their supports: `a` is supported if one of the
/// bodies holds and the other head atoms are false.
#[derive(Default)]
struct Disjunctions {
    index: FxHashMap<Vec<Atom>, usize>,
    groups: Vec<(Vec<Atom>, Vec<Literal>)>,
}

impl Step<'_> {
    pub fn add_rules(
        &mut self,
        dependencies: &Dependencies,
        propagator: &mut LoopPropagator,
    ) -> Result<(), Refusal> {
        let mut supports: Vec<(Atom, Literal)> = Vec::new();
        let mut disjunctions = Disjunctions::default();
        let mut loops = LoopBuilder::new(self, dependencies, propagator);
        let (mut head, mut clause) = (Vec::new(), Vec::new());
        for index in std::mem::take(&mut self.constraints) {
            self.poll()?;
            let rule = self.program.rules.get(index as usize);
            self.add_as_clause(index as usize, rule, &mut clause);
        }
        self.find_self_supporting_atoms(dependencies);
        for index in std::mem::take(&mut self.live) {
            self.poll()?;
            let index = index as usize;
            let rule = self.program.rules.get(index);
            head.clear();
            head.extend(
                rule.head
                    .iter()
                    .filter(|&&atom| matches!(self.truth(atom), Truth::Open | Truth::True)),
            );
            if head.len() > 1 {
                head.sort_unstable();
                head.dedup();
            }
            let rule = Rule {
                head: &head,
                ..rule
            };
            if (head.iter()).all(|atom| self.states[atom.index()].supports_itself) {
                if rule.kind == HeadKind::Disjunction {
                    self.add_as_clause(index, rule, &mut clause);
                }
                continue;
            }
            if self.states[head[0].index()].defined {
                loops.add_rule(self, rule, self.literals[head[0].index()]);
                continue;
            }
            let body = self.body(rule.body, None);
            loops.add_rule(self, rule, body);
            if rule.kind == HeadKind::Disjunction {
                clause.clear();
                clause.extend(
                    head.iter()
                        .map(|atom| self.literals[atom.index()])
                        .chain([!body]),
                );
                record(self.solver, |proof| proof.step(tag::RULE).number(index));
                self.solver.add_clause(&clause);
            }
            if rule.kind == HeadKind::Choice || head.len() == 1 {
                supports.extend(head.iter().map(|&atom| (atom, body)));
            } else if let Some(&group) = disjunctions.index.get(&head) {
                disjunctions.groups[group].1.push(body);
            } else {
                disjunctions
                    .index
                    .insert(head.clone(), disjunctions.groups.len());
                disjunctions.groups.push((head.clone(), vec![body]));
            }
        }
        loops.finish(self);
        for (head, mut bodies) in disjunctions.groups {
            self.poll()?;
            let body = self.definitions.disjunction(self.solver, &mut bodies);
            let shifted = self.shifted_bodies(body, &head);
            supports.extend(head.into_iter().zip(shifted));
        }
        self.add_supports(&supports)
    }

    /// A rule that need not support anything gets no variable for a conjunction.
    fn add_as_clause(&mut self, index: usize, rule: Rule<'_>, clause: &mut Vec<Literal>) {
        clause.clear();
        clause.extend(rule.head.iter().map(|atom| self.literals[atom.index()]));
        match rule.body {
            Body::Conjunction(literals) => {
                clause.extend(literals.iter().map(|&literal| !self.literal(literal)))
            }
            Body::Sum { .. } => clause.push(!self.body(rule.body, None)),
        }
        let tag = match rule.head {
            [] => tag::RULE,
            _ => tag::IMPLICATION,
        };
        record(self.solver, |proof| proof.step(tag).number(index));
        self.solver.add_clause(clause);
    }

    /// The body, and all of `atoms` false.
    pub fn shifted_body(&mut self, body: Literal, atoms: impl Iterator<Item = Atom>) -> Literal {
        self.scratch.clear();
        self.scratch
            .extend(atoms.map(|atom| !self.literals[atom.index()]).chain([body]));
        self.definitions.conjunction(self.solver, &mut self.scratch)
    }

    /// For each head atom: the body, and the other head atoms false.
    pub fn shifted_bodies(&mut self, body: Literal, head: &[Atom]) -> Vec<Literal> {
        // A proof's checker expects the plain form.
        if head.len() <= NARROW_DISJUNCTION || self.solver.proof::<ProofWriter>().is_some() {
            let others = |atom: Atom| head.iter().copied().filter(move |&other| other != atom);
            return head
                .iter()
                .map(|&atom| self.shifted_body(body, others(atom)))
                .collect();
        }
        let mut shifted = vec![body];
        for &atom in &head[..head.len() - 1] {
            shifted.push(self.shifted_body(shifted[shifted.len() - 1], [atom].into_iter()));
        }
        let mut none_later = Literal::TRUE;
        for index in (1..head.len()).rev() {
            none_later = self.shifted_body(none_later, [head[index]].into_iter());
            shifted[index - 1] = self
                .definitions
                .conjunction(self.solver, &mut vec![shifted[index - 1], none_later]);
        }
        shifted
    }

    fn add_supports(&mut self, supports: &[(Atom, Literal)]) -> Result<(), Refusal> {
        let first = self.states.first;
        let supports = Lists::group(
            self.states.items.len(),
            supports
                .iter()
                .map(|&(atom, body)| (atom.index() - first, body)),
        );
        let mut clause = Vec::new();
        for (index, state) in (first..).zip(&self.states.items) {
            if state.completed
                && !state.defined
                && !state.supports_itself
                && matches!(state.truth, Truth::Open | Truth::True)
            {
                self.poll()?;
                clause.clear();
                clause.extend(
                    supports[index - first]
                        .iter()
                        .chain([&!self.literals[index]]),
                );
                record(self.solver, |proof| proof.step(tag::SUPPORT).number(index));
                self.solver.add_clause(&clause);
            }
        }
        Ok(())
    }
}
