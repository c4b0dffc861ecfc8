//! A ground program and what it comes from: source through the grounder, or one ground file.

use std::path::Path;

use founded_ground::{Grounder, Options, Part};
use founded_program::format::{AspifReader, add_named_heuristics, read_smodels};
use founded_program::{Atom, AtomName, Cancel, Literal, Program};
use founded_translate::Lowering;
use rustc_hash::FxHashSet;

use crate::input::{self, Input, Stream};
use crate::mixing::{FileStart, Mixing};
use crate::shown::ShownIndex;
use crate::{Error, Event, Listener};

pub struct Loader {
    pub program: Program,
    pub grounder: Grounder,
    pub cancel: Cancel,
    lowering: Lowering,
    has_source: bool,
    pub(crate) mixing: Mixing,
    /// Whether a ground file's names have become atoms of the grounder.
    pub(crate) is_mixed: bool,
    /// An atom without rules.
    pub(crate) never: Option<Atom>,
    pub(crate) shown: ShownIndex,
    pub(crate) listener: Option<Listener>,
    /// Warnings wait to be taken, even with a listener.
    pub(crate) keeps_warnings: bool,
    /// Whether `_heuristic` atoms in the smodels format are directives.
    pub(crate) reads_heuristic_atoms: bool,
    ground_file: Option<String>,
    /// Set while an incremental aspif file may hold further steps.
    later_steps: Option<AspifReader<Stream>>,
}

impl Loader {
    pub fn new(options: Options) -> Self {
        let (cancel, mut grounder) = (options.cancel.clone(), Grounder::new(options));
        grounder.set_built_in_theory(founded_integers::THEORY);
        Self {
            program: Program::default(),
            cancel,
            grounder,
            lowering: Lowering::default(),
            has_source: false,
            mixing: Mixing::default(),
            is_mixed: false,
            never: None,
            shown: ShownIndex::default(),
            listener: None,
            keeps_warnings: false,
            reads_heuristic_atoms: false,
            ground_file: None,
            later_steps: None,
        }
    }

    /// Reads source, or the first step of a ground program. `-` is standard input.
    pub fn load(&mut self, path: &Path) -> Result<(), Error> {
        self.load_input(path, open(path)?)
    }

    pub fn load_input(&mut self, path: &Path, input: Input) -> Result<(), Error> {
        let name = display_name(path);
        let is_source = matches!(input, Input::SourceFile | Input::Source(_));
        let is_adopted = match self.mixing {
            Mixing::Refused => false,
            Mixing::OnDemand => !is_source && self.has_source,
            Mixing::AtOnce => !is_source,
        };
        self.admit(&name, is_source || is_adopted)?;
        let start = FileStart {
            shown_terms: self.program.shown_terms.len(),
            edges: self.program.edges.len(),
        };
        let unreadable = |error| Error::unreadable(&name, error);
        let (program, cancel) = (&mut self.program, self.cancel.clone());
        let mut is_recoded = false;
        match input {
            Input::SourceFile => self.grounder.load(program, path)?,
            Input::Source(bytes) => self.grounder.add_bytes(program, &name, bytes)?,
            Input::Smodels(stream) => {
                is_recoded = read_smodels(stream, program, cancel).map_err(unreadable)?;
                if self.reads_heuristic_atoms {
                    add_named_heuristics(program, start.shown_terms);
                }
            }
            Input::Aspif(stream) => {
                let mut reader = AspifReader::new(stream, cancel).map_err(unreadable)?;
                reader.read_step(program).map_err(unreadable)?;
                is_recoded = reader.met_windows_1252();
                self.later_steps = reader.is_incremental().then_some(reader);
            }
        }
        if is_recoded {
            self.grounder.warn_of_windows_1252(&name);
        }
        if is_adopted {
            self.ground_file = Some(name);
            let single = match (self.is_mixed, &self.later_steps) {
                (true, Some(_)) => Err(Error::message(
                    "a further file cannot continue the steps of incremental aspif",
                )),
                _ => self.refuse_later_steps(),
            };
            (self.ground_file, self.later_steps) = (None, None);
            single.and(self.adopt_ground_file(start))?;
        }
        Ok(())
    }

