//! Rules after rewriting. Every directive with a body is a rule with its own kind of head.

use std::iter::Sum;
use std::sync::Arc;

use founded_program::{Symbol, Symbols, memory};
use founded_syntax::Span;
use founded_syntax::tree::{AggregateFunction, Comparison, Formula, Sign};

use crate::input::Written;
use crate::store::RelationId;
use crate::term::{Operation, Term, Variable};
use crate::theory::TheoryForm;

/// When the atoms that match an occurrence are all known, seen from the rule that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Complete,
    /// They may lie on a positive loop with the rule's head.
    Recursive,
    /// They depend on the head, but only through negation.
    Later,
}

#[derive(Clone, Debug)]
pub(crate) struct Atom {
    pub relation: RelationId,
    pub arguments: Vec<Term>,
    pub span: Span,
    pub status: Status,
}

#[derive(Clone, Debug)]
pub(crate) enum Literal {
    Atom(Sign, Atom),
    Compare(Comparison, Term, Term),
    /// The variable takes each value of an interval or a call.
    Member(Variable, Box<Operation>),
    Nested(Box<Nested>),
    /// The values of the globals for which an aggregate may have an element. Only the planner makes
    /// it, and the aggregate itself stays in the body.
    Occupants(Box<Nested>),
    /// Stands for a literal that cannot be decided yet, while heads are only being discovered.
    Unknown,
}

/// A literal with variables of its own.
#[derive(Clone, Debug)]
pub(crate) struct Nested {
    pub kind: NestedKind,
    /// A conditional literal has one, without a tuple.
    pub elements: Vec<Element>,
    /// Each is read with the aggregate on its left.
    pub guards: Vec<(Comparison, Term)>,
    /// The variables that the elements share with the rest of the rule.
    pub globals: Vec<Variable>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum NestedKind {
    Aggregate(Sign, AggregateFunction),
    Conditional,
    /// Each element's tuple only lists the variables of its theory terms.
    Theory(Arc<TheoryForm>),
}

#[derive(Debug, Default)]
pub(crate) struct Element {
    pub tuple: Vec<Term>,
    pub condition: Vec<Literal>,
    /// Conjunctions that may bind more variables. A conditional literal needs one instance of one
    /// of them. In a disjunction each one ranges over the intervals of one of the `atoms`.
    pub consequents: Vec<Vec<Literal>>,
    pub atoms: Vec<Atom>,
    /// Where it starts in the source.
    pub start: u32,
}

/// Pools copy whole aggregates, so a copy announces its memory.
impl Clone for Element {
    fn clone(&self) -> Self {
        let lists = self.consequents.iter().chain([&self.condition]);
        let blocks = usize::sum(lists.map(|literals| 1 + literals.len()));
        memory::expect((2 + blocks + self.atoms.len()) * memory::SMALL_BLOCK);
        Self {
            tuple: self.tuple.clone(),
            condition: self.condition.clone(),
            consequents: self.consequents.clone(),
            atoms: self.atoms.clone(),
            start: self.start,
        }
    }
}

/// How an atom occurs in a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Strictly positively.
    Derived,
    InAntecedent,
    /// On one side of an equivalence, which is both of the above.
    Both,
    Negated,
}

