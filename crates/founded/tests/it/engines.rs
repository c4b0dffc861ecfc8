use crate::{command, feed, founded, solve};

#[test]
fn every_engine_gives_the_same_answers() {
    let engines = if cfg!(feature = "cadical") {
        &["-t2", "--loops=maximal", "--engine=sat", "--engine=assat"][..]
    } else {
        &["-t2", "--loops=maximal"]
    };
    for task in [
        "examples/queens.lp 0",
        "examples/saturation.lp --opt-mode=enum 0",
        "examples/tour.lp --opt-mode=enum 0",
    ] {
        let expected = solve(task, "");
        assert!(!expected.is_empty());
        for engine in engines {
            assert_eq!(
                solve(&format!("{task} {engine}"), ""),
                expected,
                "{task} {engine}"
            );
        }
    }
}

#[test]
fn flags_that_an_engine_cannot_honour_are_refused() {
    for flags in [
        "--sat-solver=x",
        "--engine=sat -t2",
        "--engine=sat --heuristic=Domain",
        "--engine=assat --sat-solver='x",
    ] {
        assert_eq!(founded(flags, "a.").code, 65, "{flags}");
    }
}

#[cfg(unix)]
#[test]
fn a_broken_sat_solver_is_an_error_and_never_unsatisfiable() {
    for (solver, cause) in [
        ("no-such-solver", "No such file"),
        ("true", "without a line"),
        ("sh -c 'echo s UNSATISFIABLE; kill -9 $$'", "signal"),
        ("sh -c 'echo s UNSATISFIABLE; exit 10'", "verdict"),
        (
            "sh -c 'echo s UNSATISFIABLE; echo s SATISFIABLE'",
            "verdict",
        ),
        ("sh -c 'echo s UNKNOWN'", "verdict"),
        ("sh -c 'echo s SATISFIABLE; echo v 1 x 0'", "not a literal"),
        ("sh -c 'echo s SATISFIABLE; echo v 1 0'", "does not satisfy"),
    ] {
        let run = feed(
            command(&["--engine=assat", "--sat-solver", solver]),
            "a ; b.",
        );
        assert!(
            run.code == 65 && run.err.contains(cause) && run.out.contains("UNKNOWN"),
            "{solver}: {} {}",
            run.code,
            run.err
        );
    }
}

#[test]
#[ignore = "needs the program cadical"]
fn assat_drives_a_dimacs_solver() {
    use founded_reference::{Kind, Size, cases, generate, stable_models};
    for seed in cases(60) {
        let program = generate(
            Kind::RULES[seed as usize % Kind::RULES.len()],
            Size { atoms: 6, rules: 8 },
            seed,
        );
        let mut aspif = Vec::new();
        founded_program::format::AspifWriter::new(&mut aspif, false)
            .write_step(&program)
            .unwrap();
        let found = crate::answers(&feed(
            command(&[
                "--engine=assat",
                "--sat-solver=cadical -q",
                "0",
                "--outf=2",
                "--opt-mode=ignore",
            ]),
            aspif,
        ));
        let text = |model: founded_reference::Model| {
            model
                .iter()
                .map(|&atom| program.atom_text(atom))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let mut expected: Vec<String> = stable_models(&program).into_iter().map(text).collect();
        expected.sort();
        assert_eq!(found, expected, "seed {seed}");
    }
    let run = founded(
        "examples/tour.lp --engine=assat --sat-solver=cadical --outf=2",
        "",
    );
    assert_eq!(
        run.json()["Models"]["Costs"],
        founded("examples/tour.lp --outf=2", "").json()["Models"]["Costs"]
    );
}

#[test]
fn instances_that_share_a_wide_head_on_a_loop_keep_their_answer_sets() {
    let program =
        "{ on(1..2) }. p(X) : X = 1..20 :- go(_). go(X) :- on(X). go(3) :- p(7). #show p/1.";
    let found = solve("0", program);
    assert_eq!(
        (
            found.len(),
            found.iter().filter(|model| model.is_empty()).count()
        ),
        (61, 1)
    );
}

#[test]
fn cadical_s_environment_variables_have_no_effect() {
    let folder = tempfile::tempdir().unwrap();
    let mut founded = command(&["--engine=sat", "0", "--outf=2"]);
    founded.env("CADICAL_FACTOR", "1");
    founded.env("CADICAL_LIDRUP_TRACE", folder.path().join("trace"));
    let run = feed(founded, "a ; b ; c. {d}.");
    assert_eq!((run.code, crate::answers(&run).len()), (30, 6));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

/// The wrapper's child holds founded's standard error, so reading that ends only once it is gone.
#[cfg(unix)]
#[test]
fn a_wrapper_s_children_end_with_the_run() {
    use std::io::{BufRead, BufReader, Read};
    let wrapper = "--sat-solver=sh -c '(echo started; sleep 60; echo orphan) >&2 & wait'";
    for signal in ["TERM", "KILL"] {
        let mut child = crate::stopping::start(&["--engine=assat", wrapper], "a ; b.");
        let (mut errors, mut text) = (BufReader::new(child.stderr.take().unwrap()), String::new());
        errors.read_line(&mut text).unwrap();
        assert_eq!(text, "started\n");
        let mut kill = std::process::Command::new("sh");
        kill.args(["-c", &format!("kill -s {signal} {}", child.id())]);
        assert!(kill.status().unwrap().success());
        errors.read_to_string(&mut text).unwrap();
        child.wait().unwrap();
        assert!(!text.contains("orphan"), "{signal}");
    }
}
