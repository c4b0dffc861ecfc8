//! Searches one component for an unfounded set with a second, incremental SAT solver.
//!
//! Its models are the models of the reduct that keep fewer of the component's atoms. The candidate
//! comes in as assumptions, so what is learnt serves every later check.

use founded_cdcl::{Answer, Literal, Solver, knob};
use founded_program::Cancel;
use rustc_hash::FxHashMap;

use super::{Component, ComponentRule};

#[derive(Clone)]
pub(super) struct Tester {
    solver: Solver,
    /// By atom: a literal for "true in the candidate", and one for "in the unfounded set".
    atoms: Vec<(Literal, Literal)>,
    /// A literal of the search that rules depend on, and the tester's literal for it. Making the
    /// latter true only makes more rules apply, so it needs no assumption when the former is false.
    inputs: Vec<(Literal, Literal)>,
    assumptions: Vec<Literal>,
}

struct Builder<'a> {
    outer: &'a Solver,
    tester: Tester,
    /// By atom: true in the candidate and not in the unfounded set.
    kept: Vec<Literal>,
    inputs: FxHashMap<Literal, Literal>,
}

impl Builder<'_> {
    fn fresh(&mut self) -> Literal {
        self.tester.solver.add_variable().positive()
    }

    fn add_atom(&mut self, literal: Literal) {
        let (candidate, unfounded, kept) = match self.outer.root_value(literal) {
            Some(false) => (Literal::FALSE, Literal::FALSE, Literal::FALSE),
            Some(true) => {
                let unfounded = self.fresh();
                (Literal::TRUE, unfounded, !unfounded)
            }
            None => {
                let (candidate, unfounded, kept) = (self.fresh(), self.fresh(), self.fresh());
                for clause in [
                    &[!unfounded, candidate][..],
                    &[!kept, candidate],
                    &[!kept, !unfounded],
                    &[!candidate, kept, unfounded],
                ] {
                    self.tester.solver.add_clause(clause);
                }
                self.tester.solver.prefer(kept);
                (candidate, unfounded, kept)
            }
        };
        self.tester.atoms.push((candidate, unfounded));
        self.kept.push(kept);
    }

    fn input(&mut self, literal: Literal) -> Literal {
        if let Some(value) = self.outer.root_value(literal) {
            return Literal::TRUE.signed(value);
        }
        *self.inputs.entry(literal).or_insert_with(|| {
            let input = self.tester.solver.add_variable().positive();
            self.tester.inputs.push((literal, input));
            input
        })
    }

    fn add_rule(&mut self, rule: &ComponentRule) {
        let mut terms = Vec::new();
        for condition in &rule.conditions {
            let holds = match condition.internal {
                Some(atom) => self.kept[atom as usize],
                None => self.input(condition.literal),
            };
            terms.push((holds, -condition.weight));
        }
        let mut clause: Vec<Literal> = rule
            .outside
            .iter()
            .map(|&literal| !self.input(!literal))
            .collect();
        if let Some(bound) = rule.bound {
            let fails = self.fresh();
            self.tester
                .solver
                .add_at_least_if(fails, &terms, 1 - bound.max(0));
            clause.push(fails);
        } else {
            clause.extend(terms.iter().map(|term| !term.0));
        }
        if !rule.is_choice {
            clause.extend(rule.head.iter().map(|&atom| self.kept[atom as usize]));
            return self.tester.solver.add_clause(&clause);
        }
        let applies = self.fresh();
        clause.push(applies);
        self.tester.solver.add_clause(&clause);
        for &atom in &rule.head {
            self.tester
                .solver
                .add_clause(&[!applies, !self.tester.atoms[atom as usize].1]);
        }
    }
}

impl Tester {
    pub fn new(component: &Component, outer: &Solver, cancel: &Cancel) -> Self {
        let mut tester = Self {
            solver: Solver::new(),
            atoms: Vec::new(),
            inputs: Vec::new(),
            assumptions: Vec::new(),
        };
        tester.solver.set_cancel(cancel.flag());
        let mut builder = Builder {
            outer,
            tester,
            kept: Vec::new(),
            inputs: FxHashMap::default(),
        };
        component
            .atoms
            .iter()
            .for_each(|atom| builder.add_atom(atom.1));
        component
            .rules
            .iter()
            .for_each(|rule| builder.add_rule(rule));
        let mut tester = builder.tester;
        let some_unfounded: Vec<Literal> = tester.atoms.iter().map(|atom| atom.1).collect();
        tester.solver.add_clause(&some_unfounded);
        tester
    }

    /// If the answer is `Satisfiable`, `is_member` is an unfounded set of true atoms.
    pub fn search(
        &mut self,
        component: &Component,
        outer: &mut Solver,
        is_member: &mut Vec<bool>,
    ) -> Answer {
        self.assumptions.clear();
        for (&(_, literal), &(candidate, _)) in component.atoms.iter().zip(&self.atoms) {
            self.assumptions
                .push(candidate.signed(outer.is_true(literal)));
        }
        for &(literal, input) in &self.inputs {
            if !outer.is_false(literal) {
                self.assumptions.push(input);
            } else if knob!("inputs", 1.0) > 0.0 {
                self.assumptions.push(!input);
            }
        }
        let ticks = self.solver.statistics().ticks;
        let answer = self.solver.solve(&self.assumptions);
        outer.add_ticks(self.solver.statistics().ticks - ticks);
        is_member.clear();
        is_member.extend(self.atoms.iter().map(|atom| self.solver.is_true(atom.1)));
        answer
    }
}
