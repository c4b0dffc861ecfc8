//! Syntax errors, with their own words for the common mistakes.

use super::{NESTING_LIMIT, Parser};
use crate::lexer::{Flaw, Token};
use crate::{Diagnostic, Span};

/// What to type in place of a character that word processors and papers use.
fn replacement(character: char) -> Option<&'static str> {
    Some(match character {
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' | '\'' | '`' => "\"",
        '−' | '–' | '—' | '‐' | '‑' | '¬' => "-",
        '←' | '⟵' | '⇐' => ":-",
        '→' | '⟶' | '⇒' => "->",
        '↔' | '⟷' | '⇔' => "<->",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '×' | '∗' | '·' => "*",
        '÷' => "/",
        '…' => "..",
        '∨' => "|",
        '∧' | '，' => ",",
        '∼' => "~",
        '；' => ";",
        '：' => ":",
        '（' => "(",
        '）' => ")",
        '。' | '．' => ".",
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn error(&self, span: Span, message: &str, hint: &str) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(message).at(self.source, span).hint(hint))
    }

    pub(super) fn too_deep(&self) -> Box<Diagnostic> {
        let message = format!("nested more than {NESTING_LIMIT} deep");
        self.error(self.span, &message, "split it over several rules")
    }

    pub(super) fn misplaced_theory_atom(&self) -> Box<Diagnostic> {
        let hint = "it is a whole head, or a literal of a body; end a condition before it with `;`";
        self.error(self.span, "a theory atom cannot stand here", hint)
    }

    pub(super) fn is_decimal_point(&self, at: usize) -> bool {
        let around = self
            .source
            .text()
            .as_bytes()
            .get(at.wrapping_sub(1)..at + 2);
        matches!(around, Some([b'0'..=b'9', b'.', b'0'..=b'9']))
    }

    pub(super) fn missing_full_stop(&self, expected: &str) -> Box<Diagnostic> {
        let end = self.previous.end as usize;
        let gap = &self.source.text()[end..self.span.start as usize];
        let is_plain = !matches!(self.token, Token::Invalid(_));
        if self.token == Token::End || is_plain && gap.contains('\n') {
            let hint = "end the statement with `.`, or go on with `,`";
            return self.error(Span::new(end, end), "missing full stop", hint);
        }
        self.unexpected(expected)
    }

    /// `1.5` fails at its point, or at its fraction if the point could end a statement.
    pub(super) fn decimal_number(&self) -> Option<Box<Diagnostic>> {
        let points = [
            self.span.start as usize,
            self.statement_start.wrapping_sub(1),
        ];
        let point = points
            .into_iter()
            .find(|&at| at < usize::MAX && self.is_decimal_point(at))?;
        let text = self.source.text();
        let is_digit = |character: char| character.is_ascii_digit();
        let start = text[..point].trim_end_matches(is_digit).len();
        let end = text.len() - text[point + 1..].trim_start_matches(is_digit).len();
        Some(self.error(
            Span::new(start, end),
            "numbers are integers: there is no decimal point",
            "scale the values, as in 15 for 1.5, or write `..` for an interval",
        ))
    }

    pub(super) fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        if let Some(error) = self.decimal_number() {
            return error;
        }
        let (span, found) = match self.token {
            Token::Invalid(flaw) => return self.flaw(flaw),
            Token::End => {
                let end = self.previous.end as usize;
                (Span::new(end, end), "the end of the input".to_owned())
            }
            Token::String => (self.span, "a string".to_owned()),
            _ => (self.span, format!("`{:.40}`", self.text())),
        };
        let error = Diagnostic::error(format!("expected {expected}, found {found}"));
        let error = error.at(self.source, span);
        let previous = self.source.slice(self.previous);
        let is_variable = previous.starts_with(|first: char| first.is_ascii_uppercase());
        Box::new(match self.token {
            Token::OpenRound if is_variable => {
                error.hint("the name of a predicate or function starts in lower case")
            }
            Token::Compare(_) if previous == "=" => error.hint("write `<=` or `>=`"),
            Token::Slash | Token::Star if previous.is_empty() || previous == "/" => {
                error.hint("a comment starts with `%`")
            }
            _ => error,
        })
    }

    fn flaw(&self, flaw: Flaw) -> Box<Diagnostic> {
        let (message, hint) = match flaw {
            Flaw::OpenComment => (
                "this comment is never closed",
                "end it with `*%`; comments nest, and a `%` inside hides the rest of its line",
            ),
            Flaw::OpenString => (
                "this string is not closed on its line",
                "end it with `\"`, and write a line break as `\\n`",
            ),
            Flaw::Escape => (
                "unknown escape in this string",
                "the escapes are `\\\"`, `\\\\` and `\\n`",
            ),
            Flaw::Character => return self.stray_character(),
        };
        self.error(self.span, message, hint)
    }

    fn stray_character(&self) -> Box<Diagnostic> {
        let character = self.text().chars().next().unwrap_or_default();
        let code = u32::from(character);
        let error = Diagnostic::error(match character {
            '!'..='~' => format!("unexpected character `{character}`"),
            _ if character.is_control() => format!("unexpected control character U+{code:04X}"),
            _ => format!("unexpected character `{character}` (U+{code:04X})"),
        });
        let error = error.at(self.source, self.span);
        Box::new(match (replacement(character), character) {
            (Some(text), _) => error.hint(format!("type `{text}` instead")),
            (_, '!') => error.hint("negation is `not`, and inequality is `!=`"),
            (_, '#') => error.hint("a comment starts with `%`"),
            (_, '$') => error.hint("constraint variables are not supported here"),
            _ if character.is_alphabetic() => {
                error.hint("names use ASCII letters; put other text in a \"string\"")
            }
            _ => error,
        })
    }
}
