//! A named text, and places in it.

use std::sync::Arc;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }
}

#[derive(Debug)]
pub struct Source {
    pub name: Arc<str>,
    text: String,
}

impl Source {
    /// The most bytes in one source, so that a [`Span`] can address them.
    pub const LIMIT: usize = u32::MAX as usize - 1;

    /// `None` if the text is longer than [`Self::LIMIT`].
    pub fn new(name: &str, text: String) -> Option<Self> {
        (text.len() <= Self::LIMIT).then(|| Self {
            name: name.into(),
            text,
        })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn span(&self) -> Span {
        Span::new(0, self.text.len())
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start as usize..span.end as usize]
    }
}

/// Turns rising offsets into lines and columns, in one pass over the text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineCounter {
    offset: usize,
    line: u32,
    column: u32,
}

impl LineCounter {
    /// Both count from 1, and columns count characters.
    pub fn advance(&mut self, text: &str, offset: usize) -> (u32, u32) {
        let mut passed = &text[self.offset..offset];
        if let Some(last) = passed.rfind('\n') {
            self.line += passed.bytes().filter(|&byte| byte == b'\n').count() as u32;
            self.column = 0;
            passed = &passed[last + 1..];
        }
        self.column += passed.chars().count() as u32;
        self.offset = offset;
        (self.line + 1, self.column + 1)
    }
}
