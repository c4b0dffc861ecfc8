//! The interface: read sources, then ground parts of them into a program, in any number of steps.

mod atoms;
mod theory;

use std::path::Path;
use std::sync::Arc;

use founded_program::memory;
use founded_program::{Cancel, Origin, Predicate, Program, Signature, Symbol};
use founded_syntax::{Diagnostic, Source, Warning};
use rustc_hash::FxHashSet;

pub use atoms::split_atom;

use crate::Calls;
use crate::call::Call;
use crate::dependency::Schedule;
use crate::input::{SourceReader, Statements, source};
use crate::monitor::{Heartbeat, Monitor, Spectating, Spectator};
use crate::rule_list::RuleList;
use crate::world::World;
use crate::{Edit, Error, Progress, RuleProfile, Script};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// Facts and atoms that nothing derives leave the rules.
    #[default]
    Simplify,
    /// Facts are rules and stay in bodies, and a statement without variables is kept even if its
    /// body cannot hold. One with variables has the instances whose positive body can be derived.
    Verbatim,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub mode: Mode,
    pub cancel: Cancel,
    pub silenced: Vec<Warning>,
    pub edit: Option<Edit>,
}

/// A `#program` name, with values for its parameters.
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    pub name: &'a str,
    pub arguments: &'a [Symbol],
}

impl Part<'_> {
    pub const BASE: Self = Self {
        name: "base",
        arguments: &[],
    };
}

/// Every call must be given the same [`Program`]. After grounding has failed or been cancelled, the
/// program is incomplete and must not be solved.
#[derive(Debug)]
pub struct Grounder {
    mode: Mode,
    guards_memory: bool,
    input: Statements,
    monitor: Monitor,
    world: World,
    /// In verbatim mode, a simplifying run beside the real one finds the atoms that can be derived.
    shadow: Option<Box<(World, Program)>>,
}

impl Grounder {
    pub fn new(options: Options) -> Self {
        let (mut input, mut monitor) = (Statements::default(), Monitor::default());
        input.edit = options.edit;
        (monitor.cancel, monitor.silenced) = (options.cancel, options.silenced);
        Self {
            mode: options.mode,
            guards_memory: false,
            input,
            monitor,
            world: World::default(),
            shadow: None,
        }
    }

