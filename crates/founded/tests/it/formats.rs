use crate::{founded, solve};

const ALL: &str = "0 --opt-mode=enum";
const RULES: &str = r#"
    f(1..2). { a(X) : f(X); -b("x y") }. c; d :- a(1). c :- d, a(2). d :- c, a(2).
    e :- 3 #sum { X : a(X); 2 : not c }. :- not e, not not d.
    #external x. [free] g :- x, e. :~ a(X). [X@X] :~ f(1). [3@1]
    #show a/1. #show -b/1. #show f/1. #show g/0. #show 7 : c, not g. #show x/0.
"#;

#[test]
fn a_written_program_has_the_same_answers() {
    let expected = solve(ALL, RULES);
    assert!(expected.len() > 10);
    for flags in [
        "--mode=gringo",
        "--output=intermediate",
        "--pre",
        "--text",
        "-o smodels",
    ] {
        let written = founded(flags, RULES);
        assert_eq!(written.code, 0, "{}", written.err);
        assert_eq!(solve(ALL, &written.out), expected, "{flags}");
        assert_eq!(
            solve(ALL, founded("--text", &written.out).out),
            expected,
            "{flags}"
        );
    }
}

#[test]
fn directives_survive_writing() {
    let program = "{a; b; c; d}. #edge (1,2) : a. #edge (2,1) : b. #project a. #project b. #heuristic a. [1,true] #show a/0.";
    for flags in ["--mode=gringo", "--text"] {
        let written = founded(flags, program).out;
        assert_eq!(solve("0 --project", &written), ["", "", "a"], "{flags}");
        assert_eq!(solve("--heuristic=Domain", &written), ["a"], "{flags}");
    }
    assert_eq!(founded("-o smodels", program).code, 65);
}

#[test]
fn facts_are_written_as_facts() {
    assert_eq!(
        founded("--text", "p(1..2). #show p/1.").out,
        "p(1).\np(2).\n"
    );
}

#[test]
fn a_meta_encoding_reads_the_reified_program() {
    let meta = "
        holds(L) :- literal_tuple(_, L), L > 0, true(L).
        holds(L) :- literal_tuple(_, L), L < 0, not true(-L).
        all(B) :- literal_tuple(B), holds(L) : literal_tuple(B, L).
        true(A) : atom_tuple(H, A) :- rule(disjunction(H), normal(B)), all(B).
        { true(A) : atom_tuple(H, A) } :- rule(choice(H), normal(B)), all(B).
        #show. #show T : output(T, B), all(B).";
    let program = "f. {a}. b; c :- a. d :- not b.";
    assert_eq!(
        solve("0", founded("--output=reify", program).out + meta),
        solve("0", program)
    );
}

#[test]
fn aspif_steps_are_solved_in_turn() {
    let written = founded("examples/hanoi.lp --mode=gringo -c imax=8", "");
    assert!(written.out.starts_with("asp 1 0 0 incremental\n"));
    assert_eq!(
        solve("--mode=clasp", &written.out),
        solve("examples/hanoi.lp", "")
    );
    assert_eq!(founded("examples/hanoi.lp --text", "").code, 65);
}

#[test]
fn aspif_assumptions_last_one_step() {
    let first = "asp 1 0 0 incremental\n1 1 1 1 0 0\n4 1 a 1 1\n6 1 1\n0\n";
    assert_eq!(solve("0", first), ["a"]);
    assert_eq!(solve("0", format!("{first}0\n")), ["", "a"]);
}

#[test]
fn ground_input_does_not_mix_with_source() {
    for (flags, input) in [
        ("examples/queens.lp -", "asp 1 0 0\n0\n"),
        ("- examples/queens.lp", "asp 1 0 0\n0\n"),
        ("--mode=clasp", "a."),
    ] {
        assert_eq!(founded(flags, input).code, 65, "{flags}");
    }
}

#[test]
fn an_aspif_comment_may_hold_any_bytes() {
    let run = crate::founded("-V0", b"asp 1 0 0\n10 caf\xe9\n1 0 1 1 0 0\n4 1 a 1 1\n0\n");
    assert_eq!(run.out, "a\nSATISFIABLE\n");
}

#[test]
fn smodels_refuses_a_weight_that_it_cannot_negate() {
    let run = crate::founded(
        "--output=smodels",
        "asp 1 0 0\n1 1 1 1 0 0\n2 0 1 1 -9223372036854775808\n0\n",
    );
    assert!(
        run.code == 65 && run.err.contains("cannot express"),
        "{}",
        run.err
    );
}

#[test]
fn an_empty_name_in_aspif_shows_nothing() {
    let aspif = "asp 1 0 0\n1 1 1 1 0 0\n4 0  1 1\n4 1 a 0\n4 0  0\n0\n";
    assert_eq!(crate::solve("0", aspif), ["a", "a"]);
}

#[test]
fn heuristic_atoms_in_the_smodels_format_steer_the_domain_heuristic() {
    // Exactly one of `a` and `b(1,",2")`. Atoms 4 and 5 are facts, and 6 is false.
    let first_choice = |fourth: &str, fifth: &str, sixth: &str| {
        let table = format!("2 a\n3 b(1,\",2\")\n4 {fourth}\n5 {fifth}\n6 {sixth}\n");
        let rules = "1 2 1 1 3\n1 3 1 1 2\n1 4 0 0\n1 5 0 0\n";
        let smodels = format!("{rules}0\n{table}0\nB+\n0\nB-\n1\n0\n1\n");
        let answer = crate::solve("--heuristic=Domain", smodels).remove(0);
        assert!(answer.contains(fourth), "{answer}");
        answer.split(' ').any(|atom| atom == "a")
    };
    let of_b = |rest: &str| format!("_heuristic(b(1,\",2\"),{rest})");
    let for_a = "_heuristic(a,true,2)";
    assert!(first_choice(for_a, "_heuristic(a)", &of_b("true,9")));
    assert!(first_choice(for_a, &of_b("true,1"), "x"));
    assert!(!first_choice(for_a, &of_b("true,3"), "x"));
    assert!(!first_choice(for_a, "_heuristic(a,false,1,3)", "x"));
    assert!(first_choice(for_a, "_heuristic(a,false,5,1)", "x"));
    assert!(first_choice(for_a, "_heuristic(c,true,5)", "x"));
}
