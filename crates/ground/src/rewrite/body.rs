//! Body literals. Each becomes a list of alternatives, and each alternative is a conjunction.

use founded_program::Symbol;
use founded_syntax::tree::{self, BodyLiteral, Comparison, LiteralKind, Sign};

use super::{Statement, flatten};
use crate::rule::{Atom, Element, Literal, Nested, NestedKind, visit_all};
use crate::term::Term;

pub(super) type Alternatives = Vec<Vec<Literal>>;

/// One way to take the pools of a literal.
#[derive(Clone)]
pub(super) struct Unpooled {
    /// What a set counts it as.
    pub tuple: Vec<Term>,
    /// The literals that range over its intervals.
    pub ranges: Vec<Literal>,
    pub literals: Vec<Literal>,
    /// What it derives in a head.
    pub atom: Option<Atom>,
    /// Which way it is. The alternatives of one negated chain have the same number.
    way: usize,
}

impl Unpooled {
    fn conjunction(mut self) -> Vec<Literal> {
        self.literals.splice(..0, self.ranges);
        self.literals
    }
}

/// Why a literal is rewritten. Only a counted one gets a tuple and an atom.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Tested,
    /// Moved out of a head, and negated on the way.
    Shifted,
    Counted,
}

impl Statement<'_, '_> {
    pub(super) fn body(&mut self, body: &[BodyLiteral]) -> Alternatives {
        let bodies = self.product(body, |this, literal| match literal {
            BodyLiteral::Plain(literal) => this.literal(literal.sign, &literal.kind),
            BodyLiteral::Conditional(conditional) => {
                vec![this.conditional(conditional.literal.sign, conditional)]
            }
            BodyLiteral::Aggregate(sign, aggregate) => this.aggregate(*sign, aggregate),
        });
        bodies.into_iter().map(flatten).collect()
    }

    pub(super) fn condition(&mut self, literals: &[tree::Literal]) -> Alternatives {
        let lists = self.product(literals, |this, literal| {
            this.literal(literal.sign, &literal.kind)
        });
        lists.into_iter().map(flatten).collect()
    }

    pub(super) fn literal(&mut self, sign: Sign, kind: &LiteralKind) -> Alternatives {
        let alternatives = self.unpool(sign, kind, Use::Tested).into_iter();
        alternatives.map(Unpooled::conjunction).collect()
    }

    /// What a head literal without a condition asks of the body.
    pub(super) fn shifted(&mut self, literal: &tree::Literal) -> Alternatives {
        let alternatives = self.unpool(literal.sign.negated(), &literal.kind, Use::Shifted);
        alternatives
            .into_iter()
            .map(Unpooled::conjunction)
            .collect()
    }

    fn unpool(&mut self, sign: Sign, kind: &LiteralKind, usage: Use) -> Vec<Unpooled> {
        match kind {
            LiteralKind::Atom(atom) => {
                let atoms = self.atom(atom).into_iter();
                atoms
                    .enumerate()
                    .map(|(way, (atom, ranges))| Unpooled {
                        way,
                        ..self.atom_literal(sign, atom, ranges, usage)
                    })
                    .collect()
            }
            LiteralKind::Boolean(value) => {
                let inf = Term::Value(Symbol::INFIMUM);
                let falsity = Literal::Compare(Comparison::NotEqual, inf.clone(), inf);
                vec![Unpooled {
                    tuple: Vec::new(),
                    ranges: Vec::new(),
                    literals: Vec::from_iter((*value == (sign == Sign::Not)).then_some(falsity)),
                    atom: None,
                    way: 0,
                }]
            }
            LiteralKind::Chain(first, links) => {
                let terms = [first].into_iter().chain(links.iter().map(|link| &link.1));
                let lists = self.product(terms, Self::term).into_iter();
                lists
                    .enumerate()
                    .flat_map(|(way, terms)| self.chain(sign, terms, links, usage, way))
                    .collect()
            }
        }
    }

