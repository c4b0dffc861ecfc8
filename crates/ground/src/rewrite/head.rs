//! Heads. What a head cannot derive moves into the body, negated.

use founded_program::memory::{self, GuardedVec, MakeRoom};
use founded_syntax::tree::{
    self, AggregateFunction, BinaryOperator, Comparison, LiteralKind, Sign,
};
use rustc_hash::FxHashMap;

use super::body::{Alternatives, Unpooled};
use super::{Statement, flatten};
use crate::rule::{Atom, Element, Head, HeadKind, Literal, Nested};
use crate::term::{Operator, Term, Variable};

/// A head, with the literals that it adds to the body.
pub(super) type Heads = Vec<(Head, Vec<Literal>)>;

/// Holds if the term is defined.
pub(super) fn is_defined(term: &Term) -> Literal {
    Literal::Compare(Comparison::Equal, term.clone(), term.clone())
}

impl Statement<'_, '_> {
    pub(super) fn rule(&mut self, rule: &tree::Rule) {
        if let Some(formula) = self.as_formula(rule) {
            return self.rule(&formula);
        }
        let slice = std::slice::from_ref;
        let heads = match &rule.head {
            tree::Head::Aggregate(aggregate) => return self.head_aggregate(aggregate, &rule.body),
            tree::Head::Disjunction(elements) => self.disjunction(elements),
            tree::Head::Formula(formula) => self.formula(formula),
            tree::Head::Theory(atom) => self.theory_head(atom, !rule.body.is_empty()),
            tree::Head::Cost(terms) => self.directive(HeadKind::Cost, None, terms),
            tree::Head::Show(term) => self.directive(HeadKind::Show, None, slice(term)),
            tree::Head::Project(atom) => self.directive(HeadKind::Project, Some(atom), &[]),
            tree::Head::Heuristic(atom, terms) => {
                self.directive(HeadKind::Heuristic, Some(atom), terms)
            }
            tree::Head::External(atom, value) => {
                let value = value.as_deref().map(slice).unwrap_or_default();
                self.directive(HeadKind::External, Some(atom), value)
            }
            tree::Head::Edge(pairs) => {
                let heads = pairs
                    .iter()
                    .map(|pair| self.directive(HeadKind::Edge, None, pair));
                heads.flatten().collect()
            }
        };
        let bodies = self.body(&rule.body);
        if !self.allows(heads.len(), bodies.len()) {
            return;
        }
        let copies = std::iter::repeat_n(bodies, heads.len());
        for (head, bodies) in self.until_cancelled(heads).zip(copies) {
            let copies = std::iter::repeat_n(head, bodies.len());
            for (mut body, (head, more)) in self.until_cancelled(bodies).zip(copies) {
                body.extend(more);
                self.finish(head, body);
            }
        }
    }

    fn directive(
        &mut self,
        kind: HeadKind,
        atom: Option<&tree::Atom>,
        terms: &[tree::Term],
    ) -> Heads {
        let atoms = self.product(atom, Self::atom);
        let lists = self.terms(terms);
        let mut heads = Vec::new();
        if !self.allows(atoms.len(), lists.len()) {
            return heads;
        }
        let pairs = atoms.iter().flat_map(|a| lists.iter().map(move |t| (a, t)));
        for (atoms, terms) in self.until_cancelled(pairs) {
            memory::expect(memory::SMALL_BLOCK);
            let (atoms, ranges) = atoms.iter().cloned().unzip();
            let (mut head, mut body) = (Head::new(kind.clone(), atoms), flatten(ranges));
            head.terms.clone_from(terms);
            self.hoist(&mut head.terms, &mut body);
            if let HeadKind::Project | HeadKind::Heuristic = kind {
                let mut atom = head.atoms[0].clone();
                self.extract_arithmetic(&mut atom.arguments, &mut body);
                body.push(Literal::Atom(Sign::Positive, atom));
            }
            heads.guarded_push((head, body));
        }
        heads
    }

    /// Without a condition, a pool or interval is a conjunction, and so makes several rules.
    fn disjunction(&mut self, elements: &[tree::Conditional]) -> Heads {
        let mut conditional = Vec::new();
        let parts = self.product(elements, |this, element| {
            let tree::Literal { sign, kind, .. } = &element.literal;
            let shifted: Alternatives = match (sign, kind, &element.condition[..]) {
                (Sign::Positive, LiteralKind::Atom(atom), []) => {
                    let atoms = this.atom(atom).into_iter();
                    return atoms.map(|(atom, ranges)| (Some(atom), ranges)).collect();
                }
                (Sign::Positive, LiteralKind::Atom(atom), condition) => {
                    conditional.extend(this.disjuncts(atom, condition));
                    vec![Vec::new()]
                }
                (_, _, []) => this.shifted(&element.literal),
                _ => vec![this.conditional(sign.negated(), element)],
            };
            shifted
                .into_iter()
                .map(|literals| (None, literals))
                .collect()
        });
        let heads = self.until_cancelled(parts).map(|parts| {
            memory::expect(memory::SMALL_BLOCK);
            let (atoms, literals): (Vec<Option<Atom>>, _) = parts.into_iter().unzip();
            let kind = match conditional[..] {
                [] => HeadKind::Disjunction,
                _ => HeadKind::Conditional(conditional.clone()),
            };
            (
                Head::new(kind, atoms.into_iter().flatten().collect()),
                flatten(literals),
            )
        });
        heads.collect()
    }

