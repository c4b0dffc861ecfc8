//! Literals for every value of a small domain.

use founded_cdcl::{Literal, Solver};
use rustc_hash::FxHashMap;

use crate::store::{Distinct, Store};
use crate::view::View;

/// A `&distinct` gets literals for its values if its terms have no more than so many each on
/// average, and so many in all.
const VALUES_PER_TERM: u128 = 256;
const VALUES_IN_ALL: u128 = 250_000;

/// The literals for `variable = value`.
#[derive(Clone, Default)]
pub(crate) struct Values(FxHashMap<(usize, i64), Literal>);

impl Values {
    fn literal(
        &mut self,
        store: &mut Store,
        solver: &mut Solver,
        view: View,
        value: i64,
    ) -> Literal {
        let key = (
            view.variable(),
            if view.is_positive() { value } else { -value },
        );
        *self.0.entry(key).or_insert_with(|| {
            let sides = [view.at_least(value), view.at_most(value)];
            let [first, second] = sides.map(|side| store.threshold(solver, side));
            if first == Literal::TRUE || second == Literal::TRUE {
                return first.max(second);
            }
            let both = solver.add_variable().positive();
            solver.add_clause(&[!both, first]);
            solver.add_clause(&[!both, second]);
            solver.add_clause(&[both, !first, !second]);
            solver.add_clause(&[first, second]);
            both
        })
    }

    /// At the root, states that each value is taken once at most, if the domains are small. Unlike
    /// bounds, this removes values from the middle of a domain.
    pub fn add_distinct(&mut self, store: &mut Store, solver: &mut Solver, distinct: &Distinct) {
        let Distinct { guard, terms } = distinct;
        let size = |view: View| 1 + u128::from(store.upper(view).abs_diff(store.lower(view)));
        let total: u128 = terms.iter().map(|term| size(term.0)).sum();
        if total > VALUES_IN_ALL.min(VALUES_PER_TERM * terms.len() as u128) {
            return;
        }
        let mut takers = Vec::new();
        for &(view, offset) in terms {
            for value in store.lower(view)..=store.upper(view) {
                let literal = self.literal(store, solver, view, value);
                takers.push((offset + i128::from(value), literal));
            }
        }
        takers.sort_unstable();
        let by_value = || takers.chunk_by(|first, second| first.0 == second.0);
        let is_permutation = by_value().count() == terms.len();
        for takers in by_value() {
            let literals = takers.iter().map(|taker| taker.1);
            let taken = Vec::from_iter(literals.clone().map(|literal| (literal, -1)));
            solver.add_at_least_if(*guard, &taken, -1);
            if is_permutation {
                solver.add_clause(&Vec::from_iter(literals.chain([!*guard])));
            }
        }
    }
}
