//! Messages on standard error.

use std::io::{self, IsTerminal, Write};

use founded_session::Diagnostic;

/// Nothing can be done if standard error is closed, and it is no reason to stop.
pub fn say(message: &str) {
    _ = founded_platform::stderr().write_all(format!("{message}\n").as_bytes());
}

/// Whether standard error understands escape sequences.
pub fn is_interactive() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub fn colour() -> bool {
    is_interactive() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// The warning as it is printed, with an empty line to follow.
pub fn warning(warning: &Diagnostic) -> String {
    format!("{}\n", warning.render(colour()).trim_end())
}
