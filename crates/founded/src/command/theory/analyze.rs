//! `founded analyze`: the program's class, and what its dependency graph says of it.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use founded_loops::{Cancelled, Class, Component, Dependencies, Theory, hef};
use founded_program::{Cancel, Origin, Program, RowState};

use super::budget::within;
use super::given::{Given, ModelArguments};
use super::picture::{self, Marks};
use super::report::{self, Datum, Report, SHOWN, counted, set_text};
use super::subject::Subject;
use crate::Error;
use crate::command::arguments::{Inputs, Limits};
use crate::command::{common, values};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("picture").multiple(true))]
#[command(mut_group("candidate", |group| group.requires("picture")))]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Print the dependency graph for Graphviz instead
    #[arg(long, group = "picture", conflicts_with = "json")]
    dot: bool,
    /// Also draw the dependency graph on a self-contained page
    #[arg(long, group = "picture", value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    model: ModelArguments,
    /// Give up on HEF after this long; 0 skips the search
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = values::seconds)]
    hef_budget: Duration,
    /// Give up on grounding after this long, if some rule can grow terms without end
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = values::seconds)]
    grounding_budget: Duration,
    #[command(flatten)]
    limits: Limits,
}

enum Hef {
    Undefined,
    Unknown,
    Known(Option<hef::Witness>),
}

pub fn run(arguments: &Arguments) -> Result<u8, Error> {
    let watch = common::watch(&arguments.limits)?;
    let mut subject = Subject::load(&arguments.inputs, watch.cancel())?;
    let symbols = arguments.model.read(&mut subject)?;
    let growing = subject.growing_rules()?;
    let wants_picture = arguments.dot || arguments.html.is_some();
    let budget = if growing.is_empty() {
        Duration::MAX
    } else {
        arguments.grounding_budget
    };
    if !subject.ground_within(budget)? {
        if wants_picture {
            let rule = report::source(subject.program(), growing[0]).1;
            return Err(Error::message(format!(
                "there is no graph to draw: grounding outran --grounding-budget, and {rule} can grow terms without end"
            )));
        }
        return report_unfinished(subject.program(), &growing, arguments.json);
    }
    let given = symbols
        .map(|symbols| Given::new(&mut subject, &symbols, arguments.model.exact))
        .transpose()?;
    let (program, theory) = (subject.program(), subject.theory());
    let graph = Dependencies::new(&theory);
    let components = graph.components();
    if wants_picture {
        let outcome = given
            .map(|given| given.check(&subject, &theory, SHOWN))
            .transpose()?;
        let marks = Marks::new(program, &graph, &components, outcome.as_ref());
        if let Some(path) = &arguments.html {
            picture::write_page(&marks, &arguments.inputs.paths(), path, watch.cancel())?;
        }
        if arguments.dot {
            return picture::write_dot(&marks, watch.cancel()).map(|()| 0);
        }
    }
    let hef = decide_hef(&theory, &components, arguments.hef_budget, watch.cancel())?;
    let mut report = Report::new(program, arguments.json);
    report_findings(&mut report, program, &graph, &components, &hef)?;
    report_growth(&mut report, program, &growing)?;
    report.finish()
}

fn decide_hef(
    theory: &Theory,
    components: &[Component],
    budget: Duration,
    cancel: &Cancel,
) -> Result<Hef, Error> {
    if !theory.is_canonical() {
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
    let own = Cancel::default();
    let search = || {
        open.iter()
            .find_map(|part| hef::witness(theory, part, &own).transpose())
            .transpose()
    };
    let found = within(budget, &own, cancel, search);
    Cancelled::check(cancel)?;
    Ok(found.map_or(Hef::Unknown, Hef::Known))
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
    report: &mut Report<'_>,
    program: &Program,
    graph: &Dependencies<'_>,
    components: &[Component],
    hef: &Hef,
) -> io::Result<()> {
    let theory = graph.theory();
    let class = theory.class();
    report.entry("class", Datum::of(class.name()), &class_text(class))?;
    let rows = program
        .predicates
        .iter()
        .flat_map(|predicate| (0..predicate.rows()).map(|row| predicate.state(row)));
    let facts = rows.filter(|&state| state == RowState::Fact).count();
    for (key, count) in [
        ("atoms", theory.atoms().count() + facts),
        ("rules", theory.statements().len() + facts),
    ] {
        report.entry(key, Datum::of(count), &count.to_string())?;
    }
    report.verdict(
        "tight",
        graph
            .cycle()
            .as_deref()
            .map(|cycle| report::cycle_witness(program, cycle)),
    )?;
    let head_cycle = components.iter().find_map(|part| part.head_cycle);
    let head_cycle = head_cycle.map(|cycle| (cycle.statement, graph.loop_through(cycle.atoms)));
    report.verdict_if(class != Class::Formula, "hcf", || {
        head_cycle
            .as_ref()
            .map(|(statement, set)| report::head_witness(program, theory, *statement, "loop", set))
    })?;
    match hef {
        Hef::Unknown => {
            report.entry("hef", Datum::of("unknown"), "unknown within --hef-budget")?;
            report.no_witness("hef")?;
        }
        Hef::Known(Some(found)) => {
            let witness = report::head_witness(
                program,
                theory,
                found.statement,
                "elementary loop",
                &found.atoms,
            );
            report.verdict("hef", Some(witness))?;
        }
        _ => report.verdict_if(theory.is_canonical(), "hef", || None)?,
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
            report::listing(lines, components.len(), "\n  ")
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

fn report_growth(report: &mut Report<'_>, program: &Program, growing: &[Origin]) -> io::Result<()> {
    let (data, texts): (Vec<_>, Vec<_>) = growing
        .iter()
        .map(|&origin| report::source(program, origin))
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

fn report_unfinished(program: &Program, growing: &[Origin], is_json: bool) -> Result<u8, Error> {
    let mut report = Report::new(program, is_json);
    report.field("class", Datum::of("unknown"))?;
    for key in ["tight", "hcf", "hef"] {
        report.field(key, Datum::of("unknown"))?;
        report.no_witness(key)?;
    }
    for key in ["atoms", "rules", "components", "head_cycles"] {
        report.field(key, Datum::of(()))?;
    }
    let meaning = "grounding outran --grounding-budget and may be infinite; `founded check` needs only a candidate's part of it";
    report.entry("solving", Datum::of(meaning), meaning)?;
    report_growth(&mut report, program, growing)?;
    report.finish()
}
