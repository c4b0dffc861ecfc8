//! Reads terms without variables or operators straight into symbols, at any depth and with no tree.

use founded_program::{Name, Signature, Symbol, Symbols};

use crate::lexer::{Token, lex, number_value, skip_blanks, unquote, word_end};
use crate::parser::ARITY_LIMIT;

#[derive(Debug, Default)]
pub(crate) struct Scanner {
    /// The arguments read so far of every open term.
    pub arguments: Vec<Symbol>,
    open: Vec<Open>,
    /// Facts come in runs of one predicate, which saves looking its name up.
    last_predicate: Option<Name>,
}

#[derive(Clone, Copy, Debug)]
struct Open {
    name: Name,
    negated: bool,
    first: usize,
}

/// The end of the identifier at `at`, if one is there.
#[inline]
fn identifier_end(text: &str, at: usize) -> Option<usize> {
    match text.as_bytes().get(at)? {
        b'a'..=b'z' => Some(word_end(text.as_bytes(), at)).filter(|&end| &text[at..end] != "not"),
        b'_' | b'\'' => match lex(text, at) {
            (Token::Identifier, span) => Some(span.end as usize),
            _ => None,
        },
        _ => None,
    }
}

impl Scanner {
    /// Like [`Self::atom`], with the full stop.
    #[inline]
    pub fn fact(
        &mut self,
        text: &str,
        at: usize,
        symbols: &mut Symbols,
    ) -> Option<(Signature, usize)> {
        let (signature, at) = self.atom(text, at, symbols)?;
        let bytes = text.as_bytes();
        (bytes.get(at) == Some(&b'.') && bytes.get(at + 1) != Some(&b'.'))
            .then_some((signature, at + 1))
    }

    /// Reads the atom at `at` into [`Self::arguments`], and returns where the next token starts.
    #[inline]
    pub fn atom(
        &mut self,
        text: &str,
        at: usize,
        symbols: &mut Symbols,
    ) -> Option<(Signature, usize)> {
        let (signature, end) = self.bare_atom(text, at, symbols)?;
        Some((signature, skip_blanks(text, end)))
    }

    /// Like [`Self::atom`], but returns where the atom ends.
    #[inline]
    pub fn bare_atom(
        &mut self,
        text: &str,
        at: usize,
        symbols: &mut Symbols,
    ) -> Option<(Signature, usize)> {
        let bytes = text.as_bytes();
        let negated = bytes.get(at) == Some(&b'-');
        let start = at + usize::from(negated);
        let mut at = identifier_end(text, start)?;
        let name = match self.last_predicate {
            Some(name) if symbols.text(name) == &text[start..at] => name,
            _ => *self.last_predicate.insert(symbols.name(&text[start..at])),
        };
        self.arguments.clear();
        if bytes[at..].starts_with(b"()") {
            at += 2;
        } else if bytes.get(at) == Some(&b'(') {
            loop {
                at = skip_blanks(text, self.term(text, at + 1, symbols)?);
                match bytes.get(at)? {
                    b',' if self.arguments.len() < ARITY_LIMIT => {}
                    b')' => break at += 1,
                    _ => return None,
                }
            }
        }
        let signature = Signature {
            name,
            arity: self.arguments.len() as u32,
            negated,
        };
        Some((signature, at))
    }

    /// Appends the term at `at` to [`Self::arguments`], and returns where it ends.
    #[inline]
    pub fn term(&mut self, text: &str, at: usize, symbols: &mut Symbols) -> Option<usize> {
        let bytes = text.as_bytes();
        let (mut end, mut value) = (at, 0);
        while let Some(digit @ b'0'..=b'9') = bytes.get(end)
            && end - at < 18
        {
            (end, value) = (end + 1, value * 10 + i64::from(digit - b'0'));
        }
        if end > at && matches!(bytes.get(end), Some(b',' | b')')) {
            self.arguments.push(symbols.integer(value));
            return Some(end);
        }
        self.any_term(text, at, symbols)
    }

    fn any_term(&mut self, text: &str, mut at: usize, symbols: &mut Symbols) -> Option<usize> {
        let bytes = text.as_bytes();
        self.open.clear();
        loop {
            at = skip_blanks(text, at);
            let negated = bytes.get(at) == Some(&b'-');
            at += usize::from(negated);
            let name_end = identifier_end(text, at);
            let name = name_end.map_or(Name::EMPTY, |end| symbols.name(&text[at..end]));
            at = name_end.unwrap_or(at);
            if bytes.get(at) == Some(&b'(') {
                at += 1;
                if bytes.get(at) != Some(&b')') {
                    let first = self.arguments.len();
                    self.open.push(Open {
                        name,
                        negated,
                        first,
                    });
                    continue;
                }
                at += 1;
            } else if name_end.is_none() {
                let (token, span) = lex(text, at);
                at = span.end as usize;
                let written = &text[span.start as usize..at];
                self.arguments.push(match (token, negated) {
                    (Token::Number, _) => symbols.integer(number_value(written, negated)?),
                    (Token::String, false) => symbols.string(&unquote(written)),
                    (Token::Infimum, false) => Symbol::INFIMUM,
                    (Token::Supremum, false) => Symbol::SUPREMUM,
                    _ => return None,
                });
                if self.close(text, &mut at, symbols)? {
                    return Some(at);
                }
                continue;
            }
            self.arguments.push(symbols.function(name, negated, &[]));
            if self.close(text, &mut at, symbols)? {
                return Some(at);
            }
        }
    }

    /// Passes the brackets and the comma after an argument. True if the whole term has ended.
    fn close(&mut self, text: &str, at: &mut usize, symbols: &mut Symbols) -> Option<bool> {
        while let Some(&open) = self.open.last() {
            *at = skip_blanks(text, *at);
            let arity = self.arguments.len() - open.first;
            let is_tuple = open.name == Name::EMPTY;
            match text.as_bytes()[*at..] {
                [b',', b')', ..] if is_tuple => *at += 2,
                [b')', ..] if !is_tuple || arity > 1 => *at += 1,
                [b',', ..] if arity < ARITY_LIMIT => {
                    *at += 1;
                    return Some(false);
                }
                _ => return None,
            }
            let term = symbols.function(open.name, open.negated, &self.arguments[open.first..]);
            self.arguments.truncate(open.first);
            self.arguments.push(term);
            self.open.pop();
        }
        Some(true)
    }
}
