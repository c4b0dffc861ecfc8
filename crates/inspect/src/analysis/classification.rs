//! The findings of `founded analyze`, as a report.

use std::io;

use founded_loops::{Class, Component, Dependencies, hef};
use founded_program::{Origin, Program, RowState};

use super::findings::{self, Datum, FindingsWriter, SHOWN, counted, set_text};
use crate::analysis::Output;
use founded_session::Error;

pub enum Hef {
    Undefined,
    Unknown,
    Known(Option<hef::Witness>),
}

pub fn write(
    program: &Program,
    graph: &Dependencies<'_>,
    components: &[Component],
    hef: &Hef,
    growing: &[Origin],
    outputs: &mut [Output<'_>],
) -> Result<(), Error> {
    outputs.iter_mut().try_for_each(|(out, is_json)| {
        let mut report = FindingsWriter::new(program, out, *is_json);
        report_findings(&mut report, program, graph, components, hef)?;
        report_growth(&mut report, program, growing)?;
        report.finish()
    })
}

fn class_text(class: Class) -> String {
    let meaning = match class {
        Class::Normal => "normal",
        Class::NestedNormal => "normal, with nested bodies, choices or aggregates",
        Class::Disjunctive => "disjunctive",
        Class::GeneralisedDisjunctive => "disjunctive, with negation in heads or choices",
        Class::Nested => "nested",
        Class::Formula => "an implication stands inside a head or a body",
    };
    format!("{} ({meaning})", class.name())
}

fn meaning_for_solving(class: Class, components: &[Component], hef: &Hef) -> &'static str {
    let is_hcf = components.iter().all(|part| part.head_cycle.is_none());
    match hef {
        _ if class == Class::Formula && components.is_empty() => {
            "the loop formulas of single atoms suffice, but checking a model may need a search"
        }
        _ if class == Class::Formula => {
            "loop formulas are needed, and checking a model may need a search"
        }
        _ if components.is_empty() => "the completion suffices: every supported model is stable",
        _ if is_hcf => "loop formulas are needed, but no minimality check",
        Hef::Known(None) => {
            "loop formulas are needed; shifting is sound, so a model is checked in polynomial time"
        }
        _ => {
            "loop formulas are needed, and a component with a head cycle may need a search for a smaller model"
        }
    }
}

fn report_findings(
    report: &mut FindingsWriter<'_>,
    program: &Program,
    graph: &Dependencies<'_>,
    components: &[Component],
    hef: &Hef,
) -> io::Result<()> {
    let implications = graph.implications();
    let class = implications.class();
    report.entry("class", Datum::of(class.name()), &class_text(class))?;
    let rows = program
        .predicates
        .iter()
        .flat_map(|predicate| (0..predicate.rows()).map(|row| predicate.state(row)));
    let facts = rows.filter(|&state| state == RowState::Fact).count();
    for (key, count) in [
        ("atoms", implications.atoms().count() + facts),
        ("rules", implications.statements().len() + facts),
    ] {
        report.entry(key, Datum::of(count), &count.to_string())?;
    }
    report.verdict(
        "tight",
        graph
            .cycle()
            .as_deref()
            .map(|cycle| findings::cycle_witness(program, cycle)),
    )?;
    let head_cycle = components.iter().find_map(|part| part.head_cycle);
    let head_cycle = head_cycle.map(|cycle| (cycle.statement, graph.loop_through(cycle.atoms)));
    report.verdict_if(class != Class::Formula, "hcf", || {
        head_cycle.as_ref().map(|(statement, set)| {
            findings::head_witness(program, implications, *statement, "loop", set)
        })
    })?;
    match hef {
        Hef::Unknown => {
            report.entry("hef", Datum::of("unknown"), "unknown within --hef-budget")?;
            report.no_witness("hef")?;
        }
        Hef::Known(Some(found)) => {
            let witness = findings::head_witness(
                program,
                implications,
                found.statement,
                "elementary loop",
                &found.atoms,
            );
            report.verdict("hef", Some(witness))?;
        }
        _ => report.verdict_if(implications.is_canonical(), "hef", || None)?,
    }
    let sets = components.iter().map(|part| &part.atoms[..]);
    report.entry(
        "components",
        Datum::Sets(sets.collect()),
        &format!("{} with a cycle", components.len()),
    )?;
    let mut notable: Vec<&Component> = components.iter().collect();
    notable.sort_by_key(|part| std::cmp::Reverse((part.head_cycle.is_some(), part.atoms.len())));
    let lines = notable.iter().take(SHOWN / 2).map(|part| {
        let mark = if part.head_cycle.is_some() {
            ", head cycle"
        } else {
            ""
        };
        format!(
            "{}{mark}: {}",
            counted(part.atoms.len(), "atom"),
            set_text(program, &part.atoms)
        )
    });
    if !components.is_empty() {
        report.line(&format!(
            "  {}",
            findings::listing(lines, components.len(), "\n  ")
        ))?;
    }
    let cycles = components.iter().enumerate().filter_map(|(place, part)| {
        let atoms = &part.head_cycle.as_ref()?.atoms;
        Some(Datum::Object(vec![
            ("component", Datum::of(place)),
            ("atoms", Datum::Set(atoms)),
        ]))
    });
    report.field("head_cycles", Datum::List(cycles.collect()))?;
    let meaning = meaning_for_solving(class, components, hef);
    report.entry("solving", Datum::of(meaning), meaning)
}

fn report_growth(
    report: &mut FindingsWriter<'_>,
    program: &Program,
    growing: &[Origin],
) -> io::Result<()> {
    let (data, texts): (Vec<_>, Vec<_>) = growing
        .iter()
        .map(|&origin| findings::source(program, origin))
        .unzip();
    let summary = if growing.is_empty() {
        "none".to_owned()
    } else {
        format!("{} that can make new terms without end", growing.len())
    };
    report.entry("growing_rules", Datum::of(data), &summary)?;
    texts
        .iter()
        .try_for_each(|text| report.line(&format!("  {text}")))
}

const UNFINISHED: &str = "grounding outran --grounding-budget or the integers, and may be infinite; \
    `founded check` needs only a candidate's part of it";

pub fn report_unfinished(
    program: &Program,
    growing: &[Origin],
    outputs: &mut [Output<'_>],
) -> Result<(), Error> {
    for (out, is_json) in outputs {
        let mut report = FindingsWriter::new(program, out, *is_json);
        report.field("class", Datum::of("unknown"))?;
        for key in ["tight", "hcf", "hef"] {
            report.field(key, Datum::of("unknown"))?;
            report.no_witness(key)?;
        }
        for key in ["atoms", "rules", "components", "head_cycles"] {
            report.field(key, Datum::of(()))?;
        }
        report.entry("solving", Datum::of(UNFINISHED), UNFINISHED)?;
        report_growth(&mut report, program, growing)?;
        report.finish()?;
    }
    Ok(())
}
