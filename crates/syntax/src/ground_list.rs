//! Lists of ground atoms, terms or literals, such as an answer set or a cube.

use founded_program::{Signature, Symbol, Symbols};

use crate::ground_term::Scanner;
use crate::lexer::{Token, lex, skip_blanks};
use crate::{Diagnostic, Source};

/// Reads items as solvers print them, separated by blanks, commas or full stops. `read` gets the
/// start of one, and returns its end.
fn read_list(
    source: &Source,
    expected: &str,
    mut read: impl FnMut(usize) -> Option<usize>,
) -> Result<(), Box<Diagnostic>> {
    let text = source.text();
    let mut at = skip_blanks(text, 0);
    while at < text.len() {
        let Some(end) = read(at) else {
            let error = Diagnostic::error(format!(
                "expected {expected} without variables or operators"
            ));
            return Err(Box::new(error.at(source, lex(text, at).1)));
        };
        at = skip_blanks(text, end);
        if let Some(b',' | b'.') = text.as_bytes().get(at) {
            at = skip_blanks(text, at + 1);
        }
    }
    Ok(())
}

/// Reads a list of atoms without making terms of them.
pub fn parse_ground_atoms(
    source: &Source,
    symbols: &mut Symbols,
    mut visit: impl FnMut(Signature, &[Symbol]),
) -> Result<(), Box<Diagnostic>> {
    let mut scanner = Scanner::default();
    read_list(source, "an atom", |at| {
        let (signature, end) = scanner.atom(source.text(), at, symbols)?;
        visit(signature, &scanner.arguments);
        Some(end)
    })
}

pub fn parse_ground_terms(
    source: &Source,
    symbols: &mut Symbols,
) -> Result<Vec<Symbol>, Box<Diagnostic>> {
    let mut scanner = Scanner::default();
    read_list(source, "a term", |at| {
        scanner.term(source.text(), at, symbols)
    })?;
    Ok(scanner.arguments)
}

/// Reads atoms that may each follow a `not`, and tells which do not.
pub fn parse_ground_literals(
    source: &Source,
    symbols: &mut Symbols,
) -> Result<Vec<(Symbol, bool)>, Box<Diagnostic>> {
    let (mut scanner, mut literals) = (Scanner::default(), Vec::new());
    read_list(source, "a literal", |at| {
        let (token, span) = lex(source.text(), at);
        let start = if token == Token::Not {
            skip_blanks(source.text(), span.end as usize)
        } else {
            at
        };
        let (Signature { name, negated, .. }, end) = scanner.atom(source.text(), start, symbols)?;
        literals.push((
            symbols.function(name, negated, &scanner.arguments),
            token != Token::Not,
        ));
        Some(end)
    })?;
    Ok(literals)
}
