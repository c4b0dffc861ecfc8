//! Searches one component for an unfounded set with a second, incremental SAT solver.
//!
//! The candidate, which may be partial, comes in as assumptions, so what is learnt serves every
//! later check.

use founded_cdcl::{Answer, Limits, Literal, Solver};
use rustc_hash::FxHashMap;

use super::relaxation::Relaxation;
use super::{Component, ComponentRule};
use crate::delegate::{Delegate, new_solver};
use crate::settings::EngineSettings;

/// Longer learnt clauses are mostly assumptions of one check, and only slow the next ones down.
const LASTING_SIZE: usize = 8;
/// The conflicts after which they are forgotten, at the start of a check.
const TIDYING_INTERVAL: u64 = 200;

/// Where giving up the candidate's help takes more conflicts, a better set is not worth its cost.
const GENERALISING_CONFLICTS: u64 = 50;
/// After each failure to generalise, so many times more sets are left as they are.
const PAUSE_GROWTH: u32 = 4;

/// The tester's literals for one atom.
#[derive(Clone, Copy)]
struct AtomLiterals {
    is_true: Literal,
    is_false: Literal,
    /// False or in the set, so no body can rely on it.
    gone: Literal,
    /// True and not in the set, so it satisfies a disjunction.
    kept: Literal,
    /// True and in the set.
    unfounded: Literal,
}

pub(super) struct Tester {
    solver: Solver,
    delegate: Option<Delegate>,
    atoms: Vec<AtomLiterals>,
    /// A literal of the search that rules depend on, and the tester's literal for "it is not false".
    inputs: Vec<(Literal, Literal)>,
    /// First those that every set must heed, and then those that help.
    assumptions: Vec<Literal>,
    /// How many are of the first kind.
    required: usize,
    relaxation: Relaxation,
    /// How many more sets are not generalised, and how many that was after the last failure.
    pause: u32,
    last_pause: u32,
    /// The number of conflicts when long clauses were last forgotten.
    tidied: u64,
}

struct Builder<'a> {
    outer: &'a Solver,
    tester: Tester,
    inputs: FxHashMap<Literal, Literal>,
}

impl Builder<'_> {
    fn fresh(&mut self) -> Literal {
        self.tester.solver.add_variable().positive()
    }

    fn add_atom(&mut self, literal: Literal) {
        let (yes, no) = (Literal::TRUE, Literal::FALSE);
        let atom = match self.outer.root_value(literal) {
            Some(false) => AtomLiterals {
                is_true: no,
                is_false: yes,
                gone: yes,
                kept: no,
                unfounded: no,
            },
            Some(true) => {
                let gone = self.fresh();
                AtomLiterals {
                    is_true: yes,
                    is_false: no,
                    gone,
                    kept: !gone,
                    unfounded: gone,
                }
            }
            None => {
                let [gone, is_true, is_false, kept, unfounded] =
                    std::array::from_fn(|_| self.fresh());
                let solver = &mut self.tester.solver;
                for clause in [
                    [!is_false, gone],
                    [!kept, is_true],
                    [!kept, !gone],
                    [!unfounded, is_true],
                    [!unfounded, gone],
                ] {
                    solver.add_clause(&clause);
                }
                solver.add_clause(&[!is_true, kept, unfounded]);
                solver.prefer(kept);
                AtomLiterals {
                    is_true,
                    is_false,
                    gone,
                    kept,
                    unfounded,
                }
            }
        };
        self.tester.atoms.push(atom);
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

    /// The rule has no head atom in the set, or else it does not support the set from outside.
    fn add_rule(&mut self, rule: &ComponentRule) {
        let mut terms = Vec::new();
        for condition in &rule.conditions {
            let may_hold = match condition.internal {
                Some(atom) => !self.tester.atoms[atom as usize].gone,
                None => self.input(condition.literal),
            };
            terms.push((may_hold, -condition.weight));
        }
        let mut clause: Vec<Literal> = rule
            .outside
            .iter()
            .map(|&literal| !self.input(!literal))
            .collect();
        if let Some(bound) = rule.bound {
            let falls_short = self.fresh();
            self.tester
                .solver
                .add_at_least_if(falls_short, &terms, 1 - bound.max(0));
            clause.push(falls_short);
        } else {
            clause.extend(terms.iter().map(|term| !term.0));
        }
        let head: Vec<AtomLiterals> = rule
            .head
            .iter()
            .map(|&atom| self.tester.atoms[atom as usize])
            .collect();
        if let [only] = head[..] {
            clause.extend([!only.gone, only.is_false]);
            return self.tester.solver.add_clause(&clause);
        }
        // A disjunction with a true atom needs a kept one either way, and saying so propagates more.
        let is_certain = !rule.is_choice && head.iter().any(|atom| atom.is_true == Literal::TRUE);
        let concerned = if is_certain {
            Literal::TRUE
        } else {
            self.fresh()
        };
        for atom in head {
            self.tester
                .solver
                .add_clause(&[!atom.gone, atom.is_false, concerned]);
            if !rule.is_choice {
                self.tester.solver.add_clause(&[!atom.is_true, concerned]);
                clause.push(atom.kept);
            }
        }
        clause.push(!concerned);
        self.tester.solver.add_clause(&clause);
    }
}

