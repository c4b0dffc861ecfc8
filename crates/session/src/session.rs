//! A program that grows by loading and grounding. Its solve calls are in `call`.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use founded_ground::{CallScope, Diagnostic, Mode, Options, Progress, RuleProfile, Script};
use founded_program::format::AspifWriter;
use founded_program::{
    Atom, AtomName, Body, Cancel, ExternalValue, HeadKind, Program, RowState, Symbol,
};
use founded_solve::AnswerSetSolver;
use founded_syntax::Source;

use crate::history::Action;
use crate::input::Input;
use crate::mixing::Mixing;
use crate::numbering::{Meaning, Numbering};
use crate::observation::Observed;
use crate::statistics::Ledger;
use crate::step_files::StepFile;
use crate::symbol::{Exporter, import};
use crate::{
    Atoms, Error, Event, History, LaterFunctions, Listener, Loader, Settings, SymbolValue,
    name_text,
};

/// Gives the values of `@name(arguments)`, `None` if there is no such function, or the reason why
/// it failed. It may read the atoms that have been derived so far.
pub type Functions<'f> = dyn FnMut(&mut Atoms<'_>, &str, Vec<SymbolValue>) -> Result<Option<Vec<SymbolValue>>, String>
    + 'f;

/// A program, its ground form and what the solver has learnt about it. Sessions share nothing.
pub struct Session {
    pub(crate) loader: Loader,
    pub(crate) settings: Settings,
    pub(crate) history: History,
    pub(crate) numbering: Numbering,
    pub(crate) exporter: Exporter,
    /// Absent before the first solve call, and while a call has it.
    pub(crate) solver: Option<Box<AnswerSetSolver>>,
    pub(crate) is_searching: bool,
    pub(crate) has_propagators: bool,
    pub(crate) branches_on_atoms: bool,
    pub(crate) ledger: Ledger,
    /// How many theory atoms the solve calls that have ended have had.
    pub(crate) solved_theory_atoms: usize,
    /// Absent until the program is first observed.
    pub(crate) observed: Option<Observed>,
    pub(crate) step_files: Vec<StepFile>,
    pub(crate) is_solver_replaced: bool,
    /// A grounding ended midway, so rules are missing.
    is_broken: bool,
}

impl Session {
    /// Raising `cancel` stops the work. The session never lowers it.
    pub fn new(settings: Settings, cancel: Cancel) -> Result<Self, Error> {
        settings.check()?;
        // Facts in bodies change no answer, so only a program that is written out keeps them.
        let is_verbatim = settings.only_grounds && settings.preserved_facts.in_bodies;
        let mut loader = Loader::new(Options {
            mode: if is_verbatim {
                Mode::Verbatim
            } else {
                Mode::Simplify
            },
            cancel,
            silenced: settings.silenced.clone(),
            ..Options::default()
        });
        loader.grounder.set_threads(settings.threads);
        (loader.grounder).shift_constraints(settings.integers.shifts_constraints);
        if settings.proof.is_some() {
            loader.grounder.keep_sources();
        }
        if settings.rewrites_minimize {
            loader.grounder.rewrite_minimize();
        }
        let mut session = Self {
            loader,
            history: History::default(),
            numbering: Numbering::default(),
            exporter: Exporter::default(),
            solver: None,
            is_searching: false,
            has_propagators: false,
            branches_on_atoms: false,
            ledger: Ledger::default(),
            solved_theory_atoms: 0,
            observed: None,
            step_files: Vec::new(),
            is_solver_replaced: false,
            is_broken: false,
            settings,
        };
        for constant in session.settings.constants.clone() {
            session.define(constant)?;
        }
        Ok(session)
    }

    /// Without a listener, warnings wait for [`Self::take_warnings`].
    pub fn listen(&mut self, listener: Listener) {
        self.loader.listener = Some(listener);
    }

