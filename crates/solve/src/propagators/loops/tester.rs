//! Searches one component for an unfounded set with a second, incremental SAT solver.
//!
//! The candidate, which may be partial, comes in as assumptions, so what is learnt serves every
//! later check.

use founded_cdcl::{Answer, Limits, Literal, Solver};

use super::Component;
use super::encoding::{AtomLiterals, Encoding};
use super::relaxation::Relaxation;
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

pub(super) struct Tester {
    solver: Solver,
    delegate: Option<Delegate>,
    encoding: Encoding,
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

impl Tester {
    pub fn new(component: &Component, outer: &Solver, settings: &EngineSettings) -> Self {
        let (mut solver, delegate) = new_solver(settings);
        Self {
            encoding: Encoding::new(component, outer, &mut solver),
            solver,
            delegate,
            assumptions: Vec::new(),
            required: 0,
            relaxation: Relaxation::default(),
            pause: 0,
            last_pause: 0,
            tidied: 0,
        }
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
                .zip(&self.encoding.atoms)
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
            self.solver.statistics().ticks - start + self.encoding.atoms.len() as u64,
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
        for (&(_, literal), atom) in component.atoms.iter().zip(&self.encoding.atoms) {
            if atom.is_true.constant().is_none() {
                assume(atom.is_true, literal);
                assume(atom.is_false, !literal);
            }
        }
        for &(literal, input) in &self.encoding.inputs {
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
        is_member.extend(self.encoding.atoms.iter().map(is_in));
    }
}
