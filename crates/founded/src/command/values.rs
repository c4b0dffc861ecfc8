//! The values that flags take, spelt as clingo spells them.

use std::str::FromStr;
use std::time::Duration;

use founded_program::Weight;
use founded_solve::{Enumeration, Loops, Optimisation, Project, Strategy};

type Parsed<T> = Result<T, String>;

/// clingo ignores the case of keywords.
fn keyword<T: Copy>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let found = choices
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text));
    found.map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        format!("expected one of {}", names.join(", "))
    })
}

fn split_first(text: &str) -> (&str, &str) {
    text.split_once(',').unwrap_or((text, ""))
}

fn number<T: FromStr>(text: &str) -> Parsed<T> {
    text.trim()
        .parse()
        .map_err(|_| format!("`{text}` is not a number in range"))
}

/// -1 means all, as 0 does.
pub fn models(text: &str) -> Parsed<u64> {
    if text == "-1" { Ok(0) } else { number(text) }
}

pub fn enumeration(text: &str) -> Parsed<Enumeration> {
    use Enumeration::{Brave, Cautious, Models};
    let modes = [
        ("auto", Models),
        ("bt", Models),
        ("record", Models),
        ("brave", Brave),
        ("cautious", Cautious),
        ("query", Cautious),
    ];
    keyword(text, &modes)
}

/// clingo's values say how to store a loop formula, which is only tuning.
pub fn loops(text: &str) -> Parsed<Loops> {
    let is_tuning = ["common", "distinct", "shared", "no"]
        .iter()
        .any(|value| value.eq_ignore_ascii_case(text));
    if is_tuning {
        Ok(Loops::default())
    } else {
        keyword(
            text,
            &[
                ("elementary", Loops::Elementary),
                ("maximal", Loops::Maximal),
                ("auto", Loops::Auto),
            ],
        )
    }
}

pub fn project(text: &str) -> Parsed<Project> {
    use Project::{Auto, Directives, No, Shown};
    // A bare number is the older spelling of the backtracking tactic.
    let modes = [
        ("auto", Auto),
        ("show", Shown),
        ("project", Directives),
        ("no", No),
        ("0", Auto),
        ("1", Auto),
        ("2", Auto),
        ("3", Auto),
    ];
    keyword(split_first(text).0, &modes)
}

#[derive(Clone, Debug, Default)]
pub struct Bound(pub Vec<Weight>);

pub fn bound(text: &str) -> Parsed<Bound> {
    text.split_terminator(',')
        .map(number)
        .collect::<Parsed<_>>()
        .map(Bound)
}

pub fn stop_bound(text: &str) -> Parsed<Bound> {
    bound(if text == "no" { "" } else { text })
}

pub fn optimisation(text: &str) -> Parsed<(Optimisation, Bound)> {
    use Optimisation::{AllOptimal, Enumerate, Ignore, Optimum};
    let (mode, rest) = split_first(text);
    let modes = [
        ("opt", Optimum),
        ("optN", AllOptimal),
        ("enum", Enumerate),
        ("ignore", Ignore),
    ];
    Ok((keyword(mode, &modes)?, bound(rest)?))
}

/// The tactics after the comma only tune clingo. Numbers are its older spelling.
pub fn strategy(text: &str) -> Parsed<Strategy> {
    use Strategy::{BranchAndBound, CoreGuided};
    match text.parse::<u8>() {
        Ok(0..4) => Ok(BranchAndBound),
        Ok(4..20) => Ok(CoreGuided),
        _ => keyword(
            split_first(text).0,
            &[("bb", BranchAndBound), ("usc", CoreGuided)],
        ),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heuristic {
    Domain,
    Other,
}

pub fn heuristic(text: &str) -> Parsed<Heuristic> {
    use Heuristic::{Domain, Other};
    let names = [
        ("Domain", Domain),
        ("Berkmin", Other),
        ("Vmtf", Other),
        ("Vsids", Other),
        ("Unit", Other),
        ("None", Other),
        ("auto", Other),
    ];
    keyword(split_first(text).0, &names)
}

/// Conflicts, then restarts.
pub fn solve_limit(text: &str) -> Parsed<(Option<u64>, Option<u64>)> {
    let limit = |text: &str| match text {
        "" | "umax" | "-1" | "no" => Ok(None),
        _ => number(text).map(Some),
    };
    let (conflicts, restarts) = split_first(text);
    Ok((limit(conflicts)?, limit(restarts)?))
}

pub fn threads(text: &str) -> Parsed<usize> {
    let (count, mode) = text.split_once(',').unwrap_or((text, "compete"));
    keyword(mode, &[("compete", ()), ("split", ())])?;
    match number(count)? {
        count @ 1..=64 => Ok(count),
        _ => Err("expected 1 to 64 threads".into()),
    }
}

pub fn seconds(text: &str) -> Parsed<Duration> {
    Duration::try_from_secs_f64(number(text)?).map_err(|_| "expected 0 or more seconds".into())
}

/// In bytes. A bare number counts megabytes.
pub fn memory(text: &str) -> Parsed<u64> {
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let units = [("", 20), ("M", 20), ("MB", 20), ("G", 30), ("GB", 30)];
    let shift = keyword(unit, &units).map_err(|_| "expected a size such as 500M or 2G")?;
    Ok(number::<u64>(digits)?.saturating_mul(1 << shift))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Print {
    All,
    Last,
    Never,
}

#[derive(Clone, Copy, Debug)]
pub struct Quiet {
    pub models: Print,
    pub costs: Print,
}

/// A third level, for a summary of each call, is accepted and has no effect.
pub fn quiet(text: &str) -> Parsed<Quiet> {
    let level = |text| {
        keyword(
            text,
            &[("0", Print::All), ("1", Print::Last), ("2", Print::Never)],
        )
    };
    match text.split(',').map(level).collect::<Parsed<Vec<_>>>()?[..] {
        [models] => Ok(Quiet {
            models,
            costs: models,
        }),
        [models, costs] | [models, costs, _] => Ok(Quiet { models, costs }),
        _ => Err("expected at most three levels".into()),
    }
}

pub fn statistics(text: &str) -> Parsed<u8> {
    number(split_first(text).0)
}

/// What stands before and after each atom.
pub fn atom_format(text: &str) -> Parsed<(String, String)> {
    let parts = text.split_once("%s").or_else(|| text.split_once("%0"));
    let (before, after) = parts.ok_or("expected a format with %s or %0 for the atom")?;
    let plain = |text: &str| unescape(text).replace("%%", "%");
    Ok((plain(before), plain(after)))
}

pub fn separator(text: &str) -> Parsed<String> {
    Ok(unescape(text))
}

fn unescape(text: &str) -> String {
    let pieces = text.split("\\\\").map(|piece| {
        piece
            .replace("\\n", "\n")
            .replace("\\t", "\t")
            .replace("\\v", "\x0b")
    });
    pieces.collect::<Vec<_>>().join("\\")
}
