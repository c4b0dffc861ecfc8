//! The start of a solve call: it completes the step, and gives it to the solver with a query.

use founded_platform::Instant;
use founded_program::Literal;
use founded_solve::{AnswerSetSolver, Enumeration, Optimisation, Query};
use founded_translate::open_facts;

use super::{Call, CallSummary, Future};
use crate::history::Action;
use crate::numbering::Meaning;
use crate::proof::Recording;
use crate::self_check::SelfCheck;
use crate::{Error, Event, Session};

impl Session {
    /// Begins a search in what has been ground, under these numbered literals.
    pub fn begin(&mut self, assumptions: &[i64]) -> Result<Call, Error> {
        self.begin_before(assumptions, Future::MoreCalls)
    }

    pub(crate) fn begin_before(&mut self, numbers: &[i64], future: Future) -> Result<Call, Error> {
        self.refuse_propagators("this search")?;
        let mut call = self.open_before(numbers, future)?;
        self.start(&mut call);
        Ok(call)
    }

    /// How many rules and atoms the solver has yet to read.
    pub fn unread(&self) -> usize {
        let program = self.program();
        let all = program.rules.len() + program.atom_count();
        (self.solver.as_ref()).map_or(all, |solver| solver.unread(program))
    }

    /// The first half of [`Self::begin`], which gives the program to the solver.
    pub fn open(&mut self, assumptions: &[i64]) -> Result<Call, Error> {
        self.open_before(assumptions, Future::MoreCalls)
    }

    fn open_before(&mut self, numbers: &[i64], future: Future) -> Result<Call, Error> {
        self.require_idle()?;
        let literals = self.literals(numbers)?;
        let mut call = Call {
            solver: None,
            query: None,
            assumptions: numbers.iter().copied().zip(literals.clone()).collect(),
            stop_bound: self.settings.stop_bound.clone(),
            enumeration: self.settings.enumeration,
            lists_optima: self.settings.lists_optima(),
            check: None,
            recording: None,
            has_listener: self.has_listener(),
            has_failed: false,
            start: Instant::now(),
            summary: CallSummary::default(),
        };
        if self.settings.only_grounds || self.is_solver_replaced {
            self.write_step(literals)?;
            return Ok(call);
        }
        let mut solver = self.take_solver(future)?;
        if self.has_propagators {
            solver.expect_propagators();
        }
        let query = self.prepare(&mut call, &mut solver, literals, future);
        let query = match query {
            Ok(query) => query,
            Err(error) => {
                self.solver = Some(solver);
                return Err(error);
            }
        };
        self.loader.spend_assumptions();
        (call.solver, call.query) = (Some(solver), Some(query));
        self.is_searching = true;
        Ok(call)
    }

    /// The second half of [`Self::begin`].
    pub fn start(&mut self, call: &mut Call) {
        let Some((solver, query)) = call.solver.as_mut().zip(call.query.take()) else {
            return;
        };
        solver.begin(&self.loader.program, &query);
        if let Some(lower) = solver.shared_lower_bound() {
            _ = self.loader.report(Event::Optimising(lower));
        }
        if query.record_domain && !solver.records_domain() {
            _ = self.loader.report(Event::Remark(
                "note: domRec lists every answer set, as no atom has a true or false modifier under --heuristic=Domain",
            ));
        }
    }

    fn write_step(&mut self, assumptions: Vec<Literal>) -> Result<(), Error> {
        if self.settings.preserved_facts.in_output {
            open_facts(&mut self.loader.program, |predicate| predicate.shown);
        }
        self.loader.program.assumptions.extend(assumptions);
        self.perform(Action::CompleteStep)?;
        self.loader.report_with(Event::Step)?;
        self.loader.spend_assumptions();
        Ok(())
    }

