//! The command and the library, as users meet them.

mod analysis;
mod architecture;
mod candidates;
mod combinations;
mod cubes;
mod docs;
mod engines;
mod explain;
mod files;
mod flags;
mod formats;
mod integers;
mod library;
mod limits;
mod mistakes;
mod names;
mod neighbourhoods;
mod occupancy;
mod output;
mod peers;
mod proofs;
mod relative;
mod stopping;
mod stored_proofs;
mod streaming;
mod threads;
mod translations;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub struct Finished {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Finished {
    fn from(output: Output) -> Self {
        Self {
            code: output
                .status
                .code()
                .expect("founded was killed by a signal"),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Finished {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}\n{}\n{}", self.out, self.err))
    }
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The command, in the project's root, with every stream piped.
pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_founded"));
    command.args(arguments).current_dir(root());
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub fn feed(mut command: Command, input: impl AsRef<[u8]>) -> Finished {
    let mut child = command.spawn().unwrap();
    // A run that fails early does not read its input.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap().into()
}

/// Runs founded on `input`, with flags that are separated by spaces.
pub fn founded(flags: &str, input: impl AsRef<[u8]>) -> Finished {
    feed(command(&Vec::from_iter(flags.split_whitespace())), input)
}

/// The last call's answer sets, sorted, each as its sorted atoms and then its costs.
pub fn answers(run: &Finished) -> Vec<String> {
    let json = run.json();
    let witnesses = json["Call"].as_array().unwrap().last().unwrap()["Witnesses"].as_array();
    let answers = witnesses.into_iter().flatten().map(|witness| {
        let mut atoms: Vec<_> = witness["Value"]
            .as_array()
            .unwrap()
            .iter()
            .map(|atom| atom.as_str().unwrap().to_owned())
            .collect();
        atoms.sort();
        atoms.extend(witness.get("Costs").map(Value::to_string));
        atoms.join(" ")
    });
    let mut answers: Vec<_> = answers.collect();
    answers.sort();
    answers
}

pub fn solve(flags: &str, input: impl AsRef<[u8]>) -> Vec<String> {
    answers(&founded(&format!("--outf=2 {flags}"), input))
}

/// Replaces each time, a number with a decimal point, by `T`, and the version by `V`.
pub fn timeless(text: &str) -> String {
    let text = text.replace(env!("CARGO_PKG_VERSION"), "V");
    let is_numeric = |character: char| character.is_ascii_digit() || character == '.';
    let pieces = text
        .split_inclusive(|character| !is_numeric(character))
        .map(|piece| {
            let number = piece.trim_end_matches(|character| !is_numeric(character));
            let is_time = number.trim_matches('.').contains('.');
            if is_time {
                piece.replace(number, "T")
            } else {
                piece.to_owned()
            }
        });
    pieces.collect()
}
