//! Runs every `$` line of the manual's `console` blocks, and compares what it prints.

#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::{Finished, root, timeless};

const PAGES: &[&str] = &[
    "README.md",
    "docs/tutorial.md",
    "docs/command-line.md",
    "docs/language.md",
    "docs/explanations.md",
    "docs/loops.md",
    "docs/translations.md",
    "docs/solving.md",
    "docs/integers.md",
    "docs/proofs.md",
    "docs/clusters.md",
];

/// A line of `...` stands for any number of lines, and `...` at a line's end for its rest.
fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match (expected, printed) {
        (["...", rest @ ..], _) => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        ([line, rest @ ..], [first, others @ ..]) => {
            let start = line.strip_suffix("...");
            start.map_or(line == first, |start| first.starts_with(start)) && matches(rest, others)
        }
        _ => expected.is_empty() && printed.is_empty(),
    }
}

fn run_page(page: &str) -> usize {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(root().join("examples"), folder.path().join("examples")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_founded")).parent().unwrap();
    let search_path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let text = fs::read_to_string(root().join(page)).unwrap();
    let mut count = 0;
    for block in text.split("```").skip(1).step_by(2) {
        // A program that starts with `% NAME.lp` is saved under that name.
        if let Some(program) = block
            .strip_prefix("prolog\n")
            .filter(|program| program.starts_with("% "))
        {
            fs::write(
                folder.path().join(&program.lines().next().unwrap()[2..]),
                program,
            )
            .unwrap();
        }
        for example in block
            .strip_prefix("console")
            .unwrap_or_default()
            .split("\n$ ")
            .skip(1)
        {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &format!("exec 2>&1; {line}")])
                .env("PATH", &search_path);
            let printed = timeless(
                &Finished::from(
                    shell
                        .current_dir(&folder)
                        .stdin(Stdio::null())
                        .output()
                        .unwrap(),
                )
                .out,
            );
            let expected = timeless(expected);
            let lines = |text| Vec::from_iter(str::lines(text));
            assert!(
                matches(&lines(&expected), &lines(&printed)),
                "{page}: {line}\n{printed}"
            );
            count += 1;
        }
    }
    count
}

#[test]
fn the_manual_prints_what_it_says() {
    for page in PAGES {
        assert!(run_page(page) > 0, "{page}");
    }
}
