//! `founded query`.

use founded_inspect::query::{self, Entailment};
use founded_session::Error;

use super::inputs::Inputs;
use crate::watch::Watch;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("entailment").required(true))]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Does some answer set have all of these atoms?
    #[arg(
        long,
        group = "entailment",
        value_name = "ATOMS",
        allow_hyphen_values = true
    )]
    brave: Option<String>,
    /// Does every answer set have all of these atoms?
    #[arg(
        long,
        group = "entailment",
        value_name = "ATOMS",
        allow_hyphen_values = true
    )]
    skeptical: Option<String>,
    /// Does every answer set have one of these atoms?
    #[arg(
        long,
        group = "entailment",
        value_name = "ATOMS",
        allow_hyphen_values = true
    )]
    some: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let kinds = [
        (Entailment::Brave, &arguments.brave),
        (Entailment::Skeptical, &arguments.skeptical),
        (Entailment::Some, &arguments.some),
    ];
    let (kind, atoms) = kinds
        .into_iter()
        .find_map(|(kind, text)| Some((kind, text.as_ref()?)))
        .expect("clap requires one");
    let (files, out) = (arguments.inputs.files(), &mut std::io::stdout().lock());
    query::run(&files, kind, atoms, watch.cancel(), (out, arguments.json)).map(|()| 0)
}
