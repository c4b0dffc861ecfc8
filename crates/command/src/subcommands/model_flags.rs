//! The flags that name a candidate.

use std::borrow::Cow;
use std::io::Read;
use std::path::{Path, PathBuf};

use founded_inspect::Candidate;
use founded_session::input::is_standard_input;
use founded_session::{Error, display_name};

use super::model_file;
use crate::console;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("candidate"))]
pub struct ModelArguments {
    /// The candidate: its atoms, with blanks between them
    #[arg(
        long,
        group = "candidate",
        value_name = "ATOMS",
        allow_hyphen_values = true
    )]
    model: Option<String>,
    /// Read the candidate from a list of atoms, or take the last answer in a solver's output
    #[arg(long, group = "candidate", value_name = "FILE")]
    model_file: Option<PathBuf>,
    /// Take every atom that is not listed as false, even if #show hides it
    #[arg(long, requires = "candidate")]
    exact: bool,
}

impl ModelArguments {
    pub fn candidate(&self) -> Result<Option<Candidate>, Error> {
        let exact = self.exact;
        Ok(self
            .text()?
            .map(|(name, atoms)| Candidate { name, atoms, exact }))
    }

    /// The list of atoms, after a name for messages.
    fn text(&self) -> Result<Option<(String, String)>, Error> {
        let Some(path) = &self.model_file else {
            return Ok(self.model.clone().map(|text| ("--model".to_owned(), text)));
        };
        let name = display_name(path);
        let fault =
            |cause: &dyn std::fmt::Display| Error::message(format!("cannot read {name}: {cause}"));
        let decoded = founded_syntax::decode(bytes(path).map_err(|error| fault(&error))?)
            .map_err(|error| fault(&error))?;
        if decoded.windows_1252 {
            console::say(&format!(
                "warning: {}",
                founded_program::windows_1252_warning(&name)
            ));
        }
        let mut text = decoded.text;
        match model_file::candidate(&text).map_err(|cause| fault(&cause))? {
            Cow::Owned(atoms) => text = atoms,
            // Cut in place, as the list can be megabytes long.
            Cow::Borrowed(atoms) => {
                let start = atoms.as_ptr().addr() - text.as_ptr().addr();
                text.truncate(start + atoms.len());
                text.drain(..start);
            }
        }
        Ok(Some((name, text)))
    }

    pub fn reads_standard_input(&self) -> bool {
        self.model_file.as_deref().is_some_and(is_standard_input)
    }
}

fn bytes(path: &Path) -> std::io::Result<Vec<u8>> {
    if !is_standard_input(path) {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    std::io::stdin().read_to_end(&mut bytes).map(|_| bytes)
}
