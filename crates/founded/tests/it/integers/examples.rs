//! What the command prints for small programs.

use crate::{founded, solve};

#[test]
fn differences_give_the_earliest_assignment() {
    let check =
        |program: &str, expected: &[&str]| assert_eq!(solve("0", program), expected, "{program}");
    check("&diff{x-y} <= -2. &diff{y} <= 1.", &["dl(x,-1) dl(y,1)"]);
    check("&diff{x} >= -10.", &["dl(x,0)"]);
    check(
        "{a}. &diff{x-y} != 0 :- a.",
        &["", "a dl(x,0) dl(y,1)", "a dl(x,1) dl(y,0)"],
    );
    check(
        "&diff{f(1+2)-(a,-b,\"s\")} <= \"-1\".",
        &["dl((a,-b,\"s\"),1) dl(f(3),0)"],
    );
    let constraint = "{a}. :- &diff{x-y} <= 3, a.";
    assert_eq!(solve("0", constraint).len(), 3);
    assert_eq!(
        solve("0 --shift-constraints", constraint),
        ["", "a dl(x,4) dl(y,0)"]
    );
}

#[test]
fn a_flag_or_another_atom_chooses_all_assignments() {
    let program = "&diff{x} >= 1. &diff{x} <= 2.";
    assert_eq!(solve("0", program), ["dl(x,1)"]);
    for (flags, more) in [
        ("--integers=linear", ""),
        ("--max-int=9", ""),
        ("", "&show{x}."),
    ] {
        let found = solve(&format!("0 {flags}"), format!("{program} {more}"));
        assert_eq!(found, ["__csp(x,1)", "__csp(x,2)"]);
    }
}

#[test]
fn the_text_has_the_assignment_and_its_cost() {
    let program =
        "a. &dom{1..3} = x(1). &sum{x(1); 2} = y. &sum{z} = 0. &maximize{y}. &show{y; x/1}.";
    let run = founded("-V0 --quiet=1", program);
    let expected = "a\nAssignment:\ny=5 x(1)=3\nCost: -5\nOptimization: -5\nOPTIMUM FOUND\n";
    assert_eq!((&*run.out, run.code), (expected, 30));
    assert_eq!(
        solve("--quiet=1", program),
        ["__csp(x(1),3) __csp(y,5) __csp_cost(\"-5\") a [-5]"]
    );
}

/// Three of the six tasks can start in time, and the others can follow them in falling order.
#[test]
fn weak_constraints_at_two_priorities_respect_the_integers() {
    let program = "
        t(1..6). { late(T) } :- t(T). { before(A,B) } :- t(A), t(B), A < B.
        &dom{ 0..20 } = s(T) :- t(T). &sum{ s(T) } <= 7 :- t(T), not late(T).
        &sum{ s(A); 3 } <= s(B) :- before(A,B).
        &sum{ s(B); 3 } <= s(A) :- t(A), t(B), A < B, not before(A,B).
        :~ late(T). [T@2,T]
        :~ before(A,B). [1@1,A,B]";
    let json = founded("--outf=2 -q", program).json();
    assert_eq!(json["Result"], "OPTIMUM FOUND");
    assert_eq!(json["Models"]["Costs"], serde_json::json!([6, 0]));
}

#[test]
fn elements_are_a_multiset() {
    assert_eq!(
        solve("0", "p(1;2). &sum{x; x; x : p(P)} = 4. #show."),
        ["__csp(x,1)"]
    );
}

#[test]
fn a_theory_of_the_program_keeps_its_names() {
    let program = "#theory t { t {}; &sum/0 : t, {=}, t, head }. &sum{x} = 1. &sum{x} = 2.";
    assert_eq!(solve("0", program), [""]);
}

#[test]
fn width_costs_nothing() {
    let satisfiable = [
        "a :- &sum{x;y} = 4. :- not a.",
        "a :- &sum{x;y} = 4. :- a.",
        "&sum{3*x; -7*y} = 1000000000000. &distinct{x; y; z}.",
        "&nsum{x*y} = 391. &sum{x} > 1. &sum{y} > 1.",
        "&sum{x} = 9000000000000000000.",
    ];
    let unsatisfiable = [
        "&sum{x} < y. &sum{y} < x.",
        "&diff{x} < y. &diff{y} < z. &diff{z} < x.",
        "&sum{x;y} < z. &sum{z} < x. &sum{y} >= 0.",
        "&sum{2*x; -2*y; z} = 1. &sum{z} = 0.",
        "&sum{x;y;z} > 3. &sum{x;y;z} < 2.",
        "&sum{x} >= 1. &sum{y} >= 2*x. &sum{x} >= 2*y.",
        "&sum{x} = y. &sum{x;y} = 1.",
        "&distinct{x; x}.",
        "&dom{0..11} = x(I) :- I = 1..13. &distinct{x(I) : I = 1..13}.",
    ];
    for (programs, result) in [
        (&satisfiable[..], "SATISFIABLE"),
        (&unsatisfiable, "UNSATISFIABLE"),
    ] {
        for program in programs {
            let run = founded("--outf=2 --self-check --solve-limit=1000", program);
            assert_eq!(run.json()["Result"], result, "{program}");
        }
    }
    let wide = "&sum{x} >= 5000000000000. &sum{y} <= 7. &minimize{x-y}.";
    assert_eq!(
        founded("--outf=2 -q", wide).json()["Models"]["Costs"][0],
        4999999999993i64
    );
}

