//! Literals, aggregates, heads and bodies.

use founded_syntax::tree::Sign;

use super::{Speller, Spelt};
use crate::codes::{COMPARISONS, FUNCTIONS, SIGNS};
use crate::print::when;
use crate::{Form, Kind, Node};

/// Whether a rule with this head is a constraint.
pub(super) fn is_false(head: &Node) -> bool {
    match &*head.form() {
        Form::Disjunction { elements, .. } => elements.is_empty(),
        Form::Literal { sign, atom, .. } => {
            *sign == SIGNS.number(Sign::Positive)
                && matches!(*atom.form(), Form::BooleanConstant { value: 0 })
        }
        _ => false,
    }
}

impl Speller {
    pub(super) fn head(&mut self, head: &Node) -> Spelt {
        self.visit(head, |this, form| match form {
            Form::Literal { sign, atom, .. } => this.signed(*sign, atom, false),
            Form::Disjunction { elements, .. } => this.list(elements, "; ", Self::conditional),
            Form::Aggregate { .. } | Form::HeadAggregate { .. } => this.aggregate(form),
            Form::TheoryAtom {
                term,
                elements,
                guard,
                ..
            } => this.theory_atom(term, elements, guard),
            _ => this.unexpected("a head", form),
        })
    }

    pub(super) fn body(&mut self, body: &[Node]) -> Spelt {
        let mut separator = "";
        for literal in body {
            self.put(separator)?;
            separator = self.visit(literal, |this, form| match form {
                Form::Literal { sign, atom, .. } => this.signed(*sign, atom, true).map(|()| ", "),
                // The colon makes the literal's variables local, even without a condition.
                Form::ConditionalLiteral {
                    literal, condition, ..
                } => {
                    this.literal(literal)?;
                    this.condition(condition, true).map(|()| "; ")
                }
                _ => this.unexpected("a body literal", form),
            })?;
        }
        Ok(())
    }

    fn literal(&mut self, literal: &Node) -> Spelt {
        self.visit(literal, |this, form| match form {
            Form::Literal { sign, atom, .. } => this.signed(*sign, atom, false),
            _ => this.unexpected("a Literal", form),
        })
    }

    fn signed(&mut self, sign: i32, atom: &Node, in_body: bool) -> Spelt {
        self.put_code(&SIGNS, sign)?;
        self.visit(atom, |this, form| match form {
            Form::SymbolicAtom { symbol } => this.atom(symbol, false),
            Form::BooleanConstant { value } => {
                this.put(if *value == 0 { "#false" } else { "#true" })
            }
            Form::Comparison { guards, .. } if guards.is_empty() => {
                Err(this.invalid("a Comparison needs a guard"))
            }
            Form::Comparison { term, guards } => {
                this.term(term)?;
                this.list(guards, "", |this, guard| this.guard(guard, false))
            }
            Form::Aggregate { .. } | Form::BodyAggregate { .. } if in_body => this.aggregate(form),
            Form::TheoryAtom {
                term,
                elements,
                guard,
                ..
            } if in_body => this.theory_atom(term, elements, guard),
            _ => this.unexpected("an atom", form),
        })
    }

    fn guard(&mut self, guard: &Node, is_left: bool) -> Spelt {
        self.visit(guard, |this, form| {
            let Form::Guard { comparison, term } = form else {
                return this.unexpected("a Guard", form);
            };
            if is_left {
                this.term(term)?;
            }
            this.enclosed(" ", " ", |this| this.put_code(&COMPARISONS, *comparison))?;
            if is_left { Ok(()) } else { this.term(term) }
        })
    }

    /// The blanks keep the colon from joining a minus or a theory operator.
    pub(super) fn condition(&mut self, condition: &[Node], needs_colon: bool) -> Spelt {
        self.put(when(needs_colon || !condition.is_empty(), " : "))?;
        self.list(condition, ", ", Self::literal)
    }

    fn conditional(&mut self, element: &Node) -> Spelt {
        self.visit(element, |this, form| {
            let Form::ConditionalLiteral {
                literal, condition, ..
            } = form
            else {
                return this.unexpected("a ConditionalLiteral", form);
            };
            this.literal(literal)?;
            this.condition(condition, false)
        })
    }

    fn aggregate(&mut self, form: &Form) -> Spelt {
        let (left, function, elements, right) = match form {
            Form::Aggregate {
                left_guard,
                elements,
                right_guard,
                ..
            } => (left_guard, None, elements, right_guard),
            Form::HeadAggregate {
                left_guard,
                function,
                elements,
                right_guard,
                ..
            }
            | Form::BodyAggregate {
                left_guard,
                function,
                elements,
                right_guard,
                ..
            } => (left_guard, Some(*function), elements, right_guard),
            _ => return self.unexpected("an aggregate", form),
        };
        left.iter().try_for_each(|guard| self.guard(guard, true))?;
        if let Some(function) = function {
            self.enclosed("", " ", |this| this.put_code(&FUNCTIONS, function))?;
        }
        let element = match form.kind() {
            Kind::HeadAggregate => Self::head_element,
            Kind::BodyAggregate => Self::body_element,
            _ => Self::conditional,
        };
        self.braced(elements, element)?;
        right.iter().try_for_each(|guard| self.guard(guard, false))
    }

    fn head_element(&mut self, element: &Node) -> Spelt {
        self.visit(element, |this, form| {
            let Form::HeadAggregateElement { terms, condition } = form else {
                return this.unexpected("a HeadAggregateElement", form);
            };
            this.terms(terms)?;
            this.put(" : ")?;
            this.conditional(condition)
        })
    }

    fn body_element(&mut self, element: &Node) -> Spelt {
        self.visit(element, |this, form| {
            let Form::BodyAggregateElement { terms, condition } = form else {
                return this.unexpected("a BodyAggregateElement", form);
            };
            this.terms(terms)?;
            this.condition(condition, terms.is_empty())
        })
    }
}
