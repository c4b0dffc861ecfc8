use serde_json::{Value, json};

use crate::{command, feed, founded};

fn explain(flags: &[&str], program: &str) -> Value {
    feed(
        command(&[&["explain", "--json", "-Wnone"], flags].concat()),
        program,
    )
    .json()
}

fn column(list: &Value, key: &str) -> Value {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item[key].clone())
        .collect()
}

#[test]
fn a_conflict_names_rules_facts_and_the_instances_that_matter() {
    let found = explain(
        &[],
        "p(1..9).\nq(7).\nq(20).\nr(X) :- p(X).\n:- r(X), q(X).\n:- not p(1).",
    );
    let rules = &found["conflict"]["rules"];
    assert_eq!(column(rules, "line"), json!([5, 4, 1, 2]));
    assert_eq!(
        column(rules, "kind"),
        json!(["constraint", "rule", "fact", "fact"])
    );
    assert_eq!(rules[1]["instances"], json!(["r(7) :- p(7)."]));
    assert_eq!(rules[2]["instances"], json!(["p(7)."]));
    assert_eq!(found["conflict"]["minimal"], true);
}

#[test]
fn each_kind_of_requirement_can_be_blamed() {
    for (program, lines) in [
        ("2 { a; b }.\n:- a.\nc.", json!([1, 2])),
        ("a.\nb.\n-a.", json!([1, 3])),
        ("a; b.\n:- a.\n:- b.\n{ c }.", json!([2, 3, 1])),
        (
            "p(1).\np(2).\nq.\n:- #sum { X : p(X) } > 2.",
            json!([4, 1, 2]),
        ),
        ("#formula p & (p -> q).\n:- q.\nr.", json!([2, 1])),
        ("a.\nb :- not not a.\n:- b.", json!([3, 2, 1])),
    ] {
        assert_eq!(
            column(&explain(&[], program)["conflict"]["rules"], "line"),
            lines,
            "{program}"
        );
    }
}

#[test]
fn loops_are_called_what_they_are() {
    assert_eq!(
        explain(&[], "p :- not p.")["conflict"]["causes"],
        json!([{"kind": "odd_loop", "atoms": ["p"]}])
    );
    let cause = &explain(&[], "a :- b.\nb :- a.\n:- not a.")["conflict"]["causes"][0];
    assert_eq!(
        (&cause["kind"], column(&cause["rules"], "line")),
        (&json!("circular_support"), json!([1, 2]))
    );
}

#[test]
fn a_satisfiable_program_has_no_conflict() {
    assert_eq!(explain(&[], "a."), json!({"satisfiable": true}));
}

#[test]
fn ground_input_is_explained_by_its_rules() {
    let aspif = founded("--mode=gringo", "{a; b}. :- a. :- not a. :- b.").out;
    assert_eq!(
        explain(&[], &aspif)["conflict"]["rules"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
}

#[test]
fn why_follows_the_loop_from_its_start_in_the_given_model() {
    let program = "{ s }.\na :- b.\nb :- a.\nb :- s, not x.\n#show a/0.";
    let steps = &explain(&["--why", "a", "--model", "a"], program)["derivation"];
    assert_eq!(column(steps, "atom"), json!(["a", "b", "s"]));
    assert_eq!(column(steps, "line"), json!([2, 4, 1]));
    assert_eq!(column(steps, "kind"), json!(["rule", "rule", "choice"]));
    assert_eq!(steps[1]["negations"], json!(["not x"]));

    let absent = explain(&["--why-not", "a", "--model", ""], program);
    assert_eq!(
        (&absent["holds"], &absent["unfounded_set"]),
        (&json!(false), &json!(["a", "b"]))
    );
    assert_eq!(
        (&absent["possible"], &absent["witness"]),
        (&json!(true), &json!(["a"]))
    );
    assert_eq!(
        feed(
            command(&["explain", "--why", "a", "--model", "a x"]),
            program
        )
        .code,
        65
    );
}

#[test]
fn the_default_model_is_the_first_that_is_printed() {
    let first =
        &founded("examples/queens.lp --outf=2", "").json()["Call"][0]["Witnesses"][0]["Value"];
    assert_eq!(
        &explain(&["examples/queens.lp", "--why", "queen(1, 1)"], "")["answer_set"],
        first
    );
}

#[test]
fn why_not_gives_each_failing_literal_and_the_conflict() {
    let found = explain(
        &["--why-not", "a"],
        "a :- f, not g.\n{ a } :- f.\nf.\ng.\n:- a, f.",
    );
    assert_eq!(
        column(&found["failures"], "reason"),
        json!(["false_literal", "not_chosen"])
    );
    assert_eq!(found["failures"][0]["literal"], "not g");
    assert_eq!(
        (
            &found["possible"],
            column(&found["conflict"]["rules"], "line")
        ),
        (&json!(false), json!([5]))
    );
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let run = founded(
        "explain --all --why n(50000)",
        "n(0). n(X + 1) :- n(X), X < 50000. #show.",
    );
    assert_eq!(run.out.lines().count(), 50_004, "{}", run.err);
}

#[test]
fn why_not_looks_into_rules_that_have_no_instance() {
    let program = "#const limit = 3. q(1..5). r(1). e(5, f(6)).
        p(X) :- q(X), r(X).
        { p(X) : X * 2 < limit } :- q(X).
        p(X) :- r(Y), e(X, f(Z)), q(Z + Y).
        p(X + Y) :- r(X), r(Y).
        p(1..4). p(g(X)) :- q(X).";
    let failures = &explain(&["--why-not", "p(5)"], program)["failures"];
    assert_eq!(column(failures, "line"), json!([2, 3, 4, 5]));
    assert_eq!(
        column(failures, "literal"),
        json!(["r(5)", "5 * 2 < 3", "q(6 + 1)", null])
    );
}

#[test]
fn a_mistake_that_takes_support_away_is_traced() {
    let program = "item(1). {pick(X)} :- itme(X).\ndone(X) :- item(X), pick(X).\n:- not done(1).";
    let failures = |program| explain(&[], program)["conflict"]["causes"][0]["failures"].clone();
    assert_eq!(
        column(&failures(program), "literal"),
        json!(["pick(1)", "itme(1)"])
    );
    let blocked = failures("{ p(1) }.\nq(X) :- p(X), not p(X).\nr :- q(X).\n:- not r.");
    assert_eq!(
        (column(&blocked, "line"), column(&blocked, "reason")),
        (json!([2]), json!(["contradictory"]))
    );
}

#[test]
fn a_long_conflict_has_ten_suspects_and_the_critical_one_leads() {
    let chain = |name: &str| {
        (0..15)
            .map(|at| format!("{name}{} :- {name}{at}.\n", at + 1))
            .collect::<String>()
    };
    let program = format!(
        "{}{}a0. b0.\nend :- a15. end :- b15.\n:- end, 1 {{ a0; b0 }} 2, 2 {{ a1; b1; end }}.",
        chain("a"),
        chain("b")
    );
    let suspects = &explain(&[], &program)["conflict"]["suspects"];
    assert_eq!(suspects.as_array().unwrap().len(), 10);
    assert_eq!(suspects[0]["line"], 33, "{suspects}");
}

#[test]
fn a_false_external_is_called_one() {
    for (atom, is_external) in [("g", true), ("a", false)] {
        let run = crate::founded(&format!("explain --why-not={atom}"), "#external g. a :- g.");
        assert_eq!(
            run.out.contains("is an external atom"),
            is_external,
            "{}",
            run.out
        );
    }
}
