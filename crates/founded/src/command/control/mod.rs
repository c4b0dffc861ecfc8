//! A session under clingo's flags, with atoms as numbers: what the Python package is built on.
//!
//! Terms cross as text. A literal is an atom's number, from 1, or its negative.

mod atoms;
mod backend;
mod search;

use std::ffi::OsString;
use std::io::Cursor;
use std::path::Path;
use std::sync::{Arc, Mutex};

use founded_ground::{Options, Script, Warning};
use founded_program::format::AspifWriter;
use founded_program::{Atom, AtomName, Cancel, ExternalValue, Literal};
use rustc_hash::FxHashMap;

pub use self::atoms::AtomEntry;
pub use self::search::{Answer, Verdict};
use super::arguments::Arguments;
use super::report::{Activity, Report, lock};
use super::scripts::{Calls, functions};
use super::{parse, solve};
use crate::history::Action;
use crate::input::Input;
use crate::loader::Loader;
use crate::{Error, Session};

pub struct Control {
    session: Session,
    flags: Vec<OsString>,
    arguments: Arguments,
    /// In a script's `main`, answers are printed as the command prints them.
    report: Option<Arc<Mutex<Report>>>,
    /// Holds in every answer set, and stands for all facts.
    truth: Atom,
    externals: FxHashMap<Atom, ExternalValue>,
    externals_read: usize,
    is_searching: bool,
}

fn read_flags(flags: &[OsString]) -> Result<Arguments, Error> {
    let (line, _) = parse(flags.to_vec()).map_err(|error| {
        let text = error.to_string();
        Error::message(
            text.lines()
                .next()
                .unwrap_or_default()
                .trim_start_matches("error: "),
        )
    })?;
    match line.subcommand {
        Some(_) => Err(Error::message("a Control takes flags, not a command")),
        None => Ok(line.arguments),
    }
}

/// The value, if this is the named flag in its full spelling.
fn value_of<'a>(flag: &'a OsString, name: &str) -> Option<&'a str> {
    let rest = flag.to_str()?.strip_prefix("--")?.strip_prefix(name)?;
    rest.strip_prefix('=').or(rest.is_empty().then_some("auto"))
}

/// Flags that only the command can honour.
fn refuse_command_flags(arguments: &Arguments, is_script: bool) -> Result<(), Error> {
    let (search, grounding, limits) = (&arguments.search, &arguments.grounding, &arguments.limits);
    let obstacles = [
        (search.proof.is_some(), "`--proof`"),
        (search.self_check, "`--self-check`"),
        (search.assume.is_some(), "`--assume`"),
        (grounding.format().is_some(), "a flag that only grounds"),
        (grounding.profile, "`--profile`"),
        (
            !is_script && !grounding.show_preds.is_empty(),
            "`--show-preds`",
        ),
        (
            !is_script && !arguments.inputs.files.is_empty(),
            "a file among the flags",
        ),
        (!is_script && limits.time_limit.is_some(), "`--time-limit`"),
        (
            !is_script && limits.memory_limit.is_some(),
            "`--memory-limit`",
        ),
    ];
    match obstacles.iter().find(|obstacle| obstacle.0) {
        Some((_, what)) => Err(Error::message(format!(
            "{what} does not work with a Control"
        ))),
        None => Ok(()),
    }
}

impl Control {
    pub fn new(flags: Vec<OsString>) -> Result<Self, Error> {
        let arguments = read_flags(&flags)?;
        refuse_command_flags(&arguments, false)?;
        let loader = Loader::new(Options {
            silenced: arguments.inputs.silenced(),
            ..Options::default()
        });
        let mut control = Self::assemble(loader, flags, arguments, None)?;
        for constant in control.arguments.inputs.constants.clone() {
            control.session.perform(Action::Define(constant), None)?;
        }
        Ok(control)
    }

    /// Takes over the command's loaded program.
    pub(super) fn for_script(
        loader: Loader,
        flags: Vec<OsString>,
        report: Arc<Mutex<Report>>,
    ) -> Result<Self, Error> {
        let arguments = read_flags(&flags)?;
        refuse_command_flags(&arguments, true)?;
        let mut control = Self::assemble(loader, flags, arguments, Some(report))?;
        control.session.history.give_up("a script");
        Ok(control)
    }

    fn assemble(
        mut loader: Loader,
        flags: Vec<OsString>,
        arguments: Arguments,
        report: Option<Arc<Mutex<Report>>>,
    ) -> Result<Self, Error> {
        let truth = loader.program.add_atom(AtomName::Hidden);
        loader.program.rules.add(&[truth], &[]);
        loader.grounder.set_threads(arguments.search.parallel_mode);
        let options = solve::options(&arguments.search, true)?;
        Ok(Self {
            session: Session::assemble(loader, options),
            flags,
            arguments,
            report,
            truth,
            externals: FxHashMap::default(),
            externals_read: 0,
            is_searching: false,
        })
    }

    /// Sets a flag about models, optimisation, limits or threads, or with `None` drops it.
    pub fn configure(&mut self, name: &str, value: Option<&str>) -> Result<(), Error> {
        let mut flags = self.spelt_flags();
        flags.retain(|flag| value_of(flag, name).is_none());
        flags.splice(..0, value.map(|value| format!("--{name}={value}").into()));
        let arguments = read_flags(&flags)?;
        let threads = solve::options(&arguments.search, true)?.threads;
        self.session.solver.set_threads(threads);
        self.session.loader.grounder.set_threads(threads);
        (self.flags, self.arguments) = (flags, arguments);
        Ok(())
    }

