//! `founded analyze` and `founded loops`.

use serde_json::{Value, json};

use crate::{Finished, command, feed};

pub const HEF: &str = "p :- r. q :- r. r :- p, q. p ; q.";
pub const ENDLESS: &str = "n(0). {stop(X)} :- n(X). n(X+1) :- n(X), not stop(X).";

pub fn run(arguments: &[&str], program: &str) -> Finished {
    feed(command(arguments), program)
}

/// Checks the fields that `expected` has. The order within an array does not count.
pub fn check(arguments: &[&str], program: &str, expected: Value) {
    fn compare(found: &Value, expected: &Value) -> bool {
        match (found, expected) {
            (Value::Object(found), Value::Object(fields)) => fields
                .iter()
                .all(|(key, value)| found.get(key).is_some_and(|found| compare(found, value))),
            (Value::Array(found), Value::Array(items)) => {
                found.len() == items.len()
                    && items
                        .iter()
                        .all(|item| found.iter().any(|found| compare(found, item)))
            }
            _ => found == expected,
        }
    }
    let result = run(&[arguments, &["--json"]].concat(), program);
    assert!(
        result.code == 0 && compare(&result.json(), &expected),
        "{program}\n{arguments:?}\n{}{}",
        result.out,
        result.err
    );
}

pub fn refused(arguments: &[&str], program: &str, message: &str) {
    let result = run(arguments, program);
    assert!(
        result.code == 65 && result.out.is_empty() && result.err.contains(message),
        "{arguments:?}\n{}",
        result.err
    );
}

#[test]
fn classes_as_written() {
    for (program, class) in [
        ("p :- q, not r. :- p. -p.", "nLP"),
        ("p :- not not q.", "NnLP"),
        ("#formula p <- q | r.", "NnLP"),
        ("{p}. q :- 1 {p; r}.", "NnLP"),
        ("p ; q. p.", "DLP"),
        // The grounder joins the instances that differ in `_` or `Y`, and that must not show.
        (
            "q(1,1..2) ; r. p(X) :- q(X,_), not r. s :- not q(1,_).",
            "DLP",
        ),
        ("q(1..2) :- not r. r :- not q(1). p :- q(Y), not r.", "nLP"),
        ("p ; not q :- r.", "GDLP"),
        ("#formula (p | not q) <- (r & not not s) | t.", "NLP"),
        ("#formula (p -> q) | r.", "formula"),
    ] {
        check(&["analyze"], program, json!({"class": class}));
    }
}

#[test]
fn verdicts_have_witnesses_or_are_null() {
    let rule = json!({"line": 1, "text": "p ; q."});
    check(
        &["analyze"],
        HEF,
        json!({
            "tight": false, "hcf": false, "hef": true, "components": [["p", "q", "r"]],
            "hcf_witness": {"loop": ["p", "q", "r"], "rule": rule}, "hef_witness": null,
        }),
    );
    check(
        &["analyze", "--hef-budget=0"],
        HEF,
        json!({"hef": "unknown"}),
    );
    check(
        &["analyze"],
        "p :- q. q :- p. p ; q.",
        json!({"hef": false, "hef_witness": {"loop": ["p", "q"], "rule": rule}}),
    );
    check(
        &["analyze"],
        "p. p :- p.",
        json!({"tight": false, "tight_witness": {"loop": ["p"]}}),
    );
    check(
        &["analyze"],
        "#formula (p & q) | r. p :- q. q :- p.",
        json!({"hcf": true, "hef": null}),
    );
    check(
        &["analyze"],
        "#formula (p -> q) | r.",
        json!({"tight": true, "hcf": null, "hef": null}),
    );
    check(
        &[
            "analyze",
            "examples/hubs.lp",
            "-c",
            "n=300",
            "--hef-budget=3600",
        ],
        "",
        json!({"hcf": false, "hef": true}),
    );
    check(
        &["analyze", "examples/saturation.lp"],
        "",
        json!({"hcf": false, "hef": false}),
    );
}

