//! What `founded explain` names as the cause, and how briefly.

use serde_json::{Value, json};

use crate::{command, feed, founded};

fn explain(flags: &[&str], program: &str) -> Value {
    let flags = [&["explain", "--json", "-Wnone"], flags].concat();
    feed(command(&flags), program).json()
}

fn suspects(program: &str) -> Value {
    // The budget ends no search on programs this small, however slow the machine is.
    explain(&["--budget=20"], program)["conflict"]["suspects"].take()
}

/// A robot carries parcels along roads. Each statement has a line of its own.
const COURIER: &str = "#const horizon = 4.
time(1..horizon).
town(alder).
town(birch).
town(cedar).
town(damson).
road(alder, birch).
road(birch, cedar).
road(cedar, damson).
parcel(letter, birch).
parcel(crate, cedar).
depot(damson).
link(From, To) :- road(From, To).
at(alder, 0).
1 { go(To, T) : link(From, To), at(From, T-1); wait(T) } 1 :- time(T).
at(To, T) :- go(To, T).
at(Town, T) :- at(Town, T-1), wait(T).
holds(Parcel, T) :- parcel(Parcel, Town), at(Town, T).
holds(Parcel, T) :- holds(Parcel, T-1), time(T).
delivered(Parcel) :- holds(Parcel, T), at(Town, T), depot(Town), T < horizon.
calm(T) :- wait(T).
calm(T) :- go(damson, T).
:- parcel(Parcel, _), not delivered(Parcel).
:- go(Town, T), not town(Town).
:- not calm(horizon).
#show go/2.";

#[test]
fn each_kind_of_mistake_is_undone() {
    assert_eq!(explain(&[], COURIER)["satisfiable"], true);
    for (right, wrong) in [
        (":- road(From, To).", ":- raod(From, To)."),
        ("at(To, T) :- go", "att(To, T) :- go"),
        ("road(birch, cedar).", "roads(birch, cedar)."),
        ("parcel(letter, birch).", "parcel(letter, brich)."),
        ("at(alder, 0).", "at(adler, 0)."),
        ("time(1..horizon).", "time(1..horizn)."),
        ("at(Town, T), depot", "at(Town), depot"),
        ("depot(Town), T", "depot(Town, T), T"),
        ("at(alder, 0).", "at(0, alder)."),
        (":- parcel(Parcel, Town)", ":- parcel(Town, Parcel)"),
        ("at(To, T) :- go", "at(T, To) :- go"),
        ("wait(T) } 1", "wait(T) } 0"),
        ("time(1..horizon).", "time(2..horizon)."),
    ] {
        let line = COURIER.lines().find(|line| line.contains(right)).unwrap();
        let first = &suspects(&COURIER.replacen(right, wrong, 1))[0];
        assert_eq!(
            (&first["edit"], &first["reason"]),
            (&json!(line), &json!("edit")),
            "{first}"
        );
    }
}

#[test]
fn small_programs_get_the_plausible_edit() {
    for (program, edit) in [
        (
            "e(1,2). r(1). r(Y) :- rr(X), e(X,Y). :- not r(2).",
            "r(Y) :- r(X), e(X,Y).",
        ),
        (
            "n(1..2). p(1). q(X) :- n(X), -p(X). :- not q(2). :- q(1).",
            "q(X) :- n(X), not p(X).",
        ),
        ("{ a; b } 1. ok :- a; b. :- not ok.", "ok :- a. ok :- b."),
        (
            "n(1..3). { p(X) : n(X) } = 1. :- not p(1;2).",
            ":- not p(1), not p(2).",
        ),
        (
            "n(1..3). { p(X) : n(X) } = 1. :- p(X), p(Y).",
            ":- p(X), p(Y), X != Y.",
        ),
        ("n(1..3). p(x) :- n(X). :- n(X), not p(X).", "p(X) :- n(X)."),
        (
            "#const n = 2. { p(1..n) }. :- not p(3). :- not 3 { p(X) }.",
            "#const n = 3.",
        ),
        (
            "open. item(1). ready(X) :- item(X), not open. :- not ready(1).",
            "ready(X) :- item(X), open.",
        ),
    ] {
        assert_eq!(suspects(program)[0]["edit"], edit, "{program}");
    }
}

/// `away(tuesday, chair)` gives an answer set, but only because it joins nothing.
#[test]
fn a_swap_that_voids_a_fact_is_not_the_first_suspect() {
    let first = &suspects(include_str!("../../../../examples/timetable.lp"))[0];
    assert_eq!(first["text"], ":- busy(P, S, _), away(P, S).", "{first}");
}

