//! Counting arguments.

use fastrand::Rng;
use founded_program::{Cost, Program};
use founded_reference::{cases, parse, text};
use founded_verify::Verdict;

use crate::format::rejects;
use crate::{check, prove, truth};

/// An atom for each seat, which is a pigeon and a hole.
fn seating(seats: &[(usize, usize)]) -> Program {
    let list = |wanted: &dyn Fn((usize, usize)) -> bool, sign: &str| {
        let indexes = (0..seats.len()).filter(|&index| wanted(seats[index]));
        Vec::from_iter(indexes.map(|index| format!("{sign} s{index}"))).join(", ")
    };
    let mut source = String::from_iter((0..seats.len()).map(|index| format!("{{s{index}}}. ")));
    for number in 0..seats.len() {
        let pigeon = list(&|seat| seat.0 == number, "not");
        if !pigeon.is_empty() {
            source += &format!(":- {pigeon}. ");
        }
        source += &format!(":- 2 {{{}}}. ", list(&|seat| seat.1 == number, ""));
    }
    parse(&source)
}

#[test]
fn proofs_with_counting_say_what_the_definition_says() {
    for seed in cases(300) {
        let mut random = Rng::with_seed(seed);
        let pigeons = random.usize(3..6);
        let holes = pigeons + random.usize(..3) - 1;
        let seats = (0..11).map(|seat| (seat % pigeons, random.usize(..holes)));
        let mut program = seating(&Vec::from_iter(seats));
        let costs = Vec::from_iter(program.atoms().map(|atom| Cost {
            priority: 0,
            weight: random.i64(-2..4),
            literal: Some(atom.positive()),
        }));
        program.costs.extend(costs);
        // These seeds simplify after every conflict.
        let proof = prove(&program, 7 * seed + 4).0.unwrap();
        let verdict = check(&program, &proof).map_err(|error| error.to_string());
        let truth = truth(&program).unwrap();
        assert_eq!(verdict, Ok(truth), "seed {seed}\n{}", text(&program));
    }
}

#[test]
fn sixteen_pigeons_in_fifteen_holes_have_a_short_proof() {
    let program = seating(&Vec::from_iter((0..240).map(|seat| (seat / 15, seat % 15))));
    let (proof, solver) = prove(&program, 0);
    assert!(solver.statistics().conflicts < 3000);
    let verdict = check(&program, &proof.unwrap()).unwrap();
    assert_eq!(verdict, Verdict::Unsatisfiable);
}

#[test]
fn counting_needs_each_of_its_premises() {
    // Three pigeons and two holes. Literal `2 * n + 2` is seat `n`.
    let program = seating(&[(0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (2, 1)]);
    let steps = |rules: &[u8], holes: &[&[[u8; 2]]]| {
        let mut steps = Vec::from_iter((0..6).flat_map(|atom| [b'a', atom]));
        steps.extend(rules.iter().flat_map(|&rule| [b'r', rule]));
        steps.extend([b'p', holes.len() as u8]);
        for hole in holes {
            steps.push(hole.len() as u8);
            steps.extend(hole.as_flattened());
        }
        [&steps[..], b"e"].concat()
    };
    let (first, second) = ([[2, 0], [6, 1], [10, 2]], [[4, 0], [8, 1], [12, 2]]);
    let all = [6, 7, 8, 9, 10];
    let whole = [crate::head(&program), steps(&all, &[&first, &second])].concat();
    assert_eq!(check(&program, &whole).unwrap(), Verdict::Unsatisfiable);
    for (rules, holes, fault) in [
        (&all[1..], &[&first[..], &second][..], "may be in no hole"),
        (&[6, 8, 9, 10], &[&first, &second], "may have two pigeons"),
        (&[6, 7, 8, 9], &[&first[..2]], "may be in no hole"),
        (
            &all,
            &[&first[..1], &second[..1]],
            "more holes than pigeons",
        ),
        (
            &[6, 7, 9],
            &[&[[2, 0], [2, 1]], &[[4, 0], [4, 1]]],
            "may have two pigeons",
        ),
        (&[6, 7, 8, 9], &[&first[..2], &second[..2]], "(end)"),
    ] {
        rejects(&program, &steps(rules, holes), fault);
    }
}
