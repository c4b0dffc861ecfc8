//! Text to tokens. What is not a token becomes [`Token::Invalid`], for the parser to explain.

use crate::Span;
use crate::tree::{AggregateFunction, Comparison};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Identifier,
    Variable,
    Anonymous,
    Number,
    String,
    Not,
    /// `#` and a word that has no token of its own.
    Directive,
    Aggregate(AggregateFunction),
    Boolean(bool),
    Infimum,
    Supremum,
    Compare(Comparison),
    If,
    WeakIf,
    Dot,
    Dots,
    Comma,
    Semicolon,
    Colon,
    At,
    Bar,
    Plus,
    Minus,
    Star,
    Power,
    Slash,
    Backslash,
    Ampersand,
    Question,
    Caret,
    Tilde,
    OpenRound,
    CloseRound,
    OpenCurly,
    CloseCurly,
    OpenSquare,
    CloseSquare,
    Invalid(Flaw),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    Character,
    OpenString,
    Escape,
    OpenComment,
}

/// The offset of the next token, or of a block comment that never ends.
#[inline]
pub(crate) fn skip_blanks(text: &str, mut at: usize) -> usize {
    let bytes = text.as_bytes();
    loop {
        match bytes.get(at) {
            Some(b' ' | b'\t'..=b'\r') => at += 1,
            Some(b'%' | b'#' | 0x80..) => match skip_rare_blank(text, at) {
                Some(next) => at = next,
                None => return at,
            },
            _ => return at,
        }
    }
}

/// The end of the comment or the unusual blank that starts here.
pub(crate) fn skip_rare_blank(text: &str, start: usize) -> Option<usize> {
    let line_end = |at: usize| text[at..].find('\n').map_or(text.len(), |end| at + end);
    let bytes = text.as_bytes();
    match bytes[start..] {
        [b'%', b'*', ..] => {
            let (mut at, mut depth) = (start + 2, 1usize);
            while depth > 0 {
                match bytes[at..] {
                    [b'%', b'*', ..] => (at, depth) = (at + 2, depth + 1),
                    [b'*', b'%', ..] => (at, depth) = (at + 2, depth - 1),
                    [b'%', ..] => at = line_end(at),
                    [_, ..] => at += 1,
                    [] => return None,
                }
            }
            Some(at)
        }
        [b'%', ..] | [b'#', b'!', ..] => Some(line_end(start)),
        _ => {
            let character = text[start..].chars().next()?;
            (character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}'))
                .then(|| start + character.len_utf8())
        }
    }
}

#[inline]
pub(crate) fn word_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'') = bytes.get(at) {
        at += 1;
    }
    at
}

/// The first token from `from` on.
pub(crate) fn lex(text: &str, from: usize) -> (Token, Span) {
    let start = skip_blanks(text, from);
    let rest = &text.as_bytes()[start..];
    let (token, length) = match rest {
        [] => (Token::End, 0),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'\'', ..] => word(rest),
        [b'0'..=b'9', ..] => (Token::Number, number_length(rest)),
        [b'"', ..] => string(rest),
        [b'#', b'a'..=b'z', ..] => directive(rest),
        [b'%', ..] => (Token::Invalid(Flaw::OpenComment), 2),
        [b':', b'-', ..] => (Token::If, 2),
        [b':', b'~', ..] => (Token::WeakIf, 2),
        [b'.', b'.', ..] => (Token::Dots, 2),
        [b'*', b'*', ..] => (Token::Power, 2),
        [b'<', b'=', ..] => (Token::Compare(Comparison::LessEqual), 2),
        [b'>', b'=', ..] => (Token::Compare(Comparison::GreaterEqual), 2),
        [b'=', b'=', ..] => (Token::Compare(Comparison::Equal), 2),
        [b'!', b'=', ..] | [b'<', b'>', ..] => (Token::Compare(Comparison::NotEqual), 2),
        [byte, ..] => {
            let length = text[start..].chars().next().map_or(1, char::len_utf8);
            (punctuation(*byte), length)
        }
    };
    (token, Span::new(start, start + length))
}

fn punctuation(byte: u8) -> Token {
    match byte {
        b'<' => Token::Compare(Comparison::Less),
        b'>' => Token::Compare(Comparison::Greater),
        b'=' => Token::Compare(Comparison::Equal),
        b'.' => Token::Dot,
        b',' => Token::Comma,
        b';' => Token::Semicolon,
        b':' => Token::Colon,
        b'@' => Token::At,
        b'|' => Token::Bar,
        b'+' => Token::Plus,
        b'-' => Token::Minus,
        b'*' => Token::Star,
        b'/' => Token::Slash,
        b'\\' => Token::Backslash,
        b'&' => Token::Ampersand,
        b'?' => Token::Question,
        b'^' => Token::Caret,
        b'~' => Token::Tilde,
        b'(' => Token::OpenRound,
        b')' => Token::CloseRound,
        b'{' => Token::OpenCurly,
        b'}' => Token::CloseCurly,
        b'[' => Token::OpenSquare,
        b']' => Token::CloseSquare,
        _ => Token::Invalid(Flaw::Character),
    }
}

