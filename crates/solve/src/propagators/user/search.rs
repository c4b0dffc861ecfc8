//! Calls the user's propagators from one thread's search.

use std::sync::Arc;
use std::time::Duration;

use founded_cdcl::{Conflict, Literal, Solver};

use super::control::Additions;
use super::shared::{Presence, Seat, Shared};
use super::{PropagateControl, UserLiteral};

/// The caller's thread polls once in so many propagations.
const POLLING_INTERVAL: u32 = 64;
/// How long a thread waits for its turn before it looks at its flags again. The caller's thread
/// must soon notice a model that another has found, while the others may wait for a paused search.
const CALLER_PATIENCE: Duration = Duration::from_micros(100);
const HELPER_PATIENCE: Duration = Duration::from_millis(5);

pub(crate) struct UserSearch {
    presence: Presence,
    seat: Seat,
    additions: Additions,
    batch: Vec<UserLiteral>,
    /// How much of the trail has stayed since its last propagation.
    unchanged: usize,
    propagations: u32,
    has_turn: bool,
    /// The last check was given up while another thread had the turn.
    has_missed_turn: bool,
}

impl UserSearch {
    pub(super) fn new(shared: &Arc<Shared>, seat: Seat) -> Self {
        Self {
            presence: Presence::new(shared),
            seat,
            additions: Additions::default(),
            batch: Vec::new(),
            unchanged: usize::MAX,
            propagations: 0,
            has_turn: false,
            has_missed_turn: false,
        }
    }

    pub(super) fn shared(&self) -> &Arc<Shared> {
        &self.presence.0
    }

    /// Only before the query's first search, and once for each thread.
    pub fn fork(&self, thread: usize) -> Self {
        debug_assert_eq!(self.seat.assignment.level(), 0);
        let seat = Seat {
            thread,
            assignment: self.seat.assignment.clone(),
            listeners: self.shared().listeners[thread - 1].clone(),
            ..Seat::default()
        };
        Self::new(self.shared(), seat)
    }

    pub fn presence(&self) -> Presence {
        Presence::new(self.shared())
    }

    pub fn guard(&self) -> Literal {
        self.shared().guard
    }

    pub fn poll(&self) {
        if self.seat.thread == 0 {
            self.shared().propagators.poll();
        }
    }

    /// Only so much of the trail has stayed.
    pub fn rewind(&mut self, unchanged: usize) {
        self.unchanged = self.unchanged.min(unchanged);
        self.end_turn();
    }

    /// The thread is no longer at a model.
    pub fn end_turn(&mut self) {
        if std::mem::take(&mut self.has_turn) {
            self.shared().end_turn();
        }
    }

    /// Calls `propagate` with the batch, or else `check`.
    fn call(&mut self, index: usize, solver: &mut Solver, is_check: bool) -> Result<(), Conflict> {
        let shared = &*self.presence.0;
        if is_check && shared.modes[index].undoes_checks {
            self.seat.listeners[index].owe_undo(self.seat.assignment.level());
        }
        let control = PropagateControl {
            solver,
            shared,
            seat: &mut self.seat,
            additions: &mut self.additions,
            index,
        };
        shared.note(match is_check {
            true => shared.propagators.check(index, control),
            false => shared.propagators.propagate(index, control, &self.batch),
        });
        self.additions.conflict.take().map_or(Ok(()), Err)
    }

    /// Each propagator runs until it has nothing more to hear. Any assignment ends the round.
    pub fn propagate(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        self.propagations = self.propagations.wrapping_add(1);
        if self.propagations.is_multiple_of(POLLING_INTERVAL) {
            self.poll();
        }
        let unchanged = std::mem::replace(&mut self.unchanged, usize::MAX);
        self.presence.0.undo(&mut self.seat, unchanged);
        self.seat.assignment.follow(solver);
        let size = solver.trail().len();
        for index in 0..self.seat.listeners.len() {
            let checks = self.shared().modes[index].check.at_fixpoints;
            while solver.trail().len() == size && !self.shared().has_failed() {
                let listener = &mut self.seat.listeners[index];
                listener.collect(&self.seat.assignment, &mut self.batch);
                let is_check = self.batch.is_empty();
                if is_check && (!checks || std::mem::replace(&mut listener.checked, size) == size) {
                    break;
                }
                self.call(index, solver, is_check)?;
            }
        }
        Ok(())
    }

    pub fn check(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        let patience = match self.seat.thread {
            0 => CALLER_PATIENCE,
            _ => HELPER_PATIENCE,
        };
        while !self.has_turn {
            self.has_turn = self.shared().take_turn(patience);
            if !self.has_turn && solver.must_stop() {
                break;
            }
            self.poll();
        }
        self.has_missed_turn = !self.has_turn || solver.is_cancelled();
        let variables = solver.variable_count();
        for index in 0..self.seat.listeners.len() {
            if self.is_unfinished() || solver.variable_count() > variables {
                break;
            }
            if self.shared().modes[index].check.when_total {
                self.call(index, solver, true)?;
            }
        }
        Ok(())
    }

    pub fn makes_decisions(&self) -> bool {
        self.shared().propagators.makes_decisions()
    }

    pub fn decide(&mut self, solver: &Solver, fallback: Literal) -> Option<Literal> {
        // An added propagator may have made variables without assigning any.
        self.seat.assignment.follow(solver);
        let (shared, seat) = (self.shared(), &self.seat);
        let fallback = seat.assignment.number(fallback);
        let mut indexes = (0..seat.listeners.len()).take_while(|_| !shared.has_failed());
        let chosen = indexes.find_map(|index| {
            let propagators = &shared.propagators;
            shared.note(propagators.decide(index, seat.thread, &seat.assignment, fallback))?
        });
        seat.assignment.literal(chosen?).ok()
    }

    pub fn is_unfinished(&self) -> bool {
        self.has_missed_turn || self.shared().has_failed()
    }
}

/// No callback runs here, since the caller may still be reading the state behind this thread's model.
impl Drop for UserSearch {
    fn drop(&mut self) {
        self.end_turn();
        self.presence.0.hand_in(std::mem::take(&mut self.seat));
    }
}
