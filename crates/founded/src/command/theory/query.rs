//! `founded query`: the three entailments of Linke, Tompits and Woltran.

use founded_ground::Mode;
use founded_program::{AtomName, Cancel, Literal, Program, RowState};
use founded_solve::{Model, Optimisation, Options, Query, Solver};
use founded_translate::Lowering;
use rustc_hash::FxHashSet;

use super::report::{Datum, Report};
use super::subject::Subject;
use crate::Error;
use crate::command::arguments::Inputs;
use crate::command::watch::Watch;
use crate::command::{common, console};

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

/// A solver whose models give every atom's value.
pub fn solver(program: &mut Program, cancel: &Cancel) -> Result<Solver, Error> {
    Lowering::default().lower(program);
    let mut solver = Solver::new(
        Options {
            more_steps: true,
            ..Options::default()
        },
        cancel.clone(),
    );
    solver.update(program)?;
    Ok(solver)
}

/// Any answer set, optimal or not.
pub fn answer_set(
    solver: &mut Solver,
    program: &Program,
    mut query: Query,
) -> Result<Option<Model>, Error> {
    query.optimisation = Optimisation::Ignore;
    query.assumptions.extend(&program.assumptions);
    solver.begin(program, &query);
    match solver.next_model().cloned() {
        None if !solver.outcome().exhausted => Err(Error::cancelled()),
        model => Ok(model),
    }
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let kinds = [
        ("brave", &arguments.brave),
        ("skeptical", &arguments.skeptical),
        ("some", &arguments.some),
    ];
    let (kind, text) = kinds
        .into_iter()
        .find_map(|(kind, text)| Some((kind, text.as_ref()?)))
        .expect("clap requires one");
    let loader = common::ground(&arguments.inputs, Mode::Simplify, watch.cancel())?;
    let mut subject = Subject {
        loader,
        cancel: watch.cancel().clone(),
    };
    let symbols = subject.terms(&format!("--{kind}"), text)?;
    symbols
        .iter()
        .try_for_each(|&symbol| subject.require_atom(symbol))?;
    let states = subject.find(&symbols);
    let program = &mut subject.loader.program;
    let names: Vec<String> = symbols
        .iter()
        .map(|&symbol| program.symbols.to_text(symbol))
        .collect();
    let never = program.add_atom(AtomName::Hidden);
    let literals = states.iter().zip(&names).map(|(state, name)| match *state {
        Some(RowState::Open(atom)) => atom.positive(),
        Some(RowState::Fact) => never.negative(),
        None => {
            console::say(&format!("note: no rule can derive `{name}`"));
            never.positive()
        }
    });
    let literals: Vec<Literal> = literals.collect();
    let goal = program.add_atom(AtomName::Hidden);
    let conjunctions = if kind == "some" {
        literals.chunks(1).collect()
    } else {
        vec![&literals[..]]
    };
    conjunctions
        .into_iter()
        .for_each(|body| program.rules.add(&[goal], body));

    let mut solver = solver(program, watch.cancel())?;
    let is_brave = kind == "brave";
    let assumptions = vec![if is_brave {
        goal.positive()
    } else {
        goal.negative()
    }];
    let found = answer_set(
        &mut solver,
        program,
        Query {
            assumptions,
            ..Query::default()
        },
    )?;
    let holds = found.is_some() == is_brave;
    // Without a decisive answer set, any one illustrates the verdict, and none makes it vacuous.
    let (model, role) = match found {
        Some(model) => (
            Some(model),
            if is_brave {
                "witness"
            } else {
                "counterexample"
            },
        ),
        None => (
            answer_set(&mut solver, program, Query::default())?,
            "for example",
        ),
    };
    let answer = model.map(|model| {
        let shown = crate::loader::shown(program, |literal| model.holds(literal)).into_iter();
        let asked = names
            .iter()
            .zip(&literals)
            .filter(|pair| model.holds(*pair.1))
            .map(|pair| pair.0.clone());
        let mut seen = FxHashSet::default();
        Vec::from_iter(shown.chain(asked).filter(|text| seen.insert(text.clone())))
    });

    let mut out = std::io::stdout().lock();
    let mut report = Report::new(program, &mut out, arguments.json);
    report.field("query", Datum::of(kind))?;
    report.line(&format!(
        "{kind} {{{}}}: {}",
        names.join(", "),
        if holds { "yes" } else { "no" }
    ))?;
    report.field("atoms", Datum::of(names))?;
    report.field("holds", Datum::of(holds))?;
    report.line(&match &answer {
        Some(atoms) => format!("{role}: {{{}}}", atoms.join(", ")),
        None => "the program has no answer set".to_owned(),
    })?;
    report.field("answer_set", Datum::of(answer))?;
    report.finish().map(|()| 0)
}