#[test]
fn a_long_chain_that_one_atom_switches_on_is_propagated_in_order() {
    let program = "{a}. :- not a. p(I, I*7919 \\ 20011) :- I = 0..20000.
        &diff{x(A) - x(B)} <= -1 :- p(I,A), p(I+1,B), a. &diff{x(0)} >= 0. &diff{x(A)-end} <= 0 :- p(20000,A).";
    let json = founded("--outf=2 -q --minimize-variable=end", program).json();
    assert_eq!(json["Models"]["Costs"][0], 20000);
}

#[test]
fn faults_are_located() {
    let faults = [
        ("", "&sum{x*y} = 1.", "not linear"),
        ("", "&sum{x/2} = 1.", "not linear"),
        ("", "&nsum{x*y*z} = 1.", "more than two"),
        ("", "&diff{2*x-y} <= 1.", "not a difference"),
        ("", "&diff{x-y} <= \"1.5\".", "real number"),
        ("", "&sum{x}.", "needs a comparison"),
        ("", "{a}. &sum{x : a} = 1.", "does not ground to facts"),
        ("", "&sum{f(a+1)} = 1.", "name of a variable"),
        ("", "&sum{x} = 1/0.", "divides by zero"),
        ("", "&dom{1..y} = x.", "must be a number"),
        ("", "&disjoint{x; y}.", "needs a length"),
        ("", "&sum{x} = 9223372036854775807 + 1.", "overflow"),
        ("", "&sum{x} = 2**62. &sum{4*x} = y.", "overflow"),
        (
            "",
            "&sum{x} >= 1. &sum{x} >= 2. &sum{x} >= 3. &sum{x} >= 4. &sum{y} = 2**62. &sum{x} >= 4*y.",
            "overflow",
        ),
        ("", "&sum{x} = 2**40. &nsum{x*x} > 0.", "overflow"),
        (
            "",
            "&sum{x} >= 1. &sum{x} >= 2. &sum{x} >= 3. &sum{x} = 2**40. &nsum{x*x} > 0.",
            "overflow",
        ),
        (
            "",
            "&diff{x-y} <= -(2**62). &diff{y-z} <= -(2**62).",
            "overflow",
        ),
        ("-q", "&minimize{x}.", "may lack a bound"),
        (
            "--integers=difference",
            "&sum{x} = 1.",
            "not a difference constraint",
        ),
        (
            "--engine=assat --sat-solver=none",
            "&sum{x} = 1.",
            "native engine",
        ),
    ];
    for (flags, program, cause) in faults {
        let run = founded(flags, format!("b.\n{program}"));
        assert_eq!(run.code, 65, "{program}");
        assert!(
            run.err.contains(cause) && run.err.contains(":2:"),
            "{program}\n{}",
            run.err
        );
    }
}

#[test]
fn what_does_not_cover_integers_refuses() {
    let folder = tempfile::tempdir().unwrap();
    let proof = format!("--proof={}", folder.path().join("proof").display());
    let refusals = [
        (&*proof, "theory atoms"),
        ("translate --to=completion", "theory atoms"),
        ("--output=smodels", "theory atoms"),
        ("--rdl", "not supported"),
        ("--minimize-variable=y", "no lower bound"),
        ("--minimize-variable=x,y", "expected a variable"),
        ("--min-int=2 --max-int=1", "above"),
    ];
    for (flags, cause) in refusals {
        let run = founded(flags, "&diff{x} >= 1.");
        assert!(
            run.code != 0 && run.err.contains(cause),
            "{flags}\n{}",
            run.err
        );
        assert!(!run.out.contains("Answer"), "{flags}");
    }
}

#[test]
fn ground_formats_keep_the_constraints() {
    let programs = [
        "{a}. &diff{x-y} <= -2 :- a. b :- &diff{x-y} <= -2. &diff{x-y} = 1 :- not a.",
        "{a}. &dom{0..3} = x. &dom{0..2} = y. &sum{x;x} > y :- a. b :- &sum{x;x} > y. &show{x}.",
        "&dom{0..2} = x. &dom{0..2} = y. &distinct{x; y}.",
    ];
    for program in programs {
        for format in ["--mode=gringo", "--text"] {
            let ground = founded(format, program).out;
            assert_eq!(solve("0", &ground), solve("0", program), "{ground}");
        }
    }
}

#[test]
fn an_explanation_names_the_chain_that_misses_a_deadline() {
    let program = "takes(dig,4). takes(pour,3). takes(paint,1). before(dig,pour).
        &diff{T} >= 0 :- takes(T,_).
        &diff{A + D} <= B :- before(A,B), takes(A,D).
        &diff{T + D} <= 6 :- takes(T,D).";
    let json = founded("explain --json", program).json();
    let rules = json["conflict"]["rules"].as_array().unwrap().iter();
    let instances = rules.flat_map(|rule| rule["instances"].as_array().unwrap());
    let heads = instances.map(|text| text.as_str().unwrap().split(" :-").next().unwrap());
    let constraints = Vec::from_iter(heads.filter(|head| head.starts_with('&')));
    let expected = [
        "&diff{ dig } >= 0",
        "&diff{ dig+4 } <= pour",
        "&diff{ pour+3 } <= 6",
    ];
    assert_eq!(constraints, expected);
    let why = founded("explain --why late", "&sum{x} = 7. late :- &sum{x} > 5.").out;
    assert!(
        why.contains("&sum{ x } > 5") && why.contains("holds for the integer values"),
        "{why}"
    );
}