    /// The solver under the current settings, which the caller must put back.
    pub(crate) fn take_solver(&mut self, future: Future) -> Result<Box<AnswerSetSolver>, Error> {
        // The check needs the rules, and the value of every atom.
        let more_steps = future == Future::MoreCalls || self.settings.self_check;
        let mut options = self
            .settings
            .solver_options(more_steps || self.solver.is_some())?;
        options.integers = self.integer_options()?;
        Ok(match self.solver.take() {
            Some(mut solver) => {
                solver.configure(options);
                solver
            }
            None => Box::new(AnswerSetSolver::new(options, self.cancel().clone())),
        })
    }

    /// Completes the step, and gives it to the solver.
    fn prepare(
        &mut self,
        call: &mut Call,
        solver: &mut AnswerSetSolver,
        assumptions: Vec<Literal>,
        future: Future,
    ) -> Result<Query, Error> {
        if self.settings.proof.is_some() {
            if future == Future::MoreCalls {
                return Err(Error::message("a proof is about a run with one solve call"));
            }
            founded_verify::expand_formulas(&mut self.loader.program);
        }
        self.define_theory_conditions();
        self.perform(Action::CompleteStep)?;
        if future == Future::Nothing {
            self.loader.grounder.finish();
        }
        if let Some(path) = &self.settings.proof {
            let digest = self.loader.take_digest(&self.settings.constants);
            let recording = Recording::start(path, &self.loader.program, digest, solver)?;
            call.recording = Some(recording);
        }
        let cube = self.assumed_cube()?;
        let program = &self.loader.program;
        let mut query = self.settings.query();
        query.branch_on_atoms = self.branches_on_atoms;
        query.assumptions = [&program.assumptions[..], &cube, &assumptions].concat();
        call.summary.atoms = program.atom_count();
        call.summary.rules = program.rules.len();
        call.summary.threads = self.settings.threads;
        self.loader.report(Event::Solving(&self.settings))?;
        let updated = solver.update(&mut self.loader.program);
        if !self.cancel().is_raised() {
            updated.map_err(|error| self.loader.locate_error(error))?;
        }
        let has_integer_costs = (solver.integer_system()).is_some_and(|one| !one.costs.is_empty());
        let has_objective = has_integer_costs || !self.program().costs.is_empty();
        if let Some(caveat) = self
            .caveat(has_objective)
            .filter(|_| self.ledger.calls == 0)
        {
            self.loader.report(Event::Remark(caveat))?;
        }
        let supported_only = self.settings.supported_models;
        let check = || {
            SelfCheck::new(&self.loader.program, supported_only)
                .with_integers(solver.integer_system())
        };
        call.check = self.settings.self_check.then(check);
        Ok(query)
    }

    /// Where the settings may not give what they seem to ask for.
    fn caveat(&self, has_objective: bool) -> Option<&'static str> {
        let settings = &self.settings;
        let improving = has_objective && settings.optimisation == Optimisation::Optimum;
        let consequences = settings.enumeration != Enumeration::Models;
        let limited = settings.models.is_some_and(|models| models > 0);
        match (improving, consequences, limited) {
            (true, true, _) => Some(
                "note: these are the consequences of the optimal answer sets, as with --opt-mode=optN",
            ),
            (true, false, true) => {
                Some("note: with a number of models other than 0, the last may not be optimal")
            }
            (false, true, true) => Some(
                "note: with a number of models other than 0, the consequences may be incomplete",
            ),
            _ => None,
        }
    }

    pub(crate) fn literals(&mut self, numbers: &[i64]) -> Result<Vec<Literal>, Error> {
        self.numbering.cover(match numbers {
            [] => 0,
            _ => self.loader.program.atom_count(),
        });
        let literals = numbers.iter().map(|&number| {
            Ok(match self.numbering.meaning(number)? {
                Meaning::Open(literal) => literal,
                Meaning::Decided(true) => !self.loader.never(),
                Meaning::Decided(false) => self.loader.never(),
            })
        });
        literals.collect()
    }
}
