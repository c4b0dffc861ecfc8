//! `founded translate`.

use founded_inspect::translate;
use founded_session::Error;

use super::inputs::Inputs;
use super::loops::Formulas;
use crate::watch::Watch;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// Clark's completion, and T for disjunctive and nested programs
    Completion,
    /// The program and its loop formulas
    LoopFormulas,
    /// The level ranking T*, for HCF nested and HEF programs
    Ranking,
    /// The Pearce-Tompits-Woltran formula, in QDIMACS
    Qbf,
    /// A normal program, for HCF nested and HEF programs
    Normal,
    /// A disjunctive program
    Disjunctive,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Dimacs,
    Aspif,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Sets {
    Elementary,
    Loops,
    All,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// What to translate to
    #[arg(long, value_name = "KIND")]
    to: Kind,
    /// How to write it
    #[arg(long, default_value = "text")]
    format: Format,
    /// The sets that get a loop formula [default: loops]
    #[arg(long)]
    sets: Option<Sets>,
    /// The kind of loop formula [default: disjunctive]
    #[arg(long, value_name = "KIND")]
    formulas: Option<Formulas>,
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let request = translate::Request {
        to: match arguments.to {
            Kind::Completion => translate::Kind::Completion,
            Kind::LoopFormulas => translate::Kind::LoopFormulas,
            Kind::Ranking => translate::Kind::Ranking,
            Kind::Qbf => translate::Kind::Qbf,
            Kind::Normal => translate::Kind::Normal,
            Kind::Disjunctive => translate::Kind::Disjunctive,
        },
        format: match arguments.format {
            Format::Text => translate::Format::Text,
            Format::Dimacs => translate::Format::Dimacs,
            Format::Aspif => translate::Format::Aspif,
        },
        sets: arguments.sets.map(|sets| match sets {
            Sets::Elementary => translate::Sets::Elementary,
            Sets::Loops => translate::Sets::Loops,
            Sets::All => translate::Sets::All,
        }),
        formulas: arguments.formulas.map(Into::into),
    };
    let (files, out) = (arguments.inputs.files(), &mut std::io::stdout());
    translate::run(&files, &request, watch.cancel(), out).map(|()| 0)
}
