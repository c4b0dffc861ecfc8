//! Counts the work of a grounding, and takes its warnings and the error that ends it.
//!
//! An error is noted in `failure`, which ends every loop at its next poll. Only a lack of memory
//! unwinds.

use founded_program::memory;
use founded_program::{Symbol, Symbols};
use founded_syntax::{Diagnostic, Span, Warning};

use crate::Error;
use crate::arithmetic::Fault;
use crate::input::Written;
use crate::monitor::Monitor;

/// Steps of work between two polls.
const FUEL: u32 = 4096;
/// An allowance for the small allocations between two polls that nothing else announces.
const UNCOUNTED_BYTES: usize = 32 << 10;

pub(crate) struct Meter<'a> {
    pub monitor: &'a mut Monitor,
    /// The statement being ground, which messages point to.
    pub written: Option<Written>,
    /// The instances of all rules so far.
    pub instances: u64,
    fuel: u32,
    /// The steps of work up to the last poll.
    spent: u64,
    failure: Option<Error>,
}

impl<'a> Meter<'a> {
    pub fn new(monitor: &'a mut Monitor, instances: u64) -> Self {
        Self {
            monitor,
            written: None,
            instances,
            fuel: FUEL,
            spent: 0,
            failure: None,
        }
    }

    /// Counts a step of work. False if a poll is due.
    #[inline(always)]
    pub fn spend(&mut self) -> bool {
        if self.fuel > 0 {
            self.fuel -= 1;
            return true;
        }
        self.spent += 1;
        false
    }

    pub fn steps(&self) -> u64 {
        self.spent + u64::from(FUEL - self.fuel)
    }

    /// Tells the caller of the progress, and reads the cancel flag. False if grounding must stop.
    #[cold]
    pub fn poll(&mut self) -> bool {
        if self.has_failed() {
            return false;
        }
        memory::expect(UNCOUNTED_BYTES);
        self.publish();
        let monitor = &mut *self.monitor;
        if let Some(heartbeat) = &mut monitor.heartbeat {
            heartbeat.0();
        }
        if monitor.cancel.is_raised() {
            self.stop(Error::Cancelled);
            return false;
        }
        (self.spent, self.fuel) = (self.steps(), FUEL);
        true
    }

    pub fn publish(&self) {
        let progress = &self.monitor.progress;
        progress.publish(self.written.as_ref(), self.instances);
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn into_result(self) -> Result<(), Error> {
        self.failure.map_or(Ok(()), Err)
    }

    pub fn stop(&mut self, error: Error) {
        self.failure.get_or_insert(error);
        self.fuel = 0;
    }

    /// Stops with an error in the current statement, at all of it if there is no span.
    #[cold]
    pub fn fail(&mut self, span: Option<Span>, error: Diagnostic) {
        if self.failure.is_none() {
            self.stop(Error::from(match &self.written {
                Some(written) => error.at(&written.source, span.unwrap_or(written.span)),
                None => error,
            }));
        }
    }

    pub fn exceed(&mut self, limit: u64, what: &str) {
        let error = Diagnostic::error(format!("the program has more than {limit} {what}"));
        self.fail(None, error);
    }

    #[cold]
    pub fn overflow(&mut self, symbols: &Symbols) {
        self.fail(None, Fault::Overflow.explain(symbols));
    }

    /// Warns that an instance is dropped.
    #[cold]
    pub fn warn(&mut self, span: Option<Span>, message: impl FnOnce() -> Diagnostic) {
        if let Some(written) = &self.written {
            let span = span.unwrap_or(written.span);
            self.monitor
                .warn(Warning::OperationUndefined, &written.source, span, message);
        }
    }

    /// Warns that something is ignored, because `value` is not as it should be.
    #[cold]
    pub fn ignore(
        &mut self,
        span: Option<Span>,
        what: &str,
        value: Symbol,
        expected: &str,
        symbols: &Symbols,
    ) {
        self.warn(span, || {
            let value = symbols.to_text(value);
            let message = format!("{what} ignored: `{value:.60}` is not {expected}");
            Diagnostic::warning(Warning::OperationUndefined, message)
        });
    }

    #[cold]
    pub fn report(&mut self, span: Span, fault: Fault, symbols: &Symbols) {
        match fault {
            Fault::Overflow => self.fail(Some(span), fault.explain(symbols)),
            _ => self.warn(Some(span), || fault.explain(symbols)),
        }
    }
}
