//! Theory atoms and definitions. Blanks surround every operator, since neighbours would join.

use founded_program::theory::SequenceKind;
use founded_syntax::{is_theory_operator, spell_variable};

use super::{Speller, Spelt};
use crate::codes::{ATOM_TYPES, OPERATOR_TYPES, SEQUENCES};
use crate::print::when;
use crate::{Form, Kind, Node};

impl Speller {
    fn operator(&mut self, operator: &str) -> Spelt {
        match is_theory_operator(operator) {
            true => self.enclosed("", " ", |this| this.put(operator)),
            false => Err(self.invalid(&format!("`{operator}` is not a theory operator"))),
        }
    }

    pub(super) fn theory_atom(
        &mut self,
        term: &Node,
        elements: &[Node],
        guard: &Option<Node>,
    ) -> Spelt {
        self.enclosed("&", " ", |this| this.atom(term, false))?;
        self.braced(elements, |this, element| {
            this.visit(element, |this, form| {
                let Form::TheoryAtomElement { terms, condition } = form else {
                    return this.unexpected("a TheoryAtomElement", form);
                };
                this.theory_terms(terms)?;
                this.condition(condition, terms.is_empty())
            })
        })?;
        let Some(guard) = guard else { return Ok(()) };
        self.visit(guard, |this, form| {
            let Form::TheoryGuard {
                operator_name,
                term,
            } = form
            else {
                return this.unexpected("a TheoryGuard", form);
            };
            this.put(" ")?;
            this.operator(operator_name)?;
            this.theory_term(term)
        })
    }

    fn theory_terms(&mut self, terms: &[Node]) -> Spelt {
        self.list(terms, ",", Self::theory_term)
    }

    fn theory_term(&mut self, term: &Node) -> Spelt {
        self.visit(term, |this, form| match form {
            Form::SymbolicTerm { symbol, .. } => this.symbol(symbol, true),
            Form::Variable { name, .. } => this.put(&spell_variable(name)),
            // An operation that is parsed already is a function with a quoted name.
            Form::TheoryFunction {
                name, arguments, ..
            } => {
                this.name(name)?;
                this.enclosed("(", ")", |this| this.theory_terms(arguments))
            }
            Form::TheorySequence {
                sequence_type,
                terms,
                ..
            } => {
                let (kind, brackets) = this.code(&SEQUENCES, *sequence_type)?;
                this.enclosed(&brackets[..1], &brackets[1..], |this| {
                    this.theory_terms(terms)?;
                    this.put(when(kind == SequenceKind::Tuple && terms.len() == 1, ","))
                })
            }
            Form::TheoryUnparsedTerm { elements, .. } => {
                let Some((first, others)) = elements.split_first() else {
                    return Err(this.invalid("a TheoryUnparsedTerm needs an element"));
                };
                this.theory_operand(first, true)?;
                others
                    .iter()
                    .try_for_each(|other| this.theory_operand(other, false))
            }
            _ => this.unexpected("a theory term", form),
        })
    }

    fn theory_operand(&mut self, element: &Node, is_first: bool) -> Spelt {
        self.visit(element, |this, form| {
            let Form::TheoryUnparsedTermElement { operators, term } = form else {
                return this.unexpected("a TheoryUnparsedTermElement", form);
            };
            if !is_first && operators.is_empty() {
                return Err(this.invalid("two theory terms need an operator between them"));
            }
            this.put(when(!is_first, " "))?;
            operators
                .iter()
                .try_for_each(|operator| this.operator(operator))?;
            let is_nested = term.kind() == Kind::TheoryUnparsedTerm;
            this.enclosed(when(is_nested, "("), when(is_nested, ")"), |this| {
                this.theory_term(term)
            })
        })
    }

    pub(super) fn theory_definition(
        &mut self,
        name: &str,
        terms: &[Node],
        atoms: &[Node],
    ) -> Spelt {
        self.enclosed("#theory ", " ", |this| this.name(name))?;
        self.enclosed("{ ", " }.", |this| {
            this.list(terms, "; ", Self::term_definition)?;
            this.put(when(!terms.is_empty() && !atoms.is_empty(), "; "))?;
            this.list(atoms, "; ", Self::atom_definition)
        })
    }

    fn term_definition(&mut self, definition: &Node) -> Spelt {
        self.visit(definition, |this, form| {
            let Form::TheoryTermDefinition {
                name, operators, ..
            } = form
            else {
                return this.unexpected("a TheoryTermDefinition", form);
            };
            this.enclosed("", " ", |this| this.name(name))?;
            this.braced(operators, Self::operator_definition)
        })
    }

    fn operator_definition(&mut self, definition: &Node) -> Spelt {
        self.visit(definition, |this, form| {
            let Form::TheoryOperatorDefinition {
                name,
                priority,
                operator_type,
                ..
            } = form
            else {
                return this.unexpected("a TheoryOperatorDefinition", form);
            };
            this.operator(name)?;
            this.enclosed(": ", ", ", |this| this.natural(*priority, "priority"))?;
            this.put_code(&OPERATOR_TYPES, *operator_type)
        })
    }

    fn atom_definition(&mut self, definition: &Node) -> Spelt {
        self.visit(definition, |this, form| {
            let Form::TheoryAtomDefinition {
                atom_type,
                name,
                arity,
                term,
                guard,
                ..
            } = form
            else {
                return this.unexpected("a TheoryAtomDefinition", form);
            };
            this.enclosed("&", "/", |this| this.name(name))?;
            this.natural(*arity, "arity")?;
            this.enclosed(" : ", ", ", |this| this.name(term))?;
            guard
                .iter()
                .try_for_each(|guard| this.guard_definition(guard))?;
            this.put_code(&ATOM_TYPES, *atom_type)
        })
    }

    fn guard_definition(&mut self, definition: &Node) -> Spelt {
        self.visit(definition, |this, form| {
            let Form::TheoryGuardDefinition { operators, term } = form else {
                return this.unexpected("a TheoryGuardDefinition", form);
            };
            this.put("{ ")?;
            this.list(operators, ", ", |this, operator| this.operator(operator))?;
            this.enclosed("}, ", ", ", |this| this.name(term))
        })
    }
}
