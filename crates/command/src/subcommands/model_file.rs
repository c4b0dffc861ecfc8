//! Finds the candidate in a file: a list of atoms, or the last answer in a solver's output.

use std::borrow::Cow;

use serde_json::Value;

const NO_ANSWER: &str = "the solver's output has no answer set";
const CONSEQUENCES: &str = "the solver's output has consequences, not an answer set";

/// A borrowed result is a part of `text`.
pub fn candidate(text: &str) -> Result<Cow<'_, str>, &'static str> {
    let start = text.trim_start();
    let after_bracket = start.strip_prefix(['{', '[']).map(str::trim_start);
    if after_bracket.is_some_and(|rest| rest.starts_with('"')) || start.trim_end() == "[]" {
        return from_json(text).map(Into::into);
    }
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    if lines.iter().any(|line| line.starts_with("Consequences:")) {
        return Err(CONSEQUENCES);
    }
    if let Some(header) = lines
        .iter()
        .rposition(|line| line.starts_with("Answer:") || *line == "ANSWER")
    {
        let answer = lines
            .get(header + 1)
            .ok_or("the solver's output ends before the answer set")?;
        let rest = &lines[header + 1..];
        let count = rest.iter().take_while(|line| is_one_atom(line)).count();
        if count > 1 {
            return Ok(rest[..count].join(" ").into());
        }
        return Ok(answer.trim_start_matches("Stable Model:").into());
    }
    if lines
        .iter()
        .any(|line| matches!(*line, "UNSATISFIABLE" | "UNKNOWN" | "INCONSISTENT"))
    {
        return Err(NO_ANSWER);
    }
    if lines.contains(&"Solving...") {
        return Err("the solver's output prints no answer set; run it without --quiet");
    }
    // Without headers, the answers stand before the verdict, or one set in braces.
    let verdict = lines
        .iter()
        .position(|line| matches!(*line, "SATISFIABLE" | "OPTIMUM FOUND"));
    match verdict {
        Some(end) => last_without_header(&lines[..end]),
        None => Ok(lines
            .iter()
            .rfind(|line| line.starts_with('{') && line.ends_with('}'))
            .map_or(text, |line| line)
            .into()),
    }
}

/// Whether the line may be part of an answer that `--out-ifs` has printed an atom to a line.
fn is_one_atom(line: &str) -> bool {
    let line = line.replace("\\\\", "").replace("\\\"", "");
    let mut outside_strings = line.split('"').step_by(2);
    line.starts_with(|first: char| !first.is_uppercase() && !"%*".contains(first))
        && !outside_strings.any(|part| part.contains(' '))
}

fn last_without_header<'a>(lines: &[&'a str]) -> Result<Cow<'a, str>, &'static str> {
    let is_cost = |line: &&str| line.starts_with("Optimization");
    let mut parts = lines.rsplit(is_cost);
    let last = parts.find(|part| !part.is_empty()).ok_or(NO_ANSWER)?;
    if last.len() == 1 || !last.iter().all(|line| is_one_atom(line)) {
        return Ok(last[last.len() - 1].into());
    }
    // A single line of costs may follow several answers.
    match lines.iter().filter(|line| is_cost(line)).count() > 1 {
        true => Ok(last.join(" ").into()),
        false => Err("each line may be an atom or an answer set; run the solver without -V0"),
    }
}

/// An array of atoms, or the output of `--outf=2`.
fn from_json(text: &str) -> Result<String, &'static str> {
    const MALFORMED: &str = "it is neither a JSON array of atoms nor a solver's JSON output";
    let value: Value = serde_json::from_str(text).map_err(|_| MALFORMED)?;
    if !value["Models"]["Consequences"].is_null() {
        return Err(CONSEQUENCES);
    }
    let atoms = match value["Call"].as_array() {
        Some(calls) => &calls
            .iter()
            .rev()
            .find_map(|call| call["Witnesses"].as_array()?.last())
            .ok_or(NO_ANSWER)?["Value"],
        None => &value,
    };
    let atoms: Option<Vec<&str>> = atoms
        .as_array()
        .ok_or(MALFORMED)?
        .iter()
        .map(Value::as_str)
        .collect();
    Ok(atoms.ok_or(MALFORMED)?.join(" "))
}
