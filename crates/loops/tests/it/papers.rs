//! The worked examples of Lee; Ferraris, Lee and Lifschitz; Linke, Tompits and Woltran; and You,
//! Yuan and Zhang. Those that translate a program are tested with the translations.

use founded_loops::support::Style::{Conjunctive, Disjunctive};
use founded_loops::support::negated_external_support;

use crate::example::Example;

const LEE_2: &str = "p :- q. q :- p. p :- not r. r :- not p.";
const LEE_3: &str = "p ; s :- q. q :- p. p ; r :- not s.";

#[test]
fn lee_external_support() {
    let example = Example::new("p :- q. q :- p.");
    assert!(example.on("pq").unsupported().is_empty());
    assert_eq!(example.unfounded("pq"), "pq");
    let nested = "#formula p <- q | not r. q :- p. r :- not p.";
    for source in [LEE_2, LEE_3, nested] {
        let example = Example::new(source);
        assert_eq!(example.stable_models(), "r pq");
        for (model, set) in [
            ("pq", "p"),
            ("pq", "q"),
            ("pq", "pq"),
            ("pq", "pr"),
            ("r", "r"),
            ("r", "pqr"),
        ] {
            assert!(
                !example.on(model).is_unfounded(&example.set(set)),
                "{source}"
            );
        }
    }
    for source in [LEE_2, nested] {
        let example = Example::new(source);
        assert_eq!(
            [example.dependencies(), example.loops()],
            ["pq qp", "p q r pq"]
        );
    }
}

#[test]
fn lee_positive_literals_and_a_cut_of_the_infinite_chain() {
    assert_eq!(
        Example::new("#formula h <- p & not q & (not not r | s).").dependencies(),
        "hp hs"
    );
    let chain = Example::new("a :- b. b :- c. c :- d.");
    assert_eq!(
        [
            chain.loops(),
            chain.stable_models(),
            chain.unfounded("abcd")
        ],
        ["a b c d", "{}", "d"]
    );
}

#[test]
fn ferraris_figure_2() {
    let example = Example::new(LEE_2);
    for (set, support) in [
        ("p", "q | not r"),
        ("q", "p"),
        ("r", "not p"),
        ("pq", "not r"),
        ("pr", "q | not r | not p"),
        ("qr", "p | not p"),
        ("pqr", "not r | not p"),
    ] {
        for (style, connective) in [(Conjunctive, " & "), (Disjunctive, " | ")] {
            let atoms: Vec<String> = set.chars().map(String::from).collect();
            example.assert_loop_formulas(
                style,
                &[(set, &format!("{} -> {support}", atoms.join(connective)))],
            );
        }
    }
    for (source, nontrivial) in [
        (LEE_2.to_owned(), "pq"),
        (format!("{LEE_2} r :- r."), "r pq"),
    ] {
        let example = Example::new(&source);
        assert_eq!(
            example.words(
                example
                    .graph()
                    .components()
                    .into_iter()
                    .map(|part| part.atoms)
            ),
            nontrivial
        );
    }
    let formula = Example::new("#formula (q -> p) & (p -> q) & (not r -> p) & (not p -> r).");
    assert_eq!(formula.stable_models(), "r pq");
}

#[test]
fn ferraris_disjunctive_programs() {
    let example = Example::new(LEE_3);
    assert_eq!(example.loops(), "p q r s pq");
    example.assert_loop_formulas(
        Disjunctive,
        &[
            ("p", "p -> (q & not s) | (not s & not r)"),
            ("q", "q -> p"),
            ("r", "r -> not s & not p"),
            ("s", "s -> q & not p"),
            ("pq", "p | q -> not s & not r"),
        ],
    );
    let negative = Example::new("#formula p & not (q & not r) -> s.");
    assert!(negative.implications.is_canonical());
    assert_eq!(negative.dependencies(), "sp");
}

