//! The main command under another program's name, with that program's own flags.

use std::ffi::OsString;
use std::sync::{Arc, Mutex};

use founded_session::Error;
use founded_session::settings::{Form, Misspelling, Spelling};

use crate::invocation::{Invocation, Purpose};
use crate::report::{Printout, Report, lock};
use crate::voice::Voice;
use crate::{Interpreter, USAGE, console, exit_code, help, print};

pub struct OwnFlag {
    pub group: String,
    pub name: String,
    pub letter: Option<char>,
    pub description: String,
    /// What the help calls its value. A switch has none.
    pub value_name: Option<String>,
    pub repeats: bool,
}

pub struct Application {
    pub name: String,
    pub version: String,
    /// What `--version` prints after its first line.
    pub details: String,
    pub flags: Vec<OwnFlag>,
    pub speaks_as_clingo: bool,
    /// The interpreter's `main` runs even without a script's, and loads the files itself.
    pub has_main: bool,
    /// That `main` takes the warnings from the session.
    pub takes_warnings: bool,
    /// That `main` takes the answer sets' text from its [`Output`].
    pub prints_models: bool,
}

/// Takes an application's flags, each by its place and with its value, in the order given.
pub type Configure<'a> = dyn FnMut(&[(usize, String)]) -> Result<(), String> + 'a;

/// The command's output, for a `main` that prints the answer sets itself.
pub struct Output(pub(crate) Arc<Mutex<Report>>);

impl Output {
    /// What is due to be printed of the latest model. All before it has been written.
    pub fn take_printout(&self) -> Option<Printout> {
        lock(&self.0).take_printout()
    }
}

impl OwnFlag {
    fn spelling(&self) -> Spelling<'_> {
        let is_switch = self.value_name.is_none();
        Spelling {
            name: &self.name,
            letter: self.letter,
            form: if is_switch {
                Form::Switch
            } else {
                Form::Required
            },
            is_negatable: is_switch,
            is_own: false,
        }
    }
}

impl Application {
    /// Returns the exit code. Unlike [`crate::run`], it leaves the process fit to go on.
    pub fn run(
        &self,
        arguments: Vec<OsString>,
        configure: &mut Configure<'_>,
        interpreter: &mut dyn Interpreter,
    ) -> u8 {
        let voice = Voice {
            solver: format!("{} version {}", self.name, self.version),
            clingo_name: self.speaks_as_clingo.then(|| self.name.clone()),
        };
        match self.read(arguments, configure) {
            Ok(mut invocation) => {
                invocation.printing.voice = voice;
                exit_code(self.perform(&invocation, interpreter))
            }
            Err(fault) => {
                console::say(&voice.misuse(fault, &self.name));
                USAGE
            }
        }
    }

    fn read(
        &self,
        arguments: Vec<OsString>,
        configure: &mut Configure<'_>,
    ) -> Result<Invocation, Misspelling> {
        let spellings = Vec::from_iter(self.flags.iter().map(OwnFlag::spelling));
        let (invocation, given) = Invocation::read_beside(&spellings, arguments)?;
        for (place, flag) in self.flags.iter().enumerate() {
            if !flag.repeats && given.iter().filter(|one| one.0 == place).count() > 1 {
                let cause = format!("`--{}` may be given only once", flag.name);
                return Err(Misspelling::Other(cause));
            }
        }
        if invocation.purpose == Purpose::Run {
            configure(&given).map_err(Misspelling::Other)?;
        }
        Ok(invocation)
    }

    fn perform(&self, read: &Invocation, interpreter: &mut dyn Interpreter) -> Result<u8, Error> {
        let solver = &read.printing.voice.solver;
        match read.purpose {
            Purpose::Help => print(&format_args!("{solver}\n{}", help::of_application(self))),
            Purpose::Version => print(&format_args!("{solver}\n{}", self.details)),
            Purpose::Run => {
                let code = crate::run::run(read, Some(interpreter), Some(self));
                founded_platform::release_interrupts();
                code
            }
        }
    }
}
