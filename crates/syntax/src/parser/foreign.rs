//! Spellings from Prolog and other languages, each with the one that works here.

use super::Parser;
use crate::lexer::{Token, lex};
use crate::{Diagnostic, Span};

/// Each with what it means and how that is written. Where one starts another, the longer is first.
const OPERATORS: [(&str, &str, &str); 11] = [
    ("\\+", "negation", "not"),
    ("=\\=", "inequality", "!="),
    ("\\==", "inequality", "!="),
    ("\\=", "inequality", "!="),
    ("=:=", "equality", "="),
    ("=<", "\"at most\"", "<="),
    ("=>", "\"at least\"", ">="),
    ("&&", "\"and\"", ","),
    ("is", "assignment", "="),
    ("mod", "the remainder", "\\"),
    ("and", "\"and\"", ","),
];
const AGGREGATES: [&str; 6] = ["count", "sum", "min", "max", "minimize", "maximize"];

impl Parser<'_> {
    /// A better message for the statement's error, if a foreign spelling has led to it.
    pub(super) fn foreign_spelling(&self) -> Option<Box<Diagnostic>> {
        let text = self.source.text();
        let (mut token, mut span) = lex(text, self.statement_start);
        while token != Token::End && span.start <= self.span.start {
            let next = lex(text, span.end as usize);
            let found = match token {
                Token::Identifier if next.0 == Token::OpenCurly => self.bare_aggregate(span),
                // An operator is to blame only where reading stopped.
                _ if span.start < self.previous.start => None,
                _ => self.foreign_operator(token, span),
            };
            if let Some(error) = found.or_else(|| self.single_quotes(span)) {
                return Some(error);
            }
            (token, span) = next;
        }
        None
    }

    fn bare_aggregate(&self, span: Span) -> Option<Box<Diagnostic>> {
        let name = self.source.slice(span);
        let (message, hint) = (
            format!("`{name}` lacks its `#`"),
            format!("write `#{name} {{`"),
        );
        AGGREGATES
            .contains(&name)
            .then(|| self.error(span, &message, &hint))
    }

    fn foreign_operator(&self, token: Token, span: Span) -> Option<Box<Diagnostic>> {
        let start = span.start as usize;
        let rest = &self.source.text()[start..];
        let marked = |length: usize| Span::new(start, start + length);
        if rest.starts_with("//") {
            let hint = match start == self.statement_start {
                true => "a comment starts with `%`",
                false => "integer division is `/`, and a comment starts with `%`",
            };
            return Some(self.error(marked(2), "there is no `//`", hint));
        }
        let (foreign, meaning, own) = OPERATORS.into_iter().find(|entry| match token {
            Token::Identifier => span == self.span && self.text() == entry.0,
            _ => rest.starts_with(entry.0) && !entry.0.starts_with(char::is_alphabetic),
        })?;
        let (message, hint) = (
            format!("there is no `{foreign}`"),
            format!("write `{own}` for {meaning}"),
        );
        Some(self.error(marked(foreign.len()), &message, &hint))
    }

    fn single_quotes(&self, span: Span) -> Option<Box<Diagnostic>> {
        let start = span.start as usize;
        let rest = self.source.text()[start..].strip_prefix('\'')?;
        let inside = &rest[..rest.find(['\'', '\n'])?];
        // `'a'` is a name with primes, and no error.
        let is_string =
            rest[inside.len()..].starts_with('\'') && span.end as usize != start + inside.len() + 2;
        let hint = format!("write `\"{inside:.60}\"`");
        let span = Span::new(start, start + inside.len() + 2);
        is_string.then(|| self.error(span, "a string takes double quotes", &hint))
    }
}
