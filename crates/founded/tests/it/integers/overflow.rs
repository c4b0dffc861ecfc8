//! Bounds that pass 64 bits: a contradiction if they would grow for ever, and otherwise an error.

use fastrand::Rng;
use founded_reference::cases;

use crate::founded;

fn assert_overflows(program: &str) {
    let run = founded("", program);
    assert_eq!(run.code, 65, "{program}\n{}", run.err);
    assert!(run.err.contains("beyond 64 bits"), "{program}\n{}", run.err);
}

#[test]
fn bounds_that_grow_for_ever_are_a_contradiction() {
    for program in [
        "&sum{x} >= 0. &nsum{2*x*x; -x} = -3.",
        "&dom{-(2**62)..0} = x. &nsum{2*x*x; x} = -3.",
        "&sum{x} >= 0. &sum{y} >= 0. &nsum{y*y} <= x. &sum{y} > x.",
        "&sum{x} >= 1. &sum{x} >= 2*y. &sum{y} >= x.",
        "&sum{x} <= -1. &sum{2*x} <= 3*y. &sum{y} <= x.",
        "&sum{x} >= 1. &sum{x} >= 1000000*y. &sum{y} >= x.",
        "&sum{x} >= 1. &sum{x} >= 2*y. &sum{y} >= x. &sum{z} >= 1000000*x.",
        "&sum{x} >= 0. &sum{x} > y. &sum{y} > x. &sum{z} >= 2**57*x.",
    ] {
        let run = founded("", program);
        assert_eq!(run.code, 20, "{program}\n{}", run.err);
    }
}

#[test]
fn a_cycle_that_would_settle_beyond_64_bits_overflows() {
    assert_overflows("&sum{z} = 2**60. &sum{x} >= 0. &sum{4*x; -3*y} >= 12*z. &sum{y} >= x.");
}

#[test]
fn the_hundredth_fibonacci_number_overflows_in_any_order() {
    let mut rules =
        Vec::from_iter((2..100).map(|n| format!("&sum{{f({n}-1); f({n}-2)}} = f({n}).")));
    let mut random = Rng::with_seed(0);
    for round in 0..6 {
        for bounds in ["", "&sum{f(N)} >= 1 :- N = 0..99."] {
            let start = "&sum{f(0)} = 1. &sum{f(1)} = 1.";
            assert_overflows(&format!("{bounds} {} {start}", rules.join(" ")));
        }
        match round {
            0 => rules.reverse(),
            _ => random.shuffle(&mut rules),
        }
    }
}

/// The constraints hold of planted values, so no cycle among them is a contradiction.
#[test]
fn a_solution_beyond_64_bits_is_never_taken_for_none() {
    for seed in cases(150) {
        let mut random = Rng::with_seed(seed);
        let values = Vec::from_iter((0..4).map(|_| random.i64(-40..40)));
        let mut rules = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let [low, high] = [value - random.i64(0..50), value + random.i64(0..50)];
            rules.push(format!("&dom{{({low})..({high})}} = x({index})."));
        }
        for _ in 0..12 {
            let [x, y, z] = [(); 3].map(|()| random.usize(..values.len()));
            let [a, b] = [(); 2].map(|()| random.i64(-7..8));
            let (second, value) = match random.u8(..3) {
                0 => (format!("x({y})*x({z})"), values[y] * values[z]),
                _ => (format!("x({y})"), values[y]),
            };
            let most = a * values[x] + b * value + random.i64(0..2);
            rules.push(format!("&nsum{{({a})*x({x}); ({b})*{second}}} <= {most}."));
        }
        // This puts the overflow off for some passes, so that the other bounds move first.
        rules.push("&sum{large(0)} >= 2**53.".to_owned());
        rules.extend((0..12).map(|n| format!("&sum{{large({n}+1)}} >= 2*large({n}).")));
        random.shuffle(&mut rules);
        assert_overflows(&rules.join("\n"));
    }
}
