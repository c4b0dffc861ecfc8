//! Why reading or grounding stopped.

use std::fmt;

use founded_program::memory::OutOfMemory;
use founded_syntax::Diagnostic;

/// The most errors in one call, and the most warnings of one grounder.
pub(crate) const MESSAGE_LIMIT: usize = 20;

pub(crate) const OVERFLOW: &str = "integer overflow";
const OUT_OF_MEMORY: &str = "out of memory";

pub(crate) fn out_of_memory(_: OutOfMemory) -> Diagnostic {
    Diagnostic::error(OUT_OF_MEMORY)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    Invalid(Vec<Diagnostic>),
    Cancelled,
}

impl Error {
    pub fn is_overflow(&self) -> bool {
        matches!(self, Self::Invalid(errors) if errors.iter().all(|error| error.message == OVERFLOW))
    }

    /// Only after [`Grounder::guard_memory`](crate::Grounder::guard_memory).
    pub fn is_out_of_memory(&self) -> bool {
        matches!(self, Self::Invalid(errors) if errors.iter().any(|error| error.message == OUT_OF_MEMORY))
    }

    /// Fails if there are any errors.
    pub(crate) fn check(errors: Vec<Diagnostic>) -> Result<(), Self> {
        if errors.is_empty() {
            Ok(())
        } else {
            Err(Self::Invalid(errors))
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Invalid(vec![diagnostic])
    }
}

impl From<OutOfMemory> for Error {
    fn from(cause: OutOfMemory) -> Self {
        Self::from(out_of_memory(cause))
    }
}

impl From<Box<Diagnostic>> for Error {
    fn from(diagnostic: Box<Diagnostic>) -> Self {
        Self::from(*diagnostic)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cancelled => out.write_str("grounding was cancelled"),
            Self::Invalid(errors) => {
                let errors: Vec<_> = errors.iter().map(Diagnostic::to_string).collect();
                out.write_str(&errors.join("\n"))
            }
        }
    }
}

impl std::error::Error for Error {}
