//! A search together with its propagators: what a query runs on.

mod enumeration;
mod guards;
mod side_search;

use founded_cdcl::{Answer, Exchange, Extent, Journal, Limits, Literal, Propagator, Solver};
use founded_program::Cancel;

use crate::delegate::{Delegate, new_solver};
use crate::propagators::{Aims, Propagators};
use crate::settings::EngineSettings;
use crate::statistics::{Counts, Meter};
use crate::{EngineKind, Loops};

pub(crate) struct Engine {
    pub solver: Solver,
    pub propagators: Propagators,
    settings: EngineSettings,
    /// The number of the thread that it works for, with 0 for the caller's.
    pub thread: usize,
    pub meter: Meter,
    /// If present, it searches in the native solver's place.
    delegate: Option<Delegate>,
    /// Raised by another thread that has news.
    pub interrupt: Cancel,
    /// The limits of the query.
    pub limits: Limits,
    /// Literals that switch off constraints of the current phase of the query, and of all of it.
    retirements: Vec<Literal>,
    lasting_retirements: Vec<Literal>,
    /// The solver before the latest guards that have no other variable between them, and the last.
    guard_run: Option<(Extent, Literal)>,
    /// A delegate's enumeration: its assumptions, and the one among them that guards the excluded models.
    enumerated: Vec<Literal>,
    exclusion_guard: Option<Literal>,
    /// For a delegate: the guard of the clauses that the user adds to a query, and those that wait
    /// until the last model has been read.
    clause_guard: Option<Literal>,
    waiting_clauses: Vec<Vec<Literal>>,
}

impl Engine {
    pub fn new(settings: EngineSettings) -> Self {
        let (solver, delegate) = new_solver(&settings);
        Self {
            solver,
            propagators: Propagators::new(&settings),
            settings,
            thread: 0,
            meter: Meter::default(),
            delegate,
            interrupt: Cancel::default(),
            limits: Limits::default(),
            retirements: Vec::new(),
            lasting_retirements: Vec::new(),
            guard_run: None,
            enumerated: Vec::new(),
            exclusion_guard: None,
            clause_guard: None,
            waiting_clauses: Vec::new(),
        }
    }

    /// A copy of a native engine for another thread, which obeys `stop`.
    pub fn fork(&self, thread: usize, stop: &Cancel) -> Self {
        let mut copy = self.copy_for(thread);
        copy.obey(stop);
        copy.solver.diversify(thread as u64);
        copy
    }

    /// A copy of a native engine without the user's propagators, for [`Self::take_over`].
    pub fn copy(&self) -> Self {
        self.copy_for(self.thread)
    }

    fn copy_for(&self, thread: usize) -> Self {
        Self {
            solver: self.solver.clone(),
            propagators: self.propagators.fork(thread),
            settings: self.settings.clone(),
            thread,
            meter: self.meter.starting_at(self.counts()),
            delegate: None,
            interrupt: Cancel::default(),
            limits: self.limits,
            retirements: self.retirements.clone(),
            lasting_retirements: self.lasting_retirements.clone(),
            guard_run: self.guard_run,
            enumerated: Vec::new(),
            exclusion_guard: None,
            clause_guard: None,
            waiting_clauses: Vec::new(),
        }
    }

    /// Goes on from where a fork of this engine has got to, and forgets its own search since then.
    pub fn take_over(&mut self, mut fork: Self) {
        self.book_work();
        fork.obey(&self.settings.cancel);
        fork.thread = self.thread;
        *self = fork;
    }

    fn obey(&mut self, cancel: &Cancel) {
        self.solver.set_cancel(cancel.flag());
        self.settings.cancel = cancel.clone();
        self.propagators.loops.settings.cancel = cancel.clone();
        self.propagators.loops.stability.drop_testers();
    }

    pub fn choose_loops(&mut self, loops: Loops) {
        self.settings.loops = loops;
        self.propagators.loops.settings.loops = loops;
    }

    /// Leaves the search of a copy to CaDiCaL. The journal must hold all that the solver was given.
    pub fn delegate_to_cadical(&mut self, journal: Journal) {
        self.delegate = Delegate::new(&EngineSettings {
            kind: EngineKind::Sat,
            ..self.settings.clone()
        });
        self.solver.keep_journal(journal);
        self.meter = self.meter.starting_at(self.counts());
    }

    /// Joins a team, or with `None` leaves it. No former member can interrupt the engine any more.
    pub fn connect(&mut self, exchange: Option<Exchange>) -> Cancel {
        self.interrupt = Cancel::default();
        self.solver.set_interrupt(self.interrupt.flag());
        self.solver.set_exchange(exchange);
        self.interrupt.clone()
    }

    /// An assumption of the whole query, if there is one or one can still join `assumptions`.
    pub fn clause_guard(&mut self, assumptions: &mut Vec<Literal>) -> Option<Literal> {
        if self.delegate.is_some() && self.clause_guard.is_none() {
            self.clause_guard = Some(self.add_guard_for(true));
            assumptions.extend(self.clause_guard);
            self.enumerated.extend(self.clause_guard);
        }
        let user = self.propagators.user.as_ref();
        user.map(|user| user.guard()).or(self.clause_guard)
    }

    /// Adds the clause as soon as the search goes on.
    pub fn add_clause_later(&mut self, clause: Vec<Literal>) {
        match self.delegate {
            Some(_) => self.waiting_clauses.push(clause),
            None => self.solver.add_clause_later(&clause),
        }
    }

