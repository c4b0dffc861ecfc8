//! Names that source cannot spell. Only a built [`Source`](crate::Source) may quote them: `` `A b` ``
//! is a name, and `` $`x y` `` is a variable.

use std::borrow::Cow;

use crate::Span;
use crate::lexer::{Token, lex, unquote};

/// The text as it stands for a function, constant or predicate.
pub fn spell_name(text: &str) -> Cow<'_, str> {
    spell(text, Token::Identifier, "`")
}

/// `_` is the anonymous variable.
pub fn spell_variable(text: &str) -> Cow<'_, str> {
    match text {
        "_" => text.into(),
        _ => spell(text, Token::Variable, "$`"),
    }
}

fn spell<'a>(text: &'a str, token: Token, opening: &str) -> Cow<'a, str> {
    if lex(text, 0) == (token, Span::new(0, text.len())) {
        return text.into();
    }
    let escaped = text.replace('\\', r"\\").replace('`', r"\`");
    format!("{opening}{}`", escaped.replace('\n', r"\n")).into()
}

/// The quoted name or variable that starts here, if there is one.
#[cold]
pub(crate) fn lex_quoted(text: &str, start: usize) -> Option<(Token, Span)> {
    let bytes = text.as_bytes();
    let (token, mut at) = match bytes[start..] {
        [b'`', ..] => (Token::Identifier, start + 1),
        [b'$', b'`', ..] => (Token::Variable, start + 2),
        _ => return None,
    };
    loop {
        match bytes.get(at)? {
            b'`' => return Some((token, Span::new(start, at + 1))),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// What a [`Token::Identifier`] or [`Token::Variable`] names.
#[inline]
pub(crate) fn name_of(token: &str) -> Cow<'_, str> {
    match token.ends_with('`') {
        true => unquote(token.trim_start_matches('$')),
        false => token.into(),
    }
}
