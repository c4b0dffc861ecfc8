//! Messages that quote the source. They own their text, so they outlive it.

mod clingo_form;

use std::fmt::{self, Write};
use std::sync::Arc;

use crate::source::LineCounter;
use crate::{Source, Span};

/// The classes of warning that can be turned off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Warning {
    AtomUndefined,
    FileIncluded,
    OperationUndefined,
    GlobalVariable,
    Other,
}

impl Warning {
    pub const ALL: [Self; 5] = [
        Self::AtomUndefined,
        Self::FileIncluded,
        Self::OperationUndefined,
        Self::GlobalVariable,
        Self::Other,
    ];

    /// As clingo's `-W` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::AtomUndefined => "atom-undefined",
            Self::FileIncluded => "file-included",
            Self::OperationUndefined => "operation-undefined",
            Self::GlobalVariable => "global-variable",
            Self::Other => "other",
        }
    }
}

/// A marked part of one source line. A long line is cut around the mark.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    file: Arc<str>,
    line: u32,
    column: u32,
    /// The characters in the whole span.
    length: usize,
    /// The line and column just past the mark, if the mark began the text.
    extent: (u32, u32),
    before: String,
    marked: String,
    after: String,
}

/// The most characters quoted before, in and after the mark.
const CONTEXT: usize = 100;

impl Excerpt {
    fn new(source: &Source, span: Span) -> Self {
        let text = source.text();
        let (start, end) = (span.start as usize, span.end as usize);
        let (line, column) = LineCounter::default().locate(source, start);
        let before = cut(text[..start].chars().rev());
        let marked = cut(text[start..end].chars());
        let length = text[start..end].chars().count();
        let is_whole = marked.chars().count() == length;
        Self {
            file: Arc::clone(&source.name),
            line,
            column,
            length,
            extent: LineCounter::default().advance(&text[start..end], end - start),
            before: before.chars().rev().collect(),
            marked,
            after: cut(text[end..].chars().filter(|_| is_whole).take(CONTEXT + 1)),
        }
    }

    fn write_quote(&self, paint: Paint, out: &mut String) -> fmt::Result {
        let number = self.line.to_string();
        let margin = " ".repeat(number.len());
        let (before, marked, after) = (&self.before, &self.marked, &self.after);
        let indent = " ".repeat(width(before));
        let carets = paint.apply(&"^".repeat(width(marked).max(1)));
        writeln!(out, " {number} | {before}{marked}{after}")?;
        writeln!(out, " {margin} | {indent}{carets}")
    }
}

/// The characters up to the line's end, with nothing that a terminal would act on.
fn cut(characters: impl Iterator<Item = char>) -> String {
    let mut line = characters.take_while(|&character| character != '\n');
    let mut text: String = line.by_ref().take(CONTEXT).map(printable).collect();
    if line.next().is_some() {
        text.push_str("...");
    }
    text
}

fn printable(character: char) -> char {
    match character {
        '\t' | '\r' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Terminal cells, near enough: combining marks take none, East Asian scripts and emoji two.
fn width(text: &str) -> usize {
    let cells = |character| match u32::from(character) {
        0x300..=0x36f | 0x200b..=0x200d | 0xfeff => 0,
        0x2e80..=0xd7a3 | 0xff01..=0xff60 | 0x1f300..=0x1faff => 2,
        _ => 1,
    };
    text.chars().map(cells).sum()
}

#[derive(Clone, Copy)]
struct Paint(Option<&'static str>);

impl Paint {
    fn apply(self, text: &str) -> String {
        match self.0 {
            Some(code) => format!("\x1b[1;{code}m{text}\x1b[0m"),
            None => text.to_owned(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// `None` for an error.
    pub warning: Option<Warning>,
    pub message: String,
    excerpt: Option<Box<Excerpt>>,
    /// Other places that bear on it.
    notes: Vec<(String, Excerpt)>,
    pub hint: Option<String>,
    /// clingo's place, if it is another, and its wording.
    clingo: Option<Box<(Option<String>, String)>>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self {
            warning: None,
            message: message.into(),
            excerpt: None,
            notes: Vec::new(),
            hint: None,
            clingo: None,
        }
    }

    pub fn warning(class: Warning, message: impl Into<String>) -> Self {
        Self {
            warning: Some(class),
            ..Self::error(message)
        }
    }

    pub fn at(mut self, source: &Source, span: Span) -> Self {
        self.excerpt = Some(Box::new(Excerpt::new(source, span)));
        self
    }

    pub fn note(mut self, note: impl Into<String>, source: &Source, span: Span) -> Self {
        self.notes.push((note.into(), Excerpt::new(source, span)));
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// The file, line and column at which the fault starts, and its length in characters.
    pub fn place(&self) -> Option<(&str, u32, u32, usize)> {
        let excerpt = self.excerpt.as_deref()?;
        Some((&excerpt.file, excerpt.line, excerpt.column, excerpt.length))
    }

    /// Several lines, the last without its line end. The first starts `file:line:column:`.
    pub fn render(&self, colour: bool) -> String {
        let mut out = String::new();
        self.write(colour, &mut out)
            .expect("a string takes any text");
        out.pop();
        out
    }

    fn write(&self, colour: bool, out: &mut String) -> fmt::Result {
        let (label, code) = match self.warning {
            None => ("error", "31"),
            Some(_) => ("warning", "33"),
        };
        let calm = Paint(colour.then_some("36"));
        let main = (label, Paint(colour.then_some(code)), &self.message);
        let notes = self.notes.iter();
        let notes = notes.map(|(note, excerpt)| (("note", calm, note), Some(excerpt)));
        for ((label, paint, message), excerpt) in
            [(main, self.excerpt.as_deref())].into_iter().chain(notes)
        {
            if let Some(excerpt) = excerpt {
                write!(
                    out,
                    "{}:{}:{}: ",
                    excerpt.file, excerpt.line, excerpt.column
                )?;
            }
            writeln!(out, "{}: {message}", paint.apply(label))?;
            if let Some(excerpt) = excerpt {
                excerpt.write_quote(paint, out)?;
            }
        }
        match &self.hint {
            Some(hint) => writeln!(out, " {}: {hint}", calm.apply("hint")),
            None => Ok(()),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}