    pub fn is_native(&self) -> bool {
        self.delegate.is_none()
    }

    pub fn has_user_propagators(&self) -> bool {
        self.propagators.user.is_some()
    }

    /// Weight constraints that are added between searches will use these literals.
    pub fn reserve(&mut self, literals: impl Iterator<Item = Literal>) {
        if let Some(delegate) = &mut self.delegate {
            delegate.reserved.extend(literals);
        }
    }

    /// For the current search too.
    pub fn limit_ticks(&mut self, deadline: u64) {
        self.limits.ticks = deadline;
        self.solver.set_limits(self.limits);
    }

    pub fn solve(&mut self, assumptions: &[Literal]) -> Answer {
        self.solve_within(assumptions, u64::MAX, u64::MAX)
    }

    /// Gives up when the ticks reach `deadline`, or after `conflicts` more conflicts.
    pub fn solve_within(
        &mut self,
        assumptions: &[Literal],
        deadline: u64,
        conflicts: u64,
    ) -> Answer {
        let (conflicts, ticks) = (
            conflicts.min(self.limits.conflicts.saturating_sub(self.conflicts())),
            self.ticks(),
        );
        let answer = if let Some(delegate) = &mut self.delegate {
            for clause in self.waiting_clauses.drain(..) {
                self.solver.add_clause(&clause);
            }
            delegate.solve(
                &mut self.solver,
                &mut self.propagators,
                assumptions,
                deadline.saturating_sub(ticks),
                conflicts,
            )
        } else {
            self.solver.set_limits(Limits {
                conflicts: self.conflicts().saturating_add(conflicts),
                ticks: deadline.min(self.limits.ticks),
                ..self.limits
            });
            self.solver.solve_with(assumptions, &mut self.propagators)
        };
        self.confirmed(answer)
    }

    /// Like [`Self::solve_within`], but see [`Solver::assume_at_once`].
    pub fn solve_at_once(
        &mut self,
        assumptions: &[Literal],
        deadline: u64,
        conflicts: u64,
    ) -> Answer {
        // The user's propagators must hear of each assumption on a level of its own.
        self.solver.assume_at_once(!self.has_user_propagators());
        let answer = self.solve_within(assumptions, deadline, conflicts);
        self.solver.assume_at_once(false);
        answer
    }

    /// The next search tries to make the `wanted` literals true, and decides up to `first` of them
    /// before all else.
    pub fn aim_at(&mut self, wanted: &[Literal], first: usize) {
        wanted
            .iter()
            .for_each(|&literal| self.solver.aim_at(literal));
        self.delegate
            .iter_mut()
            .for_each(|delegate| delegate.aim_at(wanted));
        self.propagators.aims = Aims::new(wanted, first);
    }

    /// Propagates the assumptions on a level of their own. Returns false if that refutes them.
    pub fn start_probing(&mut self, assumptions: &[Literal]) -> bool {
        self.solver.start_following(&mut self.propagators);
        !self.solver.is_refuted() && self.probe(assumptions)
    }

    /// Opens a further level for the literals, unless propagation refutes them.
    pub fn probe(&mut self, literals: &[Literal]) -> bool {
        let literals = literals.iter().copied();
        self.solver.follow(literals, &mut self.propagators).is_ok()
    }

    /// Goes on with an interrupted native search.
    pub fn resume(&mut self) -> Answer {
        let answer = self.solver.resume(&mut self.propagators);
        self.confirmed(answer)
    }

    pub fn core(&self) -> &[Literal] {
        self.delegate
            .as_ref()
            .map_or(self.solver.core(), |delegate| &delegate.core)
    }

    fn confirmed(&mut self, answer: Answer) -> Answer {
        let answer = match answer {
            Answer::Satisfiable if !self.propagators.is_unfinished() => return answer,
            Answer::Satisfiable | Answer::Unknown => Answer::Unknown,
            Answer::Unsatisfiable => answer,
        };
        if let Some(user) = &mut self.propagators.user {
            user.end_turn();
        }
        answer
    }

    pub fn ticks(&self) -> u64 {
        self.solver.statistics().ticks
    }

    pub fn conflicts(&self) -> u64 {
        self.delegate
            .as_ref()
            .map_or(self.solver.statistics().conflicts, |delegate| {
                delegate.conflicts
            })
    }

    pub fn counts(&self) -> Counts {
        let (done, loops) = (self.solver.statistics(), &self.propagators.loops);
        Counts {
            choices: done.decisions,
            conflicts: self.conflicts(),
            restarts: done.restarts,
            loop_formulas: loops.loop_formulas,
            stability_checks: loops.stability.checks,
            sat_checks: loops.stability.sat_checks,
        }
    }

    /// Adds the work since the last call to the statistics that all threads share.
    pub fn book_work(&mut self) {
        self.meter.book(self.counts());
    }

    pub fn settings(&self) -> &EngineSettings {
        &self.settings
    }

    pub fn must_stop(&self) -> bool {
        self.is_over() || self.interrupt.is_raised() || self.ticks() >= self.limits.ticks
    }

    /// Whether the query is cancelled, has failed or is at one of its limits.
    pub fn is_over(&self) -> bool {
        self.settings.cancel.is_raised()
            || self.settings.failure.get().is_some()
            || self.conflicts() >= self.limits.conflicts
            || self.ticks() >= self.limits.ticks
            || self.solver.statistics().restarts >= self.limits.restarts
    }
}