    fn disjuncts(&mut self, atom: &tree::Atom, condition: &[tree::Literal]) -> Vec<Element> {
        let first_occurrence = self.occurrences.len();
        let (atoms, consequents): (Vec<_>, Vec<_>) = self.atom(atom).into_iter().unzip();
        let conditions = self.condition(condition);
        let shared = Element {
            consequents,
            atoms,
            start: self.start_of(first_occurrence),
            ..Element::default()
        };
        let conditions = self.until_cancelled(conditions);
        let elements = conditions.map(|condition| Element {
            condition,
            ..shared.clone()
        });
        elements.collect()
    }

    /// `l { a : c } u :- body` is `{ a } :- body, c` and `:- body, not l { a : c } u`.
    fn head_aggregate(&mut self, aggregate: &tree::Aggregate, body: &[tree::BodyLiteral]) {
        let elements = aggregate
            .elements
            .iter()
            .flat_map(|element| self.element(element));
        let elements: Vec<_> = elements.collect();
        let choices = self.choices(aggregate, &elements);
        let aggregates = self.guarded(Sign::Not, aggregate, elements);
        let bodies = self.body(body);
        if !self.allows(aggregates.len(), bodies.len()) {
            return;
        }
        for (ranges, nested) in &aggregates {
            for body in self.until_cancelled(&bodies) {
                let mut body = [&body[..], ranges].concat();
                self.choose(&choices, nested, &body);
                if !nested.guards.is_empty() {
                    body.push(Literal::Nested(Box::new(nested.clone())));
                    self.finish(Head::new(HeadKind::Disjunction, Vec::new()), body);
                }
            }
        }
    }

    /// The elements that have an atom to choose. An element goes with its tuple if that is undefined
    /// or has no weight; clingo spares only the latter, in a head without guards and conditions.
    fn choices(
        &mut self,
        aggregate: &tree::Aggregate,
        elements: &[(Element, Option<Unpooled>)],
    ) -> Vec<Element> {
        let is_plain = aggregate.guards.is_empty()
            && elements
                .iter()
                .all(|element| element.0.condition.is_empty());
        let symbols = &mut self.shared.program.symbols;
        memory::expect(2 * elements.len() * size_of::<Element>());
        let choices = elements.iter().filter_map(|(element, literal)| {
            let mut choice = element.clone();
            choice.atoms.push(literal.as_ref()?.atom.clone()?);
            let mut tuple = std::mem::take(&mut choice.tuple);
            match aggregate.function {
                // A set's tuple only repeats its literal.
                _ if aggregate.elements[0].tuple.is_none() => tuple.clear(),
                _ if is_plain => {}

                _ if tuple.is_empty() && aggregate.function != AggregateFunction::Count => {
                    return None;
                }
                AggregateFunction::Sum | AggregateFunction::SumPlus => {
                    let operands = vec![tuple[0].clone(), Term::Value(symbols.integer(0))];
                    let add = Operator::Binary(BinaryOperator::Add);
                    tuple[0] = Term::operation(add, operands, aggregate.span, symbols);
                }
                _ => {}
            }
            let partial = tuple.iter().filter(|term| term.may_be_undefined());
            choice.condition.extend(partial.map(is_defined));
            Some(choice)
        });
        choices.collect()
    }

    fn choose(&mut self, choices: &[Element], nested: &Nested, body: &[Literal]) {
        let mut body = body.to_vec();
        let guards = nested.guards.iter().map(|guard| &guard.1);
        body.extend(
            guards
                .filter(|term| term.may_be_undefined())
                .map(is_defined),
        );
        let mut is_global = vec![false; self.variables.len()];
        body.iter().for_each(|literal| literal.bind(&mut is_global));
        let mut unconditional = Vec::new();
        for choice in self.until_cancelled(choices) {
            if choice.condition.is_empty() {
                memory::expect(memory::SMALL_BLOCK);
                unconditional.make_room(choice.atoms.len());
                unconditional.extend_from_slice(&choice.atoms);
                continue;
            }
            let mut choice = choice.clone();
            if body
                .iter()
                .any(|literal| matches!(literal, Literal::Nested(_)))
            {
                self.separate_locals(&mut choice, &is_global);
            }
            let body = [&body[..], &choice.condition].concat();
            self.finish(Head::new(HeadKind::Choice, choice.atoms), body);
        }
        if !unconditional.is_empty() {
            self.finish(Head::new(HeadKind::Choice, unconditional), body);
        }
    }

    /// Renames an element's own variables, so that they can join a body that uses their names.
    pub(super) fn separate_locals(&mut self, element: &mut Element, is_global: &[bool]) {
        let mut fresh = FxHashMap::default();
        let mut rename = |variable: Variable| match is_global.get(variable) {
            Some(true) => variable,
            _ => *fresh
                .entry(variable)
                .or_insert_with(|| self.new_variable(self.variables[variable])),
        };
        let mut terms: Vec<&mut Term> = Vec::new();
        terms.extend(
            element
                .atoms
                .iter_mut()
                .flat_map(|atom| &mut atom.arguments),
        );
        for literal in element
            .condition
            .iter_mut()
            .chain(element.consequents.iter_mut().flatten())
        {
            match literal {
                Literal::Atom(_, atom) => terms.extend(&mut atom.arguments),
                Literal::Compare(_, left, right) => terms.extend([left, right]),
                Literal::Member(variable, operation) => {
                    *variable = rename(*variable);
                    terms.extend(&mut operation.operands);
                }
                Literal::Nested(_) | Literal::Occupants(_) | Literal::Unknown => {}
            }
        }
        terms.into_iter().for_each(|term| term.rename(&mut rename));
    }
}
