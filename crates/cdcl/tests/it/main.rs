//! The solver against truth tables, and on formulas hard enough to reach its housekeeping.

mod additions;
mod blocked;
mod local_search;
mod partial_sums;
mod permissions;
mod pigeonhole;
mod release;

use std::collections::BTreeSet;

use fastrand::Rng;
use founded_cdcl::{Answer, Limits, Literal, Solver, Term, Variable};

/// `condition → Σ terms ≥ bound`; a clause has weights and bound 1.
struct Constraint {
    condition: Literal,
    terms: Vec<Term>,
    bound: i64,
}

fn cases(usual: u64) -> u64 {
    std::env::var("FOUNDED_CASES").map_or(usual, |factor| usual * factor.parse::<u64>().unwrap())
}

fn literal(random: &mut Rng, variables: usize) -> Literal {
    Variable::from_index(random.usize(1..=variables)).literal(random.bool())
}

fn clause(random: &mut Rng, variables: usize, size: usize) -> Constraint {
    let terms = (0..size).map(|_| (literal(random, variables), 1)).collect();
    Constraint {
        condition: Literal::TRUE,
        terms,
        bound: 1,
    }
}

fn constraint(random: &mut Rng, variables: usize) -> Constraint {
    let size = random.usize(2..6);
    if random.u8(..4) > 0 {
        return clause(random, variables, size);
    }
    Constraint {
        condition: if random.bool() {
            Literal::TRUE
        } else {
            literal(random, variables)
        },
        terms: (0..size + 2)
            .map(|_| (literal(random, variables), random.i64(-2..5)))
            .collect(),
        bound: random.i64(-1..5),
    }
}

fn holds(constraint: &Constraint, is_true: impl Fn(Literal) -> bool) -> bool {
    let reached = constraint.terms.iter().filter(|term| is_true(term.0));
    !is_true(constraint.condition) || reached.map(|term| term.1).sum::<i64>() >= constraint.bound
}

fn load(variables: usize, constraints: &[Constraint]) -> Solver {
    let mut solver = Solver::new();
    (0..variables).for_each(|_| _ = solver.add_variable());
    for constraint in constraints {
        solver.add_at_least_if(constraint.condition, &constraint.terms, constraint.bound);
    }
    solver
}

/// Models as bit sets by variable index.
fn truth_table(
    variables: usize,
    constraints: &[Constraint],
    assumptions: &[Literal],
) -> BTreeSet<u64> {
    let rows = (0..1u64 << variables).map(|bits| bits << 1 | 1);
    rows.filter(|bits| {
        let is_true = |literal: Literal| {
            (bits >> literal.variable().index() & 1 == 1) == literal.is_positive()
        };
        assumptions.iter().all(|&literal| is_true(literal))
            && constraints.iter().all(|c| holds(c, is_true))
    })
    .collect()
}

/// Finds a model within so many conflicts, and checks it.
fn assert_satisfied_within(
    conflicts: u64,
    variables: usize,
    constraints: &[Constraint],
    assumptions: &[Literal],
) {
    let mut solver = load(variables, constraints);
    solver.set_limits(Limits {
        conflicts,
        ..Limits::default()
    });
    assert_eq!(solver.solve(assumptions), Answer::Satisfiable);
    let is_true = |literal| solver.is_true(literal);
    assert!(constraints.iter().all(|one| holds(one, is_true)));
}

fn at_least(terms: impl IntoIterator<Item = Term>, bound: i64) -> Constraint {
    Constraint {
        condition: Literal::TRUE,
        terms: Vec::from_iter(terms),
        bound,
    }
}

fn at(index: usize) -> Literal {
    Variable::from_index(index + 1).positive()
}

fn model_bits(solver: &Solver, variables: usize) -> u64 {
    (0..=variables)
        .map(|index| u64::from(solver.is_true(Variable::from_index(index).positive())) << index)
        .sum()
}

#[test]
fn enumeration_projection_and_cores_match_the_truth_table() {
    for seed in 0..cases(1500) {
        let random = &mut Rng::with_seed(seed);
        let variables = random.usize(3..12);
        let constraints: Vec<_> = (0..random.usize(..4 * variables))
            .map(|_| constraint(random, variables))
            .collect();
        let mut solver = load(variables, &constraints);
        if seed % 2 == 1 {
            solver.simplify_eagerly();
        }
        for _ in 0..3 {
            let assumptions: Vec<_> = (0..random.usize(..4))
                .map(|_| literal(random, variables))
                .collect();
            let mask = if random.bool() {
                u64::MAX
            } else {
                random.u64(..)
            };
            let projected: Vec<bool> = (0..=variables)
                .map(|index| mask >> index & 1 == 1)
                .collect();
            let mut found = Vec::new();
            let mut answer = solver.solve(&assumptions);
            if answer == Answer::Unsatisfiable {
                assert!(
                    solver
                        .core()
                        .iter()
                        .all(|literal| assumptions.contains(literal)),
                    "seed {seed}"
                );
                assert!(
                    truth_table(variables, &constraints, solver.core()).is_empty(),
                    "seed {seed}"
                );
            }
            while answer == Answer::Satisfiable {
                found.push(model_bits(&solver, variables) & mask);
                answer = solver.next_projected_model(&projected, &mut ());
            }
            found.sort_unstable();
            let expected: BTreeSet<u64> = truth_table(variables, &constraints, &assumptions)
                .iter()
                .map(|bits| bits & mask)
                .collect();
            assert_eq!(found, Vec::from_iter(expected), "seed {seed}");
        }
    }
}

