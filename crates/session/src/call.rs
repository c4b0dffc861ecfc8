//! One solve call: begin it, take its models, end it.
//!
//! The call holds the solver meanwhile, so another thread can read the session during a search.

use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use founded_platform::Instant;
use founded_program::{Atom, Literal, Weight};
use founded_solve::{
    AnswerSetSolver, Enumeration, Model, Optimisation, Outcome, Query, Statistics,
};
use founded_translate::open_facts;
use rustc_hash::FxHashSet;

use crate::history::Action;
use crate::numbering::Meaning;
use crate::proof::Recording;
use crate::self_check::SelfCheck;
use crate::{Error, Event, Session, SymbolValue};

/// What comes after a call. The last one may free the rules and eliminate variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Future {
    MoreCalls,
    Nothing,
}

/// The models of a call so far.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub models: u64,
    /// Those that were found once the optimum was known.
    pub optimal: u64,
    /// The latest model's. Under `--opt-mode=optN` the optimal ones count from 1 again.
    pub number: u64,
}

#[derive(Clone, Debug, Default)]
pub struct CallSummary {
    pub outcome: Outcome,
    pub tally: Tally,
    /// The last model's.
    pub costs: Vec<Weight>,
    /// Without a model, the caller's assumptions that cannot all hold.
    pub core: Vec<i64>,
    pub statistics: Statistics,
    /// The same of all calls so far.
    pub totals: Statistics,
    pub atoms: usize,
    pub rules: usize,
    pub threads: usize,
    pub time: Duration,
    pub time_to_first_model: Duration,
}

impl CallSummary {
    /// `None` if the search was stopped before it knew.
    pub fn satisfiable(&self) -> Option<bool> {
        (self.tally.models > 0 || self.outcome.exhausted).then_some(self.tally.models > 0)
    }
}

pub struct Call {
    /// Absent if the program is only ground.
    pub(crate) solver: Option<Box<AnswerSetSolver>>,
    /// Present from [`Session::open`] to [`Session::start`].
    query: Option<Query>,
    assumptions: Vec<(i64, Literal)>,
    stop_bound: Vec<Weight>,
    enumeration: Enumeration,
    lists_optima: bool,
    check: Option<SelfCheck>,
    recording: Option<Recording>,
    has_failed: bool,
    start: Instant,
    summary: CallSummary,
}

impl Call {
    /// Searches for the next model, which [`Session::deliver`] must then pass on.
    pub fn search(&mut self) -> bool {
        let Some(solver) = &mut self.solver else {
            return false;
        };
        let Some(model) = solver.next_model() else {
            return false;
        };
        let tally = &mut self.summary.tally;
        if tally.models == 0 {
            self.summary.time_to_first_model = self.start.elapsed();
        }
        let is_optimal = model.optimality_proven() && !model.costs().is_empty();
        tally.models += 1;
        tally.optimal += u64::from(is_optimal);
        tally.number = match is_optimal && self.lists_optima {
            true => tally.optimal,
            false => tally.models,
        };
        // Priorities that `--opt-stop` leaves out may cost anything.
        let levels = model.costs().len().min(self.stop_bound.len());
        if levels > 0 && model.costs()[..levels] <= *self.stop_bound {
            solver.want_no_more();
        }
        true
    }

    /// Searches for some milliseconds at most, and tells whether [`Self::search`] needs no more.
    pub fn search_briefly(&mut self) -> bool {
        const TICKS: u64 = 200_000;
        let solver = self.solver.as_mut();
        solver.is_none_or(|solver| solver.search_briefly(TICKS))
    }

    pub fn last_model(&self) -> Option<&Model> {
        self.solver.as_ref()?.last_model()
    }

    /// From now on, each better lower bound on the costs, up to the priority that it raises.
    pub fn lower_bounds(&self) -> Receiver<Vec<Weight>> {
        let (sender, receiver) = channel();
        if let Some(solver) = &self.solver {
            solver.send_lower_bounds(sender);
        }
        receiver
    }

    pub fn enumeration(&self) -> Enumeration {
        self.enumeration
    }

