//! Large neighbourhood search, on programs with far more choices than one move frees.

use fastrand::Rng;
use founded_reference::cases;
use serde_json::Value;

use crate::founded;

const ROSTER: &str = include_str!("../../../../benchmarks/roster.lp");

/// Each needs something else of a move: loops, guesses without choice rules, false choices,
/// priorities, head cycles, acyclicity, differences, and integer costs among others.
const PROGRAMS: [(&str, &str); 8] = [
    (
        "",
        "{ go(X,Y) : link(X,Y,_) } = 1 :- node(X). :- node(Y), 2 { go(X,Y) }.
        seen(Y) :- go(1,Y). seen(Y) :- go(X,Y), seen(X). :- node(X), not seen(X).
        :~ go(X,Y), link(X,Y,W). [W,X,Y]",
    ),
    (
        "",
        "in(X) :- node(X), not out(X). out(X) :- node(X), not in(X).
        :- link(X,Y,_), out(X), out(Y). :~ in(X). [X \\ 3 + 1,X]",
    ),
    (
        "",
        "{ left(X) } :- node(X). :~ link(X,Y,W), left(X), not left(Y). [-W,X,Y]",
    ),
    (
        "",
        "{ used(1..4) }. { colour(X,C) : used(C) } = 1 :- node(X).
        :~ link(X,Y,W), colour(X,C), colour(Y,C). [1@W \\ 3,X,Y] :~ used(C). [C@1,C]",
    ),
    (
        "",
        "in(X); in(Y) :- link(X,Y,W), W > 3. in(X) :- in(Y), in(Z), link(Y,X,_), link(X,Z,_).
        :~ in(X). [X \\ 4 - 1,X]",
    ),
    (
        "",
        "{ keep(X,Y) } :- link(X,Y,_). #edge (X,Y) : keep(X,Y).
        :~ link(X,Y,W), not keep(X,Y). [W,X,Y]",
    ),
    (
        "--minimize-variable=end",
        "{ before(X,Y); before(Y,X) } = 1 :- link(X,Y,_). &diff{ X0-X } <= 0 :- task(X), X0 = 0.
        task(t(X)) :- node(X). &diff{ t(X)-t(Y) } <= -1 - X \\ 5 :- before(X,Y).
        &diff{ X-end } <= 0 :- task(X). :~ before(X,Y), link(X,Y,W), W > 7. [1,X,Y]",
    ),
    (
        "",
        "{ paid(X) } :- node(X). &dom{ 0..2 } = v(X) :- node(X).
        &sum{ v(X); v(Y) } >= 2 :- link(X,Y,W), W > 4, not paid(X).
        :~ paid(X). [1@2,X] &minimize{ v(X)@1 : node(X) }. :~ paid(X). [X@0,X] :- not 3 { paid(X) }.",
    ),
];

/// A ring with chords, so that there is a tour.
fn graph(seed: u64) -> String {
    const NODES: usize = 16;
    let (mut random, mut facts) = (Rng::with_seed(seed), format!("node(1..{NODES})."));
    for from in 1..=NODES {
        for step in [
            1,
            random.usize(2..NODES / 2),
            random.usize(NODES / 2..NODES),
        ] {
            let to = (from + step - 1) % NODES + 1;
            facts += &format!(" link({from},{to},{}).", random.u8(1..10));
        }
    }
    facts
}

fn all_costs(json: &Value) -> Vec<Vec<i64>> {
    let witnesses = json["Call"][0]["Witnesses"].as_array().unwrap();
    let costs = |witness: &Value| serde_json::from_value(witness["Costs"].clone()).unwrap();
    witnesses.iter().map(costs).collect()
}

#[test]
fn checked_answer_sets_descend_to_the_optimum_of_the_complete_search() {
    for seed in cases(24) {
        let (flags, rules) = PROGRAMS[seed as usize % PROGRAMS.len()];
        let text = graph(seed) + rules;
        let expected = founded(&format!("--outf=2 -q --opt-strategy=usc {flags}"), &text).json();
        let threads = 1 + seed / 8 % 3 / 2;
        let flags = format!("--outf=2 --opt-strategy=lns --self-check -t{threads} {flags}");
        let found = founded(&flags, &text).json();
        assert_eq!(found["Result"], "OPTIMUM FOUND", "{text}");
        assert_eq!(
            found["Models"]["Costs"], expected["Models"]["Costs"],
            "{text}"
        );
        assert!(
            all_costs(&found).is_sorted_by(|one, next| one > next),
            "{text}"
        );
    }
}

#[test]
fn with_the_same_conflicts_a_roster_is_far_better_than_without_neighbourhoods() {
    let run = |strategy: &str| {
        let flags =
            format!("--outf=2 --quiet=2,0 -c n=20 -c d=14 --solve-limit=20000 --stats {strategy}");
        let json = founded(&flags, ROSTER).json();
        let conflicts = json["Stats"]["Core"]["Conflicts"].as_u64().unwrap();
        assert!((20_000..20_100).contains(&conflicts), "{conflicts}");
        all_costs(&json)
    };
    let best = |costs: &[Vec<i64>]| costs.last().unwrap()[0];
    let (default, bounded) = (run(""), run("--opt-strategy=bb"));
    assert!(
        2 * best(&default) < best(&bounded),
        "{default:?} {bounded:?}"
    );
    assert_eq!(run(""), default);
}

#[test]
fn an_unfinished_run_gives_the_gap() {
    let text = "{ a(1..3) }. :- not 2 { a(X) }. :~ a(X). [10,X] :~ . [5@1]";
    let out = founded("1 -q", text).out;
    assert!(
        out.contains("Bounds       : [5;5] [0;20]\nGap          : 20 (100.0%) at cost 2 of 2\n"),
        "{out}"
    );
    let json = founded(
        "1 --outf=2",
        "{ a(1..3) }. :- not 2 { a(X) }. :~ a(X). [10,X] :~ . [60]",
    )
    .json();
    assert_eq!(
        json["Bounds"].to_string(),
        r#"{"Gap":20,"Lower":[60],"Upper":[80]}"#
    );
    assert!(!founded("-q", text).out.contains("Gap"));
}
