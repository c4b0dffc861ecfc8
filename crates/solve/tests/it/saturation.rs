//! Two-level problems, in which each unfounded set should refute many candidates.

use fastrand::Rng;
use founded_reference::{cases, parse, stable_models};
use founded_solve::{Options, Query};

use crate::{answers, loaded, options, sorted};

/// Is there a choice of `x` whose sum no choice of `y` makes up to `total`? `t` stands for the
/// complement of `x`, and `n` for that of `y`, as gringo writes them in a recursive sum.
fn subset_sum(xs: &[i64], ys: &[i64], total: i64) -> String {
    let (mut source, mut above, mut below) = (":- not h. ".to_owned(), Vec::new(), Vec::new());
    for (at, weight) in xs.iter().enumerate() {
        source += &format!("{{x{at}}}. t{at} :- not x{at}. t{at} :- h. t{at} ; x{at} :- not no. ");
        above.push(format!("x{at}={weight}"));
        below.push(format!("t{at}={weight}"));
    }
    for (at, weight) in ys.iter().enumerate() {
        source += &format!("y{at} ; n{at}. y{at} :- h. n{at} :- h. ");
        above.push(format!("y{at}={weight}"));
        below.push(format!("n{at}={weight}"));
    }
    let rest = xs.iter().chain(ys).sum::<i64>() - total;
    let (above, below) = (above.join(", "), below.join(", "));
    source
        + &format!(
            "h :- {} {{{above}}}. h :- {} {{{below}}}.",
            total + 1,
            rest + 1
        )
}

#[test]
fn recursive_sums_have_the_answer_sets_that_arithmetic_gives() {
    for seed in cases(150) {
        let mut random = Rng::with_seed(seed);
        let mut weights = |count| Vec::from_iter((0..count).map(|_| random.i64(1..7)));
        let (xs, ys) = (weights(7), weights(4));
        let total = xs.iter().chain(&ys).sum::<i64>() / 2;
        let sums = |weights: &[i64]| {
            let both =
                |sums: Vec<i64>, weight| sums.iter().flat_map(|sum| [*sum, sum + weight]).collect();
            weights.iter().fold(vec![0], both)
        };
        let is_answer = |sum: &&i64| !sums(&ys).contains(&(total - **sum));
        let expected = sums(&xs).iter().filter(is_answer).count();
        let program = parse(&subset_sum(&xs, &ys, total));
        let mut solver = loaded(&program, options(seed));
        let mut found = sorted(&program, &answers(&mut solver, &program, Query::default()));
        assert_eq!(found.len(), expected, "seed {seed}");
        found.dedup();
        assert_eq!(found.len(), expected, "seed {seed}");
    }
}

#[test]
fn terms_that_only_look_like_gringos_have_the_stable_models() {
    let extras = [
        "t0 :- y0.",
        "t0 :- x1.",
        "t0 ; n0.",
        "{t1} :- x0.",
        "x0 :- h.",
        "y0 :- t1.",
        "t1 :- h, x0.",
        "t0 ; t1.",
        "t0 :- 1 {h, x1}.",
        "h :- t0, y0.",
        "t1 ; x0.",
        "t0 :- t1.",
    ];
    for seed in cases(400) {
        let mut random = Rng::with_seed(seed);
        let [first, second, third, total] = [4, 4, 4, 3].map(|end| random.i64(1..end));
        let source = subset_sum(&[first, second], &[third], total);
        let rules = source.split_inclusive('.').filter(|_| random.u8(..10) > 0);
        let source = String::from_iter(rules) + &random.choose_multiple(extras, 2).join(" ");
        let program = parse(&source);
        let mut solver = loaded(&program, options(seed));
        let found = answers(&mut solver, &program, Query::default());
        let expected = stable_models(&program);
        assert_eq!(sorted(&program, &found), expected, "seed {seed}\n{source}");
    }
}

#[test]
fn one_set_refutes_all_candidates_with_the_same_sum() {
    let weights = Vec::from_iter(1..=14);
    let program = parse(&subset_sum(&weights, &weights, 105));
    let mut solver = loaded(&program, Options::default());
    assert!(answers(&mut solver, &program, Query::default()).is_empty());
    let checks = solver.statistics().sat_checks;
    assert!(checks < 1000, "{checks} checks for 16,384 candidates");
}
