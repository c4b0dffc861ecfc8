//! The tokens and comments of a text, for a reader that needs more than the tree keeps.

use crate::Span;
use crate::lexer::{lex, skip_rare_blank};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Token,
    LineComment,
    BlockComment,
}

/// From an offset between tokens to the end of the text.
pub fn pieces(text: &str, from: u32) -> impl Iterator<Item = (Piece, Span)> {
    let mut at = from as usize;
    std::iter::from_fn(move || {
        loop {
            let rest = &text.as_bytes()[at..];
            let (piece, end) = match rest.first()? {
                b' ' | b'\t'..=b'\r' => (None, at + 1),
                b'%' | b'#' | 0x80.. => match (skip_rare_blank(text, at), rest) {
                    (Some(end), [b'%', b'*', ..]) => (Some(Piece::BlockComment), end),
                    (Some(end), [b'%' | b'#', ..]) => (Some(Piece::LineComment), end),
                    (Some(end), _) => (None, end),
                    (None, _) => (Some(Piece::Token), lex(text, at).1.end as usize),
                },
                _ => (Some(Piece::Token), lex(text, at).1.end as usize),
            };
            let span = Span::new(std::mem::replace(&mut at, end), end);
            if let Some(piece) = piece {
                return Some((piece, span));
            }
        }
    })
}
