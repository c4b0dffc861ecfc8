//! Clauses and weight constraints under unit propagation. Between calls only the root is assigned.

use std::ops::Not;

use crate::clauses::Clauses;

/// Twice a variable, plus one if negated. Variable 0 is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(pub u32);

pub(crate) const TRUE: Literal = Literal(0);
pub(crate) const FALSE: Literal = Literal(1);

/// Weights come as 64-bit numbers, so no sum of them overflows.
pub(crate) type Term = (Literal, i128);

impl Literal {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Default)]
pub(crate) struct Assignment {
    is_true: Vec<bool>,
    trail: Vec<Literal>,
}

impl Assignment {
    pub fn is_true(&self, literal: Literal) -> bool {
        self.is_true[literal.index()]
    }

    /// Returns false if the literal is false.
    pub fn assign(&mut self, literal: Literal) -> bool {
        if self.is_true(!literal) {
            return false;
        }
        if !std::mem::replace(&mut self.is_true[literal.index()], true) {
            self.trail.push(literal);
        }
        true
    }
}

/// While `condition` is true, the terms that are false may weigh `slack` more than they do.
struct Constraint {
    condition: Literal,
    /// Heaviest first.
    terms: Vec<Term>,
    slack: i128,
}

impl Constraint {
    fn propagate(&self, assignment: &mut Assignment) -> bool {
        if self.slack < 0 {
            return assignment.assign(!self.condition);
        }
        if assignment.is_true(self.condition) {
            // A false term is either counted already or about to be.
            self.terms
                .iter()
                .take_while(|term| term.1 > self.slack)
                .for_each(|term| _ = assignment.assign(term.0));
        }
        true
    }
}

#[derive(Default)]
pub(crate) struct Database {
    assignment: Assignment,
    propagated: usize,
    clauses: Clauses,
    constraints: Vec<Constraint>,
    /// By literal: each constraint to visit when it becomes false, and the weight that this loses.
    occurrences: Vec<Vec<(usize, i128)>>,
    is_refuted: bool,
}

impl Database {
    pub fn new() -> Self {
        let mut database = Self::default();
        database.add_variable();
        database.add_clause(vec![TRUE]);
        database
    }

    pub fn add_variable(&mut self) -> Literal {
        let literal = Literal(u32::try_from(self.occurrences.len()).expect("too many variables"));
        self.assignment.is_true.extend([false; 2]);
        self.occurrences.extend([Vec::new(), Vec::new()]);
        self.clauses.add_variable();
        literal
    }

    pub fn is_assigned(&self, literal: Literal) -> bool {
        self.assignment.is_true(literal) || self.assignment.is_true(!literal)
    }

    pub fn add_clause(&mut self, mut clause: Vec<Literal>) {
        clause.sort_unstable_by_key(|&literal| (self.is_assigned(literal), literal));
        clause.dedup();
        if clause
            .iter()
            .any(|&literal| self.assignment.is_true(literal))
            || clause.windows(2).any(|pair| pair[0] == !pair[1])
        {
            return;
        }
        if clause
            .get(1)
            .is_some_and(|&second| !self.is_assigned(second))
        {
            return self.clauses.add(&clause);
        }
        let is_consistent = clause
            .first()
            .is_some_and(|&first| self.assignment.assign(first));
        self.is_refuted |= !(is_consistent && self.propagate());
    }

    pub fn delete_clause(&mut self, mut clause: Vec<Literal>) {
        if !clause
            .iter()
            .any(|&literal| self.assignment.is_true(literal))
        {
            clause.sort_unstable();
            clause.dedup();
            self.clauses.delete(&clause);
        }
    }

    /// Adds `condition → Σ terms ≥ bound`. The weights must be positive and the variables distinct.
    pub fn add_constraint(
        &mut self,
        condition: Literal,
        mut terms: Vec<Term>,
        bound: i128,
    ) -> usize {
        let index = self.constraints.len();
        terms.retain(|term| !self.assignment.is_true(!term.0));
        terms.sort_unstable_by_key(|term| -term.1);
        for &(literal, weight) in terms.iter().chain(&[(!condition, 0)]) {
            self.occurrences[literal.index()].push((index, weight));
        }
        let slack = terms.iter().map(|term| term.1).sum();
        self.constraints.push(Constraint {
            condition,
            terms,
            slack,
        });
        self.raise_bound(index, bound);
        index
    }

    pub fn raise_bound(&mut self, index: usize, by: i128) {
        self.constraints[index].slack -= by;
        self.is_refuted |=
            !(self.constraints[index].propagate(&mut self.assignment) && self.propagate());
    }

    pub fn delete_constraint(&mut self, index: usize) {
        let constraint = &mut self.constraints[index];
        for (literal, _) in std::mem::take(&mut constraint.terms)
            .into_iter()
            .chain([(!constraint.condition, 0)])
        {
            self.occurrences[literal.index()].retain(|occurrence| occurrence.0 != index);
        }
    }

    /// Whether unit propagation refutes the clause's negation.
    pub fn implies(&mut self, clause: &[Literal]) -> bool {
        if self.is_refuted {
            return true;
        }
        let root = self.assignment.trail.len();
        let is_implied = !(clause
            .iter()
            .all(|&literal| self.assignment.assign(!literal))
            && self.propagate());
        for literal in &self.assignment.trail[root..self.propagated] {
            for &(index, weight) in &self.occurrences[(!*literal).index()] {
                self.constraints[index].slack += weight;
            }
        }
        for literal in self.assignment.trail.drain(root..) {
            self.assignment.is_true[literal.index()] = false;
        }
        self.propagated = root;
        is_implied
    }

    /// Returns false on a conflict.
    fn propagate(&mut self) -> bool {
        while let Some(&literal) = self.assignment.trail.get(self.propagated) {
            self.propagated += 1;
            let mut is_consistent = true;
            for &(index, weight) in &self.occurrences[(!literal).index()] {
                self.constraints[index].slack -= weight;
                is_consistent &= self.constraints[index].propagate(&mut self.assignment);
            }
            if !(is_consistent && self.clauses.propagate(!literal, &mut self.assignment)) {
                return false;
            }
        }
        true
    }
}