    /// The value last given to one of clingo's flags.
    pub fn setting(&self, name: &str) -> Option<String> {
        let flags = self.spelt_flags();
        flags
            .iter()
            .rev()
            .find_map(|flag| value_of(flag, name))
            .map(str::to_owned)
    }

    fn spelt_flags(&self) -> Vec<OsString> {
        let respelt = super::spelling::respell(self.flags.iter().cloned());
        respelt.unwrap_or_default().arguments
    }

    /// Raising it stops the work. No method here lowers it.
    pub fn cancel(&self) -> Cancel {
        self.session.loader.cancel.clone()
    }

    /// For explanations and analyses.
    pub fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    fn require_idle(&self) -> Result<(), Error> {
        match self.is_searching {
            true => Err(Error::message(
                "the program cannot change while a search is open",
            )),
            false => self.session.require_whole(),
        }
    }

    pub fn add(
        &mut self,
        part: String,
        parameters: Vec<String>,
        source: String,
    ) -> Result<(), Error> {
        self.require_idle()?;
        self.session
            .perform(Action::AddToPart(part, parameters, source), None)
    }

    pub fn load(&mut self, path: &Path) -> Result<(), Error> {
        self.require_idle()?;
        self.session.perform(Action::Load(path.to_owned()), None)
    }

    /// The scripts that `add` and `load` have met in a script's `main`.
    pub fn take_scripts(&mut self) -> Vec<Script> {
        self.session.loader.grounder.take_scripts()
    }

    /// `heartbeat` is called often, on this thread.
    pub fn ground(
        &mut self,
        parts: Vec<String>,
        calls: Option<&mut Calls<'_>>,
        heartbeat: Option<Box<dyn FnMut() + Send>>,
    ) -> Result<(), Error> {
        self.require_idle()?;
        let activity = |activity| {
            self.report
                .iter()
                .for_each(|report| lock(report).set_activity(Activity::clone(&activity)))
        };
        activity(Activity::Grounding(self.session.loader.grounder.progress()));
        self.session.loader.grounder.set_heartbeat(heartbeat);
        let mut is_called = false;
        let result = match calls {
            Some(calls) => {
                let mut noted = |name: &str, arguments| {
                    is_called = true;
                    calls(name, arguments)
                };
                self.session
                    .perform(Action::Ground(parts), Some(&mut functions(&mut noted)))
            }
            None => self.session.perform(Action::Ground(parts), None),
        };
        activity(Activity::Silent);
        self.session.loader.grounder.set_heartbeat(None);
        if is_called {
            self.session.history.give_up("`@` functions");
        }
        result
    }

    /// Each with the name of its kind.
    pub fn take_warnings(&mut self) -> Vec<(&'static str, String)> {
        let warnings = self.session.loader.grounder.take_warnings();
        warnings
            .iter()
            .map(|warning| {
                (
                    warning.warning.map_or("other", Warning::name),
                    warning.to_string(),
                )
            })
            .collect()
    }

    pub fn constant(&mut self, name: &str) -> Option<String> {
        let Loader {
            program, grounder, ..
        } = &mut self.session.loader;
        grounder
            .constant(program, name)
            .map(|value| program.symbols.to_text(value))
    }

    pub fn is_incremental(&self) -> bool {
        self.session.loader.is_incremental()
    }

    pub fn to_aspif(&mut self) -> Result<Vec<u8>, Error> {
        self.require_idle()?;
        self.session.perform(Action::CompleteStep, None)?;
        let mut bytes = Vec::new();
        AspifWriter::new(&mut bytes, false).write_step(&self.session.loader.program)?;
        Ok(bytes)
    }

    /// The same bytes always give their atoms the same numbers.
    pub fn load_aspif(&mut self, bytes: Vec<u8>) -> Result<(), Error> {
        self.require_idle()?;
        self.session.history.give_up("a program that came as bytes");
        let input = Input::Aspif(Box::new(Cursor::new(bytes)));
        self.session.loader.load_input(Path::new("<aspif>"), input)
    }

    fn term(&mut self, text: &str) -> Result<founded_program::Symbol, Error> {
        super::scripts::read_term(&mut self.session.loader.program.symbols, text)
    }

    fn literal(&self, number: i64) -> Result<Literal, Error> {
        let index = (number.unsigned_abs() as usize).wrapping_sub(1);
        if index >= self.session.loader.program.atom_count() {
            return Err(Error::message(format!(
                "{number} is not a literal of this program"
            )));
        }
        let atom = Atom::from_index(index);
        Ok(if number > 0 {
            atom.positive()
        } else {
            atom.negative()
        })
    }

    fn literals(&self, numbers: &[i64]) -> Result<Vec<Literal>, Error> {
        numbers.iter().map(|&number| self.literal(number)).collect()
    }

    fn atom(&self, number: i64) -> Result<Atom, Error> {
        let literal = self.literal(number)?;
        let atom = literal.is_positive().then_some(literal.atom());
        atom.ok_or_else(|| Error::message(format!("{number} is negative, and an atom is needed")))
    }
}

fn number(literal: Literal) -> i64 {
    (literal.atom().index() as i64 + 1) * if literal.is_positive() { 1 } else { -1 }
}
