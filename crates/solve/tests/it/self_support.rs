//! Atoms that imply the body of one of their own rules.

use fastrand::Rng;
use founded_reference::{cases, parse, stable_models};
use founded_solve::{Options, Query};

use crate::{answers, loaded, options, sorted};

#[test]
fn guesses_that_rules_also_derive_have_the_stable_models() {
    for seed in cases(1500) {
        let mut random = Rng::with_seed(seed);
        let mut source = "{a0}. {a1}. {a2}. ".to_owned();
        for atom in 3..7 {
            // Mostly earlier atoms, so that some programs are tight.
            let literal = |random: &mut Rng| match random.u8(..12) {
                0 => format!("a{}", random.usize(..7)),
                1..6 => format!("a{}", random.usize(..atom)),
                _ => format!("not a{}", random.usize(..7)),
            };
            let (first, second) = (literal(&mut random), literal(&mut random));
            source += &match random.u8(..3) {
                0 => format!("a{atom} :- {first}, {second}. "),
                1 => format!("a{atom} ; a{} :- {first}, {second}. ", random.usize(..7)),
                _ => format!("{{a{atom}}} :- {first}, {second}. "),
            };
            for needed in [first, second].iter().filter(|_| random.u8(..5) > 0) {
                let complement = format!("not {needed}").replace("not not", "");
                source += &format!(":- a{atom}, {complement}. ");
            }
            for _ in 0..3 {
                let (first, second) = (literal(&mut random), literal(&mut random));
                let other = [atom, random.usize(atom..7)][random.usize(..2)];
                source += &format!("a{atom} ; a{other} :- {first}, {second}. ");
            }
        }
        let program = parse(&source);
        let mut solver = loaded(&program, options(seed));
        let found = answers(&mut solver, &program, Query::default());
        let expected = stable_models(&program);
        assert_eq!(sorted(&program, &found), expected, "seed {seed}\n{source}");
    }
}

#[test]
fn their_bodies_get_no_variables() {
    let variables = |constraint: &str| {
        let guess = "{b}. {c}. {d}. {e}. {a} :- b.";
        let program = parse(&format!(
            "{guess} a :- c, d. a :- c, e. a :- d, e. {constraint}"
        ));
        loaded(&program, Options::default()).statistics().variables
    };
    assert_eq!([variables(""), variables(":- a, not b.")], [8, 5]);
}
