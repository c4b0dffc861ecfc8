//! The propositional formulas of `#formula`.

use super::{Parsed, Parser};
use crate::lexer::Token;
use crate::tree::{Atom, Formula};

/// Loosest first. The arrows are no tokens, because elsewhere `X<-1` is a comparison.
const CONNECTIVES: [&str; 5] = ["<->", "<-", "->", "|", "&"];

impl Parser<'_> {
    pub(super) fn formula(&mut self, loosest: usize) -> Parsed<Formula<Atom>> {
        let siblings = self.enter()?;
        let mut left = self.formula_operand()?;
        self.grow()?;
        while let Some(level) = CONNECTIVES.iter().position(|&c| self.rest().starts_with(c))
            && level >= loosest
        {
            let connective = CONNECTIVES[level];
            self.span.end = self.span.start + connective.len() as u32;
            self.advance();
            let left_height = std::mem::take(&mut self.height);
            let right = self.formula(level + usize::from(connective != "->"))?;
            self.grow()?;
            match (connective, &mut left) {
                // A long conjunction or disjunction stays flat.
                ("&", Formula::And(operands)) | ("|", Formula::Or(operands)) => {
                    operands.push(right);
                    self.height = self.height.max(left_height);
                    continue;
                }
                ("&", _) => left = Formula::And(vec![left, right]),
                ("|", _) => left = Formula::Or(vec![left, right]),
                ("->", _) => left = Formula::Implies(Box::new([left, right])),
                ("<-", _) => left = Formula::Implies(Box::new([right, left])),
                _ => left = Formula::Equivalent(Box::new([left, right])),
            }
            self.height = left_height.max(self.height - 1);
            self.grow()?;
        }
        self.leave(siblings);
        Ok(left)
    }

    fn formula_operand(&mut self) -> Parsed<Formula<Atom>> {
        match self.token {
            Token::Identifier | Token::Minus => Ok(Formula::Atom(self.atom()?)),
            Token::Boolean(value) => {
                self.advance();
                Ok(Formula::Boolean(value))
            }
            Token::Not => {
                self.advance();
                Ok(Formula::Not(Box::new(self.formula(CONNECTIVES.len())?)))
            }
            Token::OpenRound => {
                self.advance();
                let formula = self.formula(0)?;
                self.expect(Token::CloseRound, "a connective or `)`")?;
                Ok(formula)
            }
            _ => Err(self.unexpected("a formula")),
        }
    }
}
