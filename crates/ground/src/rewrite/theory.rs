//! Theory atoms: checked against their definitions, and compiled to nested literals and heads.

use std::sync::Arc;

use founded_program::theory::Occurrence;
use founded_program::{Name, memory};
use founded_syntax::tree::{self, Sign, TheoryAtomKind};
use founded_syntax::{Diagnostic, Span};

use super::Statement;
use super::body::Alternatives;
use super::head::{Heads, is_defined};
use crate::rule::{Element, Head, HeadKind, Literal, Nested, NestedKind};
use crate::term::{Term, Variable};
use crate::theory::{AtomDefinition, ElementForm, Instruction, Operators, TheoryForm};

#[derive(Clone, Copy)]
enum Place {
    Head { has_body: bool },
    Body(Sign),
}

impl Statement<'_, '_> {
    pub(super) fn theory_head(&mut self, atom: &tree::TheoryAtom, has_body: bool) -> Heads {
        let atoms = self.theory_atoms(atom, Place::Head { has_body });
        let heads = atoms.into_iter().map(|(nested, ranges)| {
            let terms = nested.globals.iter().copied().map(Term::Variable).collect();
            let head = Head::new(HeadKind::Theory(Box::new(nested)), Vec::new());
            (Head { terms, ..head }, ranges)
        });
        heads.collect()
    }

    pub(super) fn theory_literal(&mut self, sign: Sign, atom: &tree::TheoryAtom) -> Alternatives {
        let atoms = self.theory_atoms(atom, Place::Body(sign));
        let alternatives = atoms.into_iter().map(|(nested, mut literals)| {
            literals.push(Literal::Nested(Box::new(nested)));
            literals
        });
        alternatives.collect()
    }

    /// For each way to take the pools of its name, the atom and what the name asks of the body.
    fn theory_atoms(
        &mut self,
        atom: &tree::TheoryAtom,
        place: Place,
    ) -> Vec<(Nested, Vec<Literal>)> {
        let lists = self.pool(&atom.arguments);
        let atoms = self.until_cancelled(lists).filter_map(|mut arguments| {
            let mut literals = Vec::new();
            self.hoist(&mut arguments, &mut literals);
            let partial = arguments.iter().filter(|term| term.may_be_undefined());
            literals.extend(partial.map(is_defined));
            Some((self.theory_atom(atom, arguments, place)?, literals))
        });
        atoms.collect()
    }

    fn theory_atom(
        &mut self,
        atom: &tree::TheoryAtom,
        arguments: Vec<Term>,
        place: Place,
    ) -> Option<Nested> {
        let definition = self.theory_definition(atom, arguments.len())?;
        let occurrence = self.occurrence(atom, &definition, place)?;
        let operators = self.grammar(&definition.elements, atom.span, &definition)?;
        let name = Term::function(
            atom.name,
            false,
            arguments,
            &mut self.shared.program.symbols,
        );
        let mut form = TheoryForm {
            sign: match place {
                Place::Head { .. } => Sign::Positive,
                Place::Body(sign) => sign,
            },
            name,
            elements: Vec::new(),
            guard: None,
            occurrence,
            is_built_in: definition.is_built_in,
            span: atom.span,
        };
        let mut elements = Vec::new();
        for index in 0..atom.elements.len() {
            elements.extend(self.theory_element(atom, index, operators, &mut form)?);
        }
        let mut globals = Vec::new();
        form.name
            .visit_variables(&mut |variable| globals.push(variable));
        if let Some((operator, term)) = &atom.guard {
            let right = self.theory_guard(atom, *operator, term, &definition)?;
            globals.extend(right.iter().filter_map(Instruction::variable));
            form.guard = Some((*operator, right));
        }
        Some(Nested {
            kind: NestedKind::Theory(Arc::new(form)),
            elements,
            guards: Vec::new(),
            globals,
            span: atom.span,
        })
    }

    pub(super) fn text(&self, name: Name) -> &str {
        self.shared.program.symbols.text(name)
    }

    fn theory_definition(
        &mut self,
        atom: &tree::TheoryAtom,
        arity: usize,
    ) -> Option<Arc<AtomDefinition>> {
        let shared = &mut *self.shared;
        let named = shared
            .theories
            .named(atom.name, &mut shared.program.symbols);
        if let Some(found) = named.iter().find(|one| one.arity == arity) {
            return Some(found.clone());
        }
        let other = named.first().map(|one| one.arity);
        let name = self.text(atom.name);
        let error = Diagnostic::error(format!("no theory defines `&{name}/{arity}`"));
        let error = error.hint(match other {
            Some(arity) => format!("did you mean `&{name}/{arity}`?"),
            None => format!(
                "define it as in `#theory t {{ term {{ }}; &{name}/{arity} : term, any }}.`"
            ),
        });
        self.error(atom.span, error);
        None
    }

