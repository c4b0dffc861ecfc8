//! Ways to factor a body, so that its instances add up instead of multiplying.
//!
//! The literals with some variables that the rest does not use become one shared test that they have
//! an instance. If a single comparison ties them to the rest, that test is on an extremum:
//!
//! ```text
//! :- at(X,T), at(Y,T), X < Y.     becomes     :- at(Y,T), #min { X : at(X,T) } < Y.
//! ```
//!
//! and all values of `Y` share one chain of hidden atoms.

use founded_program::{Name, Symbol};
use founded_syntax::Span;
use founded_syntax::tree::{AggregateFunction, Comparison, Sign};

use super::Planner;
use crate::binding::bind_all;
use crate::rule::{Element, Literal, Nested, NestedKind};
use crate::term::{Function, Term, Variable};

/// The most variables that move together.
const GROUP_LIMIT: u32 = 4;
/// What an element costs in the ground program, beside an instance of the rule.
pub(crate) const ELEMENT_COST: u64 = 3;

/// A set of variables, of which the rule has at most 64.
type Set = u64;

fn set_of(literal: &Literal) -> Set {
    let mut set = 0;
    literal.visit_variables(&mut |variable| set |= 1 << variable);
    set
}

fn set_of_term(term: &Term) -> Set {
    let mut set = 0;
    term.visit_variables(&mut |variable| set |= 1 << variable);
    set
}

fn members(set: Set) -> Vec<Variable> {
    (0..Set::BITS as usize)
        .filter(|variable| set >> variable & 1 == 1)
        .collect()
}

fn union(literals: &[Literal]) -> Set {
    literals
        .iter()
        .fold(0, |all, literal| all | set_of(literal))
}

/// Bodies whose instances together mean the same as the original's.
pub(crate) struct Factoring {
    pub bodies: Vec<Vec<Literal>>,
    pub size: f64,
}

/// `inner comparison outer`, where only `inner` has variables of the group.
type Tie = (Term, Comparison, Term);

fn aggregate(
    function: AggregateFunction,
    tuple: Vec<Term>,
    condition: &[Literal],
    guard: (Comparison, Term),
    globals: Set,
) -> Literal {
    Literal::Nested(Box::new(Nested {
        kind: NestedKind::Aggregate(Sign::Positive, function),
        elements: vec![Element {
            tuple,
            condition: condition.to_vec(),
            ..Element::default()
        }],
        guards: vec![guard],
        globals: members(globals),
        span: Span::default(),
    }))
}

/// Alternative tests that the condition has an instance that satisfies the tie.
fn tests(condition: &[Literal], tie: Option<Tie>, globals: Set) -> Vec<Literal> {
    use AggregateFunction::{Max, Min};
    let Some((inner, comparison, outer)) = tie else {
        let guard = (Comparison::Greater, Term::Value(Symbol::INFIMUM));
        return vec![aggregate(
            Max,
            vec![Term::Value(Symbol::SUPREMUM)],
            condition,
            guard,
            globals,
        )];
    };
    // The extremum of nothing is `#inf` or `#sup`, which no term in a tuple can equal.
    let wrap = |term: &Term| match comparison {
        Comparison::LessEqual | Comparison::GreaterEqual => Term::Function(Box::new(Function {
            name: Name::EMPTY,
            negated: false,
            arguments: vec![term.clone()],
        })),
        _ => term.clone(),
    };
    let test = |function, comparison| {
        aggregate(
            function,
            vec![wrap(&inner)],
            condition,
            (comparison, wrap(&outer)),
            globals,
        )
    };
    match comparison {
        Comparison::Less | Comparison::LessEqual => vec![test(Min, comparison)],
        Comparison::Greater | Comparison::GreaterEqual => vec![test(Max, comparison)],
        _ => vec![test(Min, Comparison::Less), test(Max, Comparison::Greater)],
    }
}

/// Takes out a comparison that brings in a variable which the other literals do not have.
fn take_tie(condition: &mut Vec<Literal>, group: Set) -> Option<Tie> {
    let (index, tie) = condition.iter().enumerate().find_map(|(index, literal)| {
        let Literal::Compare(comparison, left, right) = literal else {
            return None;
        };
        let (inner, comparison, outer) = match set_of_term(right) & group {
            _ if *comparison == Comparison::Equal => return None,
            0 => (left, *comparison, right),
            _ => (right, comparison.mirrored(), left),
        };
        let others =
            union(&condition[..index]) | union(&condition[index + 1..]) | set_of_term(inner);
        let outer_set = set_of_term(outer);
        (outer_set & group == 0 && outer_set & !others != 0)
            .then(|| (index, (inner.clone(), comparison, outer.clone())))
    })?;
    condition.remove(index);
    Some(tie)
}

