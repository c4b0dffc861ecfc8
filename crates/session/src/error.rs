//! The one error type of the session and all above it.

use std::{fmt, io};

use founded_ground::Diagnostic;
use founded_loops::Cancelled;
use founded_program::format::{ReadError, WriteError};
use founded_translate::TooLong;

/// Why a program could not be read, ground or solved.
///
/// For a fault in the source, its text quotes the line as the command does.
#[derive(Debug)]
pub struct Error(Cause);

#[derive(Debug)]
enum Cause {
    Source(Vec<Diagnostic>),
    OutOfMemory(Vec<Diagnostic>),
    Unopened(Box<Diagnostic>),
    Message(String),
    ClosedOutput,
    Cancelled,
}

impl Error {
    /// Whether the work was stopped from outside, and nothing is wrong with the program.
    pub fn is_cancelled(&self) -> bool {
        matches!(self.0, Cause::Cancelled)
    }

    /// Whether the reader of the output has gone, as `head` does.
    #[doc(hidden)]
    pub fn is_closed_output(&self) -> bool {
        matches!(self.0, Cause::ClosedOutput)
    }

    pub fn is_out_of_memory(&self) -> bool {
        matches!(self.0, Cause::OutOfMemory(_))
    }

    pub(crate) fn is_in_source(&self) -> bool {
        matches!(self.0, Cause::Source(_))
    }

    /// The faults in the source, if that is the cause.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.0 {
            Cause::Source(diagnostics) | Cause::OutOfMemory(diagnostics) => diagnostics,
            Cause::Unopened(diagnostic) => std::slice::from_ref(diagnostic),
            Cause::Message(_) | Cause::ClosedOutput | Cause::Cancelled => &[],
        }
    }

    /// A file that cannot be opened, with clingo's wording too.
    pub(crate) fn unopened(file: &str, error: io::Error) -> Self {
        let error = Diagnostic::error(format!("cannot read {file}: {error}"));
        let wording = format!("error: file could not be opened:\n  {file}");
        Self(Cause::Unopened(Box::new(error.in_clingo(wording))))
    }

    pub fn message(text: impl fmt::Display) -> Self {
        Self(Cause::Message(text.to_string()))
    }

    pub fn cancelled() -> Self {
        Self(Cause::Cancelled)
    }

    pub fn unreadable(file: &str, error: impl Into<ReadError>) -> Self {
        match error.into() {
            ReadError::Malformed { line, cause } => {
                Self::message(format!("{file}:{line}: {cause}"))
            }
            ReadError::Io(error) => Self::message(format!("cannot read {file}: {error}")),
            ReadError::Cancelled => Self::cancelled(),
        }
    }

    pub fn render(&self, colour: bool) -> String {
        match &self.0 {
            Cause::Source(diagnostics) | Cause::OutOfMemory(diagnostics) => {
                let rendered = diagnostics
                    .iter()
                    .map(|diagnostic| diagnostic.render(colour).trim_end().to_owned());
                rendered.collect::<Vec<_>>().join("\n\n")
            }
            Cause::Unopened(diagnostic) => diagnostic.render(colour),
            Cause::Message(text) => format!("error: {text}"),
            Cause::ClosedOutput => "error: cannot write the output: it is closed".to_owned(),
            Cause::Cancelled => "error: stopped before there was a result".to_owned(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.render(false);
        out.write_str(text.strip_prefix("error: ").unwrap_or(&text))
    }
}

impl std::error::Error for Error {}

impl From<founded_ground::Error> for Error {
    fn from(error: founded_ground::Error) -> Self {
        let is_out_of_memory = error.is_out_of_memory();
        match error {
            founded_ground::Error::Invalid(diagnostics) if is_out_of_memory => {
                Self(Cause::OutOfMemory(diagnostics))
            }
            founded_ground::Error::Invalid(diagnostics) => Self(Cause::Source(diagnostics)),
            founded_ground::Error::Cancelled => Self::cancelled(),
        }
    }
}

impl From<founded_solve::Error> for Error {
    fn from(error: founded_solve::Error) -> Self {
        Self::message(error)
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Io(error) => error.into(),
            unsupported => Self::message(unsupported),
        }
    }
}

/// Reading goes through [`Error::unreadable`], which names the file.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self(Cause::ClosedOutput),
            _ => Self::message(format!("cannot write the output: {error}")),
        }
    }
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::cancelled()
    }
}

impl From<TooLong> for Error {
    fn from(_: TooLong) -> Self {
        Self::message(
            "a formula is too long to write out; `founded translate --format=dimacs` names its parts",
        )
    }
}
