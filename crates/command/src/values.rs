//! The values of the flags that only the command has.

use std::time::Duration;

use founded_session::settings::values::{Parsed, keyword, number};

pub fn seconds(text: &str) -> Parsed<Duration> {
    // clingo reads -1 as the largest number.
    let seconds = if text == "-1" { 0.0 } else { number(text)? };
    Duration::try_from_secs_f64(seconds).map_err(|_| "expected 0 or more seconds".into())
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
