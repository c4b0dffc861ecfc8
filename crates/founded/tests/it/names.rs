//! Names that users type, in programs whose shown terms are not simply their atoms.

use crate::founded;

/// `x` is shown unless `a` holds, and `y` if `a` or `b` does.
const SOURCE: &str = "{ a; b }. #show x : not a. #show y : a. #show y : b.";

fn aspif() -> String {
    founded("--mode=gringo", SOURCE).out
}

fn count(flags: &[&str], program: &str) -> u64 {
    let mut command = crate::command(&["0", "--outf=2"]);
    command.args(flags);
    crate::feed(command, program).json()["Models"]["Number"]
        .as_u64()
        .unwrap()
}

#[test]
fn a_ground_files_name_holds_under_each_of_its_conditions() {
    for (cube, models) in [("x", 2), ("not x", 2), ("y", 3), ("not y", 1), ("x, y", 1)] {
        assert_eq!(count(&["--assume", cube], &aspif()), models, "{cube}");
    }
    for (query, holds) in [
        ("--brave=x", true),
        ("--skeptical=y", false),
        ("--some=x,y", true),
    ] {
        assert_eq!(
            founded(&format!("query --json {query}"), aspif()).json()["holds"],
            holds,
            "{query}"
        );
    }
}

#[test]
fn cubes_are_read_back_whatever_their_atoms_are_called() {
    let shared = "asp 1 0 0\n1 1 3 1 2 3 0 0\n4 1 y 1 1\n4 1 y 1 2\n4 1 z 1 3\n0\n";
    for program in ["{ -n(1..3) }.", shared] {
        let cubes = founded("split --cubes=4", program).out;
        let counts = cubes
            .lines()
            .map(|cube| count(&["--assume", cube], program));
        assert_eq!(counts.sum::<u64>(), 8, "{cubes}");
    }
}

#[test]
fn only_atoms_are_explained() {
    for name in ["x", "y", "1"] {
        let run = founded(&format!("explain --why={name}"), SOURCE);
        assert!(
            run.code == 65 && run.err.contains("not an atom"),
            "{name}: {}",
            run.err
        );
    }
    let run = founded("explain --json --why=a --model={a,y}", SOURCE);
    assert_eq!(run.json()["holds"], true);
}

#[test]
fn text_keeps_names_that_source_would_misread_apart() {
    for name in ["p( 1)", "p(1;2)", "a-b", "not"] {
        let program = format!(
            "asp 1 0 0\n1 1 2 1 2 0 0\n1 0 0 0 2 1 2\n4 4 p(1) 1 1\n4 {} {name} 1 2\n0\n",
            name.len()
        );
        assert_eq!(count(&[], &founded("--text", program).out), 3, "{name}");
    }
}
