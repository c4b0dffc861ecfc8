//! Terms, by precedence climbing.

use founded_program::{Name, Symbol};

use super::{ARITY_LIMIT, Parsed, Parser};
use crate::Span;
use crate::lexer::{Token, number_value, unquote};
use crate::quoting::name_of;
use crate::tree::{ArgumentPool, BinaryOperator, Term, TermKind, UnaryOperator};

const POWER: u8 = BinaryOperator::Power.precedence();
const UNARY: u8 = POWER + 1;

/// The operator, `None` for an interval, and how tightly it binds.
fn infix(token: Token) -> Option<(Option<BinaryOperator>, u8)> {
    let operator = match token {
        Token::Dots => return Some((None, 0)),
        Token::Caret => BinaryOperator::Xor,
        Token::Question => BinaryOperator::Or,
        Token::Ampersand => BinaryOperator::And,
        Token::Plus => BinaryOperator::Add,
        Token::Minus => BinaryOperator::Subtract,
        Token::Star => BinaryOperator::Multiply,
        Token::Slash => BinaryOperator::Divide,
        Token::Backslash => BinaryOperator::Remainder,
        Token::Power => BinaryOperator::Power,
        _ => return None,
    };
    Some((Some(operator), operator.precedence()))
}

/// The first part of the term that keeps it from having exactly one value.
fn first_open_part(term: &Term) -> Option<Span> {
    match &term.kind {
        TermKind::Value(_) => None,
        TermKind::Unary(_, operand) => first_open_part(operand),
        TermKind::Binary(_, operands) => operands.iter().find_map(first_open_part),
        TermKind::Function(_, pool) | TermKind::Call(_, pool) if pool.len() <= 1 => {
            pool.iter().flatten().find_map(first_open_part)
        }
        _ => Some(term.span),
    }
}

