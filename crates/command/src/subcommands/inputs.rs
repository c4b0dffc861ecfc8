//! The program of a subcommand.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::sync::OnceLock;

use clap::ValueHint;
use founded_session::settings::values;
use founded_session::{Event, Files, ScriptRunner, Settings};

use crate::{console, current_rule};

/// Set before a subcommand runs, if the host has an interpreter.
pub static SCRIPTS: OnceLock<ScriptRunner> = OnceLock::new();

#[derive(clap::Args)]
pub struct Inputs {
    /// Programs as source, aspif or smodels; `-` or no file reads standard input
    #[arg(value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Replace a constant, overriding #const
    #[arg(short, long = "const", value_name = "NAME=TERM")]
    constants: Vec<String>,
    /// Turn a kind of warning on or off: none, all, KIND or no-KIND
    #[arg(short = 'W', long, value_name = "KIND", value_parser = warning)]
    warn: Vec<String>,
}

fn warning(text: &str) -> Result<String, String> {
    values::warn(&mut Vec::new(), text).map(|()| text.to_owned())
}

pub fn listen(event: Event<'_>) {
    match event {
        Event::Warning(warning) => console::say(&console::warning(warning)),
        Event::Remark(text) => console::say(text),
        Event::Grounding(progress) => current_rule::follow(progress),
        _ => {}
    }
}

impl Inputs {
    /// Whether no file and no constant is given, and standard input is a terminal or empty.
    pub fn are_absent(&self) -> bool {
        let mut input = io::stdin().lock();
        self.files.is_empty()
            && self.constants.is_empty()
            && (input.is_terminal() || input.fill_buf().is_ok_and(<[u8]>::is_empty))
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        crate::invocation::or_standard_input(&self.files)
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.constants.clone_from(&self.constants);
        for word in &self.warn {
            values::warn(&mut settings.silenced, word).expect("clap has checked it");
        }
        settings
    }

    pub fn files(&self) -> Files {
        Files::new(self.paths(), self.settings(), listen).with_scripts(SCRIPTS.get().cloned())
    }
}