impl Tester {
    pub fn new(component: &Component, outer: &Solver, settings: &EngineSettings) -> Self {
        let (solver, delegate) = new_solver(settings);
        let tester = Self {
            solver,
            delegate,
            atoms: Vec::new(),
            inputs: Vec::new(),
            assumptions: Vec::new(),
            required: 0,
            relaxation: Relaxation::default(),
            pause: 0,
            last_pause: 0,
            tidied: 0,
        };
        let mut builder = Builder {
            outer,
            tester,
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
        let some_unfounded: Vec<Literal> = tester.atoms.iter().map(|atom| atom.unfounded).collect();
        tester.solver.add_clause(&some_unfounded);
        tester
    }

    /// If the answer is `Satisfiable`, `is_member` is an unfounded set with a true atom. Also
    /// returns the ticks used. A partial assignment comes with a budget of them, and a total one
    /// with its bounding loops in `is_member`.
    pub fn search(
        &mut self,
        component: &Component,
        outer: &Solver,
        budget: Option<u64>,
        is_member: &mut Vec<bool>,
    ) -> (Answer, u64) {
        self.assume_candidate(component, outer);
        let done = self.solver.statistics();
        if done.conflicts >= self.tidied + TIDYING_INTERVAL {
            self.solver.forget_longer_than(LASTING_SIZE);
            self.tidied = done.conflicts;
        }
        // On a partial assignment a set may need open atoms outside its bounding loop.
        if budget.is_none() {
            let atoms = component
                .atoms
                .iter()
                .zip(&self.atoms)
                .zip(is_member.iter());
            let cleared = atoms.filter(|&((atom, _), &suspect)| !suspect && outer.is_true(atom.1));
            self.assumptions
                .extend(cleared.map(|((_, atom), _)| !atom.gone));
        }
        let start = done.ticks;
        let deadline = budget.map_or(u64::MAX, |budget| start + budget);
        let answer = match &mut self.delegate {
            Some(delegate) => delegate.solve(
                &mut self.solver,
                &mut (),
                &self.assumptions,
                deadline - start,
                u64::MAX,
            ),
            None => {
                self.solver.set_limits(Limits {
                    ticks: deadline,
                    ..Limits::default()
                });
                self.solver.solve(&self.assumptions)
            }
        };
        if answer == Answer::Satisfiable {
            self.read_set(is_member);
        }
        (
            answer,
            self.solver.statistics().ticks - start + self.atoms.len() as u64,
        )
    }

    /// After a search that has found a set, may replace it by one that needs less of the candidate.
    /// Returns the ticks used, which are about `budget` at most.
    pub fn generalise(&mut self, budget: u64, is_member: &mut Vec<bool>) -> u64 {
        if self.delegate.is_some() || self.pause > 0 {
            self.pause = self.pause.saturating_sub(1);
            return 0;
        }
        let done = self.solver.statistics();
        self.solver.set_limits(Limits {
            ticks: done.ticks + budget,
            conflicts: done.conflicts + GENERALISING_CONFLICTS,
            ..Limits::default()
        });
        self.relaxation.sort();
        let required = &self.assumptions[..self.required];
        if self.solver.solve_with(required, &mut self.relaxation) == Answer::Satisfiable {
            self.read_set(is_member);
            self.last_pause /= 2;
        } else {
            self.pause = self.last_pause;
            self.last_pause = self.last_pause.saturating_mul(PAUSE_GROWTH).max(1);
        }
        self.solver.statistics().ticks - done.ticks
    }

    /// An assigned atom helps a set to be unfounded, and so does a false input.
    fn assume_candidate(&mut self, component: &Component, outer: &Solver) {
        self.assumptions.clear();
        self.relaxation.clear();
        let mut assume = |help: Literal, cause: Literal| match outer.is_true(cause) {
            true if outer.level_of(cause) == 0 => self.assumptions.push(help),
            true => self.relaxation.add(help, outer.position_of(cause)),
            false => self.assumptions.push(!help),
        };
        for (&(_, literal), atom) in component.atoms.iter().zip(&self.atoms) {
            if atom.is_true.constant().is_none() {
                assume(atom.is_true, literal);
                assume(atom.is_false, !literal);
            }
        }
        for &(literal, input) in &self.inputs {
            assume(!input, !literal);
        }
        self.required = self.assumptions.len();
        self.assumptions.extend(self.relaxation.helps());
    }

    fn read_set(&self, is_member: &mut Vec<bool>) {
        let is_in = |atom: &AtomLiterals| {
            self.solver.is_true(atom.gone) && self.solver.is_false(atom.is_false)
        };
        is_member.clear();
        is_member.extend(self.atoms.iter().map(is_in));
    }
}
