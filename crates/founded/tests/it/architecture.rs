//! The table of crates in docs/architecture.md, against what each crate really depends on.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use serde_json::Value;

use crate::root;

type Dependencies = BTreeMap<String, BTreeSet<String>>;

fn short(name: &Value) -> Option<String> {
    let name = name.as_str()?.strip_prefix("founded")?;
    Some(name.strip_prefix('-').unwrap_or("founded").to_owned())
}

/// Those that only tests have do not count.
fn actual() -> Dependencies {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1"]);
    let output = cargo.current_dir(root()).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap().iter();
    packages
        .map(|package| {
            let all = package["dependencies"].as_array().unwrap().iter();
            let own = all.filter(|one| one["kind"] != "dev");
            let names = own.filter_map(|one| short(&one["name"]));
            (short(&package["name"]).unwrap(), names.collect())
        })
        .collect()
}

fn documented() -> Dependencies {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let quoted = |cell: &str| Vec::from_iter(cell.split('`').skip(1).step_by(2).map(String::from));
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| Crate |"));
    rows.skip(2)
        .take_while(|line| line.starts_with('|'))
        .map(|row| {
            let cells = Vec::from_iter(row.split('|'));
            (
                quoted(cells[1]).remove(0),
                quoted(cells[3]).into_iter().collect(),
            )
        })
        .collect()
}

#[test]
fn each_crate_uses_only_what_the_architecture_allows() {
    assert_eq!(actual(), documented());
}

/// A proof is worth as much as the checker is independent of the search.
#[test]
fn the_checker_and_the_reference_know_no_search_even_indirectly() {
    let dependencies = actual();
    for start in ["verify", "reference"] {
        let mut waiting = vec![start];
        while let Some(name) = waiting.pop() {
            assert!(
                !["cdcl", "solve", "loops", "translate"].contains(&name),
                "{start} uses {name}"
            );
            waiting.extend(dependencies[name].iter().map(String::as_str));
        }
    }
}