impl Role {
    pub fn is_derived(self) -> bool {
        matches!(self, Self::Derived | Self::Both)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum HeadKind {
    Disjunction,
    Choice,
    /// A disjunction with conditions.
    Conditional(Vec<Element>),
    /// Over indexes into the head's atoms.
    Formula(Box<(Formula<usize>, Vec<Role>)>),
    /// The head's terms are the variables of its name and guard.
    Theory(Box<Nested>),
    External,
    Cost,
    Show,
    Project,
    Heuristic,
    Edge,
    /// The one rule of a hidden relation that forgets arguments of another.
    Projection {
        is_complete: bool,
    },
    /// The atoms may be derived; their rules follow later. If definite, a true body makes a fact.
    Possible {
        is_definite: bool,
    },
    /// The atom names an instance of a recursive aggregate that has gained an element.
    Touch,
    /// The atom names an instance of an aggregate that has an element. It is a fact if the body can
    /// hold at all.
    Occupancy,
}

#[derive(Clone, Debug)]
pub(crate) struct Head {
    pub kind: HeadKind,
    pub atoms: Vec<Atom>,
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub head: Head,
    pub body: Vec<Literal>,
    /// One more than the greatest variable.
    pub variables: usize,
    pub written: Written,
}

impl Atom {
    pub fn new(relation: RelationId, arguments: Vec<Term>, span: Span) -> Self {
        Self {
            relation,
            arguments,
            span,
            status: Status::Complete,
        }
    }
}

impl Literal {
    /// Visits the variables that are seen from outside, so not the local ones.
    pub fn visit_variables(&self, visit: &mut impl FnMut(Variable)) {
        match self {
            Self::Atom(_, atom) => visit_all(&atom.arguments, visit),
            Self::Compare(_, left, right) => visit_all([left, right], visit),
            Self::Member(variable, operation) => {
                visit(*variable);
                visit_all(&operation.operands, visit);
            }
            Self::Nested(nested) | Self::Occupants(nested) => {
                nested.globals.iter().for_each(|&variable| visit(variable));
                visit_all(nested.guards.iter().map(|guard| &guard.1), visit);
            }
            Self::Unknown => {}
        }
    }

    /// Visits each atom, and tells whether no default negation applies to it.
    pub fn visit_atoms(&self, visit: &mut dyn FnMut(&Atom, bool)) {
        match self {
            Self::Atom(sign, atom) => visit(atom, *sign == Sign::Positive),
            Self::Nested(nested) => nested.visit_atoms(visit),
            _ => {}
        }
    }

    fn visit_atoms_mut(&mut self, visit: &mut dyn FnMut(&mut Atom, bool)) {
        match self {
            Self::Atom(sign, atom) => visit(atom, *sign == Sign::Positive),
            Self::Nested(nested) => {
                let is_positive = nested.is_positive();
                for literal in nested.elements.iter_mut().flat_map(Element::literals_mut) {
                    literal.visit_atoms_mut(&mut |atom, inner| visit(atom, inner && is_positive));
                }
            }
            _ => {}
        }
    }

    pub fn is_complete(&self) -> bool {
        let mut all = true;
        self.visit_atoms(&mut |atom, _| all &= atom.status == Status::Complete);
        all
    }

    /// The atom of a positive literal that the rule's own component may still derive.
    pub fn recursive_atom(&self) -> Option<&Atom> {
        match self {
            Self::Atom(Sign::Positive, atom) if atom.status == Status::Recursive => Some(atom),
            _ => None,
        }
    }
}

pub(crate) fn visit_all<'a>(
    terms: impl IntoIterator<Item = &'a Term>,
    visit: &mut impl FnMut(Variable),
) {
    for term in terms {
        term.visit_variables(visit);
    }
}

impl Nested {
    /// A theory atom does not depend on its conditions. They must only be complete before it.
    pub fn is_positive(&self) -> bool {
        !matches!(
            self.kind,
            NestedKind::Aggregate(Sign::Not | Sign::NotNot, _) | NestedKind::Theory(_)
        )
    }

    /// The term that an assignment `term = aggregate` can bind.
    pub fn assigned(&self) -> Option<&Term> {
        match &self.guards[..] {
            [(Comparison::Equal, term)] if self.is_positive() => Some(term),
            _ => None,
        }
    }

    /// Whether it is an aggregate whose value without elements fails a comparison with a constant.
    pub fn rejects_empty(&self, comparison: Comparison, term: &Term, symbols: &Symbols) -> bool {
        let empty = match self.kind {
            NestedKind::Aggregate(Sign::Positive, AggregateFunction::Min) => Some(Symbol::SUPREMUM),
            NestedKind::Aggregate(Sign::Positive, AggregateFunction::Max) => Some(Symbol::INFIMUM),
            NestedKind::Aggregate(Sign::Positive, _) => Symbol::from_small_integer(0),
            _ => None,
        };
        let values = empty.zip(term.value());
        values.is_some_and(|(empty, bound)| !comparison.accepts(symbols.compare(empty, bound)))
    }