    pub fn tally(&self) -> Tally {
        self.summary.tally
    }
}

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
            has_failed: false,
            start: Instant::now(),
            summary: CallSummary::default(),
        };
        if self.settings.only_grounds || self.is_solver_replaced {
            self.write_step(literals)?;
            return Ok(call);
        }
        let mut solver = self.take_solver(future)?;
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
        if let Some(path) = &self.settings.proof {
            if future == Future::MoreCalls {
                return Err(Error::message("a proof is about a run with one solve call"));
            }
            call.recording = Some(Recording::start(path, solver)?);
            founded_verify::expand_formulas(&mut self.loader.program);
        }
        self.define_theory_conditions();
        self.perform(Action::CompleteStep)?;
        if future == Future::Nothing {
            self.loader.grounder.release_indexes();
        }
        if call.recording.is_some() {
            founded_verify::check_provable(&self.loader.program).map_err(Error::message)?;
        }
        let cube = self.assumed_cube()?;
        let program = &self.loader.program;
        let mut query = self.settings.query();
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

    /// Confirms the call's latest model if that is asked for, and tells the listener of it.
    pub fn deliver(&mut self, call: &mut Call) -> Result<(), Error> {
        self.confirm(call)?;
        self.announce(call, &[])
    }

    /// The first half of [`Self::deliver`].
    pub fn confirm(&self, call: &mut Call) -> Result<(), Error> {
        let (Some(check), Some(solver)) = (&call.check, &call.solver) else {
            return Ok(());
        };
        let Some(model) = solver.last_model() else {
            return Ok(());
        };
        // The program does not have a propagator's costs.
        let costs = match solver.has_user_costs() {
            true => &[],
            false => model.costs(),
        };
        let result = check.confirm(&self.loader.program, model, costs, self.cancel());
        call.has_failed |= result.is_err();
        result
    }

    /// The second half of [`Self::deliver`], with symbols that the user has added to the model.
    pub fn announce(&mut self, call: &Call, extension: &[SymbolValue]) -> Result<(), Error> {
        let (program, tally) = (&self.loader.program, &call.summary.tally);
        match self.loader.listener.as_mut().zip(call.last_model()) {
            Some((listener, model)) => listener(Event::Model(program, model, extension, tally)),
            None => Ok(()),
        }
    }

    /// Whether [`Self::announce`] does anything.
    pub fn has_listener(&self) -> bool {
        self.loader.listener.is_some()
    }

    /// Ends the call, wherever its search has got to.
    pub fn end(&mut self, call: Call) -> Result<CallSummary, Error> {
        let mut summary = call.summary;
        self.solved_theory_atoms = self.loader.program.theory.atoms.len();
        let Some(solver) = call.solver else {
            return Ok(summary);
        };
        let solver = self.solver.insert(solver);
        self.is_searching = false;
        summary.outcome = match call.has_failed {
            true => Outcome {
                interrupted: true,
                ..Outcome::default()
            },
            false => solver.outcome(),
        };
        solver.stop();
        summary.time = call.start.elapsed();
        summary.costs = solver.last_model().map_or(&[][..], Model::costs).to_vec();
        summary.core = core(&call.assumptions, &summary.outcome.core, self.loader.never);
        (summary.statistics, summary.totals) = (solver.query_statistics(), solver.statistics());
        self.ledger.record(&summary);
        if let Some(listener) = &mut self.loader.listener {
            listener(Event::Solved(&self.loader.program, &summary))?;
        }
        if let Some(failure) = summary.outcome.failure.clone() {
            return Err(self.loader.locate_error(failure));
        }
        if let Some(recording) = call.recording
            && !summary.outcome.interrupted
            && !recording.finish(solver, &self.loader.program)?
        {
            self.loader.report(Event::Remark(
                "note: no proof was written, as the result is neither unsatisfiability nor an optimum",
            ))?;
        }
        Ok(summary)
    }
}

/// The numbers of the blamed assumptions. One that contradicts a fact is a core by itself.
fn core(assumptions: &[(i64, Literal)], blamed: &[Literal], never: Option<Atom>) -> Vec<i64> {
    let blamed: FxHashSet<Literal> = blamed.iter().copied().collect();
    let core = assumptions.iter().filter(|pair| blamed.contains(&pair.1));
    let never = never.map(|atom| atom.positive());
    match core.clone().find(|pair| Some(pair.1) == never) {
        Some(pair) => vec![pair.0],
        None => core.map(|pair| pair.0).collect(),
    }
}
