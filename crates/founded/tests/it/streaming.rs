//! Ground output begins while grounding runs.

use std::io::{BufRead, BufReader};

use crate::stopping::start;
use crate::{Finished, founded, solve};

#[test]
fn an_endless_grounding_is_written_until_its_reader_goes() {
    let (facts, rules) = ("n(0). n(X+1) :- n(X).", "{n(0)}. n(X+1) :- n(X).");
    for (format, program, line) in [
        ("text", facts, "n(1)."),
        ("text", rules, "n(2):-n(1)."),
        ("intermediate", facts, "4 4 n(1) 0"),
        ("intermediate", rules, "1 0 1 2 0 1 1"),
        ("reify", facts, "output(n(1),0)."),
        ("reify", rules, "rule(disjunction(1),normal(1))."),
    ] {
        let mut child = start(&["--output", format, "--memory-limit=1G"], program);
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        let first = Vec::from_iter(lines.take(20).map(Result::unwrap));
        assert!(first.iter().any(|one| one == line), "{format}: {first:?}");
        let run = Finished::from(child.wait_with_output().unwrap());
        assert_eq!((run.code, &run.err[..]), (141, ""), "{format}");
    }
}

/// Work that makes no rule, in a join that no planner can shorten.
const SLOW: &str = "X = 1..700, Y = 1..700, (X*X + Y) \\ 1001 + (Y*Y + X) \\ 1003 = 1";

#[test]
fn what_is_written_in_pieces_has_the_same_answer_sets() {
    for program in [
        // A row that becomes a fact after it has been passed over.
        format!("{{c}}. a :- c. b. a :- b, d. d :- a, {SLOW}. d :- e. e :- b, {SLOW}. e :- a."),
        // Atoms that have no name until their stratum is done.
        format!("a :- not b, not z. b :- not a, {SLOW}. z :- b, a, y. #defined y/0."),
        format!("{{a;b}}. __aux(1..3). c :- 2 {{a;b}}. d :- c, {SLOW}. e :- not 1 {{d;a}} 1."),
        format!(
            "{{a}}. #external x. [true] x :- a. b :- x, {SLOW}. #formula b -> c | d. :~ c. [1]"
        ),
        format!(
            "#theory t {{ e {{}}; &p/0 : e, body }}. a :- &p {{1}}. b :- a, {SLOW}. #show b/0."
        ),
    ] {
        let flags = "0 --opt-mode=enum";
        for format in ["text", "intermediate"] {
            let written = founded(&format!("--output={format}"), &program).out;
            assert_eq!(solve(flags, &written), solve(flags, &program), "{written}");
            let mut lines = Vec::from_iter(written.lines().filter(|line| line.starts_with("4 ")));
            lines.sort_unstable();
            assert!(lines.windows(2).all(|pair| pair[0] != pair[1]), "{written}");
        }
    }
}
