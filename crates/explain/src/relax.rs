//! Relaxed programs, and the search for a minimal set of rules that must stay strict.
//!
//! A relaxed rule may derive its head but need not: `h :- B` becomes `{h} :- B`, and a constraint
//! goes. That keeps every answer set, so a conflict among some rules is one among all. Deleting
//! rules has no such property: without `a.`, the harmless `:- not a.` would be blamed.

use founded_program::{Atom, AtomName, Body, Cancel, HeadKind, Literal, Program, Rule};
use founded_solve::{AnswerSetSolver, Optimisation, Options, Query};

use crate::Index;

#[derive(Clone, Copy)]
pub enum Treatment {
    Strict,
    Relaxed,
    /// Strict exactly when the switch of that number is on.
    Switched(usize),
}

pub enum Answer {
    Model(Vec<bool>),
    /// The assumptions that conflict.
    Core(Vec<Literal>),
    Unknown,
}

pub struct Relaxation {
    program: Program,
    solver: AnswerSetSolver,
    /// The switches follow the original atoms.
    atoms: usize,
    pub conflict_limit: Option<u64>,
}

impl Relaxation {
    pub fn new(
        index: &Index<'_>,
        required: &[Literal],
        switches: usize,
        treatment: impl Fn(usize) -> Treatment,
        options: Options,
        cancel: &Cancel,
    ) -> Self {
        let original = index.program;
        let mut program = Program::default();
        program.externals.clone_from(&original.externals);
        program.edges.clone_from(&original.edges);
        if !original.theory.atoms.is_empty() {
            (program.theory, program.symbols) = (original.theory.clone(), original.symbols.clone());
        }
        let atoms = original.atom_count();
        (0..atoms + switches).for_each(|_| _ = program.add_atom(AtomName::Hidden));
        let solver = AnswerSetSolver::new(
            Options {
                more_steps: true,
                ..options
            },
            cancel.clone(),
        );
        let mut this = Self {
            program,
            solver,
            atoms,
            conflict_limit: None,
        };
        let all: Vec<_> = (0..switches).map(|number| this.switch(number)).collect();
        this.program
            .rules
            .push(HeadKind::Choice, &all, Body::Conjunction(&[]));
        for &literal in required.iter().chain(&original.assumptions) {
            this.program.rules.add(&[], &[!literal]);
        }
        for (number, rule) in original.rules.iter().enumerate() {
            match treatment(number) {
                Treatment::Strict => this.program.rules.push(rule.kind, rule.head, rule.body),
                Treatment::Relaxed if rule.head.is_empty() => {}
                Treatment::Relaxed => {
                    this.program
                        .rules
                        .push(HeadKind::Choice, rule.head, rule.body)
                }
                Treatment::Switched(switch) => this.add_switched(rule, this.switch(switch)),
            }
        }
        this
    }

    fn switch(&self, number: usize) -> Atom {
        Atom::from_index(self.atoms + number)
    }

    fn add_switched(&mut self, rule: Rule<'_>, switch: Atom) {
        let mut body = match rule.body {
            Body::Conjunction(literals) => literals.to_vec(),
            sum => {
                let reached = self.program.add_atom(AtomName::Hidden);
                self.program
                    .rules
                    .push(HeadKind::Disjunction, &[reached], sum);
                vec![reached.positive()]
            }
        };
        let rules = &mut self.program.rules;
        if let &[atom] = rule.head {
            rules.push(HeadKind::Choice, rule.head, Body::Conjunction(&body));
            body.extend([switch.positive(), atom.negative()]);
            return rules.add(&[], &body);
        }
        // A choice beside a strict disjunction would undo its minimality.
        if !rule.head.is_empty() {
            body.push(switch.negative());
            rules.push(HeadKind::Choice, rule.head, Body::Conjunction(&body));
            body.pop();
        }
        body.push(switch.positive());
        rules.add(rule.head, &body);
    }

    /// The switches that a core names.
    pub fn switches_in(&self, core: &[Literal]) -> Vec<usize> {
        core.iter()
            .map(|literal| literal.atom().index() - self.atoms)
            .collect()
    }

    pub fn conflicts(&self) -> u64 {
        self.solver.statistics().conflicts
    }

    pub fn solve(&mut self, assumptions: Vec<Literal>) -> Answer {
        // An instance that the usual grounding drops may have a faulty integer constraint.
        if self.solver.update(&mut self.program).is_err() {
            return Answer::Unknown;
        }
        let query = Query {
            assumptions,
            conflict_limit: self.conflict_limit,
            optimisation: Optimisation::Ignore,
            ..Query::default()
        };
        self.solver.begin(&self.program, &query);
        if let Some(model) = self.solver.next_model() {
            let atoms = self.program.atoms().take(self.atoms);
            return Answer::Model(atoms.map(|atom| model.holds(atom.positive())).collect());
        }
        let outcome = self.solver.outcome();
        if outcome.exhausted {
            Answer::Core(outcome.core)
        } else {
            Answer::Unknown
        }
    }

    pub fn solve_with(&mut self, switches: &[usize]) -> Answer {
        self.solve(
            switches
                .iter()
                .map(|&number| self.switch(number).positive())
                .collect(),
        )
    }

    pub fn turn_on(&mut self, switches: impl IntoIterator<Item = usize>) {
        for number in switches {
            self.program
                .rules
                .add(&[], &[self.switch(number).negative()]);
        }
    }

    /// Keeps the candidates that are in the core, and turns the others off for good.
    pub fn narrow(&mut self, candidates: &mut Vec<usize>, mut core: Vec<Literal>) {
        core.sort_unstable();
        candidates.retain(|&number| {
            let on = self.switch(number).positive();
            let needed = core.binary_search(&on).is_ok();
            if !needed {
                self.program.rules.add(&[], &[on]);
            }
            needed
        });
    }

    /// Shrinks switches that conflict by trying to do without each, the last first, in at most
    /// `calls` searches. Returns those that are left, and whether each was shown to be needed.
    pub fn minimise(
        &mut self,
        mut candidates: Vec<usize>,
        calls: usize,
        cancel: &Cancel,
    ) -> (Vec<usize>, bool) {
        let mut kept = Vec::new();
        let mut minimal = true;
        for _ in (0..calls).take_while(|_| !cancel.is_raised()) {
            let Some(tried) = candidates.pop() else { break };
            match self.solve_with(&candidates) {
                Answer::Core(core) => {
                    candidates.push(tried);
                    self.narrow(&mut candidates, core);
                }
                answer => {
                    minimal &= matches!(answer, Answer::Model(_));
                    self.turn_on([tried]);
                    kept.push(tried);
                }
            }
        }
        minimal &= candidates.is_empty();
        kept.extend(candidates);
        kept.sort_unstable();
        (kept, minimal)
    }
}