#[test]
fn nine_pigeons_do_not_fit_eight_holes() {
    let (pigeons, holes) = (9, 8);
    let sits =
        |pigeon: usize, hole: usize| Variable::from_index(1 + pigeon * holes + hole).positive();
    let mut solver = load(pigeons * holes, &[]);
    for pigeon in 0..pigeons {
        solver.add_clause(
            &(0..holes)
                .map(|hole| sits(pigeon, hole))
                .collect::<Vec<_>>(),
        );
    }
    for hole in 0..holes {
        solver.add_at_least_if(
            Literal::TRUE,
            &(0..pigeons)
                .map(|pigeon| (sits(pigeon, hole), -1))
                .collect::<Vec<_>>(),
            -1,
        );
    }
    assert_eq!(solver.solve(&[]), Answer::Unsatisfiable);
}

#[test]
fn hard_formulas_with_a_planted_model_are_satisfied() {
    let mut conflicts = 0;
    for seed in 0..cases(1500) / 150 {
        let random = &mut Rng::with_seed(seed);
        let variables = 280;
        // Clauses that both an assignment and its complement satisfy give no hint of either.
        let is_planted = |c: &Constraint| {
            holds(c, Literal::is_positive) && c.terms.iter().any(|term| !term.0.is_positive())
        };
        let clauses = std::iter::repeat_with(|| clause(random, variables, 3));
        let mut constraints: Vec<_> = clauses.filter(is_planted).take(1220).collect();
        let flips: Vec<bool> = (0..=variables).map(|_| random.bool()).collect();
        for term in constraints.iter_mut().flat_map(|c| &mut c.terms) {
            term.0 = term.0.signed(flips[term.0.variable().index()]);
        }
        let mut solver = load(variables, &constraints);
        assert_eq!(solver.solve(&[]), Answer::Satisfiable, "seed {seed}");
        let mut model = Vec::new();
        solver.copy_model(&mut model);
        assert!(
            constraints
                .iter()
                .all(|c| holds(c, |literal| model[literal.index()])),
            "seed {seed}"
        );
        conflicts += solver.statistics().conflicts;
    }
    assert!(
        conflicts > 5000,
        "too easy to reach the housekeeping: {conflicts} conflicts"
    );
}

#[test]
fn small_cores_are_disjoint_and_have_no_model() {
    let mut count = 0;
    for seed in 0..cases(500) {
        let random = &mut Rng::with_seed(seed);
        let constraints = Vec::from_iter((0..14).map(|_| constraint(random, 10)));
        let all =
            Vec::from_iter((1..=10).map(|at| Variable::from_index(at).literal(random.bool())));
        let (given, assumptions) = all.split_at(random.usize(..2));
        let mut solver = load(10, &constraints);
        let mut seen = BTreeSet::new();
        for core in solver.small_cores(given, assumptions, 3) {
            let mut is_new = |one: &Literal| assumptions.contains(one) && seen.insert(*one);
            assert!(
                core.len() <= 3 && core.iter().all(&mut is_new),
                "seed {seed}"
            );
            assert!(
                truth_table(10, &constraints, &[given, &core].concat()).is_empty(),
                "seed {seed}"
            );
            count += 1;
        }
        let has_model = !truth_table(10, &constraints, &[]).is_empty();
        assert_eq!(
            solver.solve(&[]) == Answer::Satisfiable,
            has_model,
            "seed {seed}"
        );
    }
    assert!(count > 100);
}

/// Each part has a conflict that reaches back to the first decision, past all the parts before it.
#[test]
fn independent_conflicts_do_not_undo_each_other() {
    let mut solver = Solver::new();
    let first = solver.add_variable().positive();
    let mut clauses = Vec::new();
    for _ in 0..5000 {
        let [free, wrong, other] = [(); 3].map(|()| solver.add_variable().positive());
        clauses.extend([
            [first, wrong, other],
            [first, wrong, !other],
            [first, !free, wrong],
        ]);
    }
    clauses.iter().for_each(|clause| solver.add_clause(clause));
    assert_eq!(solver.solve(&[]), Answer::Satisfiable);
    let holds = |clause: &[Literal; 3]| clause.iter().any(|&literal| solver.is_true(literal));
    assert!(clauses.iter().all(holds));
    let done = solver.statistics();
    assert!(done.conflicts > 0 && done.decisions < 300_000, "{done:?}");
}

/// Deciding false in order uses up a bound's slack in one corner, which saved phases then repeat.
#[test]
fn a_loose_wide_bound_takes_few_conflicts() {
    let size = 24;
    let corners = (0..size * (size - 1)).filter(|cell| cell % size < size - 1);
    let apart = |cell: usize| [0, 1, size, size + 1].map(|step| (at(cell + step), -1));
    let mut kings = Vec::from_iter(corners.map(|cell| at_least(apart(cell), -1)));
    kings.push(at_least((0..size * size).map(|cell| (at(cell), 1)), 108));
    // An assumption keeps the greedy descent away.
    assert_satisfied_within(10_000, size * size, &kings, &[Literal::TRUE]);
}
