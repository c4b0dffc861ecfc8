//! None of these runs would end by itself.

use std::io::{BufRead, BufReader, Write};
use std::process::Child;

use crate::{Finished, command, founded};

const RUNAWAY: &str = "n(0).\nn(X + 1) :- n(X).";
const COUNTLESS: &str = "{ bit(1..64) }.";
/// A slow machine would use up the default budget before the memory.
const PATIENT_ANALYSIS: &str = "analyze --grounding-budget=3600";

/// Forty pigeons in 39 holes, with the rule that each needs one between `start` and `end`.
pub fn pigeons(start: &str, end: &str) -> String {
    format!(
        "{{ in(1..40, 1..39) }}. :- in(P, H), in(Q, H), P < Q. {start} P = 1..40, not in(P, _). {end}"
    )
}

pub fn start(flags: &[&str], program: &str) -> Child {
    let mut child = command(flags).spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(program.as_bytes())
        .unwrap();
    child
}

#[test]
fn the_time_limit_ends_grounding_and_search() {
    for program in [RUNAWAY, &pigeons(":-", "")] {
        let run = founded("--time-limit=0.2 --outf=2", program);
        let json = run.json();
        assert_eq!(
            (
                run.code,
                json["Result"].as_str(),
                json["TIME LIMIT"].as_u64()
            ),
            (1, Some("UNKNOWN"), Some(1))
        );
    }
}

#[test]
fn the_time_limit_ends_a_wait_for_input() {
    let mut child = command(&["--time-limit=0.1"]).spawn().unwrap();
    let _open = child.stdin.take();
    let run = Finished::from(child.wait_with_output().unwrap());
    assert!(
        run.code == 1 && run.out.contains("UNKNOWN\n\nTIME LIMIT   : 1\n"),
        "{}",
        run.out
    );
}

#[test]
fn the_memory_limit_names_the_rule() {
    let run = founded("--memory-limit=60M", RUNAWAY);
    assert_eq!(run.code, 65);
    assert!(
        run.err.contains("stdin:2: n(X + 1) :- n(X).") && run.err.contains("memory limit"),
        "{}",
        run.err
    );
}

#[cfg(unix)]
#[test]
fn an_interrupt_prints_the_best_model_so_far() {
    let mut child = start(&["--quiet=1,0"], &pigeons(":~", "[1, P]"));
    let mut lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(lines.any(|line| line.starts_with("Optimization: ")));
    let kill = format!("kill -INT {}", child.id());
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    let rest = lines.collect::<Vec<_>>().join("\n");
    let ending = rest.rsplit_once("Answer: ").unwrap().1;
    assert!(
        ending.lines().nth(2).unwrap().starts_with("Optimization: "),
        "{ending}"
    );
    assert!(
        ending.contains("\nSATISFIABLE\n\nINTERRUPTED  : 1\n"),
        "{ending}"
    );
    assert_eq!(child.wait().unwrap().code(), Some(11));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = start(&["0"], COUNTLESS);
    drop(child.stdout.take());
    let run = Finished::from(child.wait_with_output().unwrap());
    assert_eq!((run.code, &run.err[..]), (141, ""));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for (flags, program) in [
        ("0", COUNTLESS),
        ("1", "a."),
        ("--text", "a."),
        ("explain", ":- ."),
        ("--help", ""),
    ] {
        let mut command = command(&[flags]);
        command.stdout(
            std::fs::OpenOptions::new()
                .write(true)
                .open("/dev/full")
                .unwrap(),
        );
        let run = crate::feed(command, program);
        assert!(
            run.code == 65 && run.err.contains("No space left"),
            "{flags}: {}",
            run.err
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_names_the_rule_that_is_being_ground() {
    let capped = |line: &str| {
        let line = format!("ulimit -d 60000; {line}");
        let mut shell = std::process::Command::new("sh");
        Finished::from(
            shell
                .args(["-c", &line, env!("CARGO_BIN_EXE_founded")])
                .output()
                .unwrap(),
        )
    };
    for subcommand in ["", PATIENT_ANALYSIS] {
        let run = capped(&format!("echo '{RUNAWAY}' | \"$0\" {subcommand}"));
        assert!(
            run.code == 65 && run.err.contains("n(X + 1) :- n(X).\nerror: out of memory"),
            "{}",
            run.err
        );
    }
    let run = capped("yes '% endless' | \"$0\"");
    assert!(
        run.err.contains("out of memory") && !run.err.contains("grounding"),
        "{}",
        run.err
    );
}

#[test]
fn every_subcommand_names_the_limit_and_the_rule() {
    let subcommands = [
        "explain",
        PATIENT_ANALYSIS,
        "loops",
        "query --brave=a",
        "translate --to=normal",
        "split --cubes=2",
    ];
    let by_memory =
        subcommands.map(|subcommand| (subcommand, "--memory-limit=30M", "memory limit", 65));
    for (subcommand, limit, cause, code) in
        by_memory
            .into_iter()
            .chain([("loops", "--time-limit=1", "time limit", 1)])
    {
        let flags: Vec<&str> = subcommand.split(' ').chain([limit]).collect();
        let run = crate::feed(command(&flags), RUNAWAY);
        assert!(
            run.code == code
                && run.err.contains(cause)
                && run.err.contains(":2: n(X + 1) :- n(X)."),
            "{flags:?}: {} {}",
            run.code,
            run.err
        );
    }
}

#[test]
fn edges_that_lie_on_no_cycle_are_not_walked() {
    // Walking from each of them would be quadratic.
    let run = crate::founded("-q", "#edge (X, X + 1) : X = 1..300000.");
    assert_eq!(run.code, 30, "{}", run.err);
}
