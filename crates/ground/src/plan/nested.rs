//! The joins inside an aggregate or conditional literal, with the results that they remember.

use std::ops::Range;

use founded_program::{Literal, PredicateId, Symbol, memory};
use founded_syntax::Span;
use founded_syntax::tree::Comparison;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Goal, Plan, Planner};
use crate::rule::{self, Atom, Element, Nested, NestedKind, Status, visit_all};
use crate::summary::Summary;
use crate::term::{Operator, Term, Variable};

/// The values of some variables, under which a result is remembered.
pub(crate) type MemoKey = SmallVec<[Symbol; 4]>;

#[derive(Debug)]
pub(crate) struct ElementPlan {
    pub condition: Plan,
    /// In a disjunction, the variables that tell one disjunct from another.
    pub tuple: Vec<Term>,
    pub consequents: Vec<Plan>,
    pub atoms: Vec<Atom>,
}

impl ElementPlan {
    pub fn new(element: &Element, globals: &[Variable], planner: &mut Planner<'_>) -> Self {
        memory::expect(element.atoms.len() * (size_of::<Plan>() + 2 * size_of::<Atom>()));
        let mut results = Vec::new();
        element.visit_results(&mut |variable| results.push(variable));
        let mut goal = Goal {
            given: globals,
            results: &results,
            ..Goal::default()
        };
        let condition = planner.plan(&element.condition, goal);
        let mut given = Vec::new();
        if !element.consequents.is_empty() {
            given.extend(globals);
            for literal in &element.condition {
                literal.visit_variables(&mut |variable| given.push(variable));
            }
        }
        goal.given = &given;
        let mut tuple = element.tuple.clone();
        if element.atoms.is_empty() {
            goal.results = &[];
        } else {
            let named = results.iter().filter(|variable| given.contains(variable));
            tuple.extend(named.copied().map(Term::Variable));
        }

        Self {
            condition,
            tuple,
            consequents: element
                .consequents
                .iter()
                .map(|literals| planner.plan(literals, goal))
                .collect(),
            atoms: element.atoms.clone(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct NestedPlan {
    pub kind: NestedKind,
    pub span: Span,
    pub elements: Vec<ElementPlan>,
    pub guards: Vec<(Comparison, Term)>,
    pub globals: Vec<Variable>,
    /// The globals, then the variables of the guards.
    pub inputs: Vec<Variable>,
    /// The predicates whose atoms may lie on a positive loop with the rule's head.
    pub looping: Vec<PredicateId>,
    /// Whether no two matches can give the same tuple.
    pub is_distinct: bool,
    /// Whether several answers may each get their own copy of the rule.
    pub may_split: bool,
    /// Whether the guards have variables that the elements do not.
    pub has_varying_guards: bool,
    /// The globals' values that `summary` was made for.
    pub summarized: Option<MemoKey>,
    pub summary: Summary,
    /// Scratch for a conditional literal: conjunctions, each closed by `end()`.
    pub alternatives: Vec<Literal>,
    /// Earlier summaries, kept where the guards vary for the same globals.
    pub shelf: Option<FxHashMap<MemoKey, Summary>>,
    pub values: Vec<Symbol>,
    pub answers: Vec<Literal>,
    /// The memos are `None` where the join never asks twice. The flag marks a value that is certain.
    pub value_memo: Option<FxHashMap<MemoKey, (Range<usize>, bool)>>,
    pub answer_memo: Option<FxHashMap<MemoKey, Range<usize>>>,
}

/// Whether the tuple shows the value of every variable of the condition.
fn is_distinct(element: &Element, globals: &[Variable]) -> bool {
    let mut is_distinct = true;
    for literal in &element.condition {
        is_distinct &= !matches!(literal, rule::Literal::Member(_, call) if call.operator != Operator::Interval);
        literal.visit_variables(&mut |variable| {
            is_distinct &=
                globals.contains(&variable) || element.tuple.contains(&Term::Variable(variable));
        });
    }
    is_distinct
}

impl NestedPlan {
    pub fn new(nested: &Nested, planner: &mut Planner<'_>) -> Self {
        memory::expect(nested.elements.len() * size_of::<ElementPlan>());
        let elements = nested.elements.iter();
        let elements: Vec<_> = elements
            .map(|element| ElementPlan::new(element, &nested.globals, planner))
            .collect();
        let mut looping = Vec::new();
        nested.visit_atoms(&mut |atom, is_positive| {
            if is_positive && atom.status == Status::Recursive {
                looping.push(planner.store[atom.relation].predicate);
            }
        });
        looping.sort_unstable();
        looping.dedup();
        let mut inputs = nested.globals.clone();
        visit_all(
            nested.guards.iter().map(|guard| &guard.1),
            &mut |variable| inputs.push(variable),
        );
        Self {
            has_varying_guards: !inputs
                .iter()
                .all(|variable| nested.globals.contains(variable)),
            kind: nested.kind.clone(),
            span: nested.span,
            elements,
            guards: nested.guards.clone(),
            globals: nested.globals.clone(),
            inputs,
            looping,
            is_distinct: matches!(&nested.elements[..], [only] if is_distinct(only, &nested.globals)),
            may_split: false,
            summarized: None,
            summary: Summary::default(),
            alternatives: Vec::new(),
            shelf: None,
            values: Vec::new(),
            answers: Vec::new(),
            value_memo: None,
            answer_memo: None,
        }
    }

    /// The join first needs the elements after it has enumerated these variables.
    pub fn expect_values_after(&mut self, enumerated: &[Variable]) {
        if !enumerated
            .iter()
            .all(|variable| self.globals.contains(variable))
        {
            self.value_memo = Some(FxHashMap::default());
        }
    }

    /// The join tests the literal after it has enumerated these variables.
    pub fn expect_test_after(&mut self, enumerated: &[Variable], may_split: bool) {
        self.may_split = may_split;
        if self.value_memo.is_some() && self.has_varying_guards {
            self.shelf = Some(FxHashMap::default());
        }
        if !enumerated
            .iter()
            .all(|variable| self.inputs.contains(variable))
        {
            self.answer_memo = Some(FxHashMap::default());
        }
    }

    /// For when the tables have grown.
    pub fn forget_elements(&mut self) {
        self.summarized = None;
    }
}
