//! Lets an aggregate's elements find the instances of its rule.
//!
//! `h(X,Y) :- v(X), v(Y), 2 { e(X,Z) : e(Z,Y) }.` would try all pairs, though the aggregate is false
//! without an element. So the body also asks for a hidden fact that each element's condition gives.
//! This also serves recursive aggregates. For the others, `plan::occupants` allows more in the body.

use founded_program::Symbols;
use founded_syntax::tree::{Comparison, Sign};

use super::Statement;
use crate::binding::bind_all;
use crate::rule::{Atom, Head, HeadKind, Literal, Nested, Rule};
use crate::term::{Operator, Term, Variable};

/// The most elements that get a rule each, and the longest body that is copied into them.
const SIZE_LIMIT: usize = 16;

fn may_bind(literal: &Literal) -> bool {
    matches!(
        literal,
        Literal::Atom(Sign::Positive, _)
            | Literal::Compare(Comparison::Equal, ..)
            | Literal::Member(..)
    )
}

/// Whether it can neither warn, fail nor call a function on values that the rule never gives it.
fn is_harmless(literal: &Literal) -> bool {
    let computes = |term: &Term| term.any(&|part| matches!(part, Term::Operation(_)));
    match literal {
        Literal::Atom(_, atom) => !atom.arguments.iter().any(computes),
        Literal::Compare(_, left, right) => !computes(left) && !computes(right),
        Literal::Member(_, range) => {
            range.operator == Operator::Interval
                && range.operands.iter().all(|end| end.value().is_some())
        }
        Literal::Nested(_) | Literal::Occupants(_) | Literal::Unknown => false,
    }
}

/// The variables that a chain of binding literals links to the first one.
fn linked(literals: &[Literal], first: Variable, variables: usize) -> Vec<bool> {
    let mut is_linked = vec![false; variables];
    is_linked[first] = true;
    let mut waiting = Vec::from_iter(literals.iter().filter(|literal| may_bind(literal)));
    while let Some(place) = waiting.iter().position(|one| mentions(one, &is_linked)) {
        waiting.swap_remove(place).bind(&mut is_linked);
    }
    is_linked
}

fn mentions(literal: &Literal, is_wanted: &[bool]) -> bool {
    let mut found = false;
    literal.visit_variables(&mut |variable| found |= is_wanted[variable]);
    found
}

/// For each element, the other literals of the body with its condition. `None` unless each of them
/// links the globals, which the body alone does not.
fn conditions(
    nested: &Nested,
    others: &[Literal],
    variables: usize,
    symbols: &Symbols,
) -> Option<Vec<Vec<Literal>>> {
    let first = *nested.globals.first()?;
    let links_globals = |literals: &[Literal]| {
        let is_linked = linked(literals, first, variables);
        nested.globals.iter().all(|&variable| is_linked[variable])
    };
    if nested.elements.len() > SIZE_LIMIT || links_globals(others) {
        return None;
    }
    let conditions = nested.elements.iter().map(|element| {
        let literals = [others, &element.condition].concat();
        let is_evaluated = bind_all(&literals, &mut vec![false; variables], symbols);
        let is_usable = literals.iter().all(is_harmless) && !is_evaluated.contains(&false);
        (is_usable && links_globals(&literals)).then_some(literals)
    });
    conditions.collect()
}

impl Statement<'_, '_> {
    pub(super) fn ask_for_elements(&mut self, body: &mut Vec<Literal>) {
        let (variables, shared) = (self.variables.len(), &mut *self.shared);
        let symbols = &shared.program.symbols;
        if let Some(index) = body
            .iter()
            .position(|one| matches!(one, Literal::Nested(_)))
            && let Literal::Nested(nested) = &body[index]
            && body.len() <= SIZE_LIMIT
            && nested.needs_an_element(symbols)
            && let others = [&body[..index], &body[index + 1..]].concat()
            && let Some(conditions) = conditions(nested, &others, variables, symbols)
        {
            let columns = Vec::from_iter(nested.globals.iter().copied().map(Term::Variable));
            let occupied = Atom::new(shared.store.hidden(columns.len()), columns, nested.span);
            for body in conditions {
                shared.rules.push(Rule {
                    head: Head::new(HeadKind::Occupancy, vec![occupied.clone()]),
                    body,
                    variables,
                    written: self.written.clone(),
                });
            }
            body.push(Literal::Atom(Sign::Positive, occupied));
        }
    }
}
