//! Counts of the search's work, summed over threads and over fresh starts.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long a reader waits for threads that have been sent home to book their last work.
const PATIENCE: Duration = Duration::from_millis(100);

/// The sizes describe the problem as it is now. The other numbers count the work of all threads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub choices: u64,
    pub conflicts: u64,
    pub restarts: u64,
    pub variables: u64,
    pub constraints: u64,
    pub tight: bool,
    /// Components of the positive dependency graph that have a cycle.
    pub components: u64,
    pub head_cycle_components: u64,
    pub loop_formulas: u64,
    /// Checks of a component with a head cycle.
    pub stability_checks: u64,
    /// Those that needed a SAT call.
    pub sat_checks: u64,
}

/// The part of [`Statistics`] that only grows.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub choices: u64,
    pub conflicts: u64,
    pub restarts: u64,
    pub loop_formulas: u64,
    pub stability_checks: u64,
    pub sat_checks: u64,
}

impl Counts {
    /// Adds what was done between two readings of one engine.
    fn add(&mut self, before: Self, after: Self) {
        self.choices += after.choices - before.choices;
        self.conflicts += after.conflicts - before.conflicts;
        self.restarts += after.restarts - before.restarts;
        self.loop_formulas += after.loop_formulas - before.loop_formulas;
        self.stability_checks += after.stability_checks - before.stability_checks;
        self.sat_checks += after.sat_checks - before.sat_checks;
    }
}

#[derive(Default)]
struct Books {
    total: Counts,
    last_query: Counts,
    /// Numbers the queries, so that a late thread's work does not count for the next one.
    query: u64,
    /// The threads that may still book work.
    helpers: usize,
}

#[derive(Default)]
struct Ledger {
    books: Mutex<Books>,
    helper_left: Condvar,
}

impl Ledger {
    fn lock(&self) -> MutexGuard<'_, Books> {
        self.books.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One engine's access to the counts of its solver.
#[derive(Default)]
pub(crate) struct Meter {
    ledger: Arc<Ledger>,
    /// The engine's counts when it last booked.
    booked: Counts,
    /// The query that the engine works on.
    query: Option<u64>,
}

/// While it lives, a helper may have work to book.
pub(crate) struct Presence(Arc<Ledger>);

impl Drop for Presence {
    fn drop(&mut self) {
        self.0.lock().helpers -= 1;
        self.0.helper_left.notify_all();
    }
}

impl Meter {
    /// A meter on the same books, for an engine that begins with these counts.
    pub fn starting_at(&self, counts: Counts) -> Self {
        Self {
            ledger: Arc::clone(&self.ledger),
            booked: counts,
            query: self.query,
        }
    }

    pub fn presence(&self) -> Presence {
        self.ledger.lock().helpers += 1;
        Presence(Arc::clone(&self.ledger))
    }

    /// Earlier work must have been booked, here and in [`Self::end_query`].
    pub fn begin_query(&mut self) {
        let mut books = self.ledger.lock();
        (books.query, books.last_query) = (books.query + 1, Counts::default());
        self.query = Some(books.query);
    }

    pub fn end_query(&mut self) {
        self.query = None;
    }

    pub fn book(&mut self, counts: Counts) {
        let before = std::mem::replace(&mut self.booked, counts);
        let mut books = self.ledger.lock();
        books.total.add(before, counts);
        if self.query == Some(books.query) {
            books.last_query.add(before, counts);
        }
    }

    pub fn wait_for_helpers(&self) {
        let books = self.ledger.lock();
        // Without threads there may be no clock either, as in a browser.
        if books.helpers > 0 {
            let left = &self.ledger.helper_left;
            drop(left.wait_timeout_while(books, PATIENCE, |books| books.helpers > 0));
        }
    }

    /// `counts` are the engine's own, which may not be booked yet.
    pub fn total(&self, counts: Counts) -> Counts {
        let mut total = self.ledger.lock().total;
        total.add(self.booked, counts);
        total
    }

    pub fn last_query(&self, counts: Counts) -> Counts {
        let mut last = self.ledger.lock().last_query;
        if self.query.is_some() {
            last.add(self.booked, counts);
        }
        last
    }
}
