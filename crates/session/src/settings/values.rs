//! The values that flags take, spelt as clingo spells them.

use std::str::FromStr;

use founded_ground::Warning;
use founded_program::Weight;
use founded_solve::{
    AtomKinds, AtomModifier, DomainModifier, Enumeration, Loops, Optimisation, Project, Signs,
    Strategy,
};

use super::{EngineName, PreservedFacts};

/// The error says what was expected.
pub type Parsed<T> = Result<T, String>;

pub fn assign<T>(place: &mut T, value: Parsed<T>) -> Parsed<()> {
    value.map(|value| *place = value)
}

/// clingo ignores the case of keywords.
pub fn keyword<T: Copy>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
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

pub fn number<T: FromStr>(text: &str) -> Parsed<T> {
    text.trim()
        .parse()
        .map_err(|_| format!("`{text}` is not a number in range"))
}

pub fn boolean(text: &str) -> Parsed<bool> {
    let (yes, no) = (["1", "yes", "on", "true"], ["0", "no", "off", "false"]);
    let choices = [yes.map(|word| (word, true)), no.map(|word| (word, false))];
    keyword(text, choices.as_flattened())
}

fn is_off(text: &str) -> bool {
    boolean(text) == Ok(false)
}

/// A negative number asks for the default.
pub(super) fn models(text: &str) -> Parsed<Option<u64>> {
    match text {
        "imax" => Ok(Some(0)),
        _ if text.starts_with('-') => number::<i64>(text).map(|_| None),
        _ => number(text).map(Some),
    }
}

/// Also tells whether models are recorded over the domain atoms.
pub(super) fn enumeration(text: &str) -> Parsed<(Enumeration, bool)> {
    use Enumeration::{Brave, Cautious, Models};
    let modes = [
        ("auto", (Models, false)),
        ("bt", (Models, false)),
        ("record", (Models, false)),
        ("user", (Models, false)),
        ("domRec", (Models, true)),
        ("brave", (Brave, false)),
        ("cautious", (Cautious, false)),
        ("query", (Cautious, false)),
    ];
    keyword(text, &modes)
}

/// clingo's values say how to store a loop formula, which is only tuning.
pub(super) fn loops(text: &str) -> Parsed<Loops> {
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
        ("1", Auto),
        ("2", Auto),
        ("3", Auto),
    ];
    match is_off(text) {
        true => Ok(No),
        false => keyword(split_first(text).0, &modes),
    }
}

pub(super) fn bound(text: &str) -> Parsed<Vec<Weight>> {
    text.split_terminator(',').map(number).collect()
}

pub(super) fn stop_bound(text: &str) -> Parsed<Vec<Weight>> {
    bound(if text == "no" { "" } else { text })
}