#[test]
fn what_is_lacking_is_named() {
    for (program, reason, lacks, fact) in [
        (
            "e(1,2;2,1). r(Y) :- r(X), e(X,Y). :- not r(2).",
            "no_base_case",
            "r/1",
            None,
        ),
        (
            &COURIER.replace("town(cedar).", ""),
            "missing_fact",
            "town/1",
            Some("town(cedar)."),
        ),
        (
            &COURIER.replace("depot(damson).", ""),
            "undefined",
            "depot/1",
            None,
        ),
        (
            "{a}. q(1) :- a, b. :- not q(_).",
            "undefined",
            "b/0",
            Some("b."),
        ),
    ] {
        let found = suspects(program);
        assert_eq!(
            (&found[0]["reason"], &found[0]["lacks"]),
            (&json!(reason), &json!(lacks))
        );
        assert!(fact.is_none_or(|fact| found[0]["fact"] == fact), "{found}");
        let mut all = found.as_array().unwrap().iter();
        assert!(all.all(|suspect| suspect["reason"] != "edit"), "{found}");
    }
}

#[test]
fn wishes_that_merely_clash_get_no_edit() {
    let found = suspects("{ tea; milk }.\n:- not tea.\n:- not milk.\n:- tea, milk.");
    assert!(
        found
            .as_array()
            .unwrap()
            .iter()
            .all(|one| one.get("edit").is_none()),
        "{found}"
    );
}

#[test]
fn idle_rules_do_not_crowd_out_a_wrong_fact() {
    let idle = String::from_iter((0..12).map(|n| format!("barred(X) :- option{n}(X).\n")));
    let program = format!("barred(ann).\nguest(ann).\n{idle}:- guest(X), barred(X).");
    let found = suspects(&program);
    let lines = Vec::from_iter((0..3).map(|rank| found[rank]["line"].as_u64().unwrap()));
    assert!(lines.contains(&1) && lines.contains(&2), "{found}");
}

#[test]
fn an_anonymous_variable_is_shown_as_written() {
    let conflict = &explain(&[], "{a}. q(1) :- a, b. :- not q(_).")["conflict"];
    assert_eq!(conflict["rules"][0]["instances"], json!([":- not q(_)."]));
    assert_eq!(conflict["causes"][0]["failures"][0]["literal"], "b");
    let program = "n(1). q(2, f(3)). p(X) :- n(X), not q(X, f(_)).";
    let step = &explain(&["--why=p(1)"], program)["derivation"][0];
    assert_eq!(step["negations"], json!(["not q(1,f(_))"]));
}

#[test]
fn a_misspelt_question_gets_the_near_name() {
    for (atom, near) in [
        ("delivred(crate)", json!("delivered(crate)")),
        ("at(aldr,0)", json!("at(alder,0)")),
        ("at(alder)", json!("at/2")),
        ("at(alder,77)", json!(null)),
    ] {
        assert_eq!(explain(&["--why", atom], COURIER)["near"], near);
    }
}

#[test]
fn the_text_leads_with_the_summary_and_fits_a_screen() {
    let name = "long".repeat(70);
    let facts = String::from_iter((0..90).map(|n| format!("next({n},{}).\n", n + 1)));
    let chain = String::from_iter((0..90).map(|n| format!("{name}{} :- {name}{n}.\n", n + 1)));
    let walk = format!("{facts}at(0). at(Y) :- at(X), next(X,Y).");
    for (flags, program) in [
        ("", format!("{walk} :- at(90).")),
        ("", format!("{chain} {name}0. :- {name}90.")),
        ("--why=at(90)", walk.clone()),
        ("--why=end", format!("{chain} {name}0. end :- {name}90.")),
        (
            "--why-not=end",
            format!("{walk} {{ end }}. :- end, at(90)."),
        ),
        ("--why-not=end", "{ p(1..90) } 0. end :- p(X).".to_owned()),
    ] {
        let run = |more: &str| founded(&format!("explain -Wnone {flags} {more}"), &program);
        let (brief, whole) = (run("").out, run("--all").out);
        assert!(brief.lines().count() <= 40, "{brief}");
        assert!(
            brief.lines().all(|line| line.chars().count() <= 200),
            "{brief}"
        );
        assert_eq!(
            brief.lines().next(),
            run("--json").json()["summary"].as_str()
        );
        assert!(
            whole.lines().count() > 90 && !whole.contains("shortened"),
            "{whole}"
        );
    }
}
