//! Findings about a program's loops, or about one candidate.

pub(crate) mod candidate;
pub(crate) mod classification;
pub(crate) mod classify;
pub(crate) mod findings;
pub(crate) mod given;
pub(crate) mod prepare;
pub(crate) mod subject;

use std::fmt;
use std::io::Write;

use founded_session::{Error, Session};

/// What `founded analyze` or `founded check` prints. `Display` gives the text.
#[derive(Clone, Debug)]
pub struct Analysis {
    text: String,
    json: String,
}

/// Where a report is to be written, and whether as JSON.
pub type Output<'a> = (&'a mut dyn Write, bool);

/// Atoms that are to be judged as an answer set.
pub struct Candidate {
    /// What messages call the list.
    pub name: String,
    pub atoms: String,
    /// Every atom that is not listed is false, even if `#show` hides it.
    pub exact: bool,
}

impl Analysis {
    /// Classifies the session's part `base` by its loops.
    pub fn of_program(session: &Session) -> Result<Self, Error> {
        let history = session.history()?;
        let load = |options| history.reread(options);
        Self::collect(|outputs| classify::of_program(&load, session.cancel(), outputs))
    }

    /// Judges a list of atoms as an answer set of the session's part `base`.
    pub fn of_candidate(session: &Session, atoms: &str) -> Result<Self, Error> {
        let history = session.history()?;
        let load = |options| history.reread(options);
        Self::collect(|outputs| candidate::of_atoms(&load, atoms, session.cancel(), outputs))
    }

    fn collect(write: impl FnOnce(&mut [Output<'_>]) -> Result<(), Error>) -> Result<Self, Error> {
        let (mut text, mut json) = (Vec::new(), Vec::new());
        write(&mut [(&mut text, false), (&mut json, true)])?;
        let [text, json] = [text, json].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ok(Self { text, json })
    }

    /// The object that the command prints with `--json`.
    pub fn to_json(&self) -> String {
        self.json.clone()
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}
