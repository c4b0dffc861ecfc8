//! How many matches a literal has for each match of those before it.

use founded_program::Symbols;
use founded_syntax::tree::{Comparison, Sign};
use smallvec::SmallVec;

use super::{Planner, pattern};
use crate::rule::{Atom, Literal, Status, visit_all};
use crate::store::sample::{self, Matches};
use crate::term::{Operator, Term, Variable};

/// A relation that is still growing is taken to have at least so many rows.
const GROWING: f64 = 16.0;
/// For an interval whose ends are not constants.
const UNKNOWN_RANGE: f64 = 30.0;
/// The share of rows that match an atom which repeats a variable, as `e(X,X)` does.
const REPETITION: f64 = 0.1;
/// Past so many plans that read a relation, they are taken to share the cost of an index.
const FEW_PLANS: f64 = 16.0;
/// An aggregate over open atoms may have exponentially many values, so all else goes first.
pub(super) const LAST_RESORT: f64 = 1e20;

#[derive(Clone, Copy)]
pub(super) struct Estimate {
    pub matches: f64,
    /// The values that it tries to find them.
    pub tried: f64,
    /// What it takes to build a missing index.
    pub setup: f64,
}

/// Of an interval whose ends differ by a constant.
fn width(ends: &[Term], symbols: &Symbols) -> Option<f64> {
    let end = |term: &Term| match term.linear(symbols) {
        Some(end) => Some((Some((end.variable, end.factor)), end.offset)),
        None => Some((None, term.integer(symbols)?)),
    };
    let (low, high) = (end(&ends[0])?, end(&ends[1])?);
    (low.0 == high.0).then(|| (high.1 as f64 - low.1 as f64 + 1.0).max(0.0))
}

fn repeats(atom: &Atom, bound: &[bool]) -> bool {
    let mut fresh = SmallVec::<[Variable; 8]>::new();
    visit_all(&atom.arguments, &mut |variable| {
        fresh.extend((!bound[variable]).then_some(variable))
    });
    fresh.sort_unstable();
    fresh.windows(2).any(|pair| pair[0] == pair[1])
}

impl Planner<'_> {
    /// The share of instances that pass a test of this body.
    pub(super) fn selectivity(&self, test: &Literal, body: &[Literal]) -> f64 {
        self.sampled_selectivity(test, body).unwrap_or(match test {
            Literal::Compare(Comparison::Equal, ..) => 0.1,
            Literal::Compare(Comparison::NotEqual, ..) => 0.95,
            Literal::Atom(Sign::Not, _) => 0.8,
            _ => 0.5,
        })
    }

    /// For a comparison of a constant with a column of a large relation.
    fn sampled_selectivity(&self, test: &Literal, body: &[Literal]) -> Option<f64> {
        let (comparison, variable, constant) = match test {
            Literal::Compare(comparison, left, Term::Value(right)) => (*comparison, left, *right),
            Literal::Compare(comparison, Term::Value(left), right) => {
                (comparison.mirrored(), right, *left)
            }
            _ => return None,
        };
        body.iter().find_map(|literal| {
            let Literal::Atom(Sign::Positive, atom) = literal else {
                return None;
            };
            let column = atom.arguments.iter().position(|term| term == variable)?;
            let passes = |value| comparison.accepts(self.symbols.compare(value, constant));
            sample::share(&self.store[atom.relation].table, column, passes)
        })
    }

    /// For a literal that gives values to variables.
    pub(super) fn estimate(&mut self, literal: &Literal, bound: &[bool]) -> Estimate {
        let matches = match literal {
            Literal::Atom(_, atom) => {
                let (rows, setup) = self.estimate_scan(atom, bound);
                let tried = rows.expected;
                let share = if repeats(atom, bound) {
                    REPETITION
                } else {
                    1.0
                };
                return Estimate {
                    matches: tried * share,
                    tried,
                    setup,
                };
            }
            Literal::Occupants(offer) => return self.estimate_occupants(offer, bound),
            Literal::Member(_, operation) if operation.operator == Operator::Interval => {
                width(&operation.operands, self.symbols).unwrap_or(UNKNOWN_RANGE)
            }
            _ if self.is_closed(literal) => 2.0,
            _ => LAST_RESORT,
        };
        Estimate {
            matches,
            tried: matches,
            setup: 0.0,
        }
    }

    /// The rows for one key, and the cost of the index.
    pub(super) fn estimate_scan(&mut self, atom: &Atom, bound: &[bool]) -> (Matches, f64) {
        let relation = &mut self.store[atom.relation];
        let rows = relation.table.len();
        let least = if atom.status == Status::Complete {
            0.0
        } else {
            GROWING
        };
        let (key, terms) = pattern::key(&atom.arguments, bound);
        if key.is_empty() || rows == 0 {
            let matches = if key.is_empty() {
                f64::from(rows).max(least)
            } else {
                least.min(2.0)
            };
            return (Matches::even(matches), 0.0);
        }
        let sharers = (f64::from(relation.plans) / FEW_PLANS).max(1.0);
        let setup = relation
            .find_index(&key)
            .map_or(2.0 * f64::from(rows) / sharers, |_| 0.0);
        let constants = terms.iter().map(|term| term.value()).collect();
        let matches = relation.sampled_matches(key, constants, self.symbols);
        (matches, setup)
    }
}
