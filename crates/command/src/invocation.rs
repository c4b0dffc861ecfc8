//! A command line of the main command, as typed values.

use std::ffi::OsString;
use std::path::PathBuf;

use founded_session::settings::{
    self, Argument, Effect, Misspelling, Spelling, read_arguments, refuse,
};
use founded_session::{Error, Settings};

use crate::flags;
use crate::values::Quiet;
use crate::voice::Voice;
use crate::watch::Limits;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Purpose {
    #[default]
    Run,
    Help,
    Version,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    Text,
    Competition,
    Json,
    Nothing,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Clingo,
    Gringo,
    Clasp,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Intermediate,
    Text,
    Reify,
    Smodels,
}

pub struct Printing {
    pub voice: Voice,
    pub layout: Layout,
    pub quiet: Option<Quiet>,
    pub verbose: u32,
    /// What stands before and after each atom.
    pub atom_format: Option<(String, String)>,
    pub separator: String,
    pub hides_auxiliary: bool,
}

impl Default for Printing {
    fn default() -> Self {
        Self {
            voice: Voice::default(),
            layout: Layout::default(),
            quiet: None,
            verbose: 1,
            atom_format: None,
            separator: " ".into(),
            hides_auxiliary: false,
        }
    }
}

#[derive(Default)]
pub struct Invocation {
    pub purpose: Purpose,
    pub settings: Settings,
    pub files: Vec<PathBuf>,
    pub mode: Mode,
    /// The format to write, if the program is not to be solved.
    pub format: Option<Format>,
    pub reifies_components: bool,
    pub reifies_steps: bool,
    pub shown_predicates: Vec<String>,
    pub profiles: bool,
    pub printing: Printing,
    pub limits: Limits,
    /// The flags that were given and only tune clingo.
    pub ignored: Vec<&'static str>,
}

pub fn or_standard_input(files: &[PathBuf]) -> Vec<PathBuf> {
    match files {
        [] => vec!["-".into()],
        files => files.to_vec(),
    }
}

impl Invocation {
    pub fn read(arguments: Vec<OsString>) -> Result<Self, Misspelling> {
        Ok(Self::read_beside(&[], arguments)?.0)
    }

    /// Also gives the values of an application's flags, which take precedence, by their places.
    pub fn read_beside(
        foreign: &[Spelling<'_>],
        arguments: Vec<OsString>,
    ) -> Result<(Self, Vec<(usize, String)>), Misspelling> {
        let (shared, own) = (settings::flags(), flags::table());
        let spellings = shared.iter().map(|flag| flag.spelling);
        let spellings = Vec::from_iter(spellings.chain(own.iter().map(|flag| flag.spelling)));
        let (mut read, mut given) = (Self::default(), Vec::new());
        for argument in read_arguments(&[foreign, &spellings].concat(), arguments)? {
            let (place, value) = match argument {
                Argument::Flag(place, value) if place < foreign.len() => {
                    given.push((place, value.to_string_lossy().into_owned()));
                    continue;
                }
                Argument::Flag(place, value) => (place - foreign.len(), value),
                Argument::Number(number) => {
                    let models = spellings.iter().position(|flag| flag.name == "models");
                    (models.expect("the table has it"), number.into())
                }
                Argument::File(file) => {
                    read.files.push(file.into());
                    continue;
                }
            };
            let (applied, only_tunes) = match place.checked_sub(shared.len()) {
                None => (
                    read.settings.apply(&shared[place], &value),
                    matches!(shared[place].effect, Effect::Tunes),
                ),
                Some(place) => (
                    own[place].apply(&mut read, &value),
                    matches!(own[place].effect, Effect::Tunes),
                ),
            };
            applied.map_err(Misspelling::Other)?;
            read.ignored
                .extend(only_tunes.then_some(spellings[place].name));
        }
        if read.settings.is_given("heuristic") && !read.settings.domain_heuristic {
            read.ignored.push("heuristic");
        }
        read.format = read
            .format
            .or((read.mode == Mode::Gringo).then_some(Format::Intermediate));
        read.settings.only_grounds = read.format.is_some();
        read.settings.quotes_foreign_names = read.format == Some(Format::Text);
        Ok((read, given))
    }

    /// For flags that come from a program, whose user needs no usage line.
    pub fn read_for_caller(arguments: Vec<OsString>) -> Result<Self, Error> {
        Self::read(arguments).map_err(|fault| match fault {
            Misspelling::Unknown(flag) => Error::message(format!("unknown option `{flag}`")),
            Misspelling::Other(text) => Error::message(text),
        })
    }

    /// Refuses the flags that are about the command's own single run.
    pub fn refuse_for_caller(&self, caller: &str) -> Result<(), Error> {
        let settings = &self.settings;
        refuse(
            (true, caller),
            &[
                (settings.proof.is_some(), "`--proof`"),
                (settings.cube.is_some(), "`--assume`"),
            ],
        )
    }
}

/// The settings of a session that a library's user makes with clingo's flags.
pub fn library_settings(arguments: Vec<OsString>) -> Result<Settings, Error> {
    let read = Invocation::read_for_caller(arguments)?;
    read.refuse_for_caller("a Control")?;
    refuse(
        (true, "a Control"),
        &[
            (read.purpose != Purpose::Run, "`--help` or `--version`"),
            (read.format.is_some(), "flags that only ground"),
            (read.profiles, "`--profile`"),
            (!read.shown_predicates.is_empty(), "`--show-preds`"),
            (!read.files.is_empty(), "a file among the flags"),
            (read.limits.time.is_some(), "`--time-limit`"),
            (read.limits.memory.is_some(), "`--memory-limit`"),
        ],
    )?;
    Ok(read.settings)
}
