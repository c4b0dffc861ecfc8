//! Programs whose grounding is linear, at sizes where a quadratic one would not end.

use founded_ground::Mode;
use founded_reference::Model;

use crate::{ground, shown};

/// The facts of the program must have so many instances of `h(X)`.
#[track_caller]
fn derives(text: &str, count: usize) {
    let text = format!("#const n = 30000. {text} n(N) :- N = #count {{ X : h(X) }}. #show n/1.");
    let (_, program) = ground(&text, Mode::Simplify).unwrap();
    assert_eq!(shown(&program, &Model::new()), format!("n({count})"));
}

#[test]
fn an_element_is_found_by_its_global_variables() {
    derives(
        "v(1..n). e(X,X+1..X+4) :- v(X). h(X) :- v(X), #count { Y : e(X,Y), v(Y) } < 4.",
        4,
    );
}

#[test]
fn wide_intervals_are_tested_and_rare_rows_come_first() {
    derives("v(0;10**9). h((A,B)) :- v(A), v(B), B = A+1..A+10**10.", 1);
    derives(
        "v(1..n). e(X,X+1) :- v(X). e(1,1). h((X,Y)) :- v(X), e(Y,Y).",
        30000,
    );
}

#[test]
fn a_large_recursive_aggregate_waits_for_its_elements() {
    let chain = "v(1..n). h(1). h(X+1) :- h(X), X < n.";
    for test in [
        "#count { X : h(X), X > 0 } >= n",
        "#max { X : h(X) } >= n",
        "h(X) : v(X)",
    ] {
        derives(&format!("{chain} h(0) :- {test}."), 30001);
    }
    derives(
        &format!("{chain} h(0) :- #count {{ X : h(X) }} > n."),
        30000,
    );
}

#[test]
fn instances_that_wait_for_each_other_are_all_evaluated() {
    let rule = "h(X) :- X = 1..300, #count { Y : h(Y), Y < X } >= X-1, X != 250.";
    derives(rule, 249);
    derives("h(X) :- X = 1..300, h(Y) : Y = X+1..300.", 300);
}

#[test]
fn many_rules_of_one_predicate_keep_their_strata() {
    let rules = (0..3000).map(|at| format!("p({},X) :- d(X), not p({at},X).", at + 1));
    derives(
        &format!("d(1). {} h(X) :- p(X,1).", String::from_iter(rules.rev())),
        1500,
    );
}

#[test]
fn a_hub_or_a_common_constant_does_not_stand_for_all_keys() {
    derives(
        "e(X,X+1) :- X = 1..n. e(0,1..3*n). v(1..n). h(1). h(Y) :- h(X), e(X,Y), v(Y).",
        30000,
    );
    derives(
        "a(node,1..2*n). a(root,1). v(1..n). h(X) :- v(X), X != R : a(root,R), v(R).",
        29999,
    );
}

#[test]
fn elements_find_only_the_instances_that_pass_the_tests() {
    let facts = "v(1..n). in(X,0) :- v(X). old(4..n).";
    let shares = "#count { G : in(X,G), in(Y,G) } >= 1";
    for (tests, count) in [
        ("not old(X), not old(Y)", 9),
        ("X+1 > n, Y+1 > n", 1),
        ("old(0)", 0),
        ("not 1 { old(X) }, not 1 { old(Y) }", 9),
    ] {
        derives(
            &format!("{facts} h((X,Y)) :- v(X), v(Y), {tests}, {shares}."),
            count,
        );
    }
}

#[test]
fn elements_are_not_computed_for_instances_that_the_body_lacks() {
    derives(
        "v(1;2). e(1,2). e(2,9*10**18). h(X) :- v(X), v(Y), 1 { e(X,Z) : e(Z,W), Y = W*2 }.",
        0,
    );
}

#[test]
fn elements_find_the_instances_of_a_rule_with_arithmetic_and_several_aggregates() {
    let facts = "v(1..n). in(X,X/2) :- v(X).";
    for tests in [
        "M = #max { G : in(X,G), in(Y,G) }, 1 #sum { 1,G : in(X,G), in(Y,G) }, X < Y+M-M",
        "N = #count { G : in(X,G), in(Y,G) }, N > 0, X*2 < Y*2",
        "M = #min { G : in(X,G), in(Y,G), G*G >= 0 }, #sup != M, X < Y",
    ] {
        derives(&format!("{facts} h((X,Y)) :- v(X), v(Y), {tests}."), 14999);
    }
}

#[test]
fn cycles_through_a_hub_are_joined_from_their_small_side() {
    let graph = "e(0,1..n). e(1..n,0). e(X,X+1) :- X = 1..n-1.";
    for (rules, count) in [
        ("h((X,Y,Z)) :- e(X,Y), e(Y,Z), e(Z,X).", 3 * 29999),
        (
            "h((X,Y,Z,W)) :- e(X,Y), e(Y,Z), e(Z,W), e(W,X), X != Z, Y != W.",
            4 * 29998,
        ),
        (
            "h(X) :- X = 0..n, #count { Y,Z : e(X,Y), e(Y,Z), e(Z,X) } = 2.",
            29998,
        ),
        (
            "r(X,Y) :- e(X,Y). r(Y,X) :- r(X,Y), r(Y,Z), r(Z,X). h((X,Y)) :- r(X,Y), not e(X,Y).",
            29999,
        ),
    ] {
        derives(&format!("{graph} {rules}"), count);
    }
}
