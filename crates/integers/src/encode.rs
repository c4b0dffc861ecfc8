//! Turns constraints into clauses and into guarded inequalities of the store.
//!
//! Under [`crate::Semantics::Linear`] each new literal and variable is a function of the atoms and
//! the assignment, so that no model is found twice.

use founded_cdcl::{Literal, Solver};
use rustc_hash::FxHashMap;

use crate::earliest::Earliest;
use crate::inequality::{Inequality, Terms};
use crate::store::{Distinct, Product, Store};
use crate::view::{View, saturate};
use crate::{Condition, LIMIT, Relation, Sum, Variable};

/// Each lower bound on a sum excludes so many of the nearest upper bounds that contradict it.
const NEAR_OPPONENTS: usize = 4;

/// What the encoding keeps from step to step.
#[derive(Clone, Default)]
pub(crate) struct Definitions {
    /// By variable of the system.
    pub views: Vec<View>,
    products: FxHashMap<(Variable, Variable), View>,
    /// Present under [`crate::Semantics::Difference`].
    pub earliest: Option<Earliest>,
}

pub(crate) struct Encoder<'a> {
    pub solver: &'a mut Solver,
    pub store: &'a mut Store,
    pub definitions: &'a mut Definitions,
    /// The inequalities of this step, with their guards.
    pub required: Vec<(Literal, Inequality)>,
    /// These wait until the root's bounds are known.
    pub distincts: Vec<Distinct>,
}

