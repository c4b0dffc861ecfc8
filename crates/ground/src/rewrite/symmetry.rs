//! Turns `X != Y` into `X < Y` where swapping the two only gives each instance a second time, as in
//! `:- at(X,T), at(Y,T), X != Y.`

use founded_syntax::tree::Comparison;

use crate::rule::{Head, Literal};
use crate::term::{Term, Variable};

/// The longest body that is searched.
const LENGTH_LIMIT: usize = 16;
/// The most pairs of literals tried for one inequality.
const TRIAL_LIMIT: u32 = 2000;

/// A renaming of variables that is its own inverse.
#[derive(Clone)]
struct Swap(Vec<Option<Variable>>);

impl Swap {
    fn pair(&mut self, left: Variable, right: Variable) -> bool {
        *self.0[left].get_or_insert(right) == right && *self.0[right].get_or_insert(left) == left
    }

    fn maps(&mut self, from: &Term, to: &Term) -> bool {
        let is_alike = match (from, to) {
            (Term::Value(from), Term::Value(to)) => from == to,
            (Term::Variable(from), Term::Variable(to)) => self.pair(*from, *to),
            (Term::Function(from), Term::Function(to)) => {
                (from.name, from.negated) == (to.name, to.negated)
            }
            (Term::Operation(from), Term::Operation(to)) => from.operator == to.operator,
            _ => false,
        };
        is_alike && self.maps_all(from.children(), to.children())
    }

    fn maps_all(&mut self, from: &[Term], to: &[Term]) -> bool {
        from.len() == to.len() && from.iter().zip(to).all(|(from, to)| self.maps(from, to))
    }

    fn maps_literal(&mut self, from: &Literal, to: &Literal, is_mirrored: bool) -> bool {
        match (from, to, is_mirrored) {
            (Literal::Atom(sign, from), Literal::Atom(other, to), false) => {
                (sign, from.relation) == (other, to.relation)
                    && self.maps_all(&from.arguments, &to.arguments)
            }
            (Literal::Compare(comparison, a, b), Literal::Compare(other, c, d), _) => {
                let (other, c, d) = if is_mirrored {
                    (other.mirrored(), d, c)
                } else {
                    (*other, c, d)
                };
                *comparison == other && self.maps(a, c) && self.maps(b, d)
            }
            _ => false,
        }
    }

    /// Whether the swap can be completed so that it maps each of `rest` into the body.
    fn extends(&self, rest: &[Literal], body: &[Literal], trials: &mut u32) -> bool {
        let Some((first, rest)) = rest.split_first() else {
            return true;
        };
        body.iter()
            .flat_map(|target| [(target, false), (target, true)])
            .any(|(target, is_mirrored)| {
                *trials += 1;
                let mut swap = self.clone();
                *trials < TRIAL_LIMIT
                    && swap.maps_literal(first, target, is_mirrored)
                    && swap.extends(rest, body, trials)
            })
    }
}

pub(super) fn break_symmetries(head: &Head, body: &mut [Literal], variables: usize) {
    if body.len() > LENGTH_LIMIT || !head.elements().is_empty() {
        return;
    }
    for index in 0..body.len() {
        let Literal::Compare(Comparison::NotEqual, left, right) = &body[index] else {
            continue;
        };
        let mut swap = Swap(vec![None; variables]);
        head.visit_variables(&mut |variable| swap.0[variable] = Some(variable));
        if swap.maps(left, right)
            && swap.extends(body, body, &mut 0)
            && let Literal::Compare(comparison, ..) = &mut body[index]
        {
            *comparison = Comparison::Less;
        }
    }
}
