//! `founded split`, which prints cubes, and `--assume`, which reads one.

use std::io::{self, BufWriter, Write};

use founded_ground::Mode;
use founded_program::{Atom, AtomName, Literal, RowState};
use founded_solve::{Options, Project, Query, Solver};
use founded_syntax::{Source, parse_ground_literals};

use super::arguments::Inputs;
use super::watch::Watch;
use super::{common, values};
use crate::Error;
use crate::loader::Loader;
use crate::naming::{require_atom, term_spelt_as};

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

/// The atoms that `--assume` finds by their names.
fn nameable_atoms(loader: &mut Loader) -> Vec<Atom> {
    let (is_ground_input, program) = (loader.is_ground_input(), &mut loader.program);
    let (mut atoms, mut spelt, mut terms) = (Vec::new(), Vec::new(), Vec::new());
    for atom in program.atoms() {
        match program.name(atom) {
            AtomName::Row(predicate, row)
                if program.predicates[predicate.0 as usize].state(row) != RowState::Fact =>
            {
                atoms.push(atom)
            }
            AtomName::Symbol(name) if is_ground_input => {
                if let Some(term) = term_spelt_as(&mut program.symbols, name)
                    .filter(|&term| require_atom(&program.symbols, term).is_ok())
                {
                    spelt.push(atom);
                    terms.push(term);
                }
            }
            _ => {}
        }
    }
    let found = spelt.into_iter().zip(loader.literals(&terms));
    atoms.extend(
        found
            .filter(|&(atom, literal)| literal == Some(atom.positive()))
            .map(|pair| pair.0),
    );
    atoms
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    let mut loader = common::ground(&arguments.inputs, Mode::Simplify, watch.cancel())?;
    loader.complete_step();
    let atoms = nameable_atoms(&mut loader);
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
    let assumptions = loader.assumptions(&parsed);
    let unknown = parsed
        .iter()
        .zip(&assumptions)
        .filter(|(_, (_, is_derived))| !is_derived);
    let unknown = unknown
        .map(|((atom, _), _)| loader.program.symbols.to_text(*atom))
        .collect();
    Ok((
        assumptions.into_iter().map(|pair| pair.0).collect(),
        unknown,
    ))
}
