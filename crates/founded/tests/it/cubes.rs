use founded_program::format::write_text;
use founded_reference::{Kind, Size, cases, generate};

use crate::{answers, command, feed, founded, solve};

/// The cubes' answer sets together, and the number of cubes.
fn by_cubes(count: usize, flags: &str, program: &str) -> (Vec<String>, usize) {
    let split = founded(&format!("split --cubes={count} {flags}"), program);
    assert_eq!(split.code, 0, "{}", split.err);
    let mut all = Vec::new();
    for cube in split.out.lines() {
        let mut arguments = vec!["0", "--outf=2", "--opt-mode=ignore", "--assume", cube];
        arguments.extend(flags.split_whitespace());
        all.extend(answers(&feed(command(&arguments), program)));
    }
    all.sort();
    (all, split.out.lines().count())
}

#[test]
fn cubes_hold_each_answer_set_once() {
    let mut cubes = 0;
    for seed in cases(60) {
        let kind = [Kind::Choice, Kind::Weights, Kind::Disjunctive][seed as usize % 3];
        let mut bytes = Vec::new();
        write_text(
            &generate(
                kind,
                Size {
                    atoms: 10,
                    rules: 9,
                },
                seed,
            ),
            &mut bytes,
        )
        .unwrap();
        let program = String::from_utf8(bytes).unwrap();
        let (found, count) = by_cubes(5, "", &program);
        assert_eq!(found, solve("0 --opt-mode=ignore", &program), "{program}");
        cubes += count - 1;
    }
    assert!(cubes > 30, "{cubes}");
}

#[test]
fn cubes_are_as_many_as_asked_for_in_source_and_in_aspif() {
    let queens = std::fs::read_to_string(crate::root().join("examples/queens.lp")).unwrap();
    for program in [
        founded("--mode=gringo -c n=7", &queens).out,
        founded("--text -c n=7", &queens).out,
    ] {
        let (found, count) = by_cubes(6, "", &program);
        assert_eq!((found.len(), count), (40, 6));
    }
}

#[test]
fn a_projection_lies_in_one_cube() {
    let program = "{ p(1..2); q(1..6) }. r(X) :- q(X). #show p/1.";
    let (found, count) = by_cubes(16, "--project", program);
    assert_eq!((found, count), (solve("0 --project", program), 4));
}

#[test]
fn assumptions_may_name_any_atom() {
    let assume = |cube| {
        feed(
            command(&["0", "--outf=2", "--assume", cube]),
            r#"f. { -p("a, not b"); q }."#,
        )
    };
    assert_eq!(
        answers(&assume(r#"f not q, -p("a, not b")"#)),
        [r#"-p("a, not b") f"#]
    );
    assert_eq!(assume("not f").code, 20);
    let unknown = assume("x");
    assert!(
        unknown.code == 20 && unknown.err.contains("names x"),
        "{}",
        unknown.err
    );
    let faulty = assume("p(X)");
    assert!(
        faulty.code == 65 && faulty.err.contains("--assume:1:1"),
        "{}",
        faulty.err
    );
}