    fn atom_literal(
        &mut self,
        sign: Sign,
        mut atom: Atom,
        ranges: Vec<Literal>,
        usage: Use,
    ) -> Unpooled {
        let derived = (usage == Use::Counted && sign == Sign::Positive).then(|| atom.clone());
        let mut literals = Vec::with_capacity(1);
        match sign {
            Sign::Positive => self.extract_arithmetic(&mut atom.arguments, &mut literals),
            Sign::Not | Sign::NotNot => self.project_anonymous(&mut atom),
        }
        let mut tuple = Vec::new();
        if usage == Use::Counted {
            let tag = i64::from(atom.relation.0) * 3 + sign as i64;
            tuple.push(Term::Value(self.shared.program.symbols.integer(tag)));
            tuple.extend_from_slice(&atom.arguments);
        }
        literals.push(Literal::Atom(sign, atom));
        Unpooled {
            tuple,
            ranges,
            literals,
            atom: derived,
            way: 0,
        }
    }

    /// A chain is a conjunction, so its negation has one alternative for each link.
    fn chain(
        &mut self,
        sign: Sign,
        mut terms: Vec<Term>,
        links: &[(Comparison, tree::Term)],
        usage: Use,
        way: usize,
    ) -> Vec<Unpooled> {
        // As in clingo, a term that is never defined takes a head's whole chain with it.
        let symbols = &self.shared.program.symbols;
        if usage == Use::Shifted && terms.iter().any(|term| term.is_never_defined(symbols)) {
            return Vec::new();
        }
        let mut ranges = Vec::new();
        self.hoist(&mut terms, &mut ranges);
        // A set counts a comparison once for each value of its variables.
        let mut tuple = Vec::new();
        if usage == Use::Counted {
            visit_all(&terms, &mut |variable| tuple.push(Term::Variable(variable)));
        }
        let links = links.iter().zip(terms.windows(2)).map(|(link, sides)| {
            let comparison = if sign == Sign::Not {
                link.0.negated()
            } else {
                link.0
            };
            let [mut left, mut right] = [sides[0].clone(), sides[1].clone()];
            let mut literals = Vec::new();
            for side in [&mut left, &mut right] {
                if let (Comparison::Equal, Term::Function(function)) = (comparison, side) {
                    self.extract_arithmetic(&mut function.arguments, &mut literals);
                }
            }
            literals.push(Literal::Compare(comparison, left, right));
            literals
        });
        let links: Alternatives = links.collect();
        let alternatives = if sign == Sign::Not {
            links
        } else {
            vec![flatten(links)]
        };
        let unpooled = alternatives.into_iter().map(|literals| Unpooled {
            tuple: tuple.clone(),
            ranges: ranges.clone(),
            literals,
            atom: None,
            way,
        });
        unpooled.collect()
    }

    /// One literal for each way to take the pools of the condition.
    pub(super) fn conditional(
        &mut self,
        sign: Sign,
        conditional: &tree::Conditional,
    ) -> Vec<Literal> {
        let first_occurrence = self.occurrences.len();
        let consequents = self.literal(sign, &conditional.literal.kind);
        let conditions = self.condition(&conditional.condition);
        let start = self.start_of(first_occurrence);
        let literals = conditions.into_iter().map(|condition| {
            Literal::Nested(Box::new(Nested {
                kind: NestedKind::Conditional,
                elements: vec![Element {
                    condition,
                    consequents: consequents.clone(),
                    start,
                    ..Element::default()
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
            for condition in &conditions {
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
                elements.push((unpooled, literal.clone()));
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
            element
                .condition
                .extend(literal.into_iter().flat_map(|literal| literal.literals));
            element
        });
        let elements: Vec<Element> = elements.collect();
        let lists = self.product(&aggregate.guards, |this, guard| this.term(&guard.1));
        let copies = std::iter::repeat_n(elements, lists.len());
        let aggregates = lists.into_iter().zip(copies).map(|(mut terms, elements)| {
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

    fn aggregate(&mut self, sign: Sign, aggregate: &tree::Aggregate) -> Alternatives {
        let first_occurrence = self.occurrences.len();
        let elements = aggregate
            .elements
            .iter()
            .flat_map(|element| self.element(element));
        let elements = elements.collect();
        self.note_tuple_variables(aggregate, first_occurrence);
        let aggregates = self.guarded(sign, aggregate, elements).into_iter();
        let alternatives = aggregates.map(|(mut literals, mut nested)| {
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
