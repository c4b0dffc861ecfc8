//! Feeds translations to other solvers. They must be on the path, so these run with `--ignored`.

use std::process::{Command, Stdio};

use founded_program::Program;
use founded_reference::{stable_models, subsets, supported_models};

use crate::translations::{all_names, names, programs, source};
use crate::{Finished, answers, feed, founded};

fn peer(name: &str, arguments: &[&str], input: &str) -> Finished {
    let mut command = Command::new(name);
    command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    feed(command, input)
}

/// `None` if the program is outside the translation's class.
fn translate(flags: &str, program: &Program) -> Option<String> {
    let result = founded(&format!("translate --to {flags}"), source(program));
    assert!(
        result.code == 0
            || result.err.contains("this translation")
            || result.err.contains("not defined"),
        "{}",
        result.err
    );
    (result.code == 0).then_some(result.out)
}

/// The sets of atoms that the solver accepts when each is added to the clauses as units.
fn accepted(solver: &str, dimacs: &str, program: &Program) -> Vec<String> {
    let named = dimacs
        .lines()
        .filter_map(|line| line.strip_prefix("c atom ")?.split_once(' '));
    let named: Vec<(&str, &str)> = named.collect();
    let header = dimacs
        .lines()
        .find(|line| line.starts_with("p cnf"))
        .unwrap();
    let (start, count) = header.rsplit_once(' ').unwrap();
    let longer = dimacs.replace(
        header,
        &format!("{start} {}", count.parse::<usize>().unwrap() + named.len()),
    );
    let mut sets = subsets(program.atoms());
    sets.retain(|set| {
        let words = names(program, set);
        let is_true = |name: &str| words.split(' ').any(|word| word == name);
        let units = named
            .iter()
            .map(|(number, name)| format!("{}{number} 0\n", if is_true(name) { "" } else { "-" }));
        if named.iter().filter(|pair| is_true(pair.1)).count() < set.len() {
            return false;
        }
        let result = peer(solver, &[], &(longer.clone() + &units.collect::<String>()));
        assert!(
            matches!(result.code, 10 | 20),
            "{}{}",
            result.out,
            result.err
        );
        result.code == 10
    });
    all_names(program, &sets)
}

fn without_edges(mut program: Program) -> Program {
    program.edges.clear();
    program
}

#[test]
#[ignore = "needs clingo"]
fn clingo_reads_the_programs() {
    for program in programs(25) {
        let expected = all_names(&program, &stable_models(&program));
        for flags in [
            "disjunctive",
            "disjunctive --format=aspif",
            "normal",
            "normal --format=aspif",
            "ranking --format=aspif",
        ] {
            if let Some(text) = translate(flags, &program) {
                let mode = if flags.ends_with("aspif") {
                    "--mode=clasp"
                } else {
                    "--mode=clingo"
                };
                let found = answers(&peer("clingo", &["0", "--outf=2", mode], &text));
                assert_eq!(found, expected, "{flags}\n{}\n{text}", source(&program));
            }
        }
    }
}

#[test]
#[ignore = "needs cadical"]
fn cadical_reads_the_clauses() {
    for program in programs(8).map(without_edges) {
        for flags in [
            "completion",
            "ranking",
            "loop-formulas",
            "loop-formulas --sets=elementary --formulas=conjunctive",
        ] {
            let models = if flags == "completion" {
                supported_models(&program)
            } else {
                stable_models(&program)
            };
            if let Some(dimacs) = translate(&format!("{flags} --format=dimacs"), &program) {
                assert_eq!(
                    accepted("cadical", &dimacs, &program),
                    all_names(&program, &models),
                    "{flags}\n{}",
                    source(&program)
                );
            }
        }
    }
}

#[test]
#[ignore = "needs depqbf"]
fn depqbf_reads_the_quantified_formula() {
    for program in programs(20).map(without_edges) {
        let found = accepted("depqbf", &translate("qbf", &program).unwrap(), &program);
        assert_eq!(
            found,
            all_names(&program, &stable_models(&program)),
            "{}",
            source(&program)
        );
    }
}
