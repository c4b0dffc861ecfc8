//! A named text, and places in it.

use std::sync::Arc;

use founded_program::Excerpt;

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

/// The line and column that an offset in a built source stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Anchor {
    pub offset: u32,
    pub line: u32,
    pub column: u32,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Source {
    pub name: Arc<str>,
    text: Arc<String>,
    /// Empty unless it is built.
    anchors: Box<[Anchor]>,
}

impl Source {
    /// The most bytes in one source, so that a [`Span`] can address them.
    pub const LIMIT: usize = u32::MAX as usize - 1;

    /// `None` if the text is longer than [`Self::LIMIT`].
    pub fn new(name: &str, text: String) -> Option<Self> {
        (text.len() <= Self::LIMIT).then(|| Self {
            name: name.into(),
            text: text.into(),
            anchors: Box::default(),
        })
    }

    /// One statement that was written out from nodes, and may quote its names. The anchors rise
    /// from offset 0, and tell where in the named file its parts came from.
    pub fn built(name: Arc<str>, text: String, anchors: Box<[Anchor]>) -> Self {
        assert!(text.len() <= Self::LIMIT && anchors[0].offset == 0);
        Self {
            name,
            text: text.into(),
            anchors,
        }
    }

    pub fn is_built(&self) -> bool {
        !self.anchors.is_empty()
    }

    /// Where a built source starts. That tells it from others of its name.
    pub fn first_anchor(&self) -> Option<Anchor> {
        self.anchors.first().copied()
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

    pub fn excerpt(&self, span: Span) -> Excerpt {
        Excerpt::new(self.text.clone(), span.start..span.end)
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
    /// Like [`Self::advance`], but a built source goes by its anchors.
    pub fn locate(&mut self, source: &Source, offset: usize) -> (u32, u32) {
        let anchors = &source.anchors;
        let before = anchors.partition_point(|anchor| anchor.offset as usize <= offset);
        if let Some(anchor) = anchors[..before].last() {
            let passed = offset as u32 - anchor.offset;
            return (anchor.line, anchor.column.saturating_add(passed));
        }
        self.advance(&source.text, offset)
    }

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
