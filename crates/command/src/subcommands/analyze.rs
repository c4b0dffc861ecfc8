//! `founded analyze`: the program's class, and what its dependency graph says of it.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use founded_inspect::analyze;
use founded_session::Error;

use super::inputs::Inputs;
use super::model_flags::ModelArguments;
use crate::values;
use crate::watch::Watch;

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
    /// Give up on HEF after this long; 0 skips the search [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    hef_budget: Option<Duration>,
    /// Give up on grounding after this long, if some rule can grow terms without end [default: 5]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    grounding_budget: Option<Duration>,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let request = analyze::Request {
        dot: arguments.dot,
        page: false,
        html: arguments.html.as_deref(),
        candidate: arguments.model.candidate()?,
        hef_budget: arguments.hef_budget,
        grounding_budget: arguments.grounding_budget,
    };
    let out = &mut io::stdout().lock();
    analyze::run(
        &arguments.inputs.files(),
        &request,
        watch.cancel(),
        (out, arguments.json),
    )
    .map(|()| 0)
}
