//! Terms and atoms.

use founded_program::{Name, Symbol, SymbolView};
use founded_session::SymbolValue;
use founded_syntax::Span;
use founded_syntax::tree::{ArgumentPool, Atom, Term, TermKind, UnaryOperator};

use super::View;
use crate::codes::{BINARY_OPERATORS, UNARY_OPERATORS};
use crate::{Form, Node};

impl View<'_> {
    pub(super) fn terms(&mut self, terms: &[Term]) -> Vec<Node> {
        self.each(terms, Self::term)
    }

    pub(super) fn term(&mut self, term: &Term) -> Node {
        let span = self.layout.bare(term.span);
        match &term.kind {
            TermKind::Value(value) => self.value(*value, span),
            TermKind::Variable(name) => self.variable(*name, span),
            TermKind::Anonymous => {
                let name = self.names.symbols.name("_");
                self.variable(name, span)
            }
            TermKind::Function(name, pool) if pool.is_empty() => {
                let constant = self.constant(*name);
                self.symbolic(constant, span)
            }
            TermKind::Function(Name::EMPTY, pool) => {
                let span = match self.in_definition {
                    true => self.layout.once_bracketed(term.span),
                    // In a pool, its span may start or end with a semicolon.
                    false => self.layout.bare(self.layout.inside(term.span)),
                };
                self.function(Name::EMPTY, pool, false, span)
            }
            TermKind::Function(name, pool) => self.function(*name, pool, false, span),
            TermKind::Call(name, pool) => self.function(*name, pool, true, span),
            TermKind::Pool(terms) => self.pool(terms, self.layout.once_bracketed(term.span)),
            TermKind::Unary(operator, operand) => {
                let argument = match &operand.kind {
                    // `|1;2|`
                    TermKind::Pool(terms) if !self.layout.is_bracketed(operand.span) => {
                        self.pool(terms, span)
                    }
                    _ => self.term(operand),
                };
                self.unary(*operator, argument, span)
            }
            TermKind::Binary(operator, operands) => Node::from(Form::BinaryOperation {
                location: self.location(span),
                operator_type: BINARY_OPERATORS.number(*operator),
                left: self.term(&operands[0]),
                right: self.term(&operands[1]),
            }),
            TermKind::Interval(operands) => Node::from(Form::Interval {
                location: self.location(span),
                left: self.term(&operands[0]),
                right: self.term(&operands[1]),
            }),
        }
    }

    pub(super) fn symbolic(&mut self, symbol: SymbolValue, span: Span) -> Node {
        let location = self.location(span);
        Form::SymbolicTerm { location, symbol }.into()
    }

    pub(super) fn variable(&mut self, name: Name, span: Span) -> Node {
        let (location, name) = (self.location(span), self.text(name));
        Form::Variable { location, name }.into()
    }

    pub(super) fn value(&mut self, value: Symbol, span: Span) -> Node {
        let symbols = &self.names.symbols;
        let symbol = match symbols.view(value) {
            // The parser has folded the minus into the number. The least integer has no opposite.
            SymbolView::Integer(value)
                if self.layout.starts_with(span, "-") && value > i64::MIN =>
            {
                let digits = self.layout.tokens_from(span.start)[1];
                let argument = self.symbolic(SymbolValue::integer(-value), digits);
                return self.unary(UnaryOperator::Minus, argument, span);
            }
            SymbolView::Integer(value) => SymbolValue::integer(value),
            SymbolView::String(text) => SymbolValue::string(symbols.text(text)),
            SymbolView::Infimum => SymbolValue::INFIMUM,
            SymbolView::Supremum => SymbolValue::SUPREMUM,
            // The parser's only such values are the constants of theory terms.
            SymbolView::Function { name, .. } => self.constant(name),
        };
        self.symbolic(symbol, span)
    }

    pub(super) fn unary(&mut self, operator: UnaryOperator, argument: Node, span: Span) -> Node {
        Node::from(Form::UnaryOperation {
            location: self.location(span),
            operator_type: UNARY_OPERATORS.number(operator),
            argument,
        })
    }

    fn pool(&mut self, terms: &[Term], span: Span) -> Node {
        Node::from(Form::Pool {
            location: self.location(span),
            arguments: self.terms(terms),
        })
    }

    /// With several lists of arguments, a pool of functions.
    pub(super) fn function(
        &mut self,
        name: Name,
        pool: &ArgumentPool,
        is_external: bool,
        span: Span,
    ) -> Node {
        let function = |this: &mut Self, terms: &Vec<Term>| {
            Node::from(Form::Function {
                location: this.location(span),
                name: this.text(name),
                arguments: this.terms(terms),
                external: is_external.into(),
            })
        };
        match &pool[..] {
            [] => function(self, &Vec::new()),
            [terms] => function(self, terms),
            _ => Node::from(Form::Pool {
                location: self.location(span),
                arguments: self.each(pool, function),
            }),
        }
    }

    pub(super) fn atom(&mut self, atom: &Atom) -> Node {
        let mut symbol = self.function(atom.name, &atom.arguments, false, atom.span);
        if atom.negated {
            symbol = self.unary(UnaryOperator::Minus, symbol, atom.span);
        }
        Form::SymbolicAtom { symbol }.into()
    }
}