impl Encoder<'_> {
    /// Notes which variables share an origin.
    pub fn connect(&mut self, condition: &Condition) {
        let Definitions {
            views, earliest, ..
        } = &mut *self.definitions;
        if let (Some(earliest), Condition::Compare(sum, _)) = (earliest, condition)
            && let [(_, first), (_, second)] = &sum.terms[..]
        {
            earliest.join(views[first[0].index()], views[second[0].index()]);
        }
    }

    /// Adds `guard → condition`.
    pub fn imply(&mut self, guard: Literal, condition: &Condition) {
        match condition {
            _ if self.solver.is_false(guard) => {}
            Condition::Compare(sum, relation) => match (relation, self.sides(sum, *relation)) {
                (Relation::Unequal, (first, Some(second))) => {
                    self.require_either(guard, first.negated(), second.negated());
                }
                (_, (first, second)) => {
                    for inequality in [first].into_iter().chain(second) {
                        self.require(guard, inequality);
                    }
                }
            },
            Condition::Within(sum, ranges) => self.confine(guard, sum, ranges),
            Condition::Distinct(sums) => {
                let terms = sums
                    .iter()
                    .map(|sum| (self.view_of(sum), sum.constant.into()));
                let terms: Vec<_> = terms.collect();
                let mut sorted = Vec::from_iter(sums.iter().map(|sum| (&sum.terms, sum.constant)));
                sorted.sort_unstable();
                match sorted.windows(2).any(|pair| pair[0] == pair[1]) {
                    true => self.solver.add_clause(&[!guard]),
                    false => self.distincts.push(Distinct { guard, terms }),
                }
            }
            Condition::Disjoint(tasks) => self.separate(guard, tasks),
        }
    }

    /// Adds `literal ↔ sum relation 0`.
    pub fn equate(&mut self, literal: Literal, sum: &Sum, relation: Relation) {
        let (first, second) = match self.sides(sum, relation) {
            (only, None) => return self.define(literal, only),
            (first, Some(second)) => (first, second),
        };
        let both = literal.signed(relation == Relation::Equal);
        let [first, second] = [first, second].map(|side| {
            let literal = self.solver.add_variable().negative();
            self.define(literal, side);
            self.solver.add_clause(&[!both, literal]);
            literal
        });
        self.solver.add_clause(&[both, !first, !second]);
        self.solver.add_clause(&[first, second]);
    }

    /// The comparison as an inequality, or the two that say that the sum is 0.
    fn sides(&mut self, sum: &Sum, relation: Relation) -> (Inequality, Option<Inequality>) {
        let (terms, zero) = (self.terms(sum), -i128::from(sum.constant));
        let at_most = |bound| Inequality::new(terms.iter().copied(), bound);
        match relation {
            Relation::Less => (at_most(zero - 1), None),
            Relation::AtMost => (at_most(zero), None),
            Relation::AtLeast => (at_most(zero - 1).negated(), None),
            Relation::Greater => (at_most(zero).negated(), None),
            Relation::Equal | Relation::Unequal => {
                (at_most(zero), Some(at_most(zero - 1).negated()))
            }
        }
    }

    /// The sum without its constant. The coefficients may be negative.
    pub fn terms(&mut self, sum: &Sum) -> Terms {
        let terms = sum.terms.iter().map(|(coefficient, factors)| {
            let view = match factors[..] {
                [first, second] => self.product(first, second),
                _ => self.definitions.views[factors[0].index()],
            };
            (*coefficient, view)
        });
        terms.collect()
    }

    fn product(&mut self, first: Variable, second: Variable) -> View {
        let Definitions {
            views, products, ..
        } = &mut *self.definitions;
        *products.entry((first, second)).or_insert_with(|| {
            let result = self.store.add_variable(-LIMIT, LIMIT);
            self.store.add_product(Product {
                first: views[first.index()],
                second: views[second.index()],
                result,
            });
            result
        })
    }

    /// A view that equals the sum without its constant.
    pub fn view_of(&mut self, sum: &Sum) -> View {
        let mut terms = self.terms(sum);
        match terms[..] {
            [] => return View::ZERO,
            [(coefficient @ (1 | -1), view)] => return view.signed(coefficient > 0),
            _ => {}
        }
        let view = self.store.add_variable(-LIMIT, LIMIT);
        terms.push((-1, view));
        self.require(Literal::TRUE, Inequality::new(terms.clone(), 0));
        self.require(Literal::TRUE, Inequality::new(terms, -1).negated());
        view
    }

    fn require(&mut self, guard: Literal, inequality: Inequality) {
        if self.solver.is_false(guard) {
            return;
        }
        if let Some(earliest) = &mut self.definitions.earliest {
            earliest.add(guard, &inequality);
        }
        self.required.push((guard, inequality));
    }

    /// Adds `literal ↔ inequality`.
    fn define(&mut self, literal: Literal, inequality: Inequality) {
        let negated = inequality.negated();
        let ([(_, view)], None) = (&inequality.terms[..], self.solver.value(literal)) else {
            self.require(literal, inequality);
            return self.require(!literal, negated);
        };
        let bound = view.at_most(saturate(inequality.bound));
        let threshold = self.store.threshold(self.solver, bound);
        self.solver.add_clause(&[!literal, threshold]);
        self.solver.add_clause(&[literal, !threshold]);
        if let Some(earliest) = &mut self.definitions.earliest {
            earliest.add(literal, &inequality);
            earliest.add(!literal, &negated);
        }
    }

    /// Adds `guard → first ∨ second`, for inequalities that exclude each other.
    fn require_either(&mut self, guard: Literal, first: Inequality, second: Inequality) {
        let chosen = self.solver.add_variable().positive();
        let mut other = !chosen;
        if !self.solver.is_true(guard) {
            other = self.solver.add_variable().positive();
            self.solver.add_clause(&[!guard, chosen, other]);
            self.solver.add_clause(&[!chosen, !other]);
            self.solver.add_clause(&[!chosen, guard]);
            self.solver.add_clause(&[!other, guard]);
        }
        self.require(chosen, first);
        self.require(other, second);
    }

    fn confine(&mut self, guard: Literal, sum: &Sum, ranges: &[(i64, i64)]) {
        let (Some(first), Some(last)) = (ranges.first(), ranges.last()) else {
            return self.solver.add_clause(&[!guard]);
        };
        let view = self.view_of(sum);
        let shifted = |value: i64| i128::from(value) - i128::from(sum.constant);
        self.require(guard, Inequality::new([(-1, view)], -shifted(first.0)));
        self.require(guard, Inequality::new([(1, view)], shifted(last.1)));
        for pair in ranges.windows(2) {
            let below = view.at_most(saturate(shifted(pair[0].1)));
            let above = view.at_least(saturate(shifted(pair[1].0)));
            let [below, above] = [below, above].map(|side| self.store.threshold(self.solver, side));
            self.solver.add_clause(&[!guard, below, above]);
        }
    }

    fn separate(&mut self, guard: Literal, tasks: &[(Sum, i64)]) {
        let task = |(start, length): &(Sum, i64)| {
            let offset = i128::from(start.constant);
            (self.view_of(start), offset, i128::from(*length))
        };
        let tasks = Vec::from_iter(tasks.iter().map(task));
        let before = |first: (View, i128, i128), second: (View, i128, i128)| {
            Inequality::new([(1, first.0), (-1, second.0)], second.1 - first.1 - first.2)
        };
        for (place, &first) in tasks.iter().enumerate() {
            for &second in &tasks[..place] {
                self.require_either(guard, before(first, second), before(second, first));
            }
        }
    }

    /// Hands the inequalities to the store. Two that contradict each other also exclude each other
    /// by a clause, which bounds alone would find late, or on wide domains never.
    pub fn finish(&mut self) {
        // Each as its sum with a positive first view, and the place between two values that it cuts at.
        let cuts = self.required.iter().filter_map(|(guard, inequality)| {
            let is_upper = inequality.terms.first()?.1.is_positive();
            let upper = match is_upper {
                true => inequality.clone(),
                false => inequality.negated(),
            };
            Some((upper.terms, upper.bound, !is_upper, *guard))
        });
        let mut cuts: Vec<_> = cuts.collect();
        cuts.sort_unstable();
        for same_sum in cuts.chunk_by(|first, second| first.0 == second.0) {
            let mut uppers: Vec<Literal> = Vec::new();
            for &(_, _, is_lower, guard) in same_sum {
                if !is_lower {
                    uppers.push(guard);
                    continue;
                }
                let opponents = uppers.iter().rev().take(NEAR_OPPONENTS);
                for &opponent in opponents.filter(|&&opponent| opponent != !guard) {
                    self.solver.add_clause(&[!guard, !opponent]);
                }
            }
        }
        for (guard, inequality) in self.required.drain(..) {
            self.store.require(self.solver, guard, inequality);
        }
    }
}
