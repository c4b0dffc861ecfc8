//! Messages on standard error.

use std::io::{self, IsTerminal, Write};

/// Nothing can be done if standard error is closed, and it is no reason to stop.
pub fn say(message: &str) {
    _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// Whether standard error understands escape sequences.
pub fn is_interactive() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

pub fn colour() -> bool {
    is_interactive() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Source text on one line of at most `width` characters, with nothing a terminal would act on.
pub fn one_line(text: &str, width: usize) -> String {
    let words = text.split(|character: char| character.is_whitespace() || character.is_control());
    let words = words.filter(|word| !word.is_empty());
    let mut characters = words
        .flat_map(|word| [' '].into_iter().chain(word.chars()))
        .skip(1);
    let mut line: String = characters.by_ref().take(width).collect();
    if characters.next().is_some() {
        line.pop();
        line.push('…');
    }
    line
}
