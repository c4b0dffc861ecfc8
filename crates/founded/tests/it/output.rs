use serde_json::json;

use crate::{founded, solve, timeless};

const ONE_OPTIMUM: &str = "a. #minimize { 2@1 : a; -1 : a }.";
const TWO_OPTIMA: &str = "1 { a; b; c }. #minimize { 1,a : a; 1,b : b; 2,c : c }.";

fn check(flags: &str, program: &str, code: i32, expected: &str) {
    let run = founded(flags, program);
    assert_eq!(
        (timeless(&run.out).as_str(), run.code),
        (expected, code),
        "{}",
        run.err
    );
}

#[test]
fn text_is_laid_out_as_clingo_does() {
    let expected = "\
founded version V
Reading from stdin
Solving...
Answer: 1 (Time: Ts)
a
Optimization: 2 -1
OPTIMUM FOUND

Models       : 1
  Optimum    : yes
Optimization : 2 -1
Calls        : 1
Time         : Ts (Solving: Ts 1st Model: Ts Unsat: Ts)
CPU Time     : Ts
";
    check("", ONE_OPTIMUM, 30, expected);
}

#[test]
fn the_other_layouts() {
    check(
        "-V0",
        ONE_OPTIMUM,
        30,
        "a\nOptimization: 2 -1\nOPTIMUM FOUND\n",
    );
    check("-V0 -q", ONE_OPTIMUM, 30, "OPTIMUM FOUND\n");
    check(
        "-V0 -q2,1",
        ONE_OPTIMUM,
        30,
        "Optimization: 2 -1\nOPTIMUM FOUND\n",
    );
    check(
        "-V0 --outf=1",
        ONE_OPTIMUM,
        30,
        "ANSWER\na.\nCOST 2 -1\nOPTIMUM\n",
    );
    check("-V0 --outf=1", ":- .", 20, "INCONSISTENT\n");
    check("--outf=3", ":- .", 20, "");
    check(
        "0 -V0 --out-ifs=\\n --out-atomf=<%s>",
        "a(1..2).",
        30,
        "<a(1)>\n<a(2)>\nSATISFIABLE\n",
    );
    check(
        "-V0 -q1 -e cautious",
        "a. {b}.",
        30,
        "a\nConsequences: [1;1]\nSATISFIABLE\n",
    );
}

#[test]
fn exit_codes_tell_how_far_the_search_got() {
    for (flags, program, code, result) in [
        ("", "{a; b}.", 10, "SATISFIABLE"),
        ("0", "{a; b}.", 30, "SATISFIABLE"),
        ("", "a :- not a.", 20, "UNSATISFIABLE"),
        ("", TWO_OPTIMA, 30, "OPTIMUM FOUND"),
        ("--opt-mode=opt,0", TWO_OPTIMA, 20, "UNSATISFIABLE"),
        ("--opt-stop=9", TWO_OPTIMA, 10, "SATISFIABLE"),
        (
            "--solve-limit=3",
            &crate::stopping::pigeons(":-", ""),
            0,
            "UNKNOWN",
        ),
        ("", "a(", 65, "UNKNOWN"),
        ("missing.lp", "", 65, "UNKNOWN"),
    ] {
        let run = founded(&format!("--outf=2 {flags}"), program);
        assert_eq!(
            (run.code, &run.json()["Result"]),
            (code, &json!(result)),
            "{flags} {program}"
        );
    }
}

#[test]
fn every_model_is_printed_alike() {
    assert_eq!(
        solve("0", "f. {a; b}. #show t : not a. #show f/0. #show b/0."),
        ["b f", "b f t", "f", "f t"]
    );
    assert_eq!(solve("0", "{a; b}."), ["", "a", "a b", "b"]);
}

#[test]
fn json_keeps_strings_intact() {
    let atom = "p(\"é \\\"q\\\" \\\\ \\n\t\")";
    assert_eq!(
        solve("0", format!("{atom}. {{z}}.")),
        [atom.to_owned(), format!("{atom} z")]
    );
}

#[test]
fn quiet_keeps_the_last_model_or_all_optimal_ones() {
    assert_eq!(solve("0 -q1", "{a; b}.").len(), 1);
    assert_eq!(solve("--opt-mode=optN -q1", TWO_OPTIMA), ["a [1]", "b [1]"]);
    let summary = &founded("--outf=2 --opt-mode=optN -q", TWO_OPTIMA).json()["Models"];
    assert_eq!(
        (&summary["Optimal"], &summary["Costs"]),
        (&json!(2), &json!([1]))
    );
}

#[test]
fn statistics_nest_in_json() {
    let stats = &founded("--outf=2 --stats", "{c}. a :- c. a :- b. b :- a.").json()["Stats"];
    assert_eq!(stats["LP"]["Tight"], "no");
    assert_eq!(stats["LP"]["Rules"]["Original"], 4);
    assert!(founded("-s", "a.").out.contains("\nTight        : Yes\n"));
}

#[test]
fn the_profile_ranks_rules_by_instances() {
    let run = founded(
        "--profile",
        "{ p(1..20) }.\nq(X, Y) :- p(X), p(Y).\nr(X) :- p(X), X < 3.",
    );
    let first: Vec<_> = run.err.lines().nth(1).unwrap().split_whitespace().collect();
    assert_eq!((first[0], first[2]), ("400", "stdin:2:"), "{}", run.err);
}
