//! Literals, aggregates, heads and bodies.

use founded_program::Name;

use super::{Parsed, Parser};
use crate::lexer::Token;
use crate::tree::{
    Aggregate, AggregateFunction, Atom, BodyLiteral, Comparison, Conditional, Element, Head,
    Literal, LiteralKind, Rule, Sign, Term, TermKind, UnaryOperator,
};

/// A literal and an aggregate with a guard start alike.
enum Opening {
    Literal(Literal),
    Aggregate(Sign, Option<(Comparison, Term)>),
    Theory(Sign),
}

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Parsed<Rule> {
        let head = match self.token {
            Token::If => Head::Disjunction(Vec::new()),
            _ => self.head()?,
        };
        let body = self.optional_body(Token::If, "`:-` or `.`")?;
        Ok(Rule { head, body })
    }

    /// Reads up to and including the full stop.
    pub(super) fn optional_body(
        &mut self,
        neck: Token,
        expected: &str,
    ) -> Parsed<Vec<BodyLiteral>> {
        let mut body = Vec::new();
        if !self.accept(neck) {
            self.expect(Token::Dot, expected)?;
        } else if !self.accept(Token::Dot) {
            loop {
                body.push(self.body_literal()?);
                if !(self.accept(Token::Comma) || self.accept(Token::Semicolon)) {
                    break self.expect(Token::Dot, "`,` or `.`")?;
                }
            }
        }
        body.shrink_to_fit();
        Ok(body)
    }

    fn head(&mut self) -> Parsed<Head> {
        let mut literal = match self.opening()? {
            Opening::Aggregate(Sign::Positive, guard) => {
                return Ok(Head::Aggregate(self.aggregate(guard, true)?));
            }
            Opening::Aggregate(..) => return Err(self.unexpected("an atom after `not`")),
            Opening::Theory(Sign::Positive) => return self.theory_atom().map(Head::Theory),
            Opening::Theory(_) => return Err(self.unexpected("an atom after `not`")),
            Opening::Literal(literal) => literal,
        };
        let mut elements = Vec::with_capacity(1);
        loop {
            let condition = self.condition()?;
            elements.push(Conditional { literal, condition });
            if !matches!(self.token, Token::Semicolon | Token::Bar | Token::Comma) {
                return Ok(Head::Disjunction(elements));
            }
            self.advance();
            literal = self.literal()?;
        }
    }

    fn body_literal(&mut self) -> Parsed<BodyLiteral> {
        Ok(match self.opening()? {
            Opening::Aggregate(sign, guard) => {
                BodyLiteral::Aggregate(sign, self.aggregate(guard, false)?)
            }
            Opening::Theory(sign) => BodyLiteral::Theory(sign, self.theory_atom()?),
            Opening::Literal(literal) if self.token == Token::Colon => {
                let condition = self.condition()?;
                BodyLiteral::Conditional(Box::new(Conditional { literal, condition }))
            }
            Opening::Literal(literal) => BodyLiteral::Plain(literal),
        })
    }

    /// The literals after a colon, if there is one.
    pub(super) fn condition(&mut self) -> Parsed<Vec<Literal>> {
        use Token::{CloseCurly, Dot, If, Semicolon};
        if !self.accept(Token::Colon) || matches!(self.token, Dot | Semicolon | CloseCurly | If) {
            return Ok(Vec::new());
        }
        self.separated(Token::Comma, Self::literal)
    }

    fn literal(&mut self) -> Parsed<Literal> {
        match self.opening()? {
            Opening::Literal(literal) => Ok(literal),
            Opening::Theory(_) => Err(self.misplaced_theory_atom()),
            Opening::Aggregate(..) => Err(self.error(
                self.span,
                "an aggregate cannot stand here",
                "a condition runs on over commas: end it with `;`",
            )),
        }
    }

    fn at_aggregate(&self) -> bool {
        matches!(self.token, Token::OpenCurly | Token::Aggregate(_))
    }

    fn opening(&mut self) -> Parsed<Opening> {
        let (start, mut sign) = (self.span, Sign::Positive);
        while sign != Sign::NotNot && self.accept(Token::Not) {
            sign = sign.negated();
        }
        let kind = match self.token {
            _ if self.at_aggregate() => return Ok(Opening::Aggregate(sign, None)),
            Token::Ampersand => return Ok(Opening::Theory(sign)),
            Token::Boolean(value) => {
                self.advance();
                LiteralKind::Boolean(value)
            }
            _ if !self.at_term() => return Err(self.unexpected("a literal")),
            _ => {
                let first = self.term()?;
                if self.at_aggregate() {
                    let guard = (Comparison::GreaterEqual, first);
                    return Ok(Opening::Aggregate(sign, Some(guard)));
                }
                let mut links = Vec::new();
                while let Token::Compare(comparison) = self.token {
                    self.advance();
                    if links.is_empty() && self.at_aggregate() {
                        let guard = (comparison.mirrored(), first);
                        return Ok(Opening::Aggregate(sign, Some(guard)));
                    }
                    links.push((comparison, self.term()?));
                }
                if links.is_empty() {
                    LiteralKind::Atom(self.term_as_atom(first)?)
                } else {
                    LiteralKind::Chain(first, links)
                }
            }
        };
        let span = start.to(self.previous);
        Ok(Opening::Literal(Literal { sign, kind, span }))
    }

    pub(super) fn term_as_atom(&self, term: Term) -> Parsed<Atom> {
        let span = term.span;
        let (negated, kind) = match term.kind {
            TermKind::Unary(UnaryOperator::Minus, operand) => (true, operand.kind),
            kind => (false, kind),
        };
        let hint = match kind {
            TermKind::Function(name, arguments) if name != Name::EMPTY => {
                return Ok(Atom {
                    name,
                    negated,
                    arguments,
                    span,
                });
            }
            _ if matches!(self.token, Token::Invalid(_)) => return Err(self.unexpected("an atom")),
            TermKind::Variable(_) => "the name of a predicate starts in lower case",
            _ => "a literal is an atom such as `p(1)` or a comparison such as `X < 2`",
        };
        let error = || self.error(span, "expected an atom, found a term", hint);
        Err(self.decimal_number().unwrap_or_else(error))
    }

    pub(super) fn atom(&mut self) -> Parsed<Atom> {
        let start = self.span;
        Ok(Atom {
            negated: self.accept(Token::Minus),
            name: self.identifier()?,
            arguments: self.argument_pool()?,
            span: start.to(self.previous),
        })
    }

    /// Items between curly brackets.
    pub(super) fn braced<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(Token::OpenCurly, "`{`")?;
        if self.accept(Token::CloseCurly) {
            return Ok(Vec::new());
        }
        let items = self.separated(Token::Semicolon, item)?;
        self.expect(Token::CloseCurly, "`;` or `}`")?;
        Ok(items)
    }

    fn aggregate(
        &mut self,
        left_guard: Option<(Comparison, Term)>,
        in_head: bool,
    ) -> Parsed<Box<Aggregate>> {
        let start = self.span;
        let function = match self.token {
            Token::Aggregate(function) => Some(function),
            _ => None,
        };
        if function.is_some() {
            self.advance();
        }
        let elements = self.braced(|parser| parser.element(function.is_some(), in_head))?;
        let span = start.to(self.previous);
        let mut guards = Vec::from_iter(left_guard);
        if let Token::Compare(comparison) = self.token {
            self.advance();
            guards.push((comparison, self.term()?));
        } else if self.at_term() {
            guards.push((Comparison::LessEqual, self.term()?));
        }
        Ok(Box::new(Aggregate {
            function: function.unwrap_or(AggregateFunction::Count),
            elements,
            guards,
            span,
        }))
    }

    fn element(&mut self, has_tuple: bool, in_head: bool) -> Parsed<Element> {
        let tuple = match self.token {
            _ if !has_tuple => None,
            Token::Colon => Some(Vec::new()),
            _ => Some(self.terms()?),
        };
        if has_tuple && in_head {
            self.expect(Token::Colon, "`:` and the atom to derive")?;
        }
        Ok(Element {
            tuple,
            literal: (in_head || !has_tuple)
                .then(|| self.literal())
                .transpose()?,
            condition: self.condition()?,
        })
    }
}
