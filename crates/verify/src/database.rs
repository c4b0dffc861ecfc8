//! Clauses and weight constraints under unit propagation.
//!
//! Only [`Database::derive`] leaves more than the root assigned. After it, anything but deriving or
//! deleting a clause must wait for [`Database::return_to_root`].

use std::ops::Not;

use crate::clauses::Clauses;
use crate::constraints::Constraints;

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

/// The same sum as positive weights on distinct variables, plus a constant.
pub(crate) fn normalise(mut terms: Vec<Term>) -> (Vec<Term>, i128) {
    terms.sort_unstable();
    let (mut normalised, mut constant) = (Vec::new(), 0);
    for group in terms.chunk_by(|first, second| first.0.0 / 2 == second.0.0 / 2) {
        let positive = Literal(group[0].0.0 & !1);
        let weight = |literal: Literal| {
            group
                .iter()
                .filter(|term| term.0 == literal)
                .map(|term| term.1)
                .sum::<i128>()
        };
        let (if_true, if_false) = (weight(positive), weight(!positive));
        constant += if positive == TRUE {
            if_true
        } else {
            if_true.min(if_false)
        };
        if positive != TRUE && if_true != if_false {
            normalised.push((
                positive.negated_if(if_true < if_false),
                (if_true - if_false).abs(),
            ));
        }
    }
    (normalised, constant)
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

#[derive(Default)]
pub(crate) struct Database {
    assignment: Assignment,
    clauses: Clauses,
    constraints: Constraints,
    /// How much of the trail the clauses have seen, and how much the constraints.
    propagated: usize,
    counted: usize,
    /// The literals of the clause derived last, first those that have been in most clauses in a row.
    recent: Vec<Literal>,
    /// Where each level starts on the trail. It makes the literal at its place in `recent` false.
    levels: Vec<usize>,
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
        let literals = self.assignment.is_true.len();
        let literal = Literal(u32::try_from(literals).expect("too many variables"));
        self.assignment.is_true.extend([false; 2]);
        self.constraints.add_variable();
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

    /// Adds the clause if unit propagation refutes its negation, and otherwise returns false.
    ///
    /// A learnt clause shares most literals with the one before, so their levels are kept.
    pub fn derive(&mut self, mut clause: Vec<Literal>) -> bool {
        if self.is_refuted {
            return true;
        }
        clause.sort_unstable();
        clause.dedup();
        let is_shared = |literal: &&Literal| clause.binary_search(literal).is_ok();
        self.backtrack(self.recent.iter().take_while(is_shared).count());
        let shared = Vec::from_iter(self.recent.iter().filter(is_shared).copied());
        let is_implied = (self.levels.len()..shared.len())
            .any(|place| !self.falsify(&shared[place..=place]))
            || !self.falsify(&clause);
        self.backtrack(self.levels.len() - 1);
        if !is_implied {
            return false;
        }
        self.recent.clone_from(&shared);
        let mut sorted = shared;
        sorted.sort_unstable();
        let is_new = |literal: &&Literal| sorted.binary_search(literal).is_err();
        self.recent.extend(clause.iter().filter(is_new));

        // The clause needs two literals to watch: open ones, or one and the top level's own.
        while let Some(top) = self.levels.len().checked_sub(1) {
            clause.sort_unstable_by_key(|&literal| {
                (
                    self.assignment.is_true(!literal),
                    literal != self.recent[top],
                )
            });
            let is_open = |place: usize| {
                (clause.get(place)).is_some_and(|&literal| !self.assignment.is_true(!literal))
            };
            if is_open(1) {
                self.clauses.add(&clause);
                return true;
            }
            if is_open(0) && self.assignment.trail.get(self.levels[top]) == Some(&!self.recent[top])
            {
                self.clauses.add(&clause);
                if !(self.assignment.assign(clause[0]) && self.propagate()) {
                    self.backtrack(top);
                }
                return true;
            }
            self.backtrack(top);
        }
        self.add_clause(clause);
        true
    }

    pub fn delete_clause(&mut self, mut clause: Vec<Literal>) {
        clause.sort_unstable();
        clause.dedup();
        self.clauses.delete(&clause);
    }

    /// Adds `condition → Σ terms ≥ bound`. The weights must be positive and the variables distinct.
    pub fn add_constraint(
        &mut self,
        condition: Literal,
        mut terms: Vec<Term>,
        bound: i128,
    ) -> usize {
        terms.retain(|term| !self.assignment.is_true(!term.0));
        let index = self.constraints.add(condition, terms);
        self.raise_bound(index, bound);
        index
    }

    pub fn raise_bound(&mut self, index: usize, by: i128) {
        let is_consistent = self
            .constraints
            .raise_bound(index, by, &mut self.assignment);
        self.is_refuted |= !(is_consistent && self.propagate());
    }

    pub fn delete_constraint(&mut self, index: usize) {
        self.constraints.delete(index);
    }

    /// Whether unit propagation refutes the clause's negation.
    pub fn implies(&mut self, clause: &[Literal]) -> bool {
        self.holds_unless(clause, |_| false)
    }

    /// Whether unit propagation makes all the others false once the literal is true.
    pub fn excludes(&mut self, literal: Literal, others: &[Literal]) -> bool {
        self.holds_unless(&[!literal], |database| {
            (others.iter()).all(|&other| database.assignment.is_true(!other))
        })
    }

    /// Whether one weight constraint implies `Σ terms ≥ bound`, whose weights are positive.
    pub fn implies_constraint(&mut self, terms: &[Term], bound: i128) -> bool {
        // A term that reaches the bound alone may be taken as false.
        let heavy = terms.iter().filter(|term| term.1 >= bound);
        let heavy = Vec::from_iter(heavy.map(|term| term.0));
        self.holds_unless(&heavy, |database| {
            let assignment = &database.assignment;
            let settled = terms.iter().map(|&(literal, weight)| {
                let constant = TRUE.negated_if(!assignment.is_true(literal));
                let is_settled = database.is_assigned(literal);
                (if is_settled { constant } else { literal }, weight)
            });
            let (open, reached) = normalise(settled.collect());
            reached >= bound || (database.constraints).imply(&open, bound - reached, assignment)
        })
    }

    /// Makes the clause false and propagates. True on a conflict, or else if the test then passes.
    fn holds_unless(&mut self, clause: &[Literal], test: impl FnOnce(&Self) -> bool) -> bool {
        if self.is_refuted {
            return true;
        }
        let is_implied = !self.falsify(clause) || test(self);
        self.return_to_root();
        is_implied
    }

    /// Opens a level on which the literals are false, and propagates. Returns false on a conflict.
    fn falsify(&mut self, literals: &[Literal]) -> bool {
        self.levels.push(self.assignment.trail.len());
        let mut literals = literals.iter();
        literals.all(|&literal| self.assignment.assign(!literal)) && self.propagate()
    }

    pub fn return_to_root(&mut self) {
        self.backtrack(0);
    }

    /// Keeps at most so many levels.
    fn backtrack(&mut self, kept: usize) {
        let Some(&start) = self.levels.get(kept) else {
            return;
        };
        self.levels.truncate(kept);
        for &literal in &self.assignment.trail[start..self.counted] {
            self.constraints.undo(!literal);
        }
        for literal in self.assignment.trail.drain(start..) {
            self.assignment.is_true[literal.index()] = false;
        }
        (self.propagated, self.counted) = (start, start);
    }

    /// Returns false on a conflict. Clauses come first, as they are cheaper and need no undoing.
    fn propagate(&mut self) -> bool {
        let assignment = &mut self.assignment;
        let mut is_consistent = true;
        while is_consistent && self.counted < assignment.trail.len() {
            if let Some(&literal) = assignment.trail.get(self.propagated) {
                self.propagated += 1;
                is_consistent = self.clauses.propagate(!literal, assignment);
            } else {
                let literal = assignment.trail[self.counted];
                self.counted += 1;
                is_consistent = self.constraints.propagate(!literal, assignment);
            }
        }
        is_consistent
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// Unit propagation by its definition.
    fn refutes(clauses: &[Vec<Literal>], negated: &[Literal]) -> bool {
        let mut falsified = Vec::from_iter(negated.iter().copied());
        loop {
            if falsified.iter().any(|&one| falsified.contains(&!one)) {
                return true;
            }
            let before = falsified.len();
            for clause in clauses {
                let mut open = clause.iter().filter(|one| !falsified.contains(one));
                match open.next() {
                    None => return true,
                    Some(&unit) if open.all(|&one| one == unit) && !falsified.contains(&!unit) => {
                        falsified.push(!unit)
                    }
                    Some(_) => {}
                }
            }
            if falsified.len() == before {
                return false;
            }
        }
    }

    #[test]
    fn kept_levels_do_not_change_what_follows() {
        let mut derived = 0;
        for seed in 0..400 {
            let mut random = Rng::with_seed(seed);
            let mut database = Database::new();
            let variables = Vec::from_iter((0..10).map(|_| database.add_variable()));
            let literal =
                |random: &mut Rng| variables[random.usize(..10)].negated_if(random.bool());
            let mut clauses = Vec::new();
            for _ in 0..30 {
                let length = 2 + usize::from(random.u8(..5) > 0);
                clauses.push(Vec::from_iter((0..length).map(|_| literal(&mut random))));
                database.add_clause(clauses[clauses.len() - 1].clone());
            }
            let mut last = Vec::new();
            for _ in 0..150 {
                let mut clause = last.clone();
                clause.retain(|_| random.u8(..3) > 0);
                clause.push(literal(&mut random));
                let follows = refutes(&clauses, &clause);
                assert_eq!(database.derive(clause.clone()), follows, "seed {seed}");
                if follows {
                    clauses.push(clause.clone());
                    derived += 1;
                } else {
                    database.return_to_root();
                }
                last = clause;
            }
        }
        assert!(derived > 10_000);
    }

    /// Otherwise each of many such clauses would repeat the propagation of the shared literal.
    #[test]
    fn a_clause_with_one_new_literal_keeps_the_level_of_the_shared_one() {
        let mut database = Database::new();
        let [guard, first, second] = [(); 3].map(|()| database.add_variable());
        for literal in [first, second] {
            let other = database.add_variable();
            database.add_clause(vec![!guard, literal, other]);
            database.add_clause(vec![!guard, literal, !other]);
        }
        assert!(database.derive(vec![!guard, first]) && database.derive(vec![!guard, second]));
        assert!(database.assignment.is_true(guard) && database.assignment.is_true(second));
    }
}