#[test]
fn rules_that_grow_terms() {
    let growing = json!([{"text": "n(X+1) :- n(X), not stop(X)."}]);
    check(
        &["analyze", "--grounding-budget=0"],
        ENDLESS,
        json!({"tight": "unknown", "growing_rules": growing}),
    );
    check(
        &["analyze"],
        "{n(0)}. n(X+1) :- n(X), X < 9.",
        json!({"tight": true, "growing_rules": []}),
    );
    // Lee's infinite program with an unbounded loop.
    check(
        &["analyze", "--grounding-budget=0"],
        "{p(0)}. p(X-1) :- p(X).",
        json!({"growing_rules": [{"column": 9}]}),
    );
}

#[test]
fn loops_are_of_the_users_atoms() {
    let program = "p :- 2 {q; r; not s}. q :- p. {r}.";
    check(
        &["loops"],
        program,
        json!({"loops": [["p"], ["q"], ["r"], ["s"], ["p", "q"]], "limit_reached": false}),
    );
    check(
        &["loops", "--nontrivial"],
        "-p :- q(\"a b\"). q(\"a b\") :- -p. r.",
        json!({"loops": [["-p", "q(\"a b\")"]]}),
    );
    check(
        &["loops"],
        "d(1). {p(X)} :- d(X).",
        json!({"loops": [["d(1)"], ["p(1)"]]}),
    );
    check(
        &["loops", "--elementary", "--nontrivial"],
        HEF,
        json!({"loops": [["p", "r"], ["q", "r"]]}),
    );
    check(
        &["loops", "--limit=6"],
        HEF,
        json!({"limit_reached": false}),
    );
    check(&["loops", "--limit=5"], HEF, json!({"limit_reached": true}));
    refused(
        &["loops", "--elementary"],
        "#formula (p -> q) | r.",
        "not defined",
    );
}

#[test]
fn loop_formulas() {
    let program = "p :- q. q :- p. p :- not r. r :- not p.";
    let formulas = ["p -> q | not r", "q -> p", "r -> not p", "p | q -> not r"];
    check(
        &["loops", "--formulas=disjunctive"],
        program,
        json!({"formulas": formulas}),
    );
    check(
        &["loops", "--set", "q p"],
        program,
        json!({"loop": true, "elementary": true, "formula": "p & q -> not r"}),
    );
    check(
        &["loops", "--set", "r"],
        "#formula (p -> q) | r.",
        json!({"elementary": null, "formula": "r -> not (p -> q)"}),
    );
}

#[test]
fn one_set() {
    let found = run(
        &["loops", "--set", "p(10) p(9)", "--json"],
        "p(10) :- p(9).",
    )
    .json();
    assert_eq!(found["set"], json!(["p(9)", "p(10)"]));
    assert_eq!(found["elementary_subgraph"], json!([["p(10)", "p(9)"]]));
    check(
        &["loops", "--set", "p q r"],
        HEF,
        json!({"loop": true, "elementary": false, "elementary_subgraph": [["p", "r"], ["q", "r"]]}),
    );
    check(
        &["loops", "--set", "p q"],
        "p :- q.",
        json!({"loop_witness": {"subset": ["q"]}, "elementary_witness": {"subset": ["q"]}}),
    );
    refused(
        &["loops", "--set", "p x"],
        HEF,
        "`x` is not an atom of the ground program",
    );
    refused(&["loops", "--set", ""], HEF, "at least one atom");
}

