//! The library's one error type.

use std::{fmt, io};

/// Why a program could not be read, ground or solved.
///
/// For a fault in the source, its text quotes the line as the command does.
#[derive(Debug)]
pub struct Error(pub(crate) founded_session::Error);

impl Error {
    /// Whether the work was stopped from outside, and nothing is wrong with the program.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Error {}

/// For output that cannot be written.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self(error.into())
    }
}
