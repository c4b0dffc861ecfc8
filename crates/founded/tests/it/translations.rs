//! `founded translate`, and formulas among rules.

use founded_program::Program;
use founded_program::format::write_text;
use founded_reference::{Kind, Model, Size, cases, generate, stable_models, text};

use crate::analysis::{HEF, refused, run};
use crate::solve;

/// A generated program in the input language.
pub fn source(program: &Program) -> String {
    let mut rules = program.clone();
    rules.formulas.asserted.clear();
    let mut out = Vec::new();
    write_text(&rules, &mut out).unwrap();
    let formulas = text(program);
    let formulas: Vec<&str> = formulas
        .lines()
        .filter(|line| line.starts_with("#formula"))
        .collect();
    format!(
        "{}{}\n",
        String::from_utf8(out).unwrap(),
        formulas.join("\n")
    )
}

pub fn names(program: &Program, model: &Model) -> String {
    Vec::from_iter(model.iter().map(|&atom| program.atom_text(atom))).join(" ")
}

pub fn all_names(program: &Program, models: &[Model]) -> Vec<String> {
    let mut all: Vec<String> = models.iter().map(|model| names(program, model)).collect();
    all.sort();
    all
}

/// Programs without externals, which a grounder may treat differently once it drops a rule.
pub fn programs(count: u64) -> impl Iterator<Item = Program> {
    let kinds = [
        Kind::Disjunctive,
        Kind::Weights,
        Kind::Mixed,
        Kind::Nested,
        Kind::Formulas,
    ];
    kinds.into_iter().flat_map(move |kind| {
        cases(count).map(move |seed| {
            let mut program = generate(kind, Size { atoms: 5, rules: 7 }, seed);
            program.externals.clear();
            program.costs.clear();
            program
        })
    })
}

#[test]
fn formulas_and_translations_solve_to_the_stable_models() {
    for program in programs(10) {
        let (input, expected) = (
            source(&program),
            all_names(&program, &stable_models(&program)),
        );
        assert_eq!(solve("0", &input), expected, "{input}");
        for flags in [
            "disjunctive",
            "normal",
            "normal --format=aspif",
            "ranking --format=aspif",
            "loop-formulas --format=aspif",
        ] {
            let result = crate::founded(&format!("translate --to {flags}"), &input);
            if result.code == 0 {
                assert_eq!(solve("0", &result.out), expected, "{flags}\n{input}");
            } else {
                assert!(
                    result.err.contains("this translation") && flags.starts_with(['n', 'r']),
                    "{}",
                    result.err
                );
            }
        }
    }
}

#[test]
fn the_completions_in_the_papers() {
    let result = run(
        &["translate", "--to=completion"],
        "p :- q. q :- p. p :- not r. r :- not p.",
    );
    assert_eq!(
        sorted_lines(&result.out),
        ["p <-> q | not r.", "q <-> p.", "r <-> not p."]
    );
    assert!(result.code == 0 && result.err.contains("not tight"));
    let result = run(&["translate", "--to=completion"], "p ; q.");
    assert_eq!(
        sorted_lines(&result.out),
        ["p -> not q.", "p | q.", "q -> not p."]
    );
    assert_eq!(result.err, "");
}

fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().collect();
    lines.sort_unstable();
    lines
}

#[test]
fn shifting_in_the_papers() {
    let shifted = run(&["translate", "--to=normal"], "p ; q :- r. r :- p. r :- q.").out;
    assert_eq!(
        sorted_lines(&shifted),
        ["p:-r,not q.", "q:-r,not p.", "r:-p.", "r:-q."]
    );
    for (program, models) in [
        (HEF, &["p", "q"][..]),
        ("p ; p.", &["p"]),
        ("p ; q. p :- not not q. q :- not not p.", &["p q"]),
    ] {
        assert_eq!(
            solve("0", run(&["translate", "--to=normal"], program).out),
            models
        );
    }
}

#[test]
fn lees_theories_differ_in_their_sets() {
    for (sets, count) in [("all", 7), ("loops", 6), ("elementary", 5)] {
        let result = run(&["translate", "--to=loop-formulas", "--sets", sets], HEF);
        assert_eq!(result.out.lines().count(), 4 + count);
    }
}

#[test]
fn directives_and_facts_survive() {
    let program = "d(1..3). {p(X): d(X)} = 2. #minimize{X: p(X)}. #show p/1. #show d/1.";
    let expected = solve("0 --opt-mode=enum", program);
    for flags in [
        "normal",
        "disjunctive --format=aspif",
        "completion --format=aspif",
    ] {
        assert_eq!(
            solve(
                "0 --opt-mode=enum",
                crate::founded(&format!("translate --to {flags}"), program).out
            ),
            expected
        );
    }
    let clauses = run(
        &["translate", "--to=completion", "--format=dimacs"],
        program,
    );
    assert!(clauses.out.matches("c atom ").count() == 6 && clauses.err.contains("objective"));
}

#[test]
fn refusals_name_the_witness() {
    for kind in ["--to=normal", "--to=ranking"] {
        let arguments = ["translate", kind];
        refused(
            &arguments,
            "p :- q. q :- p.\np ; q.",
            "the elementary loop {p, q} has two atoms in the head of `p ; q.`",
        );
        refused(
            &arguments,
            "p :- r. r :- p. #formula (p & q) | r.",
            "the loop {p, r} has two atoms",
        );
        refused(
            &arguments,
            "a. #formula (p -> q) | r.",
            "`#formula (p -> q) | r.`",
        );
    }
    refused(
        &["translate", "--to=loop-formulas", "--sets=all"],
        "{p(1..17)}.",
        "100000",
    );
    refused(&["translate", "--to=qbf"], "{a}. #edge (1,1): a.", "#edge");
    refused(
        &["translate", "--to=normal", "--format=dimacs"],
        "p.",
        "no DIMACS form",
    );
}
