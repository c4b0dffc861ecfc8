//! Theory atoms and their terms.
//!
//! Inside them any run of operator characters is one operator, so operators are read from the text
//! at the current token, and the lexer needs no mode.

use founded_program::Name;
use founded_program::theory::{SequenceKind, is_operator_byte};

use super::{Parsed, Parser};
use crate::lexer::Token;
use crate::tree::{TermKind, TheoryAtom, TheoryElement, TheoryTerm, TheoryTermKind};

/// `not`, or a run of operator characters that is not punctuation.
pub fn is_theory_operator(text: &str) -> bool {
    let is_punctuation = matches!(text, "" | "." | ":" | ";" | ":-");
    text == "not" || !is_punctuation && text.bytes().all(is_operator_byte)
}

impl Parser<'_> {
    /// Takes the operator at the current token, if there is one.
    pub(super) fn theory_operator(&mut self) -> Option<Name> {
        let rest = self.rest();
        let length = match self.token {
            Token::Not => "not".len(),
            _ => rest.bytes().take_while(|&b| is_operator_byte(b)).count(),
        };
        if !is_theory_operator(&rest[..length]) {
            return None;
        }
        self.span.end = self.span.start + length as u32;
        self.advance();
        Some(self.symbols.name(&rest[..length]))
    }

    /// The current token is the `&`.
    pub(super) fn theory_atom(&mut self) -> Parsed<Box<TheoryAtom>> {
        let start = self.span;
        self.advance();
        let name_start = self.span;
        let (name, arguments) = (self.identifier()?, self.argument_pool()?);
        let name_span = name_start.to(self.previous);
        let (mut elements, mut guard) = (Vec::new(), None);
        if self.token == Token::OpenCurly {
            elements = self.braced(Self::theory_element)?;
            if let Some(operator) = self.theory_operator() {
                guard = Some((operator, self.theory_term()?));
            }
        }
        Ok(Box::new(TheoryAtom {
            name,
            arguments,
            name_span,
            elements,
            guard,
            span: start.to(self.previous),
        }))
    }

    fn theory_element(&mut self) -> Parsed<TheoryElement> {
        let follower = self.rest().as_bytes().get(1);
        let tuple = match self.token {
            Token::Colon if !follower.is_some_and(|&byte| is_operator_byte(byte)) => Vec::new(),
            _ => self.separated(Token::Comma, Self::theory_term)?,
        };
        let condition = self.condition()?;
        Ok(TheoryElement { tuple, condition })
    }

    fn theory_term(&mut self) -> Parsed<TheoryTerm> {
        let siblings = self.enter()?;
        let start = self.span;
        let mut parts = Vec::new();
        loop {
            let operators = Vec::from_iter(std::iter::from_fn(|| self.theory_operator()));
            if operators.is_empty() && !parts.is_empty() {
                break;
            }
            parts.push((operators, self.theory_operand()?));
        }
        self.grow()?;
        self.leave(siblings);
        if matches!(&parts[..], [(operators, _)] if operators.is_empty()) {
            return Ok(parts.remove(0).1);
        }
        Ok(TheoryTerm {
            kind: TheoryTermKind::Unparsed(parts),
            span: start.to(self.previous),
        })
    }

    fn theory_operand(&mut self) -> Parsed<TheoryTerm> {
        let start = self.span;
        let kind = match self.token {
            Token::Identifier => {
                let name = self.identifier()?;
                match self.accept(Token::OpenRound) {
                    true => TheoryTermKind::Function(name, self.theory_terms(Token::CloseRound)?),
                    false => TheoryTermKind::Value(self.symbols.function(name, false, &[])),
                }
            }
            Token::OpenCurly => self.theory_sequence(SequenceKind::Set, Token::CloseCurly)?,
            Token::OpenSquare => self.theory_sequence(SequenceKind::List, Token::CloseSquare)?,
            Token::OpenRound => {
                self.advance();
                let mut terms = Vec::new();
                if self.token != Token::CloseRound {
                    let first = self.theory_term()?;
                    if !self.accept(Token::Comma) {
                        return self.expect(Token::CloseRound, "`,` or `)`").map(|()| first);
                    }
                    terms.push(first);
                }
                terms.extend(self.theory_terms(Token::CloseRound)?);
                TheoryTermKind::Sequence(SequenceKind::Tuple, terms)
            }
            _ => self.theory_leaf()?,
        };
        let span = start.to(self.previous);
        Ok(TheoryTerm { kind, span })
    }

    #[inline(never)]
    fn theory_leaf(&mut self) -> Parsed<TheoryTermKind> {
        let span = self.span;
        match self.leaf(false)? {
            TermKind::Value(value) => Ok(TheoryTermKind::Value(value)),
            TermKind::Variable(name) => Ok(TheoryTermKind::Variable(name)),
            _ => Err(self.error(
                span,
                "`_` cannot stand in a theory term",
                "name the variable, and give it values in the condition",
            )),
        }
    }

    fn theory_sequence(&mut self, kind: SequenceKind, closing: Token) -> Parsed<TheoryTermKind> {
        self.advance();
        Ok(TheoryTermKind::Sequence(kind, self.theory_terms(closing)?))
    }

    /// A list that may be empty, and its closing bracket.
    fn theory_terms(&mut self, closing: Token) -> Parsed<Vec<TheoryTerm>> {
        if self.accept(closing) {
            return Ok(Vec::new());
        }
        let terms = self.separated(Token::Comma, Self::theory_term)?;
        let expected = match closing {
            Token::CloseCurly => "`,` or `}`",
            Token::CloseSquare => "`,` or `]`",
            _ => "`,` or `)`",
        };
        self.expect(closing, expected).map(|()| terms)
    }
}
