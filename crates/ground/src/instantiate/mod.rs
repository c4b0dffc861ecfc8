//! Runs joins and writes their instances into the ground program.
//!
//! The state is in four parts, and a function that needs only some of them takes those. Only the
//! functions that run a join, or that a join calls for each match, take the whole [`Instantiator`].

mod aggregate;
mod backlog;
mod complement;
mod conditional;
mod detour;
mod directive;
mod factor;
mod facts;
mod fixpoint;
mod flat;
mod formula;
mod head;
mod instance;
mod join;
mod limits;
mod parallel;
mod projection;
mod query;
mod spectating;
mod stage;
mod tables;
mod theory;

use std::ops::Range;

use founded_program::memory;
use founded_program::{Atom, Program, RowState, Symbol};

use instance::{CurrentInstance, Next};
use tables::Tables;
use theory::NewTheoryAtoms;

use crate::error::out_of_memory;
use crate::input::Written;
use crate::meter::Meter;
use crate::monitor::Monitor;
use crate::plan::{Pattern, Planner};
use crate::store::RelationId;
use crate::term::{Operation, Term};
use crate::tuples::Tuples;
use crate::world::World;
use crate::writer::RuleWriter;
use crate::{Calls, Error, Mode};

/// Buffers for the disjunction at hand, kept to save allocations.
#[derive(Default)]
struct Scratch {
    head: Vec<Atom>,
    disjuncts: Tuples,
}

pub(crate) struct Instantiator<'a, 'f> {
    instance: CurrentInstance,
    tables: Tables,
    writer: RuleWriter<'a>,
    meter: Meter<'a>,
    calls: Option<&'a mut Calls<'f>>,
    scratch: Scratch,
    theory: NewTheoryAtoms,
    /// The instances of a recursive aggregate that have just gained an element.
    touched: Vec<u32>,
    /// How many elements with open conditions aggregates have collected.
    open_elements: u64,
}

impl<'a, 'f> Instantiator<'a, 'f> {
    /// Takes the program's rows until [`Self::complete`].
    pub fn open(
        program: &'a mut Program,
        world: World,
        monitor: &'a mut Monitor,
        calls: Option<&'a mut Calls<'f>>,
        mode: Mode,
    ) -> Self {
        Self {
            instance: CurrentInstance::default(),
            meter: Meter::new(monitor, world.instances),
            tables: Tables::open(world, program),
            writer: RuleWriter::new(program, mode),
            calls,
            scratch: Scratch::default(),
            theory: NewTheoryAtoms::default(),
            touched: Vec::new(),
            open_elements: 0,
        }
    }

    /// Does the work of one call, and gives the world back, also after an error.
    pub fn complete(mut self, work: impl FnOnce(&mut Self)) -> (World, Result<(), Error>) {
        self.catch_lack_of_memory(|this| {
            work(this);
            this.finish();
        });
        self.writer.program.set_origin(None);
        let mut world = self.tables.close(self.writer.program);
        world.instances = self.meter.instances;
        (world, self.meter.into_result())
    }

    fn catch_lack_of_memory(&mut self, work: impl FnOnce(&mut Self)) {
        if let Err(cause) = memory::catch(|| work(self)) {
            // An index may have been left half extended.
            self.tables.world.store.drop_indexes();
            self.meter.publish();
            self.meter.fail(None, out_of_memory(cause));
        }
    }

    /// Writes what has waited for all rules of the call.
    fn finish(&mut self) {
        if self.poll() {
            self.enter(None);
            self.tables.settle_pending(&mut self.writer);
            let rules = &mut self.writer.program.rules;
            complement::exclude_complements(&mut self.tables.world.store, rules);
            self.report_directives();
            std::mem::take(&mut self.theory).add_to(self.writer.program);
            self.poll();
        }
    }

    /// What follows comes from this statement.
    fn enter(&mut self, written: Option<&Written>) {
        self.meter.written = written.cloned();
        let origin = written.map(|written| written.origin);
        self.writer.program.set_origin(origin);
    }

    fn planner(&mut self, variables: usize) -> Planner<'_> {
        if self.instance.values.len() < variables {
            self.instance.values.resize(variables, Symbol::INFIMUM);
        }
        Planner {
            store: &mut self.tables.world.store,
            symbols: &self.writer.program.symbols,
            variables,
            keeps_atoms: self.writer.is_kept,
            is_verbatim: self.writer.is_verbatim,
            keeps_numbering: self.meter.monitor.keeps_numbering,
        }
    }

    /// Counts a step of work. False if grounding must stop.
    #[inline(always)]
    fn tick(&mut self) -> bool {
        self.meter.spend() || self.poll()
    }

    #[cold]
    fn poll(&mut self) -> bool {
        if self.meter.poll()
            && let Some((limit, what)) = limits::reached(&self.writer, self.tables.rows)
        {
            self.meter.exceed(limit, what);
        }
        self.show_to_spectator();
        !self.meter.has_failed()
    }
}

/// The methods of [`CurrentInstance`], with the program's terms.
impl Instantiator<'_, '_> {
    #[inline(always)]
    fn evaluate(&mut self, term: &Term) -> Option<Symbol> {
        let symbols = &mut self.writer.program.symbols;
        self.instance.evaluate(term, symbols, &mut self.meter)
    }

    #[inline(always)]
    fn set_arguments(&mut self, terms: &[Term]) -> bool {
        let symbols = &mut self.writer.program.symbols;
        self.instance.set_arguments(terms, symbols, &mut self.meter)
    }

    #[inline(always)]
    fn interval(&mut self, interval: &Operation) -> Option<Range<i128>> {
        let symbols = &mut self.writer.program.symbols;
        self.instance.interval(interval, symbols, &mut self.meter)
    }

    #[inline(always)]
    fn matches(&mut self, pattern: &Pattern, value: Symbol) -> bool {
        let symbols = &mut self.writer.program.symbols;
        self.instance
            .matches(pattern, value, symbols, &mut self.meter)
    }
}

/// The methods of [`Tables`], for the atom at hand.
impl Instantiator<'_, '_> {
    #[inline(always)]
    fn state(&self, id: RelationId) -> Option<RowState> {
        self.tables.state(id, &self.instance.arguments)
    }

    #[inline(always)]
    fn open_row(&mut self, id: RelationId) -> Option<(Atom, bool)> {
        let arguments = &self.instance.arguments;
        self.tables.open_row(id, arguments, &mut self.writer)
    }

    #[inline(always)]
    fn reference(&mut self, id: RelationId) -> Option<Atom> {
        let arguments = &self.instance.arguments;
        self.tables.reference(id, arguments, &mut self.writer)
    }

    #[inline(always)]
    fn derive(&mut self, id: RelationId) -> Option<Atom> {
        let arguments = &self.instance.arguments;
        self.tables
            .derive(id, arguments, &mut self.writer, &mut self.meter)
    }

    #[inline(always)]
    fn derive_fact(&mut self, id: RelationId) {
        let arguments = &self.instance.arguments;
        self.tables
            .derive_fact(id, arguments, &mut self.writer, &mut self.meter);
    }

    #[inline(always)]
    fn queue_fact(&mut self, id: RelationId) {
        let arguments = &self.instance.arguments;
        self.tables
            .queue_fact(id, arguments, &mut self.writer, &mut self.meter);
    }

    #[inline(always)]
    fn flush_facts(&mut self, id: RelationId) {
        self.tables
            .flush_facts(id, &mut self.writer, &mut self.meter);
    }
}
