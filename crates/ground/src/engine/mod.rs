//! Runs joins and writes their instances into the ground program.
//!
//! Errors do not unwind. They are noted in `failure`, which ends every loop at its next poll.

mod atoms;
mod backlog;
mod define;
mod directive;
mod evaluate;
mod factor;
mod facts;
mod fixpoint;
mod formula;
mod founded;
mod head;
mod join;
mod limits;
mod parallel;
mod query;
mod stage;

use std::sync::Arc;

use founded_program::{Atom, Literal, Program, Symbol, Symbols};
use founded_syntax::{Diagnostic, Span, Warning};

pub(crate) use join::Next;

use crate::arithmetic::Fault;
use crate::input::Written;
pub(crate) use crate::marker::{end, unknown};
use crate::monitor::Monitor;
use crate::plan::Planner;
use crate::store::RelationId;
use crate::tuples::Tuples;
use crate::world::World;
use crate::{Calls, Error, Mode};

/// Steps of work between two polls.
const FUEL: u32 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    /// Rules are written as their instances are found.
    Direct,
    /// Heads are derived, but no rules are written: an aggregate still lacks elements.
    Discovery,
    /// Every atom of the stratum is known.
    Final,
}

pub(crate) struct Engine<'a, 'f> {
    pub program: &'a mut Program,
    pub world: World,
    monitor: &'a mut Monitor,
    calls: Option<&'a mut Calls<'f>>,
    pub is_verbatim: bool,
    pub phase: Phase,
    /// Whether the current rule's head may lie on a cycle.
    is_cyclic: bool,
    /// Whether the current rule stays even if its body cannot hold.
    pub is_kept: bool,
    written: Option<Arc<Written>>,
    /// The values of the current rule's variables.
    pub values: Vec<Symbol>,
    /// The ground literals of the instance so far.
    pub body: Vec<Literal>,
    /// The arguments of the atom at hand, which calls of atoms read.
    pub arguments: Vec<Symbol>,
    head: Vec<Atom>,
    pub disjuncts: Tuples,
    /// The arguments of facts that wait to be inserted together.
    batch: Vec<Symbol>,
    choices: head::Choices,
    definitions: define::Definitions,
    touched: Vec<u32>,
    with_pending: Vec<RelationId>,
    /// In verbatim mode, what simplification would have known about each atom.
    known: Vec<Option<bool>>,
    founded: founded::Founded,
    /// How many elements with open conditions aggregates have collected.
    pub open_elements: u64,
    rows: u64,
    fuel: u32,
    /// The steps of work up to the last poll.
    spent: u64,
    failure: Option<Error>,
}

impl<'a, 'f> Engine<'a, 'f> {
    /// Takes the program's rows until [`Self::close`].
    pub fn open(
        program: &'a mut Program,
        mut world: World,
        monitor: &'a mut Monitor,
        calls: Option<&'a mut Calls<'f>>,
        mode: Mode,
    ) -> Self {
        world.forget_false_atoms(program);
        let rows = program
            .predicates
            .iter()
            .map(|predicate| u64::from(predicate.rows()))
            .sum();
        world.store.exchange_rows(program);
        Self {
            program,
            world,
            monitor,
            calls,
            is_verbatim: mode == Mode::Verbatim,
            phase: Phase::Direct,
            is_cyclic: false,
            is_kept: false,
            written: None,
            values: Vec::new(),
            body: Vec::new(),
            arguments: Vec::new(),
            head: Vec::new(),
            disjuncts: Tuples::default(),
            batch: Vec::new(),
            choices: head::Choices::default(),
            definitions: define::Definitions::default(),
            touched: Vec::new(),
            with_pending: Vec::new(),
            known: Vec::new(),
            founded: founded::Founded::default(),
            open_elements: 0,
            rows,
            fuel: FUEL,
            spent: 0,
            failure: None,
        }
    }

    pub fn close(mut self) -> (World, Result<(), Error>) {
        if self.poll() {
            self.enter(None);
            self.settle_pending();
            self.exclude_complements();
            self.report_directives();
            self.poll();
        }
        self.program.set_origin(None);
        self.world.store.exchange_rows(self.program);
        self.world.store.drop_hidden();
        (self.world, self.failure.map_or(Ok(()), Err))
    }

    /// What follows comes from this statement.
    fn enter(&mut self, written: Option<&Arc<Written>>) {
        self.written = written.cloned();
        self.program
            .set_origin(written.map(|written| written.origin));
    }

    pub fn planner(&mut self, variables: usize) -> Planner<'_> {
        if self.values.len() < variables {
            self.values.resize(variables, Symbol::INFIMUM);
        }
        Planner {
            store: &mut self.world.store,
            symbols: &self.program.symbols,
            variables,
            keeps_atoms: self.is_kept,
            is_verbatim: self.is_verbatim,
        }
    }

    /// Counts a step of work. False if grounding must stop.
    #[inline(always)]
    pub fn tick(&mut self) -> bool {
        if self.fuel > 0 {
            self.fuel -= 1;
            return true;
        }
        self.spent += 1;
        self.poll()
    }

    pub fn steps(&self) -> u64 {
        self.spent + u64::from(FUEL - self.fuel)
    }

    #[cold]
    pub fn poll(&mut self) -> bool {
        if self.failure.is_some() {
            return false;
        }
        self.monitor
            .progress
            .publish(self.written.as_ref(), self.world.instances);
        if let Some(heartbeat) = &mut self.monitor.heartbeat {
            heartbeat.0();
        }
        if self.monitor.cancel.is_raised() {
            self.stop(Error::Cancelled);
        } else if let Some((limit, what)) = self.reached_limit() {
            self.exceed(limit, what);
        } else {
            (self.spent, self.fuel) = (self.steps(), FUEL);
        }
        self.failure.is_none()
    }

    fn stop(&mut self, error: Error) {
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

    /// Warns that an instance is dropped.
    #[cold]
    pub fn warn(&mut self, span: Option<Span>, message: impl FnOnce(&Symbols) -> Diagnostic) {
        if let Some(written) = &self.written {
            let (span, symbols) = (span.unwrap_or(written.span), &self.program.symbols);
            self.monitor
                .warn(Warning::OperationUndefined, &written.source, span, || {
                    message(symbols)
                });
        }
    }

    /// Warns that something is ignored, because `value` is not as it should be.
    #[cold]
    pub fn ignore(&mut self, span: Option<Span>, what: &str, value: Symbol, expected: &str) {
        self.warn(span, |symbols| {
            let message = format!(
                "{what} ignored: `{:.60}` is not {expected}",
                symbols.to_text(value)
            );
            Diagnostic::warning(Warning::OperationUndefined, message)
        });
    }

    #[cold]
    pub fn report(&mut self, span: Span, fault: Fault) {
        match fault {
            Fault::Overflow => self.fail(Some(span), fault.explain(&self.program.symbols)),
            _ => self.warn(Some(span), |symbols| fault.explain(symbols)),
        }
    }
}
