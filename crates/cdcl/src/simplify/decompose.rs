//! Turns a weight constraint that takes part in many conflicts into the clauses of its decision
//! diagram (Abío and Stuckey 2012). Learnt clauses can then speak of partial sums, where otherwise
//! each names one way to reach the bound.
//!
//! The nodes are defined by equivalences, so they neither exclude nor repeat a model. A proof's
//! checker builds the same nodes in the same order, so that order is part of the proof format.

use std::collections::HashMap;

use crate::clauses::Status;
use crate::{Literal, Solver, Term, WeightId};

/// A constraint is decomposed once learning has used it so often, and so often for each node.
const LEAST_USES: u32 = 200;
const USES_PER_NODE: u32 = 2;
/// For all constraints together, as each node slows propagation.
const MOST_NODES: usize = 20_000;

/// By its variable's positive literal and its two branches. Constraints over the same terms share
/// nodes.
pub(super) type Nodes = HashMap<[Literal; 3], Literal>;

/// Before each term and after the last, the slacks that leave the constraint open. `None` if they
/// are more than `limit`.
fn layers(terms: &[Term], slack: i128, limit: usize) -> Option<Vec<Vec<i128>>> {
    let mut rest: i128 = terms.iter().map(|term| i128::from(term.1)).sum();
    let mut layers = vec![Vec::from_iter((slack < rest).then_some(slack))];
    let mut size = 0;
    for (place, &(_, weight)) in terms.iter().enumerate() {
        size += layers[place].len();
        if size > limit {
            return None;
        }
        rest -= i128::from(weight);
        let kept = layers[place].iter().copied();
        let lowered = kept.clone().map(|slack| slack - i128::from(weight));
        let mut next = Vec::from_iter(
            lowered
                .chain(kept)
                .filter(|slack| (0..rest).contains(slack)),
        );
        next.sort();
        next.dedup();
        layers.push(next);
    }
    Some(layers)
}

impl Solver {
    /// The root must be fully propagated.
    pub(super) fn decompose(&mut self) {
        if !self.may_add_variables() {
            return;
        }
        let is_eager = self.simplification.is_eager;
        for (constraint, uses) in self.weights.busiest(if is_eager { 0 } else { LEAST_USES }) {
            let room = MOST_NODES.saturating_sub(self.simplification.nodes.len());
            let earned = if is_eager {
                room
            } else {
                (uses / USES_PER_NODE) as usize
            };
            self.decompose_within(constraint, room.min(earned));
            if self.refuted {
                return;
            }
        }
        self.order_new_variables();
    }

    fn decompose_within(&mut self, constraint: WeightId, limit: usize) {
        let (terms, slack) = self.weights.get(constraint);
        let open = terms.iter().filter(|term| self.value(term.0).is_none());
        let terms = Vec::from_iter(open.copied());
        // No cardinality constraint has more. Where weights spread the sums wider, few clauses share a node.
        let limit = limit.min((terms.len() + 2).pow(2) / 4);
        let Some(layers) = layers(&terms, slack, limit) else {
            return;
        };
        if let Some(proof) = &mut self.proof.0 {
            proof.decompose(&terms, slack);
        }
        self.remove_weight_constraint(constraint);
        let mut nodes = Vec::new();
        for (place, &(literal, weight)) in terms.iter().enumerate().rev() {
            let below = |slack: i128| match layers[place + 1].binary_search(&slack) {
                Ok(found) => nodes[found],
                Err(_) => Literal::TRUE.signed(slack >= 0),
            };
            let node =
                |&slack: &i128| self.node(literal, below(slack), below(slack - i128::from(weight)));
            nodes = Vec::from_iter(layers[place].iter().map(node));
        }
        for root in nodes {
            self.insert_clause(&[root], Status::default());
        }
        self.propagate_root();
    }

    /// A literal for `low | literal & high`, where `low` implies `high`.
    fn node(&mut self, literal: Literal, high: Literal, low: Literal) -> Literal {
        if high == low {
            return high;
        }
        if [high, low] == [Literal::TRUE, Literal::FALSE] {
            return literal;
        }
        if !literal.is_positive() {
            return !self.node(!literal, !low, !high);
        }
        if let Some(&node) = self.simplification.nodes.get(&[literal, high, low]) {
            return node;
        }
        let node = self.add_variable().positive();
        self.simplification.nodes.insert([literal, high, low], node);
        let clauses: [&[Literal]; 4] = [
            &[!node, high],
            &[!node, literal, low],
            &[node, !low],
            &[node, !literal, !high],
        ];
        for clause in clauses {
            self.insert_clause(clause, Status::default());
        }
        node
    }
}
