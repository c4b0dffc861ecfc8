//! Rules of ground atoms skip the parser and the planner, which must not show.

use fastrand::Rng;
use founded_ground::Mode;
use founded_program::format::AspifWriter;

use crate::{check, ground, load};

/// The ground program and the warnings' places.
fn outcome(text: &str, mode: Mode) -> (String, Vec<String>) {
    let (mut grounder, program) = ground(text, mode).unwrap();
    let mut aspif = Vec::new();
    let mut writer = AspifWriter::new(&mut aspif, false);
    writer.write_step(&program).unwrap();
    drop(writer);
    let warnings = grounder.take_warnings().into_iter();
    let places = warnings.map(|warning| warning.to_string().lines().take(1).collect());
    (String::from_utf8(aspif).unwrap(), places.collect())
}

fn list(random: &mut Rng, signs: &[&str], separator: &str, least: usize) -> String {
    let atoms = [
        "a",
        "-a",
        "b()",
        "p(1)",
        "p(-1)",
        "p(k)",
        "p(-k)",
        "p(f(k,\"x.\"))",
        "q((1,),#sup)",
        "q(bad,0)",
        "r(2)",
    ];
    let literals = (0..random.usize(least..4)).map(|_| {
        let sign = signs[random.usize(..signs.len())];
        format!("{sign}{}", atoms[random.usize(..atoms.len())])
    });
    Vec::from_iter(literals).join(separator)
}

#[test]
fn they_are_ground_like_any_other_rule() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let rules = (0..random.usize(1..12)).map(|_| {
            let head = match random.u8(..3) {
                0 => format!("{{ {} }}", list(random, &[""], "; ", 1)),
                1 => list(random, &[""], " | ", 0),
                _ => "p(1)".to_owned(),
            };
            let body = list(random, &["", "", "not ", "not %*.*% "], ", ", 1);
            format!("{head} :- {body}?.\n")
        });
        let text = format!(
            "#const k = 1. #const bad = 1/0.\n{}",
            String::from_iter(rules)
        );
        for mode in [Mode::Simplify, Mode::Verbatim] {
            // A comparison takes a rule through the parser and the planner, and leaves no trace.
            let [quick, slow] = ["", ", 0 < 1"].map(|end| outcome(&text.replace('?', end), mode));
            assert_eq!(quick, slow, "{mode:?}\n{text}");
        }
    }
}

#[test]
fn what_only_starts_like_one_goes_to_the_parser() {
    check("{ a; b } 1 :- c. c.", &["a c", "b c", "c"]);
    check("{ b }. a :- b : c. nota :- not not b.", &["a", "a b nota"]);
    check("{ b }. not b :- c. c :- not d, e < f.", &["c"]);
    check("p(1..2) :- not a. b :- p(1); p(3;2).", &["b p(1) p(2)"]);
    let deep = format!("a :- p({}0{}).", "f(".repeat(600), ")".repeat(600));
    for text in ["a :- b..", "a :- b", "a :- b,", "{ a", "{ a, b }.", &deep] {
        assert!(load(text, Mode::Simplify).is_err(), "{text}");
    }
}