fn word(rest: &[u8]) -> (Token, usize) {
    let length = word_end(rest, 0);
    let word = &rest[..length];
    match word.iter().find(|byte| !matches!(byte, b'_' | b'\'')) {
        _ if word == b"not" => (Token::Not, length),
        Some(b'a'..=b'z') => (Token::Identifier, length),
        Some(b'A'..=b'Z') => (Token::Variable, length),
        _ if word[0] == b'_' => (Token::Anonymous, 1),
        _ => (Token::Invalid(Flaw::Character), 1),
    }
}

/// The radix of a number and the length of its prefix.
fn radix(number: &[u8]) -> (u32, usize) {
    match number {
        [b'0', b'x', digit, ..] if digit.is_ascii_hexdigit() => (16, 2),
        [b'0', b'o', b'0'..=b'7', ..] => (8, 2),
        [b'0', b'b', b'0' | b'1', ..] => (2, 2),
        _ => (10, 0),
    }
}

fn number_length(rest: &[u8]) -> usize {
    let (radix, prefix) = radix(rest);
    let digits = rest[prefix..].iter();
    prefix
        + digits
            .take_while(|&&byte| char::from(byte).is_digit(radix))
            .count()
}

/// The value of a [`Token::Number`], if it fits.
pub(crate) fn number_value(text: &str, negated: bool) -> Option<i64> {
    let (radix, prefix) = radix(text.as_bytes());
    let magnitude = i128::from(u64::from_str_radix(&text[prefix..], radix).ok()?);
    i64::try_from(if negated { -magnitude } else { magnitude }).ok()
}

fn string(rest: &[u8]) -> (Token, usize) {
    let (mut at, mut token) = (1, Token::String);
    loop {
        match rest[at..] {
            [b'"', ..] => return (token, at + 1),
            [b'\\', b'"' | b'\\' | b'n', ..] => at += 2,
            [b'\\', ..] => (at, token) = (at + 1, Token::Invalid(Flaw::Escape)),
            [] | [b'\n', ..] => return (Token::Invalid(Flaw::OpenString), at),
            _ => at += 1,
        }
    }
}

/// The text that a [`Token::String`] stands for.
pub(crate) fn unquote(quoted: &str) -> std::borrow::Cow<'_, str> {
    let inner = &quoted[1..quoted.len() - 1];
    if !inner.contains('\\') {
        return inner.into();
    }
    let mut characters = inner.chars();
    let unescaped = std::iter::from_fn(|| match characters.next()? {
        '\\' => characters
            .next()
            .map(|next| if next == 'n' { '\n' } else { next }),
        other => Some(other),
    });
    unescaped.collect::<String>().into()
}

/// Where one is the start of another, the longer comes first.
const KEYWORDS: [(&str, Token); 25] = {
    use AggregateFunction::*;
    use Token::{Aggregate, Boolean, Directive, Infimum, Supremum};
    [
        ("#show", Directive),
        ("#const", Directive),
        ("#minimize", Directive),
        ("#minimise", Directive),
        ("#maximize", Directive),
        ("#maximise", Directive),
        ("#external", Directive),
        ("#program", Directive),
        ("#include", Directive),
        ("#defined", Directive),
        ("#project", Directive),
        ("#heuristic", Directive),
        ("#edge", Directive),
        ("#formula", Directive),
        ("#count", Aggregate(Count)),
        ("#sum+", Aggregate(SumPlus)),
        ("#sum", Aggregate(Sum)),
        ("#min", Aggregate(Min)),
        ("#max", Aggregate(Max)),
        ("#true", Boolean(true)),
        ("#false", Boolean(false)),
        ("#infimum", Infimum),
        ("#inf", Infimum),
        ("#supremum", Supremum),
        ("#sup", Supremum),
    ]
};

/// A keyword needs no blank after it: `#showp/1.` shows `p`.
fn directive(rest: &[u8]) -> (Token, usize) {
    match KEYWORDS
        .iter()
        .find(|keyword| rest.starts_with(keyword.0.as_bytes()))
    {
        Some(&(text, token)) => (token, text.len()),
        None => (Token::Directive, word_end(rest, 1)),
    }
}