    /// For before the first call to ground. Facts read while simplifying have no origins.
    pub fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
    }

    /// Replaces the flag that stops grounding.
    pub fn set_cancel(&mut self, cancel: Cancel) {
        self.monitor.cancel = cancel;
    }

    /// Long joins run on so many threads.
    pub fn set_threads(&mut self, threads: usize) {
        self.monitor.threads = threads;
    }

    /// Leaves out the techniques that would make other rules than the first release did, or make them
    /// in another order. Proofs of version 1 name rules by those numbers.
    pub fn keep_first_numbering(&mut self) {
        self.monitor.keeps_numbering = true;
    }

    /// Grounding calls this many times a millisecond, on its caller's thread.
    pub fn set_heartbeat(&mut self, heartbeat: Option<Box<dyn FnMut() + Send>>) {
        self.monitor.heartbeat = heartbeat.map(Heartbeat);
    }

    /// It is called after each fixed amount of work, so a small grounding ends before the first call.
    /// Verbatim grounding calls it never, as that begins with another program.
    pub fn set_spectator(&mut self, spectator: Option<Spectator>) {
        let spectator = spectator.filter(|_| self.mode == Mode::Simplify);
        self.monitor.spectating = spectator.map(|spectator| Spectating {
            spectator,
            polls: 0,
        });
    }

    /// From now on a lack of memory while reading or grounding is an error, not an abort: see
    /// [`Error::is_out_of_memory`]. It needs an allocator that can refuse, and panics that unwind.
    pub fn guard_memory(&mut self) {
        self.guards_memory = true;
    }

    /// From now on, an objective is read as shown atoms `_criteria(priority, weight, tuple)`.
    pub fn rewrite_minimize(&mut self) {
        self.input.rewrites_minimize = true;
    }

    pub fn store_functions(&mut self, functions: Option<crate::StoredFunctions>) {
        self.world.functions = functions;
    }

    /// Empties the objective. A tuple that it had counts again if a later rule gives it.
    pub fn remove_costs(&mut self, program: &mut Program) {
        program.costs.clear();
        self.world.costs = Default::default();
    }

    /// Keeps the sources that are read from now on, includes too, for [`Self::take_sources`].
    pub fn keep_sources(&mut self) {
        self.input.sources.get_or_insert_default();
    }

    /// In the order of reading. `None` if they have not been kept.
    pub fn take_sources(&mut self) -> Option<Vec<Arc<Source>>> {
        self.input.sources.take()
    }

    /// Without this, a script is an error.
    pub fn accept_scripts(&mut self) {
        self.input.scripts.get_or_insert_default();
    }

    /// The scripts read since the last call.
    pub fn take_scripts(&mut self) -> Vec<Script> {
        self.input
            .scripts
            .as_mut()
            .map(std::mem::take)
            .unwrap_or_default()
    }

    fn read(
        &mut self,
        program: &mut Program,
        work: impl FnOnce(&mut SourceReader<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut reader = SourceReader {
            input: &mut self.input,
            program,
            monitor: &mut self.monitor,
            traces_facts: self.mode == Mode::Verbatim,
        };
        memory::guarded(self.guards_memory, || work(&mut reader))?
    }

    /// Takes `name=term`, which overrides a `#const` of that name.
    pub fn define(&mut self, program: &mut Program, definition: &str) -> Result<(), Error> {
        let source = source("<constant>", definition.to_owned())?;
        let parsed = founded_syntax::parse_definition(&source, &mut program.symbols)?;
        let span = source.span();
        self.input.definitions.add(parsed, &source.into(), span)
    }

    /// Reads a file and those that it includes.
    pub fn load(&mut self, program: &mut Program, path: &Path) -> Result<(), Error> {
        self.read(program, |reader| {
            let source = reader.open(path)?;
            reader.read_file(&path.to_string_lossy(), source)
        })
    }

    /// Like [`Self::load`], for a file that the caller has read.
    pub fn add_bytes(
        &mut self,
        program: &mut Program,
        name: &str,
        bytes: Vec<u8>,
    ) -> Result<(), Error> {
        self.read(program, |reader| {
            let source = reader
                .input
                .files
                .is_new(Path::new(name))
                .then(|| reader.decode(name, bytes));
            reader.read_file(name, source.transpose()?)
        })
    }

    /// Adds text as if it followed `#program part(parameters).`
    pub fn add(
        &mut self,
        program: &mut Program,
        part: &str,
        parameters: &[&str],
        text: &str,
    ) -> Result<(), Error> {
        let parameters = parameters
            .iter()
            .map(|name| program.symbols.name(name))
            .collect();
        let block = self.input.block(program.symbols.name(part), parameters);
        self.read(program, |reader| {
            memory::expect(text.len());
            reader.read(source("<block>", text.to_owned())?.into(), block)
        })
    }

    /// Adds a built source to the part in which the last source ended.
    pub fn add_built(&mut self, program: &mut Program, source: Arc<Source>) -> Result<(), Error> {
        self.read(program, |reader| reader.resume(source))
    }

    fn call<'a, 'f>(
        &'a mut self,
        program: &'a mut Program,
        calls: Option<&'a mut Calls<'f>>,
    ) -> (Call<'a, 'f>, &'a mut World) {
        let call = Call {
            input: &mut self.input,
            monitor: &mut self.monitor,
            program,
            calls,
            is_relative: false,
            shadow: &mut self.shadow,
        };
        (call, &mut self.world)
    }

    pub fn ground(&mut self, program: &mut Program, parts: &[Part<'_>]) -> Result<(), Error> {
        self.ground_calling(program, parts, None)
    }

    pub fn ground_calling(
        &mut self,
        program: &mut Program,
        parts: &[Part<'_>],
        calls: Option<&mut Calls<'_>>,
    ) -> Result<(), Error> {
        let (mode, is_guarded) = (self.mode, self.guards_memory);
        let (mut call, world) = self.call(program, calls);
        memory::guarded(is_guarded, || call.ground(world, parts, mode))??;
        program
            .predicates
            .iter_mut()
            .for_each(Predicate::keep_shown_rows);
        Ok(())
    }

    /// Grounds the base part verbatim, with only the instances whose body holds in the
    /// candidate, a list of atoms with a name for messages. An assignment takes the one value that
    /// its aggregate has there, so this always ends. The candidate's atoms become the program's
    /// first, and their number is returned.
    pub fn ground_relative(
        &mut self,
        program: &mut Program,
        name: &str,
        candidate: String,
    ) -> Result<usize, Error> {
        let (candidate, is_guarded) = (source(name, candidate)?, self.guards_memory);
        let (mut call, world) = self.call(program, None);
        memory::guarded(is_guarded, || call.ground_relative(world, &candidate))?
    }

    /// The rules of the base part, to be looked at rather than run.
    fn base_rules(&mut self, program: &mut Program) -> Result<RuleList, Error> {
        let (mut call, world) = self.call(program, None);
        let parts = call.resolve(world, &[Part::BASE])?;
        let rules = call.rewrite(world, &parts, Mode::Verbatim);
        world.store.drop_hidden();
        rules
    }

    /// An `#external` of the base part that may be true or free, and that only the whole grounding
    /// can tell to be one. [`Self::ground_relative`] would misjudge it.
    pub fn contingent_external(&mut self, program: &mut Program) -> Result<Option<Origin>, Error> {
        if !self.input.has_external_values {
            return Ok(None);
        }
        let rules = Vec::from_iter(self.base_rules(program)?.take_all());
        Ok(crate::externals::contingent(&rules, &program.symbols))
    }

    /// The recursive statements of the base part that may build ever larger terms.
    pub fn growing_rules(&mut self, program: &mut Program) -> Result<Vec<Origin>, Error> {
        let mut rules = self.base_rules(program)?;
        Schedule::new(&mut rules, &program.symbols);
        let growing = rules
            .take_all()
            .filter(|rule| crate::growth::may_grow(rule, &program.symbols));
        let mut origins: Vec<Origin> = growing.map(|rule| rule.written.origin).collect();
        origins.sort_unstable();
        origins.dedup();
        Ok(origins)
    }

    /// Call this on solving. Atoms that have rules by then may not get more.
    pub fn end_step(&mut self, program: &Program) {
        self.world.flags.end_step(program);
    }

    /// The value of a `#const` or of a definition, if it has one.
    pub fn constant(&mut self, program: &mut Program, name: &str) -> Option<Symbol> {
        let values = self
            .input
            .definitions
            .values(&mut program.symbols, None, &mut self.monitor);
        *values.ok()?.get(&program.symbols.name(name))?
    }

    /// Whether a source has `#include <incmode>`. The caller then drives the steps.
    pub fn is_incremental(&self) -> bool {
        self.input.is_incremental
    }

    /// For a file that the grounder has not read itself.
    pub fn warn_of_windows_1252(&mut self, file: &str) {
        self.monitor.warn_of_windows_1252(file);
    }

    pub fn has_variables(&self) -> bool {
        self.input.has_variables
    }

    pub fn has_show_directives(&self) -> bool {
        self.input.shown.is_some() || self.shows_terms()
    }

    pub fn shows_terms(&self) -> bool {
        self.input.shows_terms
    }

    /// The predicates that have facts or rules and are not shown. The program gains only terms.
    pub fn hidden_predicates(
        &mut self,
        program: &mut Program,
    ) -> Result<FxHashSet<Signature>, Error> {
        let mut defined = self.input.defined.clone();
        let mut blocks = self.input.blocks.iter();
        if blocks.any(|block| block.checked < block.rules.len()) {
            let (mut call, world) = self.call(program, None);
            defined.extend(call.unchecked_heads(world)?);
        }
        Ok(&defined - self.input.shown.as_ref().unwrap_or(&defined))
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.monitor.warnings)
    }

    /// The work done for each statement so far, in the order of their origins.
    pub fn profile(&self) -> Vec<RuleProfile> {
        self.monitor.profile()
    }

    pub fn progress(&self) -> Progress {
        self.monitor.progress.clone()
    }

    /// Frees the indexes for joins. Later steps build again those that they need.
    pub fn release_indexes(&mut self) {
        self.world.store.drop_indexes();
    }

    /// Frees the indexes and most statements without variables. Nothing may be ground after this.
    pub fn finish(&mut self) {
        self.release_indexes();
        for block in &mut self.input.blocks {
            if block.checked == block.rules.len() {
                block.rules.retain(|rule| rule.tree.is_some());
                block.rules.shrink_to_fit();
                block.checked = block.rules.len();
            }
        }
    }
}
