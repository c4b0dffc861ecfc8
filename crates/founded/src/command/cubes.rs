//! `founded split`, which prints cubes, and `--assume`, which reads one.

use std::io::{self, BufWriter, Write};

use founded_ground::Mode;
use founded_program::{Atom, AtomName, Literal, RowState};
use founded_solve::{Options, Project, Query, Solver};
use founded_syntax::{Source, parse_ground_literals};

use super::arguments::Inputs;
use super::scripts::read_term;
use super::watch::Watch;
use super::{common, values};
use crate::Error;
use crate::loader::Loader;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// How many cubes to make. An easy program may give fewer
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    cubes: u32,
    /// Use only projected atoms, so that no projection lies in two cubes
    #[arg(long, value_name = "ATOMS", value_parser = values::project, default_value = "no")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    project: Project,
}

/// Whether `--assume` would find the atom by its name.
fn is_nameable(loader: &mut Loader, atom: Atom) -> bool {
    match loader.program.name(atom) {
        AtomName::Hidden => false,
        AtomName::Row(predicate, row) => {
            loader.program.predicates[predicate.0 as usize].state(row) != RowState::Fact
        }
        AtomName::Symbol(_) => {
            let text = loader.program.atom_text(atom);
            let is_ground_input = loader.is_ground_input();
            let symbols = &mut loader.program.symbols;
            is_ground_input
                && read_term(symbols, &text).is_ok_and(|term| symbols.to_text(term) == text)
        }
    }
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let mut loader = common::ground(&arguments.inputs, Mode::Simplify, watch.cancel())?;
    loader.complete_step();
    let atoms: Vec<Atom> = loader
        .program
        .atoms()
        .filter(|&atom| is_nameable(&mut loader, atom))
        .collect();
    let program = &mut loader.program;
    let options = Options {
        more_steps: true,
        ..Options::default()
    };
    let mut solver = Solver::new(options, watch.cancel().clone());
    solver.update(program)?;
    let query = Query {
        project: arguments.project,
        assumptions: program.assumptions.clone(),
        ..Query::default()
    };
    let cubes = solver.cubes(program, &query, &atoms, arguments.cubes as usize);
    if watch.stop().is_some() {
        return Err(Error::cancelled());
    }
    let mut out = BufWriter::new(io::stdout().lock());
    for cube in cubes {
        let literals = cube.iter().map(|literal| {
            let sign = if literal.is_positive() { "" } else { "not " };
            format!("{sign}{}", program.atom_text(literal.atom()))
        });
        writeln!(out, "{}", literals.collect::<Vec<_>>().join(", "))?;
    }
    out.flush()?;
    Ok(0)
}

/// The cube's literals, and the atoms in it that nothing derives.
pub fn read(loader: &mut Loader, cube: &str) -> Result<(Vec<Literal>, Vec<String>), Error> {
    let source = Source::new("--assume", cube.to_owned())
        .ok_or_else(|| Error::message("`--assume` is too long"))?;
    let parsed = parse_ground_literals(&source, &mut loader.program.symbols)
        .map_err(founded_ground::Error::from)?;
    let (mut literals, mut unknown) = (Vec::new(), Vec::new());
    for (atom, value) in parsed {
        let state = loader.find(atom);
        unknown.extend(
            state
                .is_none()
                .then(|| loader.program.symbols.to_text(atom)),
        );
        literals.push(loader.literal(state, value));
    }
    Ok((literals, unknown))
}