impl Planner<'_> {
    /// The factoring that promises the fewest ground rules, among the first `trials` groups.
    pub fn factor(
        &mut self,
        body: &[Literal],
        results: &[Variable],
        trials: usize,
    ) -> Option<Factoring> {
        if self.variables > Set::BITS as usize {
            return None;
        }
        let is_fixed =
            |literal: &&Literal| matches!(literal, Literal::Nested(_)) || !literal.is_complete();
        let fixed = results
            .iter()
            .fold(0, |all: Set, variable| all | 1 << variable);
        let fixed = body
            .iter()
            .filter(is_fixed)
            .fold(fixed, |all, literal| all | set_of(literal));
        let sets: Vec<Set> = body
            .iter()
            .map(|literal| set_of(literal) & !fixed)
            .collect();
        let mut groups: Vec<Set> = members(union(body) & !fixed)
            .into_iter()
            .map(|one| 1 << one)
            .collect();
        let mut best: Option<Factoring> = None;
        for next in 0..trials {
            let Some(&group) = groups.get(next) else {
                break;
            };
            let near = sets
                .iter()
                .filter(|&set| set & group != 0)
                .fold(0, |all, set| all | set);
            for variable in members(near & !group)
                .into_iter()
                .filter(|_| group.count_ones() < GROUP_LIMIT)
            {
                let larger = group | 1 << variable;
                groups.extend((!groups.contains(&larger)).then_some(larger));
            }
            let found = self.factor_out(body, group, fixed);
            best = best
                .into_iter()
                .chain(found)
                .min_by(|a, b| a.size.total_cmp(&b.size));
        }
        best
    }

    fn factor_out(&mut self, body: &[Literal], group: Set, fixed: Set) -> Option<Factoring> {
        let (mut condition, rest): (Vec<_>, Vec<_>) = body
            .iter()
            .cloned()
            .partition(|literal| set_of(literal) & group != 0);
        let outside = union(&rest);
        if (union(&condition) | fixed) & !group & !outside != 0 || !self.is_safe(&rest, 0) {
            return None;
        }
        let tie = take_tie(&mut condition, group);
        let inner = union(&condition) | tie.as_ref().map_or(0, |tie| set_of_term(&tie.0));
        let globals = inner & !group;
        if group & !union(&condition) != 0 || !self.is_safe(&condition, globals) {
            return None;
        }
        let instances = self.size(&rest, &[]);
        let mut elements =
            self.keys(&rest, globals).min(instances) * self.size(&condition, &members(globals));
        if self.is_safe(&condition, 0) && globals & !union(&condition) == 0 {
            elements = elements.min(self.size(&condition, &[]));
        }
        let tests = tests(&condition, tie, globals);
        Some(Factoring {
            size: tests.len() as f64 * (instances + ELEMENT_COST as f64 * elements),
            bodies: tests
                .into_iter()
                .map(|test| [&rest[..], &[test]].concat())
                .collect(),
        })
    }

    fn is_safe(&self, literals: &[Literal], given: Set) -> bool {
        let mut bound: Vec<bool> = (0..self.variables)
            .map(|variable| given >> variable & 1 == 1)
            .collect();
        bind_all(literals, &mut bound, self.symbols)
            .into_iter()
            .all(|is_evaluated| is_evaluated)
    }

    /// At least as many as the values that the variables take together: the join of atoms that hold them.
    fn keys(&mut self, literals: &[Literal], mut wanted: Set) -> f64 {
        let mut cover = Vec::new();
        while wanted != 0 {
            let atoms = literals
                .iter()
                .filter(|literal| matches!(literal, Literal::Atom(Sign::Positive, _)));
            let best = atoms.max_by_key(|atom| (set_of(atom) & wanted).count_ones());
            let Some(atom) = best.filter(|atom| set_of(atom) & wanted != 0) else {
                return f64::INFINITY;
            };
            wanted &= !set_of(atom);
            cover.push(atom.clone());
        }
        self.size(&cover, &[])
    }
}
