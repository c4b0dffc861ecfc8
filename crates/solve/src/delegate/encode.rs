//! The native solver's constraints as clauses. A weight constraint becomes a decision diagram,
//! which propagates fully. If that is too large, it is left to the native solver where that can
//! follow the search, and otherwise becomes an adder (both: Eén and Sörensson 2006).

use std::collections::VecDeque;
use std::ops::Range;

use founded_cdcl::{Inequality, Journal, Literal, Variable, WeightId};
use rustc_hash::FxHashMap;

use super::Backend;

/// The DIMACS variable of [`Literal::TRUE`].
const TRUE: i32 = 1;

/// The most nodes that a diagram of so many terms may have.
fn node_limit(terms: usize, is_followed: bool) -> usize {
    if is_followed {
        (3 * terms).max(1000)
    } else {
        100 * terms
    }
}

/// The native variables among the SAT solver's, which include those of encodings.
pub(super) struct Names {
    external: Vec<i32>,
    native: Vec<Variable>,
    /// By native variable.
    is_observed: Vec<bool>,
}

impl Names {
    pub fn external(&self, literal: Literal) -> i32 {
        self.external[literal.variable().index()] * if literal.is_positive() { 1 } else { -1 }
    }

    pub fn is_observed(&self, literal: Literal) -> bool {
        self.is_observed[literal.variable().index()]
    }

    pub fn native(&self, literal: i32) -> Literal {
        self.native[literal.unsigned_abs() as usize].literal(literal > 0)
    }
}

/// What all constraints on the same terms share, as an aggregate's assignment has many.
#[derive(Default)]
struct Sum {
    /// By layer and slack: a literal that says that the terms from there on lose at most the slack.
    nodes: FxHashMap<(usize, i128), i32>,
    /// The weight of the false terms in binary, once the diagram has proved too large.
    loss: Option<Vec<i32>>,
}

pub(super) struct Encoder {
    pub backend: Box<dyn Backend>,
    pub names: Names,
    /// The native solver propagates along with the search.
    is_followed: bool,
    variables: i32,
    sums: FxHashMap<Vec<(i32, i128)>, Sum>,
    /// With whether its latest bound is encoded.
    adjustable: FxHashMap<WeightId, (Inequality, bool)>,
    clause: Vec<i32>,
}

impl Encoder {
    pub fn new(backend: Box<dyn Backend>, is_followed: bool) -> Self {
        let names = Names {
            external: Vec::new(),
            native: Vec::new(),
            is_observed: Vec::new(),
        };
        Self {
            backend,
            names,
            is_followed,
            variables: 0,
            sums: FxHashMap::default(),
            adjustable: FxHashMap::default(),
            clause: Vec::new(),
        }
    }

    fn fresh(&mut self) -> i32 {
        self.variables += 1;
        self.variables
    }

    /// Returns the new variables.
    pub fn name_variables(&mut self, count: usize) -> Range<i32> {
        let first = self.variables + 1;
        for variable in (self.names.external.len()..count).map(Variable::from_index) {
            let external = self.fresh();
            self.names.external.push(external);
            self.names.native.resize(external as usize + 1, variable);
        }
        self.names.is_observed.resize(count, false);
        first..self.variables + 1
    }

    /// Shows the literal's values to the native solver, if that follows the search.
    pub fn observe(&mut self, literal: Literal) {
        if self.is_followed
            && literal.constant().is_none()
            && !std::mem::replace(
                &mut self.names.is_observed[literal.variable().index()],
                true,
            )
        {
            self.backend.observe(self.names.external(literal).abs());
        }
    }

    pub fn add_clause(&mut self, literals: &[Literal]) {
        self.clause.clear();
        self.clause
            .extend(literals.iter().map(|&literal| self.names.external(literal)));
        self.backend.add_clause(&self.clause);
    }

    /// An adjustable constraint is encoded only when it is about to be used, with its latest bound.
    pub fn add_journal(&mut self, journal: Journal, assumptions: &[Literal]) {
        journal
            .clauses
            .iter()
            .for_each(|clause| self.add_clause(clause));
        journal
            .inequalities
            .iter()
            .for_each(|inequality| self.add_inequality(inequality));
        let mut adjustable = std::mem::take(&mut self.adjustable);
        adjustable.extend(
            journal
                .adjustable
                .into_iter()
                .map(|(id, inequality)| (id, (inequality, false))),
        );
        for (id, by) in journal.raised {
            adjustable.entry(id).and_modify(|(inequality, is_encoded)| {
                (inequality.slack, *is_encoded) = (inequality.slack - i128::from(by), false)
            });
        }
        for (inequality, is_encoded) in adjustable.values_mut() {
            if assumptions.contains(&inequality.condition) && !std::mem::replace(is_encoded, true) {
                self.add_inequality(inequality);
            }
        }
        self.adjustable = adjustable;
    }

