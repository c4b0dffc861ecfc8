//! `founded analyze`: the program's class, and what its dependency graph says of it.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use founded_loops::{Cancelled, Component, Dependencies, Theory, hef};
use founded_program::{Cancel, Origin};

use super::classification::{Hef, report_unfinished, write};
use super::given::Given;
use super::model_flags::ModelArguments;
use super::picture::{self, Marks};
use super::report::{self, SHOWN};
use super::subject::{Load, Subject};
use crate::Error;
use crate::analysis::Output;
use crate::budget::within;
use crate::command::arguments::Inputs;
use crate::command::values;
use crate::command::watch::Watch;

/// In seconds.
const HEF_BUDGET: &str = "10";
const GROUNDING_BUDGET: &str = "5";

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
    #[arg(long, value_name = "SECONDS", default_value = HEF_BUDGET, value_parser = values::seconds)]
    hef_budget: Duration,
    /// Give up on grounding after this long, if some rule can grow terms without end
    #[arg(long, value_name = "SECONDS", default_value = GROUNDING_BUDGET, value_parser = values::seconds)]
    grounding_budget: Duration,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let mut subject = Subject::load(&arguments.inputs, watch.cancel())?;
    let symbols = arguments.model.read(&mut subject)?;
    let growing = subject.growing_rules()?;
    let wants_picture = arguments.dot || arguments.html.is_some();
    if !subject.ground_within(budget(&growing, arguments.grounding_budget))? {
        if wants_picture {
            let rule = report::source(subject.program(), growing[0]).1;
            return Err(Error::message(format!(
                "there is no graph to draw: grounding outran --grounding-budget, and {rule} can grow terms without end"
            )));
        }
        return report_unfinished(
            subject.program(),
            &growing,
            &mut [(&mut io::stdout().lock(), arguments.json)],
        )
        .map(|()| 0);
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
    let outputs: &mut [Output<'_>] = &mut [(&mut io::stdout().lock(), arguments.json)];
    write(program, &graph, &components, &hef, &growing, outputs).map(|()| 0)
}

/// The command with its default flags.
pub fn of_program(
    load: &Load<'_>,
    cancel: &Cancel,
    outputs: &mut [Output<'_>],
) -> Result<(), Error> {
    let seconds = |text| values::seconds(text).map_err(Error::message);
    let mut subject = Subject::new(load, cancel)?;
    let growing = subject.growing_rules()?;
    if !subject.ground_within(budget(&growing, seconds(GROUNDING_BUDGET)?))? {
        return report_unfinished(subject.program(), &growing, outputs);
    }
    let theory = subject.theory();
    let graph = Dependencies::new(&theory);
    let components = graph.components();
    let hef = decide_hef(&theory, &components, seconds(HEF_BUDGET)?, cancel)?;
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
fn budget(growing: &[Origin], time: Duration) -> Duration {
    if growing.is_empty() {
        Duration::MAX
    } else {
        time
    }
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
