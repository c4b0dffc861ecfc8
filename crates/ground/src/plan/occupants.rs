//! Lets an aggregate that is false without an element give values to its global variables.
//!
//! In `h(X,Y) :- v(X), v(Y), X < Y+9, 2 { e(X,Z) : e(Z,Y) }.` the atoms `e(X,Z), e(Z,Y)` can list
//! the values of `Y` for each `X`. Such a literal is offered to the planner beside the body's own.

use founded_syntax::tree::{Comparison, Sign};

use super::{Action, NestedPlan, Planner};
use crate::rule::{Element, Literal, Nested};
use crate::term::Term;

/// The most elements that are joined for their values.
const ELEMENT_LIMIT: usize = 16;

/// The positive atoms of a condition, and its comparisons of their variables that cannot warn.
/// Every element satisfies them.
fn necessary_part(condition: &[Literal], variables: usize) -> Vec<Literal> {
    let is_positive = |literal: &Literal| matches!(literal, Literal::Atom(Sign::Positive, _));
    let mut bound = vec![false; variables];
    for atom in condition.iter().filter(|literal| is_positive(literal)) {
        atom.bind(&mut bound);
    }
    let kept = condition.iter().filter(|literal| match literal {
        Literal::Compare(_, left, right) => {
            literal.is_bound(&bound) && !left.may_be_undefined() && !right.may_be_undefined()
        }
        _ => is_positive(literal),
    });
    kept.cloned().collect()
}

/// The comparisons of an assigned variable with constants, as guards of the aggregate.
fn implied_guards<'a>(
    nested: &'a Nested,
    body: &'a [Literal],
) -> impl Iterator<Item = (Comparison, &'a Term)> {
    body.iter().filter_map(|literal| match literal {
        Literal::Compare(comparison, left, right) if nested.assigned() == Some(left) => {
            Some((*comparison, right))
        }
        Literal::Compare(comparison, left, right) if nested.assigned() == Some(right) => {
            Some((comparison.mirrored(), left))
        }
        _ => None,
    })
}

impl Planner<'_> {
    /// A [`Literal::Occupants`] for each aggregate of the body that can have one.
    pub(super) fn occupants(&self, body: &[Literal]) -> Vec<Literal> {
        let offers = body.iter().filter_map(|literal| {
            let Literal::Nested(nested) = literal else {
                return None;
            };
            let has_all_elements = self.is_verbatim || literal.is_complete();
            let needs_an_element = nested.needs_an_element(self.symbols)
                || implied_guards(nested, body)
                    .any(|(comparison, term)| nested.rejects_empty(comparison, term, self.symbols));
            (has_all_elements && needs_an_element && nested.elements.len() <= ELEMENT_LIMIT)
                .then(|| self.offer(nested))?
        });
        offers.collect()
    }

    /// `None` unless all elements give values to the same globals.
    fn offer(&self, nested: &Nested) -> Option<Literal> {
        let elements = nested.elements.iter().map(|element| Element {
            condition: necessary_part(&element.condition, self.variables),
            ..Element::default()
        });
        let elements = Vec::from_iter(elements);
        let mut mentioned = elements.iter().map(|element| {
            let mut is_mentioned = vec![false; self.variables];
            element.visit_variables(&mut |variable| is_mentioned[variable] = true);
            let globals = nested.globals.iter().copied();
            Vec::from_iter(globals.filter(|&variable| is_mentioned[variable]))
        });
        let globals = mentioned.next().filter(|globals| !globals.is_empty())?;
        mentioned.all(|others| others == globals).then_some(())?;
        Some(Literal::Occupants(Box::new(Nested {
            kind: nested.kind.clone(),
            elements,
            guards: Vec::new(),
            globals,
            span: nested.span,
        })))
    }

    /// The step that lists the values of the globals that have none yet. It adds its joins to `plans`.
    pub(super) fn list_occupants(
        &mut self,
        offer: &Nested,
        bound: &[bool],
        plans: &mut Vec<NestedPlan>,
    ) -> Action {
        let mut offer = offer.clone();
        let fresh: Vec<_>;
        (offer.globals, fresh) = offer.globals.iter().partition(|&&variable| bound[variable]);
        for element in &mut offer.elements {
            element.tuple = fresh.iter().copied().map(Term::Variable).collect();
        }
        plans.push(NestedPlan::new(&offer, self));
        Action::Occupants(plans.len() - 1, fresh)
    }
}
