//! `#theory`

use founded_program::Name;

use super::{Parsed, Parser};
use crate::lexer::{Token, number_value};
use crate::tree::{
    StatementKind, TheoryAtomDefinition, TheoryAtomKind, TheoryDefinition,
    TheoryOperatorDefinition, TheoryOperatorKind, TheoryTermDefinition,
};

impl Parser<'_> {
    pub(super) fn theory_definition(&mut self) -> Parsed<StatementKind> {
        let name = self.identifier()?;
        let (mut terms, mut atoms) = (Vec::new(), Vec::new());
        self.braced(|parser| {
            // clingo allows one before the first definition.
            if terms.is_empty() && atoms.is_empty() {
                parser.accept(Token::Semicolon);
            }
            match parser.token {
                Token::Ampersand => parser.atom_definition().map(|atom| atoms.push(atom)),
                _ => parser.term_definition().map(|term| terms.push(term)),
            }
        })?;
        self.expect(Token::Dot, "`.`")?;
        let definition = TheoryDefinition { name, terms, atoms };
        Ok(StatementKind::Theory(Box::new(definition)))
    }

    fn term_definition(&mut self) -> Parsed<TheoryTermDefinition> {
        let start = self.span;
        Ok(TheoryTermDefinition {
            name: self.identifier()?,
            operators: self.braced(Self::operator_definition)?,
            span: start.to(self.previous),
        })
    }

    fn operator_definition(&mut self) -> Parsed<TheoryOperatorDefinition> {
        let start = self.span;
        let name = self.defined_operator()?;
        if self.token == Token::Number && self.source.slice(self.previous).ends_with(':') {
            let hint = "`:` can be part of an operator, so put a blank before it";
            return Err(self.error(self.previous, "expected `:` after this operator", hint));
        }
        self.expect(Token::Colon, "`:`")?;
        let priority = self.natural_number("a priority")?;
        self.expect(Token::Comma, "`,`")?;
        let mut kind = TheoryOperatorKind::Unary;
        if self.keyword(&[("unary", false), ("binary", true)], "`unary` or `binary`")? {
            self.expect(Token::Comma, "`,`, then `left` or `right`")?;
            let sides = [
                ("left", TheoryOperatorKind::Left),
                ("right", TheoryOperatorKind::Right),
            ];
            kind = self.keyword(&sides, "`left` or `right`")?;
        }
        Ok(TheoryOperatorDefinition {
            name,
            priority,
            kind,
            span: start.to(self.previous),
        })
    }

    fn atom_definition(&mut self) -> Parsed<TheoryAtomDefinition> {
        let start = self.span;
        self.advance();
        let name = self.identifier()?;
        self.expect(Token::Slash, "`/` and an arity")?;
        let arity = self.natural_number("an arity")?;
        self.expect(Token::Colon, "`:`")?;
        let elements = self.identifier()?;
        self.expect(Token::Comma, "`,`")?;
        let mut guard = None;
        if self.accept(Token::OpenCurly) {
            let mut operators = Vec::new();
            if self.token != Token::CloseCurly {
                operators = self.separated(Token::Comma, Self::defined_operator)?;
            }
            self.expect(Token::CloseCurly, "`,` or `}`")?;
            self.expect(Token::Comma, "`,`")?;
            guard = Some((operators, self.identifier()?));
            self.expect(Token::Comma, "`,`")?;
        }
        let kinds = [
            ("head", TheoryAtomKind::Head),
            ("body", TheoryAtomKind::Body),
            ("any", TheoryAtomKind::Any),
            ("directive", TheoryAtomKind::Directive),
        ];
        Ok(TheoryAtomDefinition {
            name,
            arity,
            elements,
            guard,
            kind: self.keyword(&kinds, "`head`, `body`, `any` or `directive`")?,
            span: start.to(self.previous),
        })
    }

    fn defined_operator(&mut self) -> Parsed<Name> {
        self.theory_operator()
            .ok_or_else(|| self.unexpected("an operator"))
    }

    fn natural_number(&mut self, expected: &str) -> Parsed<u32> {
        let text = self.text();
        self.expect(Token::Number, expected)?;
        let value = number_value(text, false).and_then(|value| u32::try_from(value).ok());
        let hint = format!("the greatest is {}", u32::MAX);
        value.ok_or_else(|| self.error(self.previous, "this number is too large", &hint))
    }

    fn keyword<T: Copy>(&mut self, words: &[(&str, T)], expected: &str) -> Parsed<T> {
        let found = words.iter().find(|word| word.0 == self.text());
        let &(_, meaning) = found.ok_or_else(|| self.unexpected(expected))?;
        self.advance();
        Ok(meaning)
    }
}
