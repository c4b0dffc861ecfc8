//! Literals, aggregates, disjunctions and bodies.

use founded_syntax::Span;
use founded_syntax::tree::{
    Aggregate, BodyLiteral, Comparison, Conditional, Element, Literal, LiteralKind, Sign, Term,
};

use super::View;
use crate::codes::{COMPARISONS, FUNCTIONS, SIGNS};
use crate::{Form, Node};

impl View<'_> {
    fn signed(&mut self, sign: Sign, atom: Node, span: Span) -> Node {
        Node::from(Form::Literal {
            location: self.location(span),
            sign: SIGNS.number(sign),
            atom,
        })
    }

    pub(super) fn boolean(&mut self, value: bool, span: Span) -> Node {
        let value = value.into();
        self.signed(Sign::Positive, Form::BooleanConstant { value }.into(), span)
    }

    pub(super) fn literals(&mut self, literals: &[Literal]) -> Vec<Node> {
        self.each(literals, Self::literal)
    }

    fn literal(&mut self, literal: &Literal) -> Node {
        let atom = match &literal.kind {
            LiteralKind::Boolean(value) => {
                return self.boolean(*value != (literal.sign == Sign::Not), literal.span);
            }
            LiteralKind::Atom(atom) => self.atom(atom),
            LiteralKind::Chain(first, links) => Node::from(Form::Comparison {
                term: self.term(first),
                guards: self.each(links, |this, link| this.guard(link.0, &link.1)),
            }),
        };
        self.signed(literal.sign, atom, literal.span)
    }

    fn guard(&mut self, comparison: Comparison, term: &Term) -> Node {
        Node::from(Form::Guard {
            comparison: COMPARISONS.number(comparison),
            term: self.term(term),
        })
    }

    fn conditional(&mut self, literal: &Literal, condition: &[Literal], span: Span) -> Node {
        Node::from(Form::ConditionalLiteral {
            location: self.location(span),
            literal: self.literal(literal),
            condition: self.literals(condition),
        })
    }

    /// Up to the end of its condition, which may be a bare colon.
    fn extent(&self, conditional: &Conditional) -> Span {
        let span = conditional.literal.span;
        match conditional.condition.last() {
            Some(last) => span.to(last.span),
            None => self.layout.extended(span, ":"),
        }
    }

    /// A constraint's head has the location of the whole statement.
    pub(super) fn disjunction(&mut self, elements: &[Conditional], statement: Span) -> Node {
        match elements {
            [] => self.boolean(false, statement),
            [only] if self.extent(only) == only.literal.span => self.literal(&only.literal),
            [first @ last] | [first, .., last] => Node::from(Form::Disjunction {
                location: self.location(first.literal.span.to(self.extent(last))),
                elements: self.each(elements, |this, element| {
                    this.conditional(&element.literal, &element.condition, element.literal.span)
                }),
            }),
        }
    }

    pub(super) fn body(&mut self, body: &[BodyLiteral]) -> Vec<Node> {
        self.each(body, |this, literal| match literal {
            BodyLiteral::Plain(literal) => this.literal(literal),
            BodyLiteral::Conditional(part) => {
                this.conditional(&part.literal, &part.condition, this.extent(part))
            }
            BodyLiteral::Aggregate(sign, aggregate) => {
                let span = this.after_sign(*sign, with_guards(aggregate));
                let atom = this.aggregate(aggregate, false, span);
                this.signed(*sign, atom, span)
            }
            BodyLiteral::Theory(sign, atom) => {
                let (span, atom) = (this.after_sign(*sign, atom.span), this.theory_atom(atom));
                this.signed(*sign, atom, span)
            }
        })
    }

    /// clingo ends the location of a negated aggregate or theory atom with its first `not`.
    fn after_sign(&self, sign: Sign, span: Span) -> Span {
        match sign {
            Sign::Positive => span,
            Sign::Not => span.to(self.layout.before(span)),
            Sign::NotNot => span.to(self.layout.before(self.layout.before(span))),
        }
    }

    pub(super) fn head_aggregate(&mut self, aggregate: &Aggregate) -> Node {
        self.aggregate(aggregate, true, with_guards(aggregate))
    }

    fn aggregate(&mut self, aggregate: &Aggregate, in_head: bool, span: Span) -> Node {
        // A single guard goes to the left, on whichever side it was written.
        let mut guards = aggregate.guards.iter();
        let left_guard = guards.next().map(|it| self.guard(it.0.mirrored(), &it.1));
        let right_guard = guards.next().map(|it| self.guard(it.0, &it.1));
        let elements = self.each(&aggregate.elements, Self::element);
        let (location, function) = (self.location(span), FUNCTIONS.number(aggregate.function));
        Node::from(match self.layout.starts_with(aggregate.span, "{") {
            true => Form::Aggregate {
                location,
                left_guard,
                elements,
                right_guard,
            },
            false if in_head => Form::HeadAggregate {
                location,
                left_guard,
                function,
                elements,
                right_guard,
            },
            false => Form::BodyAggregate {
                location,
                left_guard,
                function,
                elements,
                right_guard,
            },
        })
    }

    fn element(&mut self, element: &Element) -> Node {
        let terms = element.tuple.as_ref().map(|tuple| self.terms(tuple));
        let Some(literal) = &element.literal else {
            return Node::from(Form::BodyAggregateElement {
                terms: terms.unwrap_or_default(),
                condition: self.literals(&element.condition),
            });
        };
        let condition = self.conditional(literal, &element.condition, literal.span);
        match terms {
            Some(terms) => Form::HeadAggregateElement { terms, condition }.into(),
            None => condition,
        }
    }
}

fn with_guards(aggregate: &Aggregate) -> Span {
    let guards = aggregate.guards.iter();
    guards.fold(aggregate.span, |span, (_, term)| Span {
        start: span.start.min(term.span.start),
        end: span.end.max(term.span.end),
    })
}