    fn add_inequality(&mut self, inequality: &Inequality) {
        let (condition, slack) = (self.names.external(inequality.condition), inequality.slack);
        let mut terms: Vec<(i32, i128)> = inequality
            .terms
            .iter()
            .map(|term| (self.names.external(term.0), term.1.into()))
            .collect();
        terms.sort_by_key(|term| -term.1);
        let mut sum = self.sums.remove(&terms).unwrap_or_default();
        if let Some(root) = self.add_diagram(&mut sum, &terms, slack) {
            self.backend.add_clause(&[-condition, root]);
        } else if self.is_followed {
            inequality
                .terms
                .iter()
                .for_each(|term| self.observe(term.0));
            self.observe(inequality.condition);
        } else {
            let loss = sum.loss.get_or_insert_with(|| self.add_adder(&terms));
            self.add_comparison(condition, loss, slack);
        }
        self.sums.insert(terms, sum);
    }

    fn add_comparison(&mut self, condition: i32, loss: &[i32], slack: i128) {
        // The loss is too large if it has a bit that the slack lacks, and all its higher ones.
        let mut clause = vec![-condition];
        for (place, &bit) in loss.iter().enumerate().rev() {
            clause.push(-bit);
            if slack >> place & 1 == 0 {
                self.backend.add_clause(&clause);
                clause.pop();
            }
        }
    }

    /// Returns the root, or `None`, having added nothing, if there would be too many nodes.
    fn add_diagram(&mut self, sum: &mut Sum, terms: &[(i32, i128)], slack: i128) -> Option<i32> {
        let mut rest: i128 = terms.iter().map(|term| term.1).sum();
        let (mut layer, mut new) = (vec![slack], Vec::new());
        for (depth, &(_, weight)) in terms.iter().enumerate() {
            layer.retain(|&slack| {
                (0..rest).contains(&slack) && !sum.nodes.contains_key(&(depth, slack))
            });
            layer.sort_unstable();
            layer.dedup();
            new.extend(layer.iter().map(|&slack| (depth, slack)));
            if !new.is_empty()
                && (sum.loss.is_some()
                    || sum.nodes.len() + new.len() > node_limit(terms.len(), self.is_followed))
            {
                return None;
            }
            layer = layer
                .iter()
                .flat_map(|&slack| [slack, slack - weight])
                .collect();
            rest -= weight;
        }
        new.iter()
            .for_each(|&key| _ = sum.nodes.insert(key, self.fresh()));
        let node = |depth: usize, slack: i128| {
            sum.nodes
                .get(&(depth, slack))
                .map_or(if slack < 0 { -TRUE } else { TRUE }, |&node| node)
        };
        for (depth, slack) in new {
            let (from, (literal, weight)) = (node(depth, slack), terms[depth]);
            self.backend.add_clause(&[-from, node(depth + 1, slack)]);
            self.backend
                .add_clause(&[-from, literal, node(depth + 1, slack - weight)]);
        }
        Some(node(0, slack))
    }

    /// The weight of the false terms, lowest bit first.
    fn add_adder(&mut self, terms: &[(i32, i128)]) -> Vec<i32> {
        let total: i128 = terms.iter().map(|term| term.1).sum();
        let (mut bits, mut carries) = (Vec::new(), Vec::new());
        while total >> bits.len() != 0 {
            let own = terms
                .iter()
                .filter(|term| term.1 >> bits.len() & 1 == 1)
                .map(|term| -term.0);
            let mut column: VecDeque<i32> = own.chain(carries.drain(..)).collect();
            while column.len() > 1 {
                let inputs = [(); 3].map(|()| column.pop_front().unwrap_or(-TRUE));
                let (sum, carry) = (self.fresh(), self.fresh());
                for pattern in 0..8u8 {
                    let differs = |place: usize| {
                        if pattern >> place & 1 == 1 {
                            -inputs[place]
                        } else {
                            inputs[place]
                        }
                    };
                    self.backend.add_clause(&[
                        differs(0),
                        differs(1),
                        differs(2),
                        if pattern.count_ones() % 2 == 1 {
                            sum
                        } else {
                            -sum
                        },
                    ]);
                }
                for (first, second) in [(0, 1), (0, 2), (1, 2)] {
                    self.backend
                        .add_clause(&[-inputs[first], -inputs[second], carry]);
                    self.backend
                        .add_clause(&[inputs[first], inputs[second], -carry]);
                }
                column.push_back(sum);
                carries.push(carry);
            }
            bits.push(column.pop_front().unwrap_or(-TRUE));
        }
        bits
    }
}