pub(super) fn optimisation(text: &str) -> Parsed<(Optimisation, Vec<Weight>)> {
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
pub(super) fn strategy(text: &str) -> Parsed<Strategy> {
    use Strategy::{Auto, BranchAndBound, CoreGuided, Neighbourhoods};
    match text.parse::<u8>() {
        Ok(0..4) => Ok(BranchAndBound),
        Ok(4..20) => Ok(CoreGuided),
        _ => keyword(
            split_first(text).0,
            &[
                ("bb", BranchAndBound),
                ("usc", CoreGuided),
                ("lns", Neighbourhoods),
                ("auto", Auto),
            ],
        ),
    }
}

pub(super) fn is_domain_heuristic(text: &str) -> Parsed<bool> {
    let names = ["Domain", "Berkmin", "Vmtf", "Vsids", "Unit", "None", "auto"];
    keyword(
        split_first(text).0,
        &names.map(|name| (name, name == "Domain")),
    )
}

/// A modifier and kinds of atoms, by name or by clingo's numbers.
pub(super) fn domain_modifier(text: &str) -> Parsed<Option<DomainModifier>> {
    use AtomModifier::{Factor, False, Init, Level, Negative, Positive, True};
    let modifiers = [
        ("level", Level),
        ("pos", Positive),
        ("true", True),
        ("neg", Negative),
        ("false", False),
        ("init", Init),
        ("factor", Factor),
    ];
    // clingo reads `true` and `false` back in two parts.
    let text = text
        .replacen("level,pos", "true", 1)
        .replacen("level,neg", "false", 1);
    let (first, kinds) = split_first(&text);
    let modifier = match first.parse::<usize>() {
        Ok(number @ 1..=7) => modifiers[number - 1].1,
        _ if first == "no" || first == "0" => return Ok(None),
        _ => keyword(first, &modifiers)?,
    };
    let names = [
        ("all", 0),
        ("scc", 1),
        ("hcc", 2),
        ("disj", 4),
        ("opt", 8),
        ("show", 16),
    ];
    let mut mask = 0;
    for kind in kinds.split_terminator(',') {
        mask |= match kind.parse::<u8>() {
            Ok(bits @ 0..32) => bits,
            _ => keyword(kind, &names)?,
        };
    }
    let atoms = AtomKinds {
        cyclic: mask & 1 != 0,
        head_cyclic: mask & 2 != 0,
        disjunctive: mask & 4 != 0,
        minimised: mask & 8 != 0,
        shown: mask & 16 != 0,
    };
    Ok(Some(DomainModifier { modifier, atoms }))
}

pub(super) fn signs(text: &str) -> Parsed<Signs> {
    use Signs::{Auto, Negative, Positive, Random};
    keyword(
        text,
        &[
            ("asp", Auto),
            ("pos", Positive),
            ("neg", Negative),
            ("rnd", Random),
        ],
    )
}

pub(super) fn probability(text: &str) -> Parsed<f64> {
    let value = if is_off(text) { 0.0 } else { number(text)? };
    let is_valid = (0.0..=1.0).contains(&value);
    is_valid
        .then_some(value)
        .ok_or_else(|| "expected a number from 0 to 1".into())
}

pub(super) fn seed(text: &str) -> Parsed<u64> {
    match text {
        "-1" | "umax" => Ok(u32::MAX.into()),
        _ => number(text),
    }
}

pub(super) fn engine(text: &str) -> Parsed<EngineName> {
    use EngineName::{Assat, Native, Sat};
    keyword(text, &[("native", Native), ("sat", Sat), ("assat", Assat)])
}

pub(super) fn preserved_facts(text: &str) -> Parsed<PreservedFacts> {
    let places = [("none", 0), ("body", 1), ("symtab", 2), ("all", 3)];
    keyword(text, &places).map(|bits: u8| PreservedFacts {
        in_bodies: bits & 1 != 0,
        in_output: bits & 2 != 0,
    })
}

/// The last word on a warning decides.
pub fn warn(silenced: &mut Vec<Warning>, text: &str) -> Parsed<()> {
    let name = text.strip_prefix("no-").unwrap_or(text);
    let is_meant = |warning: &Warning| matches!(text, "none" | "all") || warning.name() == name;
    if !Warning::ALL.iter().any(is_meant) {
        let names = Vec::from_iter(Warning::ALL.iter().map(|warning| warning.name()));
        return Err(format!(
            "expected none, all, or with or without `no-` one of {}",
            names.join(", ")
        ));
    }
    silenced.retain(|warning| !is_meant(warning));
    if text == "none" || name != text {
        silenced.extend(Warning::ALL.iter().copied().filter(is_meant));
    }
    Ok(())
}

/// Conflicts, then restarts.
pub(super) fn solve_limit(text: &str) -> Parsed<(Option<u64>, Option<u64>)> {
    let limit = |text: &str| match text {
        "" | "umax" | "-1" | "no" => Ok(None),
        _ => number(text).map(Some),
    };
    let (conflicts, restarts) = split_first(text);
    Ok((limit(conflicts)?, limit(restarts)?))
}

pub(super) fn threads(text: &str) -> Parsed<usize> {
    let (count, mode) = text.split_once(',').unwrap_or((text, "compete"));
    keyword(mode, &[("compete", ()), ("split", ())])?;
    match number(count)? {
        count @ 1..=64 => Ok(count),
        _ => Err("expected 1 to 64 threads".into()),
    }
}

pub(super) fn statistics(text: &str) -> Parsed<u8> {
    if is_off(text) {
        Ok(0)
    } else {
        number(split_first(text).0)
    }
}
