//! What a propagator may forbid.

use fastrand::Rng;
use founded_cdcl::{Answer, Conflict, Limits, Propagator, Solver};

use crate::{clause, load};

struct Permissions {
    local_search: bool,
    simplification: bool,
}

impl Propagator for Permissions {
    fn propagate(&mut self, _: &mut Solver, _: usize) -> Result<(), Conflict> {
        Ok(())
    }

    fn allows_local_search(&self) -> bool {
        self.local_search
    }

    fn allows_simplification(&self) -> bool {
        self.simplification
    }
}

#[test]
fn without_local_search_a_large_random_formula_is_out_of_reach() {
    let random = &mut Rng::with_seed(0);
    let clauses = Vec::from_iter((0..7600).map(|_| clause(random, 2000, 3)));
    let solve = |local_search, conflicts| {
        let mut solver = load(2000, &clauses);
        solver.set_limits(Limits {
            conflicts,
            ..Limits::default()
        });
        let answer = solver.solve_with(
            &[],
            &mut Permissions {
                local_search,
                simplification: true,
            },
        );
        (answer, solver.statistics().conflicts)
    };
    let (answer, conflicts) = solve(true, 100_000);
    assert_eq!(answer, Answer::Satisfiable);
    assert_eq!(solve(false, conflicts + 100).0, Answer::Unknown);
}

#[test]
fn without_simplification_no_variable_is_eliminated() {
    let random = &mut Rng::with_seed(0);
    let clauses = Vec::from_iter((0..820).map(|_| clause(random, 200, 3)));
    for simplification in [false, true] {
        // The last variable is in one clause, so the first simplification removes it.
        let mut solver = load(200, &clauses);
        let last = solver.add_variable().positive();
        solver.add_clause(&[last, crate::at(0), crate::at(1)]);
        solver.allow_elimination(vec![true; solver.variable_count()], true);
        solver.simplify_eagerly();
        let answer = solver.solve_with(
            &[],
            &mut Permissions {
                local_search: false,
                simplification,
            },
        );
        assert_eq!(answer, Answer::Satisfiable);
        // An eliminated variable is false at the root, which its clause would never imply.
        assert_eq!(solver.root_value(last) == Some(false), simplification);
    }
}
