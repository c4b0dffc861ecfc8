//! The worked examples of Gebser, Lee and Lierler, "On elementary loops of logic programs".

use founded_loops::support::Style::Conjunctive;

use crate::example::Example;

#[test]
fn program_1() {
    let example = Example::new("p :- not s. p :- r. q :- r. r :- p, q.");
    assert_eq!(example.dependencies(), "pr qr rp rq");
    assert_eq!(example.loops(), "p q r s pr qr pqr");
    assert_eq!(example.elementary_loops(), "p q r s pr qr");
    assert_eq!(example.models(), "p s ps qs pqr pqrs");
    assert_eq!(example.stable_models(), "p");
    assert!(example.is_hcf() && example.is_hef());
    example.assert_loop_formulas(
        Conjunctive,
        &[
            ("p", "p -> not s | r"),
            ("q", "q -> r"),
            ("r", "r -> p & q"),
            ("s", "s -> #false"),
            ("pr", "p & r -> not s"),
            ("qr", "q & r -> #false"),
            ("pqr", "p & q & r -> not s"),
        ],
    );
    let (edges, subset) = example.subgraph("pqr");
    assert_eq!(edges, "pr qr");
    assert!(matches!(subset.as_deref(), Some("pr" | "qr")));
    // The maximal loop is supported, and yet the model is not stable.
    assert!(!example.on("pqr").is_unfounded(&example.set("pqr")));
    assert_eq!(example.unfounded("pqr"), "qr");
}

#[test]
fn program_6_has_the_same_graph_and_more_elementary_loops() {
    let example = Example::new("p :- not s. p :- r. q :- r. r :- p. r :- q.");
    assert_eq!(example.dependencies(), "pr qr rp rq");
    assert_eq!(example.elementary_loops(), "p q r s pr qr pqr");
}

#[test]
fn maximal_elementary_loops_are_not_enough() {
    let example = Example::new("p :- q, not p. q :- p, not p. p.");
    assert_eq!(example.models(), "p pq");
    assert_eq!(example.elementary_loops(), "p q pq");
    example.assert_loop_formulas(
        Conjunctive,
        &[("pq", "p & q -> #true"), ("q", "q -> p & not p")],
    );
    assert_eq!(example.unfounded("pq"), "q");
}

#[test]
fn an_unfounded_elementary_loop_need_not_be_elementarily_unfounded() {
    let example = Example::new("p :- q, not r. q :- p, not r.");
    assert_eq!(example.elementary_loops(), "p q r pq");
    assert!(example.on("pqr").is_unfounded(&example.set("pq")));
    assert_eq!(example.unfounded("pqr"), "p q r");
}

#[test]
fn program_10() {
    let example = Example::new("p ; q :- r. p ; r :- q. q ; r :- p.");
    assert_eq!(example.loops(), "p q r pq pr qr pqr");
    assert_eq!(example.elementary_loops(), "p q r pq pr qr");
    assert_eq!(example.stable_models(), "{}");
    assert!(!example.is_hcf() && !example.is_hef());
    example.assert_loop_formulas(
        Conjunctive,
        &[
            ("p", "p -> (r & not q) | (q & not r)"),
            ("q", "q -> (r & not p) | (p & not r)"),
            ("r", "r -> (q & not p) | (p & not q)"),
            ("pq", "p & q -> r"),
            ("pr", "p & r -> q"),
            ("qr", "q & r -> p"),
            ("pqr", "p & q & r -> #false"),
        ],
    );
    assert!(matches!(
        example.subgraph("pqr").1.as_deref(),
        Some("p" | "q" | "r")
    ));
    assert_eq!(example.unfounded("pqr"), "p q r");
    assert_eq!(example.unfounded("pq"), "pq");
}

#[test]
fn program_2_is_hef_and_not_hcf() {
    let example = Example::new("p :- r. q :- r. r :- p, q. p ; q.");
    assert_eq!(example.loops(), "p q r pr qr pqr");
    assert_eq!(example.elementary_loops(), "p q r pr qr");
    assert!(!example.is_hcf() && example.is_hef());
    assert_eq!(example.stable_models(), "p q");
    let shifted = Example::new("p :- r. q :- r. r :- p, q. p :- not q. q :- not p.");
    assert_eq!(shifted.stable_models(), "p q");
    assert_eq!(
        [example.remainder("pqr"), example.remainder("p")],
        ["pqr", "{}"]
    );
    assert_eq!(example.bounding_loops("pqr"), "pqr");
    assert!(!example.on("pqr").is_unfounded(&example.set("pqr")));
    assert_eq!(example.unfounded("pqr"), "pr qr");
}

#[test]
fn program_3_gains_an_elementary_loop_by_shifting() {
    let example = Example::new("p ; q :- r. r :- p. r :- q.");
    assert_eq!(example.loops(), "p q r pr qr pqr");
    assert_eq!(example.elementary_loops(), "p q r pr qr");
    assert_eq!(example.stable_models(), "{}");
    assert!(!example.is_hcf() && example.is_hef());
    let shifted = Example::new("p :- r, not q. q :- r, not p. r :- p. r :- q.");
    assert_eq!(shifted.elementary_loops(), "p q r pr qr pqr");
    assert_eq!(Example::new("r :- p. r :- q.").elementary_loops(), "p q r");
}

#[test]
fn a_stable_model_need_not_be_inherently_tight() {
    let example = Example::new("p :- q. q :- p. p ; q.");
    assert_eq!(
        [example.stable_models(), example.remainder("pq")],
        ["pq", "pq"]
    );
    assert_eq!(example.elementary_loops(), "p q pq");
    assert!(!example.is_hef());
}

#[test]
fn program_4_has_one_bounding_loop() {
    let example = Example::new(
        "p :- r. q :- r. r :- p, q. s :- p. s :- t. t :- s, u. p ; q :- u. s ; t :- q. r ; u :- t. u ; v.",
    );
    assert_eq!(example.stable_models(), "v pstu qstu");
    assert_eq!(
        [example.loops(), example.elementary_loops()].map(|sets| sets.split(' ').count()),
        [27, 16]
    );
    assert!(!example.is_hcf() && !example.is_hef());
    assert_eq!(example.remainder("pqrstu"), "pqrst");
    assert_eq!(example.bounding_loops("pqrstu"), "pqr");
    assert_eq!(example.unfounded("pqrstu"), "pr qr");
    assert!(Example::new("p :- r. q :- r. r :- p, q. p ; q :- u.").is_hef());
}
