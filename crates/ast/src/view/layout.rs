//! Where things stand in a source: its lines, and the tokens of the statement being viewed.

use std::sync::Arc;

use founded_syntax::{Piece, Source, Span, pieces};
use smallvec::SmallVec;

use crate::{Location, Position, Text};

pub(crate) struct Layout {
    pub source: Source,
    files: Arc<[Text; 2]>,
    line_starts: Vec<u32>,
    /// The index of the line that was found last. The next one is nearly always the same.
    line: usize,
    tokens: Vec<Span>,
    /// For an opening round bracket, the index of the closing one.
    partners: Vec<usize>,
}

impl Layout {
    pub fn new(source: Source) -> Self {
        let ends = source.text().match_indices('\n');
        let line_starts = [0].into_iter().chain(ends.map(|(at, _)| at as u32 + 1));
        Self {
            files: Arc::new([source.name.clone(), source.name.clone()]),
            line_starts: line_starts.collect(),
            line: 0,
            tokens: Vec::new(),
            partners: Vec::new(),
            source,
        }
    }

    fn position(&mut self, offset: u32) -> Position {
        let (starts, next) = (&self.line_starts, self.line + 1);
        if offset < starts[self.line] || starts.get(next).is_some_and(|&end| end <= offset) {
            self.line = starts.partition_point(|&start| start <= offset) - 1;
        }
        Position {
            line: self.line as u32 + 1,
            column: offset - starts[self.line] + 1,
        }
    }

    pub fn location(&mut self, span: Span) -> Location {
        Location {
            files: self.files.clone(),
            begin: self.position(span.start),
            end: self.position(span.end),
        }
    }

    /// Takes the tokens between the offsets as the statement's, and returns the comments there.
    pub fn read_tokens(&mut self, from: u32, to: u32) -> Vec<(Piece, Span)> {
        self.tokens.clear();
        self.partners.clear();
        let (mut comments, mut open) = (Vec::new(), SmallVec::<[usize; 8]>::new());
        for (piece, span) in pieces(&self.source.text()[..to as usize], from) {
            if piece != Piece::Token {
                comments.push((piece, span));
                continue;
            }
            let index = self.tokens.len();
            self.tokens.push(span);
            self.partners.push(index);
            match self.source.slice(span) {
                "(" => open.push(index),
                ")" => self.partners[open.pop().unwrap_or(index)] = index,
                _ => {}
            }
        }
        comments
    }

    /// The index of the first token that starts at the offset or later.
    fn index(&self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.start < offset)
    }

    /// The tokens that start at the offset or later.
    pub fn tokens_from(&self, offset: u32) -> &[Span] {
        &self.tokens[self.index(offset)..]
    }

    /// The token before the span. There must be one.
    pub fn before(&self, span: Span) -> Span {
        self.tokens[self.index(span.start) - 1]
    }

    /// The token after the span. There must be one.
    pub fn after(&self, span: Span) -> Span {
        self.tokens_from(span.end)[0]
    }

    /// The span, with the token after it if that has this text.
    pub fn extended(&self, span: Span, text: &str) -> Span {
        match self.tokens_from(span.end).first() {
            Some(&next) if self.source.slice(next) == text => span.to(next),
            _ => span,
        }
    }

    pub fn starts_with(&self, span: Span, text: &str) -> bool {
        self.source.slice(span).starts_with(text)
    }

    /// Whether round brackets enclose all the rest of it.
    pub fn is_bracketed(&self, span: Span) -> bool {
        self.starts_with(span, "(")
            && self.tokens[self.partners[self.index(span.start)]].end == span.end
    }

    /// Without its first and last token. If nothing else is left, the place after the first.
    pub fn inside(&self, span: Span) -> Span {
        let (first, last) = (self.index(span.start), self.index(span.end) - 1);
        if first + 1 == last {
            let end = self.tokens[first].end;
            return Span { start: end, end };
        }
        self.tokens[first + 1].to(self.tokens[last - 1])
    }

    /// Without the brackets that enclose it.
    pub fn bare(&self, mut span: Span) -> Span {
        while self.is_bracketed(span) {
            span = self.inside(span);
        }
        span
    }

    /// With only the innermost of the brackets that enclose it.
    pub fn once_bracketed(&self, mut span: Span) -> Span {
        while self.is_bracketed(span) && self.is_bracketed(self.inside(span)) {
            span = self.inside(span);
        }
        span
    }
}
