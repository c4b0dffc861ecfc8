//! The native solver's constraints as clauses. A weight constraint becomes a decision diagram,
//! which propagates fully, or if that is too large an adder (both: Eén and Sörensson 2006).

use std::collections::VecDeque;
use std::ops::Range;

use founded_cdcl::{Inequality, Journal, Literal, Variable, WeightId};
use rustc_hash::FxHashMap;

use super::Backend;

/// The DIMACS variable of [`Literal::TRUE`].
const TRUE: i32 = 1;
const NODES_PER_TERM: usize = 100;

/// The native variables among the SAT solver's, which include those of encodings.
pub(super) struct Names {
    external: Vec<i32>,
    native: Vec<Variable>,
}

impl Names {
    pub fn external(&self, literal: Literal) -> i32 {
        self.external[literal.variable().index()] * if literal.is_positive() { 1 } else { -1 }
    }

    pub fn native(&self, literal: i32) -> Literal {
        self.native[literal.unsigned_abs() as usize].literal(literal > 0)
    }
}

struct Adjustable {
    inequality: Inequality,
    is_encoded: bool,
    /// The weight of the false terms in binary, once a diagram has proved too large.
    loss: Option<Vec<i32>>,
}

pub(super) struct Encoder {
    pub backend: Box<dyn Backend>,
    pub names: Names,
    variables: i32,
    adjustable: FxHashMap<WeightId, Adjustable>,
    clause: Vec<i32>,
}

impl Encoder {
    pub fn new(backend: Box<dyn Backend>) -> Self {
        let names = Names {
            external: Vec::new(),
            native: Vec::new(),
        };
        Self {
            backend,
            names,
            variables: 0,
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
        first..self.variables + 1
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
            .for_each(|inequality| self.add_inequality(inequality, &mut None));
        self.adjustable
            .extend(journal.adjustable.into_iter().map(|(id, inequality)| {
                (
                    id,
                    Adjustable {
                        inequality,
                        is_encoded: false,
                        loss: None,
                    },
                )
            }));
        let mut adjustable = std::mem::take(&mut self.adjustable);
        for (id, by) in journal.raised {
            adjustable.entry(id).and_modify(|entry| {
                (entry.inequality.slack, entry.is_encoded) =
                    (entry.inequality.slack - i128::from(by), false)
            });
        }
        for entry in adjustable
            .values_mut()
            .filter(|entry| assumptions.contains(&entry.inequality.condition))
        {
            if !std::mem::replace(&mut entry.is_encoded, true) {
                self.add_inequality(&entry.inequality, &mut entry.loss);
            }
        }
        self.adjustable = adjustable;
    }

    fn add_inequality(&mut self, inequality: &Inequality, loss: &mut Option<Vec<i32>>) {
        let condition = self.names.external(inequality.condition);
        let mut terms: Vec<(i32, i128)> = inequality
            .terms
            .iter()
            .map(|term| (self.names.external(term.0), term.1.into()))
            .collect();
        terms.sort_by_key(|term| -term.1);
        if inequality.slack < 0 {
            return self.backend.add_clause(&[-condition]);
        }
        if loss.is_none() && self.add_diagram(condition, &terms, inequality.slack) {
            return;
        }
        let loss = loss.get_or_insert_with(|| self.add_adder(&terms));
        // The loss is too large if it has a bit that the slack lacks, and all its higher ones.
        let mut clause = vec![-condition];
        for (place, &bit) in loss
            .iter()
            .enumerate()
            .rev()
            .filter(|_| inequality.slack >> loss.len() == 0)
        {
            clause.push(-bit);
            if inequality.slack >> place & 1 == 0 {
                self.backend.add_clause(&clause);
                clause.pop();
            }
        }
    }

    /// A node says that the terms from its layer on lose at most its slack. Returns false, having
    /// added nothing, if there would be too many.
    fn add_diagram(&mut self, condition: i32, terms: &[(i32, i128)], slack: i128) -> bool {
        let mut rest: i128 = terms.iter().map(|term| term.1).sum();
        let (mut layers, mut nodes) = (vec![vec![slack]], 0);
        for &(_, weight) in terms {
            rest -= weight;
            let slacks = layers[layers.len() - 1]
                .iter()
                .flat_map(|&slack| [slack, slack - weight]);
            let mut next: Vec<i128> = slacks.filter(|slack| (0..rest).contains(slack)).collect();
            next.sort_unstable();
            next.dedup();
            nodes += next.len();
            if nodes > NODES_PER_TERM * terms.len() {
                return false;
            }
            layers.push(next);
        }
        let mut current = vec![condition];
        for (&(literal, weight), pair) in terms.iter().zip(layers.windows(2)) {
            let next: Vec<i32> = pair[1].iter().map(|_| self.fresh()).collect();
            let node = |slack: i128| {
                pair[1]
                    .binary_search(&slack)
                    .map_or(if slack < 0 { -TRUE } else { TRUE }, |place| next[place])
            };
            for (&slack, &from) in pair[0].iter().zip(&current) {
                self.backend.add_clause(&[-from, node(slack)]);
                self.backend
                    .add_clause(&[-from, literal, node(slack - weight)]);
            }
            current = next;
        }
        true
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
