//! Aggregates and conditional literals: joins inside a join, and their translation to plain rules.
//!
//! An instance's answers are a disjunction of conjunctions of ground literals. No answer means
//! false, and an empty one true.

mod bounds;
mod conditional;
mod saturation;
mod summary;
mod values;

use std::ops::Range;

use founded_program::{AtomName, Literal, PredicateId, Symbol};
use founded_syntax::Span;
use founded_syntax::tree::{Comparison, Sign};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use summary::Summary;

use crate::engine::Engine;
use crate::plan::{Goal, Plan, Planner};
use crate::rule::{self, Atom, Element, Nested, NestedKind, Status, visit_all};
use crate::term::{Operator, Term, Variable};

type Key = SmallVec<[Symbol; 4]>;

#[derive(Debug)]
pub(crate) struct ElementPlan {
    condition: Plan,
    /// In a disjunction, the variables that tell one disjunct from another.
    tuple: Vec<Term>,
    consequents: Vec<Plan>,
    atoms: Vec<Atom>,
}

impl ElementPlan {
    pub fn new(element: &Element, globals: &[Variable], planner: &mut Planner<'_>) -> Self {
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
    kind: NestedKind,
    span: Span,
    elements: Vec<ElementPlan>,
    guards: Vec<(Comparison, Term)>,
    globals: Vec<Variable>,
    /// The globals, then the variables of the guards.
    inputs: Vec<Variable>,
    /// The predicates whose atoms may lie on a positive loop with the rule's head.
    looping: Vec<PredicateId>,
    /// Whether no two matches can give the same tuple.
    is_distinct: bool,
    /// Whether several answers may each get their own copy of the rule.
    may_split: bool,
    /// Whether the guards have variables that the elements do not.
    has_varying_guards: bool,
    /// The globals' values that `summary` was made for.
    summarized: Option<Key>,
    summary: Summary,
    /// Scratch for a conditional literal: conjunctions, each closed by `end()`.
    alternatives: Vec<founded_program::Literal>,
    /// Earlier summaries, kept where the guards vary for the same globals.
    shelf: Option<FxHashMap<Key, Summary>>,
    pub values: Vec<Symbol>,
    pub answers: Vec<Literal>,
    /// The memos are `None` where the join never asks twice. The flag marks a value that is certain.
    value_memo: Option<FxHashMap<Key, (Range<usize>, bool)>>,
    answer_memo: Option<FxHashMap<Key, Range<usize>>>,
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
            kind: nested.kind,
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

impl Engine<'_, '_> {
    fn key(&self, variables: &[Variable]) -> Key {
        variables
            .iter()
            .map(|&variable| self.values[variable])
            .collect()
    }

    /// The place of the current instance's answers in [`NestedPlan::answers`].
    pub fn answers(&mut self, plan: &mut NestedPlan) -> Range<usize> {
        let key = plan.answer_memo.as_ref().map(|_| self.key(&plan.inputs));
        match plan.answer_memo.as_ref().zip(key.as_ref()) {
            None => plan.answers.clear(),
            Some((memo, key)) => {
                if let Some(answers) = memo.get(key) {
                    return answers.clone();
                }
            }
        }
        let start = plan.answers.len();
        match plan.kind {
            NestedKind::Conditional => self.answer_conditional(plan),
            NestedKind::Aggregate(sign, function) => {
                if self.answer_aggregate(plan, function) {
                    self.apply_sign(plan, sign, start);
                }
            }
        }
        if let Some((memo, key)) = plan.answer_memo.as_mut().zip(key) {
            memo.insert(key, start..plan.answers.len());
        }
        start..plan.answers.len()
    }

    /// Rewrites the answers from `start` on. Several are left only if the rule may be split.
    fn apply_sign(&mut self, plan: &mut NestedPlan, sign: Sign, start: usize) {
        let end = crate::engine::end();
        let answers: SmallVec<[Literal; 8]> = plan.answers.drain(start..).collect();
        let count = answers.iter().filter(|&&literal| literal == end).count();
        let literals = &answers[..answers.len().saturating_sub(1)];
        match (sign, count) {
            (Sign::Not, 0) => plan.answers.push(end),
            (_, 0) => {}
            (Sign::Not, 1) if plan.may_split || literals.is_empty() => {
                for &literal in literals {
                    plan.answers.extend([self.negate(literal), end]);
                }
            }
            (Sign::Positive, _) if plan.may_split || count == 1 => plan.answers.extend(answers),
            (Sign::NotNot, 1) => {
                plan.answers
                    .extend(literals.iter().map(|&literal| self.negate_twice(literal)));
                plan.answers.push(end);
            }
            _ => {
                let literal = self.any_of(&answers);
                let literal = match sign {
                    Sign::Positive => literal,
                    Sign::Not => self.negate(literal),
                    Sign::NotNot => self.negate_twice(literal),
                };
                plan.answers.extend([literal, end]);
            }
        }
    }

    /// Whether the literal may lie on a positive loop with the head of the current rule.
    fn is_looping(&self, literal: Literal, predicates: &[PredicateId]) -> bool {
        !predicates.is_empty()
            && literal.is_positive()
            && self.phase != crate::engine::Phase::Discovery
            && self.world.flags.is_derivable(literal.atom())
            && match self.program.name(literal.atom()) {
                AtomName::Row(id, _) => predicates.contains(&id),
                // A rule kept as written names its atoms only at the end.
                _ => self.is_verbatim,
            }
    }
}
