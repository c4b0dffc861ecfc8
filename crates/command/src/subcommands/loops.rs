//! `founded loops`.

use founded_inspect::loops::{self, Style};
use founded_session::Error;

use super::inputs::Inputs;
use crate::watch::Watch;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Formulas {
    /// If all atoms of the set hold, it has external support
    Conjunctive,
    /// If any atom of the set holds, it has external support
    Disjunctive,
}

impl From<Formulas> for Style {
    fn from(formulas: Formulas) -> Self {
        match formulas {
            Formulas::Conjunctive => Self::Conjunctive,
            Formulas::Disjunctive => Self::Disjunctive,
        }
    }
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Keep only the elementary loops
    #[arg(long)]
    elementary: bool,
    /// Leave out the single atoms that do not depend on themselves
    #[arg(long)]
    nontrivial: bool,
    /// Also print each loop's formula; `--set` always does, by default the conjunctive one
    #[arg(long, value_name = "KIND")]
    formulas: Option<Formulas>,
    /// Stop after this many loops; 0 is no limit
    #[arg(long, value_name = "N", default_value_t = 1000)]
    limit: usize,
    /// Ask about this set of atoms alone
    #[arg(long, value_name = "ATOMS", allow_hyphen_values = true, conflicts_with_all = ["elementary", "nontrivial", "limit"])]
    set: Option<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let request = loops::Request {
        elementary: arguments.elementary,
        nontrivial: arguments.nontrivial,
        formulas: arguments.formulas.map(Style::from),
        limit: super::limit(arguments.limit),
        set: arguments.set.as_deref(),
    };
    let (files, out) = (arguments.inputs.files(), &mut std::io::stdout().lock());
    loops::run(&files, &request, watch.cancel(), (out, arguments.json)).map(|()| 0)
}
