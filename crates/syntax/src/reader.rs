//! Hands out a source's statements one at a time, so that facts can go straight into tables.

use founded_program::{Signature, SourceRule, Symbol, Symbols};

use crate::ground_term::Scanner;
use crate::lexer::skip_blanks;
use crate::parser::parse_statement;
use crate::source::LineCounter;
use crate::tree::{Rule, Statement, StatementKind};
use crate::{Diagnostic, GroundRule, Source, Span};

#[derive(Debug)]
pub enum Item {
    /// A fact without variables or operators. Its arguments are in [`Reader::arguments`].
    Fact(Signature, Span),
    /// A statement that [`Reader::reread`] gives as a [`GroundRule`].
    GroundRule(Span),
    Statement(Box<Statement>),
    /// Reading goes on after the next full stop.
    Invalid(Box<Diagnostic>),
}

pub enum Reread<'a> {
    Ground(&'a GroundRule),
    Tree(Rule),
}

/// The tree of a statement that has been read as a rule before.
pub fn reparse(source: &Source, span: Span, symbols: &mut Symbols) -> Rule {
    let statement = parse_statement(source, span.start as usize, symbols).0;
    match statement.map(|statement| statement.kind) {
        Ok(StatementKind::Rule(rule)) => rule,
        _ => unreachable!("the text has not changed"),
    }
}

/// A position in one source, which every call must pass.
#[derive(Debug, Default)]
pub struct Reader {
    position: usize,
    scanner: Scanner,
    rule: GroundRule,
    lines: LineCounter,
}

impl Reader {
    #[inline]
    pub fn read(&mut self, source: &Source, symbols: &mut Symbols) -> Option<Item> {
        let text = source.text();
        let start = skip_blanks(text, self.position);
        if start == text.len() {
            return None;
        }
        if let Some((signature, end)) = self.scanner.fact(text, start, symbols) {
            self.position = end;
            return Some(Item::Fact(signature, Span::new(start, end)));
        }
        if let Some(end) = self.rule.read(&mut self.scanner, text, start, symbols) {
            self.position = end;
            return Some(Item::GroundRule(Span::new(start, end)));
        }
        let (statement, end) = parse_statement(source, start, symbols);
        self.position = end;
        Some(match statement {
            Ok(statement) => Item::Statement(Box::new(statement)),
            Err(diagnostic) => Item::Invalid(diagnostic),
        })
    }

    /// Reads a rule of any source once more, so that its tree need not be kept. The position stays.
    pub fn reread(&mut self, source: &Source, span: Span, symbols: &mut Symbols) -> Reread<'_> {
        let (text, start) = (source.text(), span.start as usize);
        match self.rule.read(&mut self.scanner, text, start, symbols) {
            Some(_) => Reread::Ground(&self.rule),
            None => Reread::Tree(reparse(source, span, symbols)),
        }
    }

    /// Like [`Self::read`], but a fact is a statement like any other.
    pub fn read_tree(
        &mut self,
        source: &Source,
        symbols: &mut Symbols,
    ) -> Option<Result<Statement, Box<Diagnostic>>> {
        let start = skip_blanks(source.text(), self.position);
        (start < source.text().len()).then(|| {
            let (statement, end) = parse_statement(source, start, symbols);
            self.position = end;
            statement
        })
    }

    /// The offset from which it goes on.
    pub fn position(&self) -> u32 {
        self.position as u32
    }

    /// The arguments of the fact just read.
    #[inline]
    pub fn arguments(&self) -> &[Symbol] {
        &self.scanner.arguments
    }

    /// The item just read, as the user wrote it.
    pub fn quote(&mut self, source: &Source, span: Span) -> SourceRule {
        let (line, column) = self.lines.locate(source, span.start as usize);
        SourceRule {
            file: source.name.clone(),
            line,
            column,
            text: source.excerpt(span),
            is_plain: false,
        }
    }
}
