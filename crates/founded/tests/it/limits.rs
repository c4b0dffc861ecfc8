//! Input at and past the limits, with 1 GB of memory.

#![cfg(target_os = "linux")]

use std::process::{Command, Stdio};

use crate::{Finished, feed};

const MILLION: usize = 1_000_000;

fn capped(flags: &str, program: &str) -> Finished {
    let mut shell = Command::new("sh");
    let line = format!("ulimit -d 1000000; exec \"$0\" {flags}");
    shell.args(["-c", &line, env!("CARGO_BIN_EXE_founded")]);
    shell
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    feed(shell, program)
}

fn nested(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn past_a_limit_the_refusal_is_located_and_short() {
    for (statement, cause) in [
        (
            format!("p({}) :- q(X).", nested("f(", "X", ")", MILLION)),
            "500",
        ),
        (format!("p({}).", nested("-", "1", "", MILLION)), "500"),
        (format!("p({}).", nested("", "1", "+1", MILLION)), "500"),
        (format!("p({}).", nested("|", "1", "|", MILLION)), "500"),
        (
            format!("#formula {}.", nested("(", "a", ")", MILLION)),
            "500",
        ),
        (
            format!("#formula {}.", nested("not ", "a", "", MILLION)),
            "500",
        ),
        (
            format!("#formula {}.", nested("a -> ", "a", "", MILLION)),
            "500",
        ),
        (
            format!("#formula {}.", nested("", "a", " <-> a", MILLION)),
            "500",
        ),
        (format!("p({}).", nested("1,", "1", "", 65_535)), "65535"),
        (
            format!("p({}).", nested("(1;2),", "1", "", 60)),
            "1000000 ways",
        ),
        ("p(1..10000000000).".into(), "atoms and facts"),
        ("p(1..100000, 1..100000).".into(), "atoms and facts"),
        ("{ p(1..600000000) }.".into(), "536870908 atoms"),
        (
            "n(1..2000). p(X,Y,Z) :- n(X), n(Y), n(Z).".into(),
            "atoms and facts",
        ),
        (
            "e(1..200,1..200). { p(X,Y,1..20000) } :- e(X,Y).".into(),
            "536870908 atoms",
        ),
        ("p(9223372036854775807 + 1).".into(), "overflow"),
        ("p(-9223372036854775808). r(X) :- p(-X).".into(), "overflow"),
        (
            "{ a; b }. :- #sum { 9223372036854775807 : a; 1 : b } > 5.".into(),
            "overflow",
        ),
    ] {
        let run = capped("", &format!("q(1).\n{statement}"));
        let message = run.err.replace(',', "");
        assert!(
            run.code == 65
                && message.contains("stdin:2:")
                && message.contains(cause)
                && message.len() < 600,
            "{statement:.40}: {} {message:.600}",
            run.code
        );
    }
}

#[test]
fn a_product_is_not_refused_if_few_atoms_come_of_it() {
    for rule in [
        "p(X,Y,Z) :- n(X), n(Y), none(Z).",
        "p(X) :- n(X), n(Y), n(Z).",
        "p(X,Y,Z) :- n(X), n(Y), n(Z), X = Y, Y = Z.",
    ] {
        let run = capped("-q", &format!("n(1..2000). {rule}"));
        assert_eq!(run.code, 30, "{rule}: {}", run.err);
    }
}

#[test]
fn input_at_a_limit_is_solved() {
    for program in [
        format!("q(1). p({}) :- q(X).", nested("f(", "X", ")", 495)),
        format!("#formula {}.", nested("not not ", "a", "", 240) + "| b"),
        format!("p({}).", nested("1,", "1", "", 65_534)),
        format!("#formula {}.", nested("a & ", "a", "", 100_000)),
    ] {
        let run = capped("0", &program);
        assert_eq!(run.code, 30, "{program:.40}: {:.300}", run.err);
    }
}

#[test]
fn a_term_may_be_a_million_deep_if_it_is_a_fact_or_rules_build_it() {
    let term = nested("f(", "a", ")", MILLION);
    let program = format!(
        "typed({term}). t(0, a). t(N + 1, f(T)) :- t(N, T), N < {MILLION}.
         same(T) :- typed(T), t({MILLION}, T), t({MILLION} - 1, U), U < T. #show same/1."
    );
    let run = capped("-V0", &program);
    assert!(
        run.out == format!("same({term})\nSATISFIABLE\n"),
        "{:.300}",
        run.err
    );
}
