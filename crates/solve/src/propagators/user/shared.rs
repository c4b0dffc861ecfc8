//! What the threads of one query share.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use founded_cdcl::Literal;
use founded_program::Cancel;

use super::listener::Listener;
use super::{Failed, Modes, UserAssignment, UserLiteral, UserPropagators};

/// One thread's part of the state during a query.
#[derive(Default)]
pub(super) struct Seat {
    pub thread: usize,
    pub assignment: UserAssignment,
    /// By propagator.
    pub listeners: Vec<Listener>,
    /// The clauses that must outlast the query.
    pub locked: Vec<Box<[UserLiteral]>>,
    /// The variables that must not.
    pub volatile: Vec<Literal>,
}

#[derive(Default)]
struct Board {
    /// The [`Presence`]s.
    present: usize,
    returned: Vec<Seat>,
    is_turn_taken: bool,
}

pub(super) struct Shared {
    pub propagators: Arc<dyn UserPropagators>,
    pub modes: Vec<Modes>,
    /// The assumption on which the clauses for this query alone depend.
    pub guard: Literal,
    /// So many numbers were given before the query. Later ones are a thread's own, and end with it.
    pub lasting: usize,
    /// What the further threads start from, by thread less 1.
    pub listeners: Vec<Vec<Listener>>,
    cancel: Cancel,
    has_failed: AtomicBool,
    board: Mutex<Board>,
    board_changed: Condvar,
}

impl Shared {
    pub fn new(
        propagators: Arc<dyn UserPropagators>,
        modes: Vec<Modes>,
        (guard, lasting): (Literal, usize),
        listeners: Vec<Vec<Listener>>,
        cancel: Cancel,
    ) -> Self {
        Self {
            propagators,
            modes,
            guard,
            lasting,
            listeners,
            // An initialisation that has failed has raised it.
            has_failed: AtomicBool::new(cancel.is_raised()),
            cancel,
            board: Mutex::default(),
            board_changed: Condvar::new(),
        }
    }

    fn board(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn note<T>(&self, result: Result<T, Failed>) -> Option<T> {
        if result.is_err() {
            self.has_failed.store(true, Ordering::Relaxed);
            self.cancel.raise();
        }
        result.ok()
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed.load(Ordering::Relaxed)
    }

    /// Undoes the seat's levels that start beyond the `unchanged` part of the trail.
    pub fn undo(&self, seat: &mut Seat, unchanged: usize) {
        let (thread, assignment) = (seat.thread, &mut seat.assignment);
        while assignment.empty_level(unchanged) {
            for (index, listener) in seat.listeners.iter_mut().enumerate() {
                listener.undo(assignment, |changes| {
                    self.note(self.propagators.undo(index, thread, assignment, changes));
                });
            }
            assignment.close_level();
        }
    }

    /// Takes the turn to check a total assignment, if it comes within `patience`.
    pub fn take_turn(&self, patience: Duration) -> bool {
        let changed = &self.board_changed;
        let waited = changed.wait_timeout_while(self.board(), patience, |now| now.is_turn_taken);
        let (mut board, _) = waited.unwrap_or_else(PoisonError::into_inner);
        !std::mem::replace(&mut board.is_turn_taken, true)
    }

    pub fn end_turn(&self) {
        let mut board = self.board();
        board.is_turn_taken = false;
        if board.present > 1 {
            self.board_changed.notify_all();
        }
    }

    pub fn hand_in(&self, seat: Seat) {
        self.board().returned.push(seat);
    }

    /// Waits until no thread can call the propagators any more. The seats are in the threads' order.
    pub fn collect_seats(&self) -> Vec<Seat> {
        let changed = &self.board_changed;
        let waited = changed.wait_while(self.board(), |board| board.present > 0);
        let mut board = waited.unwrap_or_else(PoisonError::into_inner);
        board.returned.sort_by_key(|seat| seat.thread);
        std::mem::take(&mut board.returned)
    }
}

/// The query cannot end while one of these lives.
pub(crate) struct Presence(pub(super) Arc<Shared>);

impl Presence {
    pub(super) fn new(shared: &Arc<Shared>) -> Self {
        shared.board().present += 1;
        Self(Arc::clone(shared))
    }

    /// Runs the work of a further thread.
    pub fn run_thread(self, work: impl FnOnce() + Send) {
        self.0.propagators.run_thread(Box::new(work));
    }
}

impl Drop for Presence {
    fn drop(&mut self) {
        self.0.board().present -= 1;
        self.0.board_changed.notify_all();
    }
}