    /// Reports a use that the definition does not allow.
    fn misuse<T>(
        &mut self,
        span: Span,
        error: Diagnostic,
        definition: &AtomDefinition,
    ) -> Option<T> {
        let error = match definition.is_built_in {
            true => error,
            false => error.note(
                "the atom is defined here",
                &definition.source,
                definition.span,
            ),
        };
        self.error(span, error);
        None
    }

    fn occurrence(
        &mut self,
        atom: &tree::TheoryAtom,
        definition: &AtomDefinition,
        place: Place,
    ) -> Option<Occurrence> {
        let fault = match (definition.kind, place) {
            (TheoryAtomKind::Directive, Place::Head { has_body: false }) => {
                return Some(Occurrence::Directive);
            }
            (TheoryAtomKind::Directive, Place::Head { .. }) => "is a directive, and takes no body",
            (TheoryAtomKind::Directive, Place::Body(_)) => {
                "is a directive, and cannot be in a body"
            }
            (TheoryAtomKind::Head, Place::Body(_)) => "can only be a head",
            (TheoryAtomKind::Body, Place::Head { .. }) => "can only be in a body",
            (_, Place::Head { .. }) => return Some(Occurrence::Head),
            (_, Place::Body(_)) => return Some(Occurrence::Body),
        };
        let error = Diagnostic::error(format!("`&{}` {fault}", self.text(atom.name)));
        self.misuse(atom.span, error, definition)
    }

    fn grammar<'d>(
        &mut self,
        grammar: &'d Result<Arc<Operators>, Name>,
        span: Span,
        definition: &AtomDefinition,
    ) -> Option<&'d Operators> {
        let missing = match grammar {
            Ok(operators) => return Some(operators),
            Err(name) => self.text(*name),
        };
        let error = Diagnostic::error(format!("this atom's theory defines no term `{missing}`"));
        self.misuse(span, error, definition)
    }

    fn theory_guard(
        &mut self,
        atom: &tree::TheoryAtom,
        operator: Name,
        term: &tree::TheoryTerm,
        definition: &AtomDefinition,
    ) -> Option<Vec<Instruction>> {
        let name = self.text(atom.name);
        let error = match &definition.guard {
            Some((allowed, grammar)) if allowed.contains(&operator) => {
                let operators = self.grammar(grammar, atom.span, definition)?;
                let mut right = Vec::new();
                return self
                    .theory_term(term, operators, &mut right)
                    .map(|()| right);
            }
            Some((allowed, _)) => {
                let message = format!("`&{name}` takes no guard `{}`", self.text(operator));
                let allowed = allowed.iter().map(|&one| format!("`{}`", self.text(one)));
                let hint = format!("its guards are {}", Vec::from_iter(allowed).join(", "));
                Diagnostic::error(message).hint(hint)
            }
            None => Diagnostic::error(format!("`&{name}` takes no guard")),
        };
        self.misuse(atom.span, error, definition)
    }

    /// One element for each way to take the pools of the condition, each with its entry in the form.
    fn theory_element(
        &mut self,
        atom: &tree::TheoryAtom,
        index: usize,
        operators: &Operators,
        form: &mut TheoryForm,
    ) -> Option<Vec<Element>> {
        let (element, first_occurrence) = (&atom.elements[index], self.occurrences.len());
        if form.is_built_in && element.tuple.len() != 1 {
            let message = format!("an element of `&{}` is one term", self.text(atom.name));
            let hint = "separate elements by `;`; equal ones need no tuple to count twice";
            self.error(atom.span, Diagnostic::error(message).hint(hint));
            return None;
        }
        let mut tuple = Vec::new();
        for term in &element.tuple {
            self.theory_term(term, operators, &mut tuple)?;
        }
        let conditions = self.condition(&element.condition);
        let mut variables: Vec<Variable> = tuple.iter().filter_map(Instruction::variable).collect();
        // As in clingcon, the element's place and its condition's variables make a multiset.
        if form.is_built_in {
            if atom.elements.len() > 1 {
                let place = self.shared.program.symbols.integer(index as i64);
                tuple.push(Instruction::Value(place));
            }
            for (name, _) in &self.occurrences[first_occurrence..] {
                if !variables.contains(&self.by_name[name]) {
                    variables.push(self.by_name[name]);
                    tuple.push(Instruction::Variable(self.by_name[name]));
                }
            }
        }
        let elements = conditions.into_iter().map(|condition| {
            memory::expect(memory::SMALL_BLOCK + size_of_val(&tuple[..]));
            let atoms = condition.iter().filter_map(|literal| match literal {
                Literal::Atom(sign, atom) => Some((*sign, atom.clone())),
                _ => None,
            });
            form.elements.push(ElementForm {
                tuple: tuple.clone(),
                atoms: atoms.collect(),
            });
            Element {
                tuple: variables.iter().copied().map(Term::Variable).collect(),
                condition,
                start: self.start_of(first_occurrence),
                ..Element::default()
            }
        });
        Some(elements.collect())
    }
}
