//! These joins are long enough for workers to start.

use std::collections::BTreeSet;

use crate::{founded, solve};

const NODES: &str = "n(1..90). { on(X) } :- n(X), X \\ 2 = 0. on(X) :- n(X), X \\ 9 = 0.";

/// Facts are written whenever the output is flushed, so only the rules have a fixed order.
fn facts_and_rules(text: &str) -> (BTreeSet<&str>, Vec<&str>) {
    let (rules, facts): (Vec<_>, Vec<_>) = text.lines().partition(|line| line.contains([':', '{']));
    (facts.into_iter().collect(), rules)
}

#[test]
fn grounding_gives_the_same_program_and_warnings_on_any_number_of_threads() {
    for rule in [
        ":- on(X), n(Y), on(Z), X*X + Y*Y = Z*Z.",
        ":- on(X), n(Y), on(Z), X*X + Y*Y = Z*Z + 1.",
        "sum(X, Z) :- n(X), n(Y), n(Z), not on(Y), X*Y*Z \\ 1009 = 7.",
        "big(B) :- n(X), n(Y), n(Z), X*Y = Z*Z + 1, B = X * 2**40 + Y.",
        "{ pick(X, Y) } :- n(X), n(Y), n(Z), 1000 / (X - 80) + Y*Z = 77.",
        "e(1..90, 1). e(X, Z) :- e(X, Y), n(Z), n(W), X*W = Y + Z*Z.",
        ":~ on(X), n(Y), on(Z), X*Y = Z*Z*2. [Y, X]",
    ] {
        let [one, three] = ["1", "3"]
            .map(|threads| founded(&format!("--text -t {threads}"), format!("{NODES} {rule}")));
        assert!(
            one.out.len() > founded("--text", NODES).out.len() + 100,
            "{rule}: {}",
            one.err
        );
        assert_eq!(
            (one.code, one.err, facts_and_rules(&one.out)),
            (three.code, three.err, facts_and_rules(&three.out)),
            "{rule}"
        );
    }
}

#[test]
fn a_worker_s_error_is_the_run_s() {
    let run = founded(
        "-t 2",
        format!("{NODES}\n:- n(X), n(Y), n(Z), X**(X/8) * Y * Z = 0."),
    );
    assert!(
        run.code == 65 && run.err.contains("stdin:2:"),
        "{}",
        run.err
    );
}

#[test]
fn a_team_with_cadical_decides_tight_programs() {
    let pigeons =
        |holes| format!("1 {{ in(P, 1..{holes}) }} 1 :- P = 1..8. :- H = 1..8, 2 {{ in(P, H) }}.");
    assert_eq!(founded("-t 3", pigeons(7)).code, 20);
    assert_eq!(solve("-t 3", pigeons(8))[0].split(' ').count(), 8);
}
