//! Theory atoms and definitions.

use founded_program::Name;
use founded_syntax::Span;
use founded_syntax::tree::{
    TheoryAtom, TheoryAtomDefinition, TheoryDefinition, TheoryTerm, TheoryTermDefinition,
    TheoryTermKind,
};

use super::View;
use crate::codes::{ATOM_TYPES, OPERATOR_TYPES, SEQUENCES};
use crate::{Form, Node, Text};

/// A priority or an arity. Nodes hold 32-bit integers, as clingo's do.
pub(super) fn number(value: u32) -> i32 {
    value.try_into().unwrap_or(i32::MAX)
}

impl View<'_> {
    pub(super) fn theory_atom(&mut self, atom: &TheoryAtom) -> Node {
        Node::from(Form::TheoryAtom {
            location: self.location(atom.name_span),
            term: self.function(atom.name, &atom.arguments, false, atom.name_span),
            elements: self.each(&atom.elements, |this, element| {
                Node::from(Form::TheoryAtomElement {
                    terms: this.theory_terms(&element.tuple, atom.span),
                    condition: this.literals(&element.condition),
                })
            }),
            guard: atom.guard.as_ref().map(|(operator, term)| {
                Node::from(Form::TheoryGuard {
                    operator_name: self.text(*operator),
                    term: self.theory_term(term, false),
                })
            }),
        })
    }

    fn theory_terms(&mut self, terms: &[TheoryTerm], parent: Span) -> Vec<Node> {
        self.each(terms, |this, term| {
            this.theory_term(term, this.layout.after(term.span).end == parent.end)
        })
    }

    /// `is_last` tells that the token after it closes its parent.
    fn theory_term(&mut self, term: &TheoryTerm, is_last: bool) -> Node {
        let span = term.span;
        Node::from(match &term.kind {
            TheoryTermKind::Value(value) => return self.value(*value, span),
            TheoryTermKind::Variable(name) => return self.variable(*name, span),
            TheoryTermKind::Function(name, terms) => Form::TheoryFunction {
                location: self.location(span),
                name: self.text(*name),
                arguments: self.theory_terms(terms, span),
            },
            TheoryTermKind::Sequence(kind, terms) => Form::TheorySequence {
                location: self.location(span),
                sequence_type: SEQUENCES.number(*kind),
                terms: self.theory_terms(terms, span),
            },
            TheoryTermKind::Unparsed(parts) => {
                let wider = self.layout.before(span).to(self.layout.after(span));
                let has_brackets = !is_last && self.layout.is_bracketed(wider);
                Form::TheoryUnparsedTerm {
                    location: self.location(if has_brackets { wider } else { span }),
                    elements: self.each(parts, |this, (operators, operand)| {
                        Node::from(Form::TheoryUnparsedTermElement {
                            operators: this.texts(operators),
                            term: this.theory_term(operand, false),
                        })
                    }),
                }
            }
        })
    }

    fn texts(&mut self, names: &[Name]) -> Vec<Text> {
        self.each(names, |this, name| this.text(*name))
    }

    pub(super) fn theory_definition(&mut self, theory: &TheoryDefinition, span: Span) -> Form {
        Form::TheoryDefinition {
            location: self.location(span),
            name: self.text(theory.name),
            terms: self.each(&theory.terms, Self::term_definition),
            atoms: self.each(&theory.atoms, Self::atom_definition),
        }
    }

    fn term_definition(&mut self, definition: &TheoryTermDefinition) -> Node {
        Node::from(Form::TheoryTermDefinition {
            location: self.location(definition.span),
            name: self.text(definition.name),
            operators: self.each(&definition.operators, |this, operator| {
                Node::from(Form::TheoryOperatorDefinition {
                    location: this.location(operator.span),
                    name: this.text(operator.name),
                    priority: number(operator.priority),
                    operator_type: OPERATOR_TYPES.number(operator.kind),
                })
            }),
        })
    }

    fn atom_definition(&mut self, definition: &TheoryAtomDefinition) -> Node {
        Node::from(Form::TheoryAtomDefinition {
            location: self.location(definition.span),
            atom_type: ATOM_TYPES.number(definition.kind),
            name: self.text(definition.name),
            arity: number(definition.arity),
            term: self.text(definition.elements),
            guard: definition.guard.as_ref().map(|(operators, term)| {
                Node::from(Form::TheoryGuardDefinition {
                    operators: self.texts(operators),
                    term: self.text(*term),
                })
            }),
        })
    }
}
