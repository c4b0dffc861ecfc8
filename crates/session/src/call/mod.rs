//! One solve call: begin it, take its models, end it.
//!
//! The call holds the solver meanwhile, so another thread can read the session during a search.

mod opening;

use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use founded_platform::Instant;
use founded_program::{Atom, Literal, Weight};
use founded_solve::{AnswerSetSolver, Enumeration, Model, Outcome, Query, Statistics};
use rustc_hash::FxHashSet;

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
    has_listener: bool,
    has_failed: bool,
    start: Instant,
    summary: CallSummary,
}

impl Call {
    /// Searches for the next model, which [`Session::deliver`] must then pass on.
    pub fn search(&mut self) -> bool {
        let solver = self.solver.as_mut();
        let has_model = solver.is_some_and(|solver| solver.next_model().is_some());
        if has_model {
            self.count_model();
        }
        has_model
    }

    /// Like [`Self::search`], and pays for the work with these ticks. `None` if they do not suffice.
    pub fn search_briefly(&mut self, ticks: &mut u64) -> Option<bool> {
        let has_model = match &mut self.solver {
            Some(solver) => solver.search_briefly(ticks)?,
            None => false,
        };
        if has_model {
            self.count_model();
            // No ticks measure the checking or printing of the model.
            if self.check.is_some() || self.has_listener {
                *ticks = 0;
            }
        }
        Some(has_model)
    }

    fn count_model(&mut self) {
        let solver = self.solver.as_mut().expect("it has found a model");
        let model = solver.last_model().expect("it has found a model");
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
        // If the call was never started, a propagator may not have seen them.
        if call.query.is_none() {
            self.solved_theory_atoms = self.loader.program.theory.atoms.len();
        }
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