#[test]
fn pictures_keep_text_as_text() {
    let atom = r#"p("<script>&\"\\")"#;
    let program = format!("{atom} :- q. q :- {atom}.");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let dot = run(
        &[
            "analyze",
            "--dot",
            "--html",
            path.to_str().unwrap(),
            "--model",
            &format!("q {atom}"),
        ],
        &program,
    )
    .out;
    assert!(
        dot.contains(r#"[label="p(\"<script>&amp;\\\"\\\\\")", class=unfounded"#),
        "{dot}"
    );
    assert!(
        dot.contains("a0 -> a1") && dot.contains("a1 -> a0") && dot.contains("cluster_0"),
        "{dot}"
    );
    let page = std::fs::read_to_string(&path).unwrap();
    assert!(
        page.contains("&lt;script&gt;&amp;") && !page.contains("<script") && !page.contains("http"),
        "{page}"
    );
    assert_eq!(page.matches("node unfounded").count(), 2);

    let large = run(
        &[
            "analyze",
            "examples/hubs.lp",
            "-c",
            "n=3000",
            "--hef-budget=0",
            "--html",
            path.to_str().unwrap(),
        ],
        "",
    );
    let page = std::fs::read_to_string(&path).unwrap();
    assert!(
        large.code == 0 && page.len() < 20_000 && page.contains("hub/1"),
        "{page}"
    );
    let missing = folder.path().join("missing/page.html");
    refused(
        &["analyze", "--html", missing.to_str().unwrap()],
        HEF,
        "cannot write",
    );
}

#[test]
fn the_page_cites_rules_and_fits_a_ring_of_long_names() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let page = |program: &str| {
        run(&["analyze", "--html", path.to_str().unwrap()], program);
        std::fs::read_to_string(&path).unwrap()
    };
    let ring = page(
        "{ start }.
        a_very_long_name(and_a_long_constant, 0, and_a_longer_constant) :- start.
        a_very_long_name(A, (N+1) \\ 20, B) :- a_very_long_name(A, N, B).",
    );
    for cited in [
        "On the loop<td class=\"place\">stdin:3",
        "outside<td class=\"place\">stdin:2",
    ] {
        assert!(ring.contains(cited), "{ring}");
    }
    let after = |mark: &'static str, end| {
        ring.split(mark)
            .skip(1)
            .map(move |rest| rest.split(end).next().unwrap())
    };
    let labels = std::collections::BTreeSet::from_iter(after("<text y=\"5\">", '<'));
    assert_eq!(labels.len(), 21, "{labels:?}");
    let width = after("role=\"img\" width=\"", '"').next().unwrap();
    assert!(width.parse::<u32>().unwrap() <= 1140, "{width}");
    assert!(!page("p(1). q(X) :- p(X).").contains("<h2>"));
}

#[test]
fn the_hef_family_is_solved_without_a_minimality_check() {
    let result = run(&["examples/hubs.lp", "-c", "n=90", "--stats", "-q"], "");
    let is_zero = |name| {
        result
            .out
            .lines()
            .any(|line| line.starts_with(name) && line.ends_with(": 0"))
    };
    assert!(
        result.code == 10 && is_zero("Stab. Tests") && is_zero("SAT checks"),
        "{}",
        result.out
    );
}

#[test]
fn a_bound_that_cannot_stop_a_rule_does_not_count() {
    for (program, rules) in [
        ("p(0). p(X+1) :- p(X), X < n.", 1),
        ("p(0). q(1). p(X-Y) :- p(X), q(Y), X < 5.", 1),
        ("p(9). q(1). p(X-Y) :- p(X), q(Y), X > 5.", 0),
    ] {
        let found = crate::founded("analyze --json --grounding-budget=0.05", program).json();
        assert_eq!(
            found["growing_rules"].as_array().unwrap().len(),
            rules,
            "{program}"
        );
    }
}

#[test]
fn a_rule_that_outgrows_the_integers_is_pointed_at() {
    let found = crate::founded("analyze --json", "p(1). p(X*2) :- p(X).").json();
    assert_eq!(found["growing_rules"][0]["text"], "p(X*2) :- p(X).");
    refused(&["analyze"], "p(2**62). q(X*2) :- p(X).", "overflow");
}

#[test]
fn a_formula_that_is_too_long_spoils_nothing_else() {
    let atoms = Vec::from_iter((0..30).map(|index| format!("p{index}")));
    let program = format!("#formula {}.", atoms.join(" <-> "));
    check(
        &["loops", "--set", "p0"],
        &program,
        json!({"loop": true, "formula": null}),
    );
    let listed = crate::founded("loops --json --formulas=conjunctive", &program);
    assert!(listed.code == 65 && listed.err.contains("too long"));
    assert_eq!(listed.json()["limit_reached"], true);
}