    pub fn needs_an_element(&self, symbols: &Symbols) -> bool {
        let mut guards = self.guards.iter();
        guards.any(|(comparison, term)| self.rejects_empty(*comparison, term, symbols))
    }

    pub fn visit_atoms(&self, visit: &mut dyn FnMut(&Atom, bool)) {
        for literal in self.elements.iter().flat_map(Element::literals) {
            literal.visit_atoms(&mut |atom, inner| visit(atom, inner && self.is_positive()));
        }
    }
}

impl Element {
    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.condition
            .iter()
            .chain(self.consequents.iter().flatten())
    }

    fn literals_mut(&mut self) -> impl Iterator<Item = &mut Literal> {
        let consequents = self.consequents.iter_mut().flatten();
        self.condition.iter_mut().chain(consequents)
    }

    /// The variables whose values matter once the condition holds.
    pub fn visit_results(&self, visit: &mut impl FnMut(Variable)) {
        visit_all(&self.tuple, visit);
        visit_all(self.atoms.iter().flat_map(|atom| &atom.arguments), visit);
        for literal in self.consequents.iter().flatten() {
            literal.visit_variables(visit);
        }
    }

    pub fn visit_variables(&self, visit: &mut impl FnMut(Variable)) {
        self.visit_results(visit);
        for literal in &self.condition {
            literal.visit_variables(visit);
        }
    }
}

impl Head {
    pub fn new(kind: HeadKind, atoms: Vec<Atom>) -> Self {
        let terms = Vec::new();
        Self { kind, atoms, terms }
    }

    pub fn elements(&self) -> &[Element] {
        match &self.kind {
            HeadKind::Conditional(elements) => elements,
            HeadKind::Theory(nested) => &nested.elements,
            _ => &[],
        }
    }

    pub fn elements_mut(&mut self) -> &mut [Element] {
        match &mut self.kind {
            HeadKind::Conditional(elements) => elements,
            HeadKind::Theory(nested) => &mut nested.elements,
            _ => &mut [],
        }
    }

    /// Visits the variables outside the elements.
    pub fn visit_variables(&self, visit: &mut impl FnMut(Variable)) {
        visit_all(self.atoms.iter().flat_map(|atom| &atom.arguments), visit);
        visit_all(&self.terms, visit);
    }

    /// Every occurrence of a variable, those in the elements too.
    pub fn variables(&self) -> Vec<Variable> {
        let mut all = Vec::new();
        self.visit_variables(&mut |variable| all.push(variable));
        for element in self.elements() {
            element.visit_variables(&mut |variable| all.push(variable));
        }
        all
    }

    pub fn derived_outside_elements(&self) -> impl Iterator<Item = &Atom> {
        let atoms = self.atoms.iter().enumerate();
        let derived = atoms.filter(|&(index, _)| match &self.kind {
            HeadKind::Project | HeadKind::Heuristic | HeadKind::Touch => false,
            HeadKind::Formula(formula) => formula.1[index].is_derived(),
            _ => true,
        });
        derived.map(|(_, atom)| atom)
    }

    pub fn derived_atoms(&self) -> impl Iterator<Item = &Atom> {
        let in_elements = self.elements().iter().flat_map(|element| &element.atoms);
        self.derived_outside_elements().chain(in_elements)
    }
}

impl Rule {
    /// Visits each atom that the rule reads, and tells whether the head depends on it positively.
    pub fn visit_premises(&mut self, visit: &mut dyn FnMut(&mut Atom, bool)) {
        for literal in &mut self.body {
            literal.visit_atoms_mut(visit);
        }
        let elements = self.head.elements_mut().iter_mut();
        for literal in elements.flat_map(Element::literals_mut) {
            literal.visit_atoms_mut(visit);
        }
        if let HeadKind::Formula(formula) = &self.head.kind {
            for (atom, &role) in self.head.atoms.iter_mut().zip(&formula.1) {
                if role != Role::Derived {
                    visit(atom, role != Role::Negated);
                }
            }
        }
    }
}
