//! Bounded variable elimination (Eén and Biere 2005): a variable goes if its clauses have no more
//! resolvents than there are of them.

use founded_graph::Lists;

use super::formula::Formula;
use crate::clauses::{ClauseId, Status};
use crate::{Literal, Variable};

const MAXIMUM_ROUNDS: usize = 4;
const MAXIMUM_RESOLVENT: usize = 20;
const MAXIMUM_PAIRS: usize = 4000;

/// The clauses of one literal. Those of a gate that defines the variable come first.
#[derive(Default)]
struct Side {
    clauses: Vec<ClauseId>,
    in_gate: usize,
}

impl Formula<'_> {
    pub fn eliminate_variables(&mut self) {
        let (mut sides, mut resolvents) = (<[Side; 2]>::default(), Lists::default());
        for _ in 0..MAXIMUM_ROUNDS {
            let variables = (0..self.touched.len()).map(Variable::from_index);
            let mut candidates: Vec<Variable> = variables
                .filter(|&variable| self.touched[variable.index()] && self.may_eliminate(variable))
                .collect();
            candidates.sort_by_cached_key(|variable| {
                self.occurrences[variable.positive().index()].len()
                    * self.occurrences[variable.negative().index()].len()
            });
            for variable in candidates {
                if self.must_stop() {
                    return;
                }
                if self.may_eliminate(variable) {
                    self.try_to_eliminate(variable.positive(), &mut sides, &mut resolvents);
                }
                self.touched[variable.index()] = false;
            }
        }
    }

    fn try_to_eliminate(
        &mut self,
        pivot: Literal,
        [positive, negative]: &mut [Side; 2],
        resolvents: &mut Lists<Literal>,
    ) {
        self.gather(pivot, positive);
        self.gather(!pivot, negative);
        if positive.clauses.len() * negative.clauses.len() > MAXIMUM_PAIRS {
            return;
        }
        if !self.find_gate(pivot, positive, negative) {
            self.find_gate(!pivot, negative, positive);
        }
        if !self.resolve_all(pivot, positive, negative, resolvents) {
            return;
        }
        let mut added = Vec::new();
        for resolvent in resolvents.iter() {
            added.extend(self.derive(resolvent, Status::default()));
        }
        // The variable is true unless one of its negative clauses needs it false.
        let extension = &mut self.solver.simplification.extension;
        negative
            .clauses
            .iter()
            .for_each(|&clause| extension.push(self.clauses.literals(clause), !pivot));
        extension.push(&[pivot], pivot);
        positive
            .clauses
            .iter()
            .chain(&negative.clauses)
            .for_each(|&clause| self.delete(clause));
        self.retire(pivot.variable());
        added
            .into_iter()
            .for_each(|clause| _ = self.subsume_with(clause));
    }

    fn gather(&mut self, literal: Literal, side: &mut Side) {
        let mut list = std::mem::take(&mut self.occurrences[literal.index()]);
        self.budget -= 3 * list.len() as i64;
        list.retain(|&clause| {
            if !self.is_deleted(clause)
                && self
                    .clauses
                    .literals(clause)
                    .iter()
                    .any(|&literal| self.solver.is_true(literal))
            {
                self.delete(clause);
            }
            !self.is_deleted(clause)
        });
        side.clauses.clone_from(&list);
        side.in_gate = 0;
        self.occurrences[literal.index()] = list;
    }

    /// Looks for `output ↔ conjunction`. Only a gate clause and another clause then need resolving.
    fn find_gate(
        &mut self,
        output: Literal,
        with_output: &mut Side,
        with_complement: &mut Side,
    ) -> bool {
        let clauses = &self.clauses;
        let implied = |clause: ClauseId| match *clauses.literals(clause) {
            [first, second] => Some(if first == !output { second } else { first }),
            _ => None,
        };
        with_complement
            .clauses
            .iter()
            .filter_map(|&clause| implied(clause))
            .for_each(|input| self.marks[input.index()] = true);
        let is_base = |&clause: &ClauseId| {
            clauses
                .literals(clause)
                .iter()
                .all(|&literal| literal == output || self.marks[(!literal).index()])
        };
        let base = with_output.clauses.iter().position(is_base);
        with_complement
            .clauses
            .iter()
            .filter_map(|&clause| implied(clause))
            .for_each(|input| self.marks[input.index()] = false);
        let Some(base) = base else { return false };

        with_output.clauses.swap(0, base);
        with_output.in_gate = 1;
        let base = clauses.literals(with_output.clauses[0]);
        base.iter()
            .for_each(|literal| self.marks[literal.index()] = true);
        for index in 0..with_complement.clauses.len() {
            if implied(with_complement.clauses[index])
                .is_some_and(|input| self.marks[(!input).index()])
            {
                with_complement.clauses.swap(with_complement.in_gate, index);
                with_complement.in_gate += 1;
            }
        }
        base.iter()
            .for_each(|literal| self.marks[literal.index()] = false);
        true
    }

    /// Returns false as soon as the resolvents are too many or too long.
    fn resolve_all(
        &mut self,
        pivot: Literal,
        positive: &Side,
        negative: &Side,
        resolvents: &mut Lists<Literal>,
    ) -> bool {
        resolvents.clear();
        let allowed = positive.clauses.len() + negative.clauses.len();
        let is_open = |literal: &Literal| {
            literal.variable() != pivot.variable() && !self.solver.is_false(*literal)
        };
        for (index, &first) in positive.clauses.iter().enumerate() {
            let (gate, rest) = negative.clauses.split_at(negative.in_gate);
            let partners = if positive.in_gate == 0 || index < positive.in_gate {
                rest
            } else {
                gate
            };
            let first = self.clauses.literals(first).iter().copied().filter(is_open);
            first
                .clone()
                .for_each(|literal| self.marks[literal.index()] = true);
            let fits = partners.iter().all(|&second| {
                let second = self.clauses.literals(second);
                self.budget -= second.len() as i64;
                if second.iter().any(|&literal| self.marks[(!literal).index()]) {
                    return true;
                }
                let new = second
                    .iter()
                    .copied()
                    .filter(|literal| is_open(literal) && !self.marks[literal.index()]);
                let last = resolvents.push(first.clone().chain(new));
                resolvents.len() <= allowed && resolvents[last].len() <= MAXIMUM_RESOLVENT
            });
            first.for_each(|literal| self.marks[literal.index()] = false);
            if !fits {
                return false;
            }
        }
        true
    }
}