#[test]
fn ferraris_formulas() {
    assert_eq!(
        Example::new("#formula ((p -> q) -> r) -> s.").dependencies(),
        "sp sr"
    );
    assert_eq!(
        Example::new("#formula ((p -> not q) -> r) -> s.").dependencies(),
        "sr"
    );
    let rule = Example::new("#formula p -> q.");
    rule.assert_equivalent("not p", |circuit| {
        negated_external_support(&rule.implications, &rule.set("q"), circuit)
    });
    let example = Example::new("#formula (p -> q) | r.");
    assert_eq!([example.dependencies(), example.loops()], ["qp", "p q r"]);
    example.assert_loop_formulas(
        Disjunctive,
        &[
            ("p", "p -> not (((#false -> q) & (p -> q)) | r)"),
            ("q", "q -> not (((p -> #false) & (p -> q)) | r)"),
            ("r", "r -> not (((p -> q) & (p -> q)) | #false)"),
        ],
    );
    assert_eq!(
        [example.stable_models(), example.unfounded("r")],
        ["{}", "r"]
    );
    assert_eq!(
        Example::new("#formula p & (p -> q | r).").stable_models(),
        "pq pr"
    );
}

#[test]
fn ferraris_equivalent_formulas_differ_in_the_reduct() {
    assert_eq!(
        Example::new("#formula p -> q. p :- q. :- not p.").unfounded("pq"),
        "pq"
    );
    assert_eq!(
        Example::new("#formula not p | q. p :- q. :- not p.").unfounded("pq"),
        ""
    );
}

#[test]
fn linke_classes() {
    for (source, class) in [
        ("p :- q, not r. :- p.", "nLP"),
        ("#formula p <- q & not r.", "nLP"),
        ("#formula (p -> q) & (q -> p).", "nLP"),
        ("#formula p <- q | r.", "NnLP"),
        ("#formula p <- not not q.", "NnLP"),
        ("{p}.", "NnLP"),
        ("p :- 1 {q, r}.", "NnLP"),
        ("p ; q :- not r.", "DLP"),
        ("#formula p | q.", "DLP"),
        ("#formula p | not q <- r.", "GDLP"),
        ("p ; q. {r}.", "GDLP"),
        ("#formula p & q.", "NLP"),
        ("#formula (p | not q) <- (r & not not s) | t.", "NLP"),
        ("#formula (p -> q) | r.", "formula"),
        ("#formula (p -> q) -> r.", "formula"),
    ] {
        assert_eq!(
            Example::new(source).implications.class().name(),
            class,
            "{source}"
        );
    }
}

#[test]
fn linke_examples() {
    let cyclic = Example::new("p ; q. p :- q. q :- p.");
    assert_eq!(
        [cyclic.dependencies(), cyclic.stable_models()],
        ["pq qp", "pq"]
    );
    assert!(!cyclic.is_hcf());
    // Example 1, then its disjunctive form of example 3 and its normal form of example 4.
    for source in [
        "p ; q. #formula p <- not not q. #formula q <- not not p.",
        "p ; q. p ; b. q ; a. :- p, a. :- q, b. a :- not p. b :- not q.",
        "p :- not q. q :- not p. p :- not a. a :- not q. q :- not b. b :- not p.",
    ] {
        let example = Example::new(source);
        assert_eq!(
            [example.dependencies(), example.stable_models()],
            ["", "pq"],
            "{source}"
        );
        assert!(example.is_hcf());
    }
}

#[test]
fn linke_splitting_a_head_loses_tightness() {
    assert!(
        Example::new("a :- b. #formula b & c <- a.")
            .on("ab")
            .cycle()
            .is_none()
    );
    assert!(
        Example::new("a :- b. b :- a. c :- a.")
            .on("ab")
            .cycle()
            .is_some()
    );
}

#[test]
fn you_weak_tightness_is_weaker_than_tightness() {
    for (source, model, levels) in [
        ("a :- a. a.", "a", &[0][..]),
        ("a :- b. b :- a. a :- not c.", "ab", &[0, 1]),
    ] {
        let example = Example::new(source);
        assert_eq!(example.stable_models(), model);
        assert!(example.on(model).cycle().is_some());
        assert!(
            example
                .on(model)
                .derive()
                .levels
                .into_iter()
                .eq(levels.iter().copied().map(Some))
        );
    }
}

#[test]
fn you_tightness_alone_is_not_enough() {
    let example = Example::new("a :- b.");
    assert!(example.on("ab").cycle().is_none());
    assert_eq!(example.word(&example.on("ab").unsupported()), "b");
    let fact = Example::new("a.");
    assert!(fact.on("").derive().remainder.is_empty() && fact.on("").violated().next().is_some());
}