    /// Makes warnings wait for [`Self::take_warnings`], even with a listener.
    pub fn keep_warnings(&mut self) {
        self.loader.keeps_warnings = true;
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        self.loader.grounder.take_warnings()
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings for the work from now on. If that fails, they stay as they were.
    pub fn configure(
        &mut self,
        change: impl FnOnce(&mut Settings) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut settings = self.settings.clone();
        change(&mut settings)?;
        settings.check()?;
        self.loader.grounder.set_threads(settings.threads);
        (self.loader.grounder).shift_constraints(settings.integers.shifts_constraints);
        self.settings = settings;
        Ok(())
    }

    pub fn cancel(&self) -> &Cancel {
        &self.loader.cancel
    }

    pub fn program(&self) -> &Program {
        &self.loader.program
    }

    pub fn progress(&self) -> Progress {
        self.loader.grounder.progress()
    }

    pub fn profile(&self) -> Vec<RuleProfile> {
        self.loader.grounder.profile()
    }

    /// For analyses and explanations, which ground the program again.
    pub fn history(&self) -> Result<&History, Error> {
        self.refuse_propagators("an explanation or analysis")?;
        self.require_whole().map(|()| &self.history)
    }

    /// Makes a lack of memory in grounding an error, where the allocator would end the process.
    pub fn guard_memory(&mut self) {
        self.loader.grounder.guard_memory();
    }

    /// Grounding calls this many times a millisecond, on its caller's thread.
    pub fn set_heartbeat(&mut self, heartbeat: Option<Box<dyn FnMut() + Send>>) {
        self.loader.grounder.set_heartbeat(heartbeat);
    }

    /// Without this, a ground file must be the only input.
    pub fn accept_mixed_input(&mut self) {
        if self.loader.mixing == Mixing::Refused {
            self.loader.mixing = Mixing::OnDemand;
        }
    }

    /// Analyses call these for the `@` terms that the session's own grounding did not reach.
    pub fn set_later_functions(&mut self, functions: Option<Arc<LaterFunctions>>) {
        self.history.recall.later = functions;
    }

    /// Whether the program is known to have no answer set, whatever is assumed or added.
    pub fn is_conflicting(&self) -> bool {
        let rules = &self.loader.program.rules;
        let mut rules = (0..rules.len()).map(|index| rules.get(index));
        self.solver
            .as_ref()
            .is_some_and(|solver| solver.is_refuted())
            || rules.any(|rule| {
                rule.kind == HeadKind::Disjunction
                    && rule.head.is_empty()
                    && matches!(rule.body, Body::Conjunction([]))
            })
    }

    /// Without this, a script is an error.
    pub fn accept_scripts(&mut self) {
        self.loader.grounder.accept_scripts();
    }

    /// The scripts that have been read since the last call.
    pub fn take_scripts(&mut self) -> Vec<Script> {
        self.loader.grounder.take_scripts()
    }

    pub fn is_ground_input(&self) -> bool {
        self.loader.is_ground_input()
    }

    /// Whether the input asks to be solved in several steps.
    pub fn is_incremental(&self) -> bool {
        self.loader.is_incremental()
    }

    fn require_whole(&self) -> Result<(), Error> {
        match self.is_broken {
            true => Err(Error::message(
                "an earlier grounding did not finish, so the program is incomplete",
            )),
            false => Ok(()),
        }
    }

    pub(crate) fn require_idle(&self) -> Result<(), Error> {
        match self.is_searching {
            true => Err(Error::message(
                "the program cannot change while a search is open",
            )),
            false => self.require_whole(),
        }
    }

    pub(crate) fn perform(&mut self, action: Action) -> Result<(), Error> {
        self.require_idle()?;
        let result = action.apply(&mut self.loader, None);
        self.loader.report_warnings();
        // The statements around a faulty one have been added.
        if result.as_ref().is_err_and(Error::is_in_source)
            && !matches!(action, Action::Define(_) | Action::AddBuilt(_))
        {
            self.history.give_up("source with an error");
        }
        if self.loader.is_mixed {
            self.history.give_up("a ground file beside source");
        }
        result.map(|()| self.history.record(action))
    }

    /// Takes `name=term`, which overrides a `#const` of that name.
    pub fn define(&mut self, definition: String) -> Result<(), Error> {
        self.perform(Action::Define(definition))
    }

    /// Adds source as if it were a file. Messages call it by `name`.
    pub fn add(&mut self, name: &'static str, source: String) -> Result<(), Error> {
        self.perform(Action::Add(name, source))
    }

    /// Adds source as if it followed `#program part(parameters).`
    pub fn add_to_part(
        &mut self,
        part: String,
        parameters: Vec<String>,
        source: String,
    ) -> Result<(), Error> {
        if self.loader.mixing != Mixing::Refused && crate::input::is_aspif(&source) {
            return self.add_aspif("<block>", source.into_bytes());
        }
        self.perform(Action::AddToPart(part, parameters, source))
    }

    /// Adds one statement that came as nodes, to the part of the statement before it.
    pub fn add_built(&mut self, source: Source) -> Result<(), Error> {
        self.perform(Action::AddBuilt(source.into()))
    }

    /// Reads source, or a ground program that has one step.
    pub fn load(&mut self, path: &Path) -> Result<(), Error> {
        self.load_first_step(path.to_owned())?;
        self.loader.refuse_later_steps()
    }

    /// Like [`Self::load`], and [`Self::run`] reads a ground program's further steps.
    pub fn load_first_step(&mut self, path: PathBuf) -> Result<(), Error> {
        self.loader.reads_heuristic_atoms = self.settings.domain_heuristic;
        self.perform(Action::Load(path))
    }

    pub fn load_aspif(&mut self, bytes: Vec<u8>) -> Result<(), Error> {
        self.require_idle()?;
        self.history.give_up("a program that came as bytes");
        let input = Input::Aspif(Box::new(Cursor::new(bytes)));
        self.loader.load_input(Path::new("<aspif>"), input)
    }

    /// Adds one step of aspif, whose names become atoms that later source can use.
    pub fn add_aspif(&mut self, name: &str, bytes: Vec<u8>) -> Result<(), Error> {
        self.require_idle()?;
        self.history.give_up("a ground file beside source");
        self.loader.admit(name, true)?;
        let input = Input::Aspif(Box::new(Cursor::new(bytes)));
        let loaded = self.loader.load_input(Path::new(name), input);
        // The statements before a faulty one have been added.
        self.is_broken = loaded.is_err();
        loaded
    }

    pub fn to_aspif(&mut self) -> Result<Vec<u8>, Error> {
        self.perform(Action::CompleteStep)?;
        let mut bytes = Vec::new();
        AspifWriter::new(&mut bytes, false).write_step(&self.loader.program)?;
        Ok(bytes)
    }

    /// Grounds parts such as `base` and `step(1)` together. If that fails, so do later calls.
    pub fn ground(
        &mut self,
        parts: Vec<SymbolValue>,
        functions: Option<&mut Functions<'_>>,
    ) -> Result<(), Error> {
        self.require_idle()?;
        self.loader.report(Event::Grounding(&self.progress()))?;
        let action = Action::Ground(parts);
        let (numbering, exporter) = (&mut self.numbering, &mut self.exporter);
        let history = &mut self.history;
        let mut calls = functions.map(|functions| {
            |scope: &mut CallScope<'_>, name: &str, arguments: &[Symbol]| {
                let arguments = arguments.iter();
                let arguments = arguments.map(|&term| exporter.symbol(scope.symbols(), term));
                let call = SymbolValue::function(name, false, arguments);
                let mut atoms = Atoms {
                    view: scope.atoms(),
                    ground_file: None,
                    numbering,
                    exporter,
                };
                let values = functions(&mut atoms, name, call.arguments().to_vec())?;
                if !history.recall.note(call, &values) {
                    history.give_up("an `@` function whose values vary");
                }
                let table = scope.symbols_mut();
                Ok(values.map(|all| all.iter().map(|value| import(table, value)).collect()))
            }
        });
        let mut ground =
            |loader: &mut Loader| action.apply(loader, calls.as_mut().map(|calls| calls as _));
        // Facts that are preserved in the output become atoms afterwards.
        let result = match self.settings.only_grounds && !self.settings.preserved_facts.in_output {
            true => self.loader.reporting_growth(ground),
            false => ground(&mut self.loader),
        };
        self.loader.report_warnings();
        self.is_broken = result.is_err();
        self.history.record(action);
        result?;
        let Loader {
            program,
            grounder,
            listener,
            ..
        } = &mut self.loader;
        let profile = || grounder.profile();
        listener.as_mut().map_or(Ok(()), |listener| {
            listener(Event::Ground(program, &profile))
        })
    }

