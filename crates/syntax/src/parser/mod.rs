//! Recursive descent with one token of lookahead.

mod directive;
mod foreign;
mod formula;
mod mistake;
mod rule;
mod term;
mod theory_atom;
mod theory_definition;

use founded_program::{Name, Symbols};

pub use theory_atom::is_theory_operator;

use crate::lexer::{Flaw, Token, lex};
use crate::quoting::{lex_quoted, name_of};
use crate::tree::{Definition, Statement, Term};
use crate::{Diagnostic, Source, Span};

/// The greatest height of a term or formula in a rule. Plain facts may nest deeper.
pub const NESTING_LIMIT: u32 = 500;
/// The most arguments of an atom, function or tuple.
pub const ARITY_LIMIT: usize = 65_535;

type Parsed<T> = Result<T, Box<Diagnostic>>;

struct Parser<'a> {
    source: &'a Source,
    symbols: &'a mut Symbols,
    token: Token,
    span: Span,
    previous: Span,
    statement_start: usize,
    /// How many terms or formulas are open.
    depth: u32,
    /// The greatest height among the operands read so far.
    height: u32,
    has_variables: bool,
}

/// Also returns where to go on reading.
pub(crate) fn parse_statement(
    source: &Source,
    start: usize,
    symbols: &mut Symbols,
) -> (Parsed<Statement>, usize) {
    let mut parser = Parser::new(source, start, symbols);
    let first = parser.span;
    let statement = parser.statement().map(|kind| Statement {
        kind,
        span: first.to(parser.previous),
        has_variables: parser.has_variables,
    });
    if let Err(error) = statement {
        let mut error = parser.foreign_spelling().unwrap_or(error);
        error.set_unexpected(parser.token, source, parser.span);
        return (Err(error), parser.recover());
    }
    (statement, parser.span.start as usize)
}

/// Reads a source that is one term without variables.
pub fn parse_term(source: &Source, symbols: &mut Symbols) -> Result<Term, Box<Diagnostic>> {
    let mut parser = Parser::new(source, 0, symbols);
    let term = parser.ground_term()?;
    parser.expect(Token::End, "the end of the term")?;
    Ok(term)
}

/// Reads a source that is `name=term`.
pub fn parse_definition(
    source: &Source,
    symbols: &mut Symbols,
) -> Result<Definition, Box<Diagnostic>> {
    let mut parser = Parser::new(source, 0, symbols);
    let definition = parser.definition()?;
    parser.expect(Token::End, "the end of the definition")?;
    Ok(definition)
}

#[inline]
fn next_token(source: &Source, from: usize) -> (Token, Span) {
    let next = lex(source.text(), from);
    match next.0 {
        Token::Invalid(Flaw::Character) if source.is_built() => {
            lex_quoted(source.text(), next.1.start as usize).unwrap_or(next)
        }
        _ => next,
    }
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, start: usize, symbols: &'a mut Symbols) -> Self {
        let (token, span) = next_token(source, start);
        Self {
            source,
            symbols,
            token,
            span,
            previous: Span::new(start, start),
            statement_start: start,
            depth: 0,
            height: 0,
            has_variables: false,
        }
    }

    fn text(&self) -> &'a str {
        self.source.slice(self.span)
    }

    /// The source from the current token on.
    fn rest(&self) -> &'a str {
        &self.source.text()[self.span.start as usize..]
    }

    fn advance(&mut self) {
        self.previous = self.span;
        (self.token, self.span) = next_token(self.source, self.span.end as usize);
    }

    fn accept(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, token: Token, expected: &str) -> Parsed<()> {
        if self.accept(token) {
            Ok(())
        } else if token == Token::Dot {
            Err(self.missing_full_stop(expected))
        } else {
            Err(self.unexpected(expected))
        }
    }

    fn identifier(&mut self) -> Parsed<Name> {
        let text = self.text();
        self.expect(Token::Identifier, "a name that starts in lower case")?;
        Ok(self.symbols.name(&name_of(text)))
    }

    /// One item or more.
    fn separated<T>(
        &mut self,
        separator: Token,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Starts a term or formula. [`Self::leave`] takes the result.
    fn enter(&mut self) -> Parsed<u32> {
        self.depth += 1;
        if self.depth > NESTING_LIMIT {
            return Err(self.too_deep());
        }
        Ok(std::mem::take(&mut self.height))
    }

    /// Counts a node on top of the operands read since [`Self::enter`].
    fn grow(&mut self) -> Parsed<()> {
        self.height += 1;
        if self.height > NESTING_LIMIT {
            return Err(self.too_deep());
        }
        Ok(())
    }

    fn leave(&mut self, siblings: u32) {
        self.depth -= 1;
        self.height = self.height.max(siblings);
    }

    /// The offset after the faulty statement.
    fn recover(&mut self) -> usize {
        let text = self.source.text();
        let statement = &text[self.statement_start..];
        // The fault may lie in brackets after the full stop, so the search starts from the beginning.
        let code = match statement.starts_with("#script") {
            true => statement.find("#end").unwrap_or(statement.len()),
            false => 0,
        };
        (self.token, self.span) = next_token(self.source, self.statement_start + code);
        loop {
            match self.token {
                Token::End | Token::Invalid(Flaw::OpenComment) => return text.len(),
                Token::Dot if !self.is_decimal_point(self.span.start as usize) => break,
                _ => self.advance(),
            }
        }
        self.advance();
        if self.token == Token::OpenSquare {
            while !matches!(self.token, Token::End | Token::CloseSquare) {
                self.advance();
            }
            self.advance();
        }
        self.span.start as usize
    }
}
