//! The name that the command goes by, and the form of its messages.

use founded_session::settings::Misspelling;
use founded_session::{Diagnostic, Error};

use crate::console;

pub const SOLVER: &str = concat!("founded version ", env!("CARGO_PKG_VERSION"));

#[derive(Clone)]
pub struct Voice {
    /// The output's first line.
    pub solver: String,
    /// With a program's name, each message begins in the form that tools parse from clingo.
    pub clingo_name: Option<String>,
}

impl Default for Voice {
    fn default() -> Self {
        Self {
            solver: SOLVER.into(),
            clingo_name: None,
        }
    }
}

impl Voice {
    pub fn warning(&self, warning: &Diagnostic) -> String {
        match self.clingo_name {
            None => console::warning(warning),
            Some(_) => warning.clingo_form() + &console::warning(warning),
        }
    }

    pub fn remark(&self, text: &str) -> String {
        match (&self.clingo_name, text.strip_prefix("note: ")) {
            (Some(name), Some(note)) => format!("*** Info : ({name}): {note}"),
            _ => text.to_owned(),
        }
    }

    pub fn error(&self, error: &Error, is_grounding: bool) -> String {
        let Some(name) = &self.clingo_name else {
            return error.render(console::colour());
        };
        let faults = error.diagnostics().iter();
        let faults = String::from_iter(faults.map(|fault| self.warning(fault) + "\n"));
        let summary = match (faults.is_empty(), is_grounding) {
            (true, _) => error.to_string(),
            (false, true) => "grounding stopped because of errors".into(),
            (false, false) => "parsing failed".into(),
        };
        // A script's traceback ends with its cause.
        match summary.rsplit_once('\n') {
            Some((_, cause)) => format!("{summary}\n*** ERROR: ({name}): {cause}"),
            None => format!("{faults}*** ERROR: ({name}): {summary}"),
        }
    }

    /// For a bad command line of the program with this name.
    pub fn misuse(&self, fault: Misspelling, name: &str) -> String {
        let cause = match fault {
            Misspelling::Unknown(flag) => {
                let flag = flag.trim_start_matches('-').split('=').next();
                format!("unknown option: '{}'", flag.unwrap_or_default())
            }
            Misspelling::Other(text) => text,
        };
        let advice = self.remark("note: Try '--help' for usage information");
        match self.clingo_name {
            Some(_) => format!("*** ERROR: ({name}): In context '<{name}>': {cause}\n{advice}"),
            None => format!("error: {cause}\n{advice}"),
        }
    }
}
