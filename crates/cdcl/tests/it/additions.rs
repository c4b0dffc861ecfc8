//! Variables, clauses and decisions that a propagator brings during the search.

use std::collections::BTreeSet;

use fastrand::Rng;
use founded_cdcl::{Answer, Conflict, Literal, Propagator, Retention, Solver, Variable};

use crate::{Constraint, cases, clause, constraint, holds, literal, load, model_bits, truth_table};

fn literals(clause: &Constraint) -> Vec<Literal> {
    clause.terms.iter().map(|term| term.0).collect()
}

/// Hands over its clauses at random moments, and the violated ones on a total assignment.
struct Latecomer {
    random: Rng,
    variables: usize,
    withheld: Vec<Vec<Literal>>,
    /// The permanent clauses, which it never adds again.
    given: Vec<Vec<Literal>>,
    /// How many more variables it may define.
    definitions: u32,
    decides: bool,
    /// With the number of conflicts before it.
    last_decision: Option<(Literal, u64)>,
}

impl Latecomer {
    fn give(&mut self, solver: &mut Solver, index: usize) -> Result<(), Conflict> {
        if self.random.bool() {
            return solver.add_clause_in_search(&self.withheld[index], Retention::Deletable);
        }
        self.given.push(self.withheld.swap_remove(index));
        solver.add_clause_in_search(&self.given[self.given.len() - 1], Retention::Permanent)
    }

    /// A variable for the conjunction of two literals, which leaves the number of models alone.
    fn define(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        if self.definitions == 0 || self.random.u8(..4) > 0 {
            return Ok(());
        }
        self.definitions -= 1;
        let [a, b] = [(); 2].map(|()| literal(&mut self.random, solver.variable_count() - 1));
        let both = solver.add_variable_in_search().positive();
        for clause in [vec![!both, a], vec![!both, b], vec![both, !a, !b]] {
            solver.add_clause_in_search(&clause, Retention::Permanent)?;
            self.given.push(clause);
        }
        Ok(())
    }
}

impl Propagator for Latecomer {
    fn propagate(&mut self, solver: &mut Solver, _: usize) -> Result<(), Conflict> {
        if let Some((literal, conflicts)) = self.last_decision.take() {
            // A conflict may have undone it.
            assert!(solver.is_true(literal) || solver.statistics().conflicts > conflicts);
        }
        for clause in &self.given {
            assert!(!clause.iter().all(|&literal| solver.is_false(literal)));
        }
        self.define(solver)?;
        while !self.withheld.is_empty() && self.random.u8(..6) == 0 {
            let index = self.random.usize(..self.withheld.len());
            self.give(solver, index)?;
            if self.random.bool() {
                solver.propagate_units()?;
            }
            if self.random.u8(..4) == 0 {
                let level = self.random.u32(..=solver.level());
                solver.request_backjump(level).map_or(Ok(()), Err)?;
            }
        }
        Ok(())
    }

    fn check(&mut self, solver: &mut Solver) -> Result<(), Conflict> {
        assert_eq!(solver.trail().len(), solver.variable_count());
        let is_violated = |clause: &Vec<Literal>| clause.iter().all(|&one| solver.is_false(one));
        match self.withheld.iter().position(is_violated) {
            Some(index) => self.give(solver, index),
            None => self.define(solver),
        }
    }

    fn makes_decisions(&self) -> bool {
        self.decides
    }

    fn decide(&mut self, solver: &mut Solver, _: Literal) -> Result<Option<Literal>, Conflict> {
        let size = solver.trail().len();
        self.define(solver)?;
        let chosen = literal(&mut self.random, self.variables);
        if solver.value(chosen).is_none() && solver.trail().len() == size {
            self.last_decision = Some((chosen, solver.statistics().conflicts));
        }
        Ok(Some(chosen))
    }
}

#[test]
fn clauses_that_come_late_give_the_models_of_the_truth_table() {
    for seed in 0..cases(3000) {
        let random = &mut Rng::with_seed(seed);
        let variables = random.usize(3..11);
        let count = random.usize(..2 * variables);
        let mut all = Vec::from_iter((0..count).map(|_| constraint(random, variables)));
        let mut solver = load(variables, &all);
        if seed % 2 == 1 {
            solver.simplify_eagerly();
        }
        for _ in 0..random.usize(..2 * variables) {
            let size = [1, 2, 2, 3, 3, 3, 4, 4, 5, 6][random.usize(..10)];
            all.push(clause(random, variables, size));
        }
        let mut latecomer = Latecomer {
            random: random.fork(),
            variables,
            withheld: all[count..].iter().map(literals).collect(),
            given: Vec::new(),
            definitions: random.u32(..8),
            decides: random.bool(),
            last_decision: None,
        };
        for _ in 0..3 {
            let size = random.usize(..3);
            let assumptions = Vec::from_iter((0..size).map(|_| literal(random, variables)));
            let mask = if random.bool() { !0 } else { random.u64(..) };
            let projected = Vec::from_iter((0..=variables).map(|index| mask >> index & 1 == 1));
            let mut found = BTreeSet::new();
            let mut answer = solver.solve_with(&assumptions, &mut latecomer);
            while answer == Answer::Satisfiable {
                assert_eq!(solver.trail().len(), solver.variable_count());
                let is_true = |literal| solver.is_true(literal);
                assert!(all.iter().all(|one| holds(one, is_true)), "seed {seed}");
                assert!(found.insert(model_bits(&solver, variables) & mask));
                if random.u8(..8) == 0 {
                    let size = random.usize(1..5);
                    all.push(clause(random, variables, size));
                    solver.add_clause_later(&literals(&all[all.len() - 1]));
                }
                answer = match mask == !0 {
                    true => solver.next_model(&mut latecomer),
                    false => solver.next_projected_model(&projected, &mut latecomer),
                };
            }
            let expected = truth_table(variables, &all, &assumptions);
            let is_found = |bits: &u64| found.contains(&(bits & mask));
            assert!(expected.iter().all(is_found), "seed {seed}");
        }
    }
}

/// Once `last` is true, it adds the clause that `first` implies `implied`.
struct Implier {
    literals: [Literal; 3],
    is_added: bool,
    lowest_level: u32,
}

impl Propagator for Implier {
    fn propagate(&mut self, solver: &mut Solver, _: usize) -> Result<(), Conflict> {
        let [first, last, implied] = self.literals;
        if solver.is_true(last) && !std::mem::replace(&mut self.is_added, true) {
            solver.add_clause_in_search(&[!first, implied], Retention::Deletable)?;
            return Err(solver.reject(&[!first, !last], false));
        }
        if self.is_added && solver.is_true(first) {
            assert!(solver.is_true(implied));
            self.lowest_level = self.lowest_level.min(solver.level_of(implied));
        }
        Ok(())
    }

    fn makes_decisions(&self) -> bool {
        true
    }

    fn decide(&mut self, solver: &mut Solver, _: Literal) -> Result<Option<Literal>, Conflict> {
        let mut wanted = self.literals.into_iter();
        Ok(wanted.find(|&literal| solver.value(literal).is_none()))
    }
}

#[test]
fn an_implication_from_an_earlier_level_outlasts_a_backjump() {
    let mut implier = Implier {
        literals: [1, 2, 3].map(|index| Variable::from_index(index).positive()),
        is_added: false,
        lowest_level: u32::MAX,
    };
    let answer = load(3, &[]).solve_with(&[], &mut implier);
    assert_eq!((answer, implier.lowest_level), (Answer::Satisfiable, 1));
}
