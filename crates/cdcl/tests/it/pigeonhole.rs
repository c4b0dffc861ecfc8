//! Counting arguments.

use fastrand::Rng;
use founded_cdcl::{Answer, Limits, Literal};

use crate::{Constraint, at, at_least, cases, clause, load, model_bits, truth_table};

/// A variable for each seat, which is a pigeon and a hole.
fn seating(seats: &[(usize, usize)], is_pairwise: bool) -> Vec<Constraint> {
    let with = |wanted: &dyn Fn((usize, usize)) -> bool| -> Vec<Literal> {
        let indexes = (0..seats.len()).filter(|&index| wanted(seats[index]));
        indexes.map(at).collect()
    };
    let mut constraints = Vec::new();
    for number in 0..seats.len() {
        let pigeon = with(&|seat| seat.0 == number);
        if !pigeon.is_empty() {
            constraints.push(at_least(pigeon.iter().map(|&one| (one, 1)), 1));
        }
        let hole = with(&|seat| seat.1 == number);
        if !is_pairwise {
            constraints.push(at_least(hole.iter().map(|&one| (one, -1)), -1));
            continue;
        }
        for (place, &first) in hole.iter().enumerate() {
            let pair = |&second: &Literal| at_least([(!first, 1), (!second, 1)], 1);
            constraints.extend(hole[..place].iter().map(pair));
        }
    }
    constraints
}

#[test]
fn counting_keeps_each_model() {
    for seed in 0..cases(600) {
        let random = &mut Rng::with_seed(seed);
        let (variables, pigeons) = (12, random.usize(2..6));
        let holes = pigeons + random.usize(..3) - 1;
        let seats = (0..variables).map(|seat| (seat % pigeons, random.usize(..holes)));
        let mut constraints = seating(&Vec::from_iter(seats), seed % 2 == 0);
        // Without one constraint the argument nearly holds.
        if random.bool() {
            constraints.swap_remove(random.usize(..constraints.len()));
        }
        constraints.extend((0..random.usize(..4)).map(|size| clause(random, variables, size + 2)));
        let mut solver = load(variables, &constraints);
        solver.simplify_eagerly();
        for _ in 0..2 {
            let (mut found, mut answer) = (Vec::new(), solver.solve(&[]));
            while answer == Answer::Satisfiable {
                found.push(model_bits(&solver, variables));
                answer = solver.next_model(&mut ());
            }
            found.sort_unstable();
            let expected = truth_table(variables, &constraints, &[]);
            assert_eq!(found, Vec::from_iter(expected), "seed {seed}");
        }
    }
}

#[test]
fn no_hole_stays_empty_and_none_can_be_spared() {
    let pigeons = 20;
    for (holes, is_pairwise) in [(19, true), (19, false), (20, true), (20, false)] {
        let seats = (0..pigeons * holes).map(|seat| (seat / holes, seat % holes));
        let constraints = seating(&Vec::from_iter(seats), is_pairwise);
        let mut solver = load(pigeons * holes, &constraints);
        solver.set_limits(Limits {
            conflicts: 3000,
            ..Limits::default()
        });
        let first_is_empty = Vec::from_iter((0..pigeons).map(|pigeon| !at(pigeon * holes)));
        assert_eq!(solver.solve(&first_is_empty), Answer::Unsatisfiable);
        assert_eq!(solver.is_refuted(), holes < pigeons);
    }
}
