//! Classifies a program, with a budget for the parts that may not end: grounding, and deciding HEF.

use std::time::Duration;

use founded_loops::{Cancelled, Component, Dependencies, Implications, hef};
use founded_program::{Cancel, Origin};

use super::Output;
use super::classification::{Hef, report_unfinished, write};
use super::subject::{Load, Subject};
use crate::budget::within;
use founded_session::Error;

pub const HEF_BUDGET: Duration = Duration::from_secs(10);
pub const GROUNDING_BUDGET: Duration = Duration::from_secs(5);

/// With the default budgets.
pub fn of_program(
    load: &Load<'_>,
    cancel: &Cancel,
    outputs: &mut [Output<'_>],
) -> Result<(), Error> {
    let mut subject = Subject::new(load, cancel)?;
    let growing = subject.growing_rules()?;
    if !subject.ground_within(budget(&growing, GROUNDING_BUDGET))? {
        return report_unfinished(subject.program(), &growing, outputs);
    }
    let implications = subject.implications();
    let graph = Dependencies::new(&implications);
    let components = graph.components();
    let hef = decide_hef(&implications, &components, HEF_BUDGET, cancel)?;
    write(
        subject.program(),
        &graph,
        &components,
        &hef,
        &growing,
        outputs,
    )
}

/// Only a grounding that may be infinite has a budget.
pub fn budget(growing: &[Origin], time: Duration) -> Duration {
    if growing.is_empty() {
        Duration::MAX
    } else {
        time
    }
}

pub fn decide_hef(
    implications: &Implications,
    components: &[Component],
    budget: Duration,
    cancel: &Cancel,
) -> Result<Hef, Error> {
    if !implications.is_canonical() {
        return Ok(Hef::Undefined);
    }
    let mut open: Vec<&Component> = components
        .iter()
        .filter(|part| part.head_cycle.is_some())
        .collect();
    if open.is_empty() || budget.is_zero() {
        return Ok(if open.is_empty() {
            Hef::Known(None)
        } else {
            Hef::Unknown
        });
    }
    // One witness settles it, and small components are the quickest to search.
    open.sort_by_key(|part| part.atoms.len());
    let search = |own: &Cancel| {
        open.iter()
            .find_map(|part| hef::witness(implications, part, own).transpose())
            .transpose()
    };
    let found = within(budget, cancel, search);
    Cancelled::check(cancel)?;
    Ok(found.map_or(Hef::Unknown, Hef::Known))
}
