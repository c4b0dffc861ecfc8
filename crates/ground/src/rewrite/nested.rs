//! Conditional literals and aggregates, whose elements have variables of their own.

use founded_program::memory::{self, GuardedVec};
use founded_syntax::tree::{self, Comparison, LiteralKind, Sign};

use super::Statement;
use super::body::{Alternatives, Unpooled, Use};
use crate::rule::{Element, Literal, Nested, NestedKind};
use crate::term::Term;

impl Statement<'_, '_> {
    /// One literal for each way to take the pools of the condition.
    pub(super) fn conditional(
        &mut self,
        sign: Sign,
        conditional: &tree::Conditional,
    ) -> Vec<Literal> {
        let first_occurrence = self.occurrences.len();
        let consequents = self.literal(sign, &conditional.literal.kind);
        let conditions = self.condition(&conditional.condition);
        let shared = Element {
            consequents,
            start: self.start_of(first_occurrence),
            ..Element::default()
        };
        let literals = self.until_cancelled(conditions).map(|condition| {
            Literal::Nested(Box::new(Nested {
                kind: NestedKind::Conditional,
                elements: vec![Element {
                    condition,
                    ..shared.clone()
                }],
                guards: Vec::new(),
                globals: Vec::new(),
                span: self.written.span,
            }))
        });
        literals.collect()
    }

    /// Where the variables from this occurrence on begin.
    pub(super) fn start_of(&self, occurrence: usize) -> u32 {
        self.occurrences
            .get(occurrence)
            .map_or(0, |occurrence| occurrence.1.start)
    }

    /// The ways to take an element's pools. Its own literal comes apart from its condition.
    pub(super) fn element(&mut self, element: &tree::Element) -> Vec<(Element, Option<Unpooled>)> {
        let first_occurrence = self.occurrences.len();
        let tuples = self.terms(element.tuple.as_deref().unwrap_or_default());
        let literals = match &element.literal {
            Some(literal) => {
                let literals = self.unpool(literal.sign, &literal.kind, Use::Counted);
                literals.into_iter().map(Some).collect()
            }
            None => vec![None],
        };
        let conditions = self.product(&element.condition, |this, literal| {
            this.unpool(literal.sign, &literal.kind, Use::Tested)
        });
        let counts_comparison = element.tuple.is_none()
            && !matches!(
                element.literal,
                Some(tree::Literal {
                    kind: LiteralKind::Atom(_),
                    ..
                })
            );
        self.counted_comparisons -= 1;
        let mut elements = Vec::new();
        if !self.allows(tuples.len(), literals.len())
            || !self.allows(tuples.len() * literals.len(), conditions.len())
        {
            return elements;
        }
        for (tuple, literal) in tuples
            .iter()
            .flat_map(|t| literals.iter().map(move |l| (t, l)))
        {
            for condition in self.until_cancelled(&conditions) {
                memory::expect(memory::SMALL_BLOCK);
                let mut unpooled = Element {
                    tuple: tuple.clone(),
                    condition: condition
                        .iter()
                        .cloned()
                        .flat_map(Unpooled::conjunction)
                        .collect(),
                    start: self.start_of(first_occurrence),
                    ..Element::default()
                };
                self.hoist(&mut unpooled.tuple, &mut unpooled.condition);
                if let Some(literal) = literal {
                    unpooled.condition.extend_from_slice(&literal.ranges);
                    if element.tuple.is_none() {
                        unpooled.tuple.clone_from(&literal.tuple);
                    }
                    // Each way to take the pools makes a comparison of its own.
                    if counts_comparison {
                        let ways = condition
                            .iter()
                            .chain([literal])
                            .map(|literal| literal.way as i64);
                        let tags = [self.counted_comparisons].into_iter().chain(ways);
                        let symbols = &mut self.shared.program.symbols;
                        unpooled
                            .tuple
                            .splice(..0, tags.map(|tag| Term::Value(symbols.integer(tag))));
                    }
                }
                elements.guarded_push((unpooled, literal.clone()));
            }
        }
        elements
    }

    /// For each way to take the guards' pools, the ranges of their intervals and the aggregate.
    pub(super) fn guarded(
        &mut self,
        sign: Sign,
        aggregate: &tree::Aggregate,
        elements: Vec<(Element, Option<Unpooled>)>,
    ) -> Vec<(Vec<Literal>, Nested)> {
        let elements = elements.into_iter().map(|(mut element, literal)| {
            memory::expect(memory::SMALL_BLOCK);
            element
                .condition
                .extend(literal.into_iter().flat_map(|literal| literal.literals));
            element
        });
        let elements: Vec<Element> = elements.collect();
        self.warn_of_bare_aggregate(aggregate);
        let lists = self.product(&aggregate.guards, |this, guard| this.term(&guard.1));
        let copies = std::iter::repeat_n(elements, lists.len());
        let aggregates = self
            .until_cancelled(lists)
            .zip(copies)
            .map(|(mut terms, elements)| {
                let mut ranges = Vec::new();
                self.hoist(&mut terms, &mut ranges);
                let nested = Nested {
                    kind: NestedKind::Aggregate(sign, aggregate.function),
                    elements,
                    guards: aggregate
                        .guards
                        .iter()
                        .map(|guard| guard.0)
                        .zip(terms)
                        .collect(),
                    globals: Vec::new(),
                    span: aggregate.span,
                };
                (ranges, nested)
            });
        aggregates.collect()
    }

    pub(super) fn aggregate(&mut self, sign: Sign, aggregate: &tree::Aggregate) -> Alternatives {
        let first_occurrence = self.occurrences.len();
        let elements = aggregate
            .elements
            .iter()
            .flat_map(|element| self.element(element));
        let elements = elements.collect();
        self.note_tuple_variables(aggregate, first_occurrence);
        let aggregates = self.guarded(sign, aggregate, elements).into_iter();
        let alternatives = aggregates.map(|(mut literals, mut nested)| {
            for (comparison, term) in &mut nested.guards {
                if let (Sign::Positive, Comparison::Equal, Term::Function(function)) =
                    (sign, *comparison, term)
                {
                    self.extract_arithmetic(&mut function.arguments, &mut literals);
                }
            }
            // An assignment has one guard, so a second one gets its own copy of the aggregate.
            let assigns = |guard: &(Comparison, Term)| {
                guard.0 == Comparison::Equal && guard.1.value().is_none()
            };
            if sign == Sign::Positive
                && nested.guards.len() == 2
                && nested.guards.iter().any(assigns)
            {
                let mut second = nested.clone();
                second.guards = nested.guards.split_off(1);
                literals.push(Literal::Nested(Box::new(second)));
            }
            literals.push(Literal::Nested(Box::new(nested)));
            literals
        });
        alternatives.collect()
    }

    /// Remembers the variables written in the tuples, where a global one is likely a mistake.
    fn note_tuple_variables(&mut self, aggregate: &tree::Aggregate, first_occurrence: usize) {
        let terms = aggregate
            .elements
            .iter()
            .flat_map(|element| element.tuple.iter().flatten());
        let mut spans = terms.map(|term| term.span).peekable();
        for &(name, span) in &self.occurrences[first_occurrence..] {
            while spans.next_if(|term| term.end <= span.start).is_some() {}
            if spans.peek().is_some_and(|term| term.start <= span.start) {
                self.in_tuples.push((self.by_name[&name], span));
            }
        }
    }
}
