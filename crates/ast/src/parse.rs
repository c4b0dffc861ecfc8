//! Reads sources and those that they include, and hands out their statements and comments.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use founded_ground::files::{self, OpenedFiles};
use founded_session::input::is_standard_input;
use founded_syntax::tree::{Statement, StatementKind};
use founded_syntax::{Diagnostic, Piece, Reader, Source, Span, Warning, pieces};

use crate::view::{Layout, Names, View};
use crate::{Form, Node};

pub enum Parsed {
    Node(Node),
    /// A warning or an error. Reading goes on after either.
    Message(Box<Diagnostic>),
    /// An input in the format aspif.
    Ground(Source),
}

struct OpenSource {
    layout: Layout,
    reader: Reader,
    /// Comments that are read but not handed out. Those after an `#include` wait for its end.
    comments: VecDeque<(Piece, Span)>,
}

#[derive(Default)]
pub struct Parser {
    /// As in clingo, the last is read first.
    paths: Vec<PathBuf>,
    opened: OpenedFiles,
    /// Each includes the next.
    open: Vec<OpenSource>,
    names: Names,
    ready: VecDeque<Parsed>,
}

impl Parser {
    pub fn of_text(text: String) -> Self {
        let mut parser = Self::default();
        match files::source("<string>", text) {
            Ok(source) => parser.start(source),
            Err(error) => parser.report(*error),
        }
        parser
    }

    /// `-` is standard input.
    pub fn of_files(paths: Vec<PathBuf>) -> Self {
        let mut parser = Self::default();
        for path in paths {
            match is_standard_input(&path) || parser.opened.is_new(&path) {
                true => parser.paths.push(path),
                false => parser.report(files::skipped(&path.to_string_lossy())),
            }
        }
        parser
    }

    fn report(&mut self, message: Diagnostic) {
        self.ready.push_back(Parsed::Message(message.into()));
    }

    fn read(&mut self, path: &Path) -> Result<Source, Box<Diagnostic>> {
        let (name, mut bytes) = (path.to_string_lossy(), Vec::new());
        if is_standard_input(path) {
            let read = io::stdin().read_to_end(&mut bytes);
            read.map_err(|error| files::unreadable(&name, error))?;
        } else {
            bytes = files::read_bytes(path)?;
        }
        let (source, is_recoded) = files::decoded(&name, bytes)?;
        if is_recoded {
            let text = founded_program::windows_1252_warning(&source.name);
            self.report(Diagnostic::warning(Warning::Other, text));
        }
        Ok(source)
    }

    /// Starts an input that no other includes.
    fn start(&mut self, source: Source) {
        let rest = source.text().strip_prefix("asp ");
        let is_ground =
            rest.is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()));
        self.push(source);
        self.enter_base();
        if is_ground && let Some(top) = self.open.pop() {
            self.ready.push_back(Parsed::Ground(top.layout.source));
        }
    }

    fn push(&mut self, source: Source) {
        let comments = pieces(source.text(), 0).take_while(|piece| piece.0 != Piece::Token);
        self.open.push(OpenSource {
            comments: comments.collect(),
            layout: Layout::new(source),
            reader: Reader::default(),
        });
    }

    /// Every input starts in the part `base`, and returns to it after an included file.
    fn enter_base(&mut self) {
        if let Some(top) = self.open.last_mut() {
            let base = Form::Program {
                location: top.layout.location(Span::default()),
                name: "base".into(),
                parameters: Vec::new(),
            };
            self.ready.push_back(Parsed::Node(base.into()));
        }
    }

    /// Reads one statement, or ends or starts a source. `None` if nothing is left.
    fn advance(&mut self) -> Option<()> {
        let Some(top) = self.open.last_mut() else {
            let path = self.paths.pop()?;
            match self.read(&path) {
                Ok(source) => self.start(source),
                Err(error) => self.report(*error),
            }
            return Some(());
        };
        top.release_comments(u32::MAX, &mut self.ready);
        match top
            .reader
            .read_tree(&top.layout.source, &mut self.names.symbols)
        {
            Some(Ok(statement)) => {
                if let Err(error) = top.view(&statement, &mut self.names, &mut self.ready) {
                    self.report(*error);
                } else if let StatementKind::Include(name) = &statement.kind {
                    self.include(name, statement.span);
                }
            }
            Some(Err(error)) => self.report(*error),
            None => {
                self.open.pop();
                self.enter_base();
            }
        }
        Some(())
    }

    fn include(&mut self, name: &str, span: Span) {
        let from = self.open.len() - 1;
        let path = files::find_include(name, &self.open[from].layout.source);
        let source = match self.opened.is_new(&path) {
            true => self.read(&path),
            false => Err(files::skipped(name).into()),
        };
        match source {
            Ok(source) => self.push(source),
            Err(message) => self.report(message.at(&self.open[from].layout.source, span)),
        }
    }
}

/// It needs the stack that the parser does.
impl Iterator for Parser {
    type Item = Parsed;

    fn next(&mut self) -> Option<Parsed> {
        while self.ready.is_empty() {
            self.advance()?;
        }
        self.ready.pop_front()
    }
}

impl OpenSource {
    fn view(
        &mut self,
        statement: &Statement,
        names: &mut Names,
        ready: &mut VecDeque<Parsed>,
    ) -> Result<(), Box<Diagnostic>> {
        let from = match statement.kind {
            StatementKind::Script(..) => statement.span.end,
            _ => statement.span.start,
        };
        let comments = self.layout.read_tokens(from, self.reader.position());
        self.comments.extend(comments);
        let mut view = View {
            layout: &mut self.layout,
            names,
            in_definition: false,
        };
        for (offset, node) in view.statement(statement)? {
            self.release_comments(offset, ready);
            ready.push_back(Parsed::Node(node));
        }
        self.release_comments(statement.span.end, ready);
        Ok(())
    }

    /// Hands out the comments that start before the offset.
    fn release_comments(&mut self, offset: u32, ready: &mut VecDeque<Parsed>) {
        while let Some(&(piece, mut span)) = self.comments.front()
            && span.start < offset
        {
            self.comments.pop_front();
            let value = self.layout.source.slice(span).trim_end_matches('\r');
            span.end = span.start + value.len() as u32;
            let comment = Form::Comment {
                value: value.into(),
                location: self.layout.location(span),
                comment_type: i32::from(piece == Piece::BlockComment),
            };
            ready.push_back(Parsed::Node(comment.into()));
        }
    }
}
