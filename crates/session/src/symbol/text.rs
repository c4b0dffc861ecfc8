//! Symbols to and from source syntax.

use std::fmt;
use std::str::FromStr;

use founded_ground::{parse_term, parse_terms};
use founded_program::{Symbols, write_quoted};
use smallvec::SmallVec;

use super::{Exporter, Form, SymbolValue};
use crate::Error;

impl fmt::Display for SymbolValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Each open function's remaining arguments, and what closes it.
        let mut open = SmallVec::<[(&[Self], &str); 4]>::new();
        let mut next = self;
        loop {
            match &next.0 {
                Form::Infimum => out.write_str("#inf")?,
                Form::Supremum => out.write_str("#sup")?,
                Form::Integer(value) => write!(out, "{value}")?,
                Form::Shared(node) if !node.is_string => {
                    out.write_str(if node.negated { "-" } else { "" })?;
                    out.write_str(&node.text)?;
                    if let [first, rest @ ..] = &node.arguments[..] {
                        let is_single_tuple = node.text.is_empty() && rest.is_empty();
                        open.push((rest, if is_single_tuple { ",)" } else { ")" }));
                        out.write_str("(")?;
                        next = first;
                        continue;
                    }
                    out.write_str(if node.text.is_empty() { "()" } else { "" })?;
                }
                Form::Shared(_) | Form::ShortString(..) => {
                    let mut quoted = String::new();
                    write_quoted(next.as_string().unwrap_or_default(), &mut quoted);
                    out.write_str(&quoted)?;
                }
            }
            next = loop {
                match open.pop() {
                    None => return Ok(()),
                    Some(([], closing)) => out.write_str(closing)?,
                    Some(([first, rest @ ..], closing)) => {
                        open.push((rest, closing));
                        out.write_str(",")?;
                        break first;
                    }
                }
            };
        }
    }
}

impl SymbolValue {
    /// Whether it prints as exactly this text.
    pub fn is_spelt(&self, text: &str) -> bool {
        struct Rest<'a>(&'a str);
        impl fmt::Write for Rest<'_> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0 = self.0.strip_prefix(piece).ok_or(fmt::Error)?;
                Ok(())
            }
        }
        let mut rest = Rest(text);
        fmt::write(&mut rest, format_args!("{self}")).is_ok() && rest.0.is_empty()
    }
}

impl fmt::Debug for SymbolValue {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// Whether a `%` stands outside strings.
fn has_comment(text: &str) -> bool {
    let (mut bytes, mut is_quoted) = (text.bytes(), false);
    while let Some(byte) = bytes.next() {
        match byte {
            b'%' if !is_quoted => return true,
            b'"' => is_quoted = !is_quoted,
            b'\\' if is_quoted => _ = bytes.next(),
            _ => {}
        }
    }
    false
}

/// Evaluates one term without variables.
impl FromStr for SymbolValue {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // Otherwise `50%` would silently be 50.
        if has_comment(text) {
            return Err(Error::message(format!(
                "`{text}` is not a term: unexpected `%`"
            )));
        }
        let mut table = Symbols::default();
        let symbol = parse_term(&mut table, text).or_else(|error| {
            // The parser of source limits nesting, and what founded has printed may be deeper.
            match parse_terms(&mut table, "<term>", text).as_deref() {
                Ok(&[term]) if table.to_text(term) == text.trim() => Ok(term),
                _ => Err(error),
            }
        })?;
        Ok(Exporter::default().symbol(&table, symbol))
    }
}