impl Parser<'_> {
    pub(super) fn at_term(&self) -> bool {
        use Token::*;
        matches!(
            self.token,
            Identifier
                | Variable
                | Anonymous
                | Number
                | String
                | Infimum
                | Supremum
                | At
                | Bar
                | Minus
                | Tilde
                | OpenRound
        )
    }

    pub(super) fn term(&mut self) -> Parsed<Term> {
        self.operation(0)
    }

    pub(super) fn terms(&mut self) -> Parsed<Vec<Term>> {
        self.separated(Token::Comma, Self::term)
    }

    pub(super) fn ground_term(&mut self) -> Parsed<Term> {
        let term = self.term()?;
        match first_open_part(&term) {
            None => Ok(term),
            Some(span) => Err(self.error(
                span,
                "this term must have one value",
                "it cannot hold variables, intervals or pools; names start in lower case",
            )),
        }
    }

    fn operation(&mut self, loosest: u8) -> Parsed<Term> {
        let siblings = self.enter()?;
        let start = self.span;
        let mut kind = self.operand()?;
        self.grow()?;
        while let Some((operator, precedence)) = infix(self.token)
            && precedence >= loosest
        {
            let span = start.to(self.previous);
            self.advance();
            let right = self.operation(precedence + u8::from(precedence != POWER))?;
            self.grow()?;
            let operands = Box::new([Term { kind, span }, right]);
            kind = match operator {
                Some(operator) => TermKind::Binary(operator, operands),
                None => TermKind::Interval(operands),
            };
        }
        self.leave(siblings);
        let span = start.to(self.previous);
        Ok(Term { kind, span })
    }

    fn operand(&mut self) -> Parsed<TermKind> {
        match self.token {
            Token::Identifier => {
                let name = self.identifier()?;
                Ok(TermKind::Function(name, self.argument_pool()?))
            }
            Token::At => {
                self.advance();
                let name = self.identifier()?;
                Ok(TermKind::Call(name, self.argument_pool()?))
            }
            Token::OpenRound => self.bracketed(),
            Token::Minus | Token::Tilde | Token::Bar => self.prefixed(),
            _ => self.leaf(false),
        }
    }

    #[inline(never)]
    pub(super) fn leaf(&mut self, negated: bool) -> Parsed<TermKind> {
        let text = self.text();
        let kind = match self.token {
            Token::Variable => TermKind::Variable(self.symbols.name(&name_of(text))),
            Token::Anonymous => TermKind::Anonymous,
            Token::String => TermKind::Value(self.symbols.string(&unquote(text))),
            Token::Infimum => TermKind::Value(Symbol::INFIMUM),
            Token::Supremum => TermKind::Value(Symbol::SUPREMUM),
            Token::Number => match number_value(text, negated) {
                Some(value) => TermKind::Value(self.symbols.integer(value)),
                None => {
                    let hint = format!("integers run from {} to {}", i64::MIN, i64::MAX);
                    return Err(self.error(self.span, "this integer is too large", &hint));
                }
            },
            _ => return Err(self.unexpected("a term")),
        };
        self.has_variables |= matches!(self.token, Token::Variable | Token::Anonymous);
        self.advance();
        Ok(kind)
    }

    #[inline(never)]
    fn prefixed(&mut self) -> Parsed<TermKind> {
        let token = self.token;
        self.advance();
        let (operator, operand) = match token {
            Token::Minus if self.token == Token::Number => return self.leaf(true),
            Token::Minus => (UnaryOperator::Minus, self.operation(UNARY)?),
            Token::Tilde => (UnaryOperator::Complement, self.operation(UNARY)?),
            _ => {
                let start = self.span;
                let kind = pool(self.separated(Token::Semicolon, Self::term)?);
                let span = start.to(self.previous);
                self.expect(Token::Bar, "`|`")?;
                (UnaryOperator::Absolute, Term { kind, span })
            }
        };
        Ok(TermKind::Unary(operator, Box::new(operand)))
    }

    /// The arguments after a name, if there are any.
    pub(super) fn argument_pool(&mut self) -> Parsed<ArgumentPool> {
        let mut pool = Vec::new();
        if self.accept(Token::OpenRound) {
            pool.reserve_exact(1);
            loop {
                pool.push(self.arguments(false)?.0);
                if !self.accept(Token::Semicolon) {
                    break self.expect(Token::CloseRound, "`,` or `)`")?;
                }
            }
        }
        Ok(pool)
    }

    /// A list that may be empty, and whether a comma ends it.
    fn arguments(&mut self, in_tuple: bool) -> Parsed<(Vec<Term>, bool)> {
        let mut terms = Vec::new();
        let mut comma = in_tuple && self.accept(Token::Comma);
        while !matches!(self.token, Token::Semicolon | Token::CloseRound) || comma && !in_tuple {
            if terms.len() == ARITY_LIMIT || comma && terms.is_empty() {
                return Err(self.surplus_argument(terms.len()));
            }
            terms.push(self.term()?);
            comma = self.accept(Token::Comma);
            if !comma {
                break;
            }
        }
        Ok((terms, comma))
    }

    #[cold]
    fn surplus_argument(&self, count: usize) -> Box<crate::Diagnostic> {
        if count < ARITY_LIMIT {
            return self.unexpected("`)`");
        }
        let message = format!("more than {ARITY_LIMIT} arguments");
        self.error(self.span, &message, "write one fact for each item")
    }

    #[inline(never)]
    fn bracketed(&mut self) -> Parsed<TermKind> {
        self.advance();
        let alternatives = self.separated(Token::Semicolon, |parser| {
            let start = parser.previous;
            let (mut terms, comma) = parser.arguments(true)?;
            if terms.len() == 1 && !comma {
                return Ok(terms.remove(0));
            }
            Ok(Term {
                kind: TermKind::Function(Name::EMPTY, vec![terms]),
                span: start.to(parser.span),
            })
        })?;
        self.expect(Token::CloseRound, "`,` or `)`")?;
        Ok(pool(alternatives))
    }
}

fn pool(mut alternatives: Vec<Term>) -> TermKind {
    match alternatives.len() {
        1 => alternatives.remove(0).kind,
        _ => TermKind::Pool(alternatives),
    }
}
