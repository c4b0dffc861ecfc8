//! Rounds of guarded constraints that are released again, against truth tables.

use std::collections::BTreeSet;

use fastrand::Rng;
use founded_cdcl::{Answer, Literal, Solver};

use crate::{Constraint, cases, constraint, load, model_bits, truth_table};

const VARIABLES: usize = 8;

fn models(solver: &mut Solver, assumptions: &[Literal]) -> Vec<u64> {
    let (mut found, mut answer) = (Vec::new(), solver.solve(assumptions));
    while answer == Answer::Satisfiable {
        found.push(model_bits(solver, VARIABLES));
        answer = solver.next_model(&mut ());
    }
    found.sort_unstable();
    found
}

fn expected(constraints: &[Constraint]) -> Vec<u64> {
    Vec::from_iter(truth_table(VARIABLES, constraints, &[]))
}

#[test]
fn released_guards_leave_the_solver_as_large_as_it_was_and_with_the_same_models() {
    let mut released = 0;
    for seed in 0..cases(300) {
        let random = &mut Rng::with_seed(seed);
        let mut constraints = Vec::from_iter((0..10).map(|_| constraint(random, VARIABLES)));
        let mut solver = load(VARIABLES, &constraints);
        if seed % 2 == 0 {
            solver.simplify_eagerly();
            solver.keep_variables();
        }
        for round in 0..6 {
            let (extent, lasting) = (solver.extent(), constraints.len());
            let sums = solver.weight_constraint_count();
            let guards = [(); 3].map(|()| solver.add_variable().positive());
            for guard in guards.repeat(2) {
                let mut added = constraint(random, VARIABLES);
                added.condition = Literal::TRUE;
                solver.add_at_least_if(guard, &added.terms, added.bound);
                constraints.push(added);
            }
            let context = format!("seed {seed}, round {round}");
            assert_eq!(
                models(&mut solver, &guards),
                expected(&constraints),
                "{context}"
            );
            constraints.truncate(lasting);

            // This clause stays, less its false guard.
            let kept = crate::clause(random, VARIABLES, 2 + round % 3);
            let literals = BTreeSet::from_iter(kept.terms.iter().map(|term| term.0));
            solver.add_clause(&Vec::from_iter(literals.into_iter().chain([guards[0]])));
            constraints.push(kept);
            guards
                .iter()
                .for_each(|&guard| solver.add_clause(&[!guard]));
            solver.release_variables(extent);
            if !solver.is_refuted() {
                assert_eq!(solver.variable_count(), VARIABLES + 1, "{context}");
                assert!(solver.weight_constraint_count() <= sums, "{context}");
                released += 1;
            }
            assert_eq!(
                models(&mut solver, &[]),
                expected(&constraints),
                "{context}"
            );
        }
    }
    assert!(released > 500);
}