    /// The value of a `#const` or of a definition.
    pub fn constant(&mut self, name: &str) -> Option<SymbolValue> {
        let Loader {
            program, grounder, ..
        } = &mut self.loader;
        let value = grounder.constant(program, name)?;
        Some(self.exporter.symbol(&program.symbols, value))
    }

    /// Sets the external that is numbered so. False, and nothing is done, if it is none. A number
    /// that has not been given becomes one.
    pub fn assign_external(&mut self, number: i64, value: ExternalValue) -> Result<bool, Error> {
        self.require_idle()?;
        let is_new = self.declare(number)?;
        let Meaning::Open(literal) = self.numbering.meaning(number)? else {
            return Ok(false);
        };
        let (atom, loader) = (literal.atom(), &mut self.loader);
        if !is_new && !loader.grounder.atoms(&loader.program).is_external(atom) {
            return Ok(false);
        }
        let value = match value {
            ExternalValue::True if number < 0 => ExternalValue::False,
            ExternalValue::False if number < 0 => ExternalValue::True,
            value => value,
        };
        loader.program.externals.push((atom, value));
        match self.name_of(atom) {
            Some(name) => self.history.record(Action::Assign(name, value)),
            None => self.history.give_up("the value of an unnamed external"),
        }
        Ok(true)
    }

    /// Like [`Self::assign_external`], but it is an error if the atom is not external.
    pub fn assign_named_external(&mut self, atom: &str, value: ExternalValue) -> Result<(), Error> {
        let (text, state) = self.loader.lookup(atom)?;
        if let Some(RowState::Open(atom)) = state
            && let number = self.numbering.atom(atom)
            && self.assign_external(number, value)?
        {
            return Ok(());
        }
        Err(Error::message(format!("{text} is not an external atom")))
    }

    fn name_of(&mut self, atom: Atom) -> Option<SymbolValue> {
        let program = &self.loader.program;
        match program.name(atom) {
            AtomName::Row(id, row) => {
                let predicate = &program.predicates[id.0 as usize];
                let (signature, arguments) = (predicate.signature, predicate.arguments(row));
                Some(self.exporter.atom(&program.symbols, signature, arguments))
            }
            name => name_text(program, name).parse().ok(),
        }
    }

    /// Forgets the atoms that earlier steps have left false for good.
    pub fn cleanup(&mut self) -> Result<(), Error> {
        self.require_idle()?;
        let loader = &mut self.loader;
        loader.grounder.forget_false_atoms(&loader.program);
        Ok(())
    }
}