    /// Notes a further input, unless it would mix a ground program with anything else.
    pub fn admit(&mut self, name: &str, is_source: bool) -> Result<(), Error> {
        if is_source && self.is_ground_input() && self.mixing == Mixing::OnDemand {
            (self.ground_file, self.later_steps) = (None, None);
            self.adopt_ground_file(FileStart::default())?;
        }
        if self.ground_file.is_some() || (self.has_source && !is_source) {
            let ground = self.ground_file.as_deref().unwrap_or(name);
            return Err(Error::message(format!(
                "{ground} is a ground program, which must be the only input; `--text` turns it into source"
            )));
        }
        self.has_source = is_source;
        self.ground_file = (!is_source).then(|| name.to_owned());
        Ok(())
    }

    pub fn ground_base(&mut self) -> Result<(), Error> {
        if !self.is_ground_input() {
            self.grounder.ground(&mut self.program, &[Part::BASE])?;
        }
        Ok(())
    }

    pub(crate) fn report(&mut self, event: Event<'_>) -> Result<(), Error> {
        self.listener
            .as_mut()
            .map_or(Ok(()), |listener| listener(event))
    }

    /// Reports an event that shows the program.
    pub(crate) fn report_with<'a>(
        &'a mut self,
        event: fn(&'a Program) -> Event<'a>,
    ) -> Result<(), Error> {
        let event = event(&self.program);
        self.listener
            .as_mut()
            .map_or(Ok(()), |listener| listener(event))
    }

    /// Passes the warnings so far to the listener, if there is one.
    pub fn report_warnings(&mut self) {
        if let Some(listener) = self.listener.as_mut().filter(|_| !self.keeps_warnings) {
            for warning in self.grounder.take_warnings() {
                // A warning that nobody hears is no reason to stop.
                _ = listener(Event::Warning(&warning));
            }
        }
    }

    /// The backend's assumptions hold for one solve call, and a ground file's for all of its step.
    pub(crate) fn spend_assumptions(&mut self) {
        if !self.is_ground_input() {
            self.program.assumptions.clear();
        }
    }

    /// Ends a step: its formulas become rules, and its atoms can get no further rules.
    pub fn complete_step(&mut self) {
        self.mixing.settle();
        self.lowering.lower(&mut self.program);
        self.program.theory.end_step(&self.program.rules);
        self.grounder.end_step(&self.program);
    }

    pub fn is_ground_input(&self) -> bool {
        self.ground_file.is_some()
    }

    /// Whether the input asks to be solved in several steps.
    pub fn is_incremental(&self) -> bool {
        self.later_steps.is_some() || self.grounder.is_incremental()
    }

    pub(crate) fn refuse_steps(&mut self) -> Result<(), Error> {
        if self.grounder.is_incremental() {
            return Err(Error::message(
                "this command takes one program, not one that is solved in steps",
            ));
        }
        self.refuse_later_steps()
    }

    /// aspif that is marked as incremental but has one step passes.
    pub fn refuse_later_steps(&mut self) -> Result<(), Error> {
        match (self.read_step()?, &self.ground_file) {
            (true, Some(name)) => Err(Error::message(format!(
                "{name} has several steps, which only `founded FILE` solves"
            ))),
            _ => Ok(()),
        }
    }

    /// Reads the next step of an incremental aspif file. False if there is none.
    pub fn read_step(&mut self) -> Result<bool, Error> {
        let (Some(reader), Some(name)) = (&mut self.later_steps, &self.ground_file) else {
            return Ok(false);
        };
        let has_warned = reader.met_windows_1252();
        let result = reader.read_step(&mut self.program);
        if reader.met_windows_1252() && !has_warned {
            self.grounder.warn_of_windows_1252(name);
        }
        result.map_err(|error| Error::unreadable(name, error))
    }
}

pub fn open(path: &Path) -> Result<Input, Error> {
    input::open(path).map_err(|error| Error::unopened(&display_name(path), error))
}

pub fn display_name(path: &Path) -> String {
    if input::is_standard_input(path) {
        "stdin".to_owned()
    } else {
        path.display().to_string()
    }
}

pub fn name_text(program: &Program, name: AtomName) -> String {
    let mut text = String::new();
    program.write_name(name, &mut text);
    text
}

/// What a model shows, each text once.
pub fn shown(program: &Program, holds: impl Fn(Literal) -> bool) -> Vec<String> {
    let shown = program
        .shown()
        .filter(|shown| shown.condition.is_none_or(&holds));
    let mut seen = FxHashSet::default();
    shown
        .map(|shown| name_text(program, shown.name))
        .filter(|name| seen.insert(name.clone()))
        .collect()
}
