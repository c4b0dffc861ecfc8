//! The ground program that an analysis looks at, and the names of its parts.

use std::time::Duration;

use founded_ground::{Mode, Options, Part, Warning, split_atom};
use founded_loops::{Circuit, Hidden, Implications, Signal};
use founded_program::{Atom, AtomName, Cancel, Origin, Program, RowState, Signature, Symbol};
use founded_translate::{TooLong, write_implication};
use rustc_hash::FxHashSet;

use crate::budget::within;
use founded_session::Error;
use founded_session::{Files, Loader};
use founded_session::{inside_braces, parse_set, require_atom};

const WORK: &str = "analyses and translations";

/// Reads the program without grounding it.
pub type Load<'a> = dyn Fn(Options) -> Result<Loader, Error> + 'a;

pub struct Subject {
    pub loader: Loader,
    pub cancel: Cancel,
}

impl Subject {
    pub fn new(load: &Load<'_>, cancel: &Cancel) -> Result<Self, Error> {
        let loader = load(Options {
            cancel: cancel.clone(),
            ..Options::default()
        })?;
        Ok(Self {
            loader,
            cancel: cancel.clone(),
        })
    }

    /// For a program whose warnings have been reported already.
    pub fn again(load: &Load<'_>, cancel: &Cancel) -> Result<Self, Error> {
        let silenced = || Warning::ALL.to_vec();
        Self::new(
            &|options| {
                load(Options {
                    silenced: silenced(),
                    ..options
                })
            },
            cancel,
        )
    }

    pub fn read(files: &Files, cancel: &Cancel) -> Result<Self, Error> {
        Self::new(&|options| files.read(options), cancel)
    }

    pub fn ground(files: &Files, cancel: &Cancel) -> Result<Self, Error> {
        let mut subject = Self::read(files, cancel)?;
        subject.ground_within(Duration::MAX)?;
        Ok(subject)
    }

    /// Grounds the program, as written if it has no variables. False if the time ran out,
    /// or with a limited time the integers did.
    pub fn ground_within(&mut self, time: Duration) -> Result<bool, Error> {
        if !self.loader.grounder.has_variables() {
            self.loader.grounder.set_mode(Mode::Verbatim);
        }
        self.run_grounder(time, |loader| {
            loader.grounder.ground(&mut loader.program, &[Part::BASE])
        })
    }

    /// Grounds the instances whose bodies hold in the candidate. Its atoms become the
    /// program's first, and their number is returned.
    pub fn ground_relative(&mut self, name: &str, mut candidate: String) -> Result<usize, Error> {
        if let Some(inside) = inside_braces(&candidate) {
            candidate = inside.to_owned();
        }
        self.loader.grounder.set_mode(Mode::Verbatim);
        let mut atoms = 0;
        self.run_grounder(Duration::MAX, |loader| {
            atoms = loader
                .grounder
                .ground_relative(&mut loader.program, name, candidate)?;
            Ok(())
        })?;
        Ok(atoms)
    }

    fn run_grounder(
        &mut self,
        time: Duration,
        ground: impl FnOnce(&mut Loader) -> Result<(), founded_ground::Error>,
    ) -> Result<bool, Error> {
        if self.loader.is_ground_input() {
            return self.loader.refuse_theory_atoms(WORK).map(|()| true);
        }
        let result = within(time, &self.cancel, |cancel| {
            self.loader.grounder.set_cancel(cancel.clone());
            ground(&mut self.loader)
        });
        self.loader.grounder.set_cancel(self.cancel.clone());
        self.loader.report_warnings();
        self.loader.refuse_theory_atoms(WORK)?;
        match result {
            Err(founded_ground::Error::Cancelled) if !self.cancel.is_raised() => Ok(false),
            // A rule that grows without end may leave the integers before the time is up.
            Err(error) if time != Duration::MAX && error.is_overflow() => Ok(false),
            result => Ok(result.map(|()| true)?),
        }
    }

    pub fn growing_rules(&mut self) -> Result<Vec<Origin>, Error> {
        if !self.loader.grounder.has_variables() {
            return Ok(Vec::new());
        }
        Ok(self
            .loader
            .grounder
            .growing_rules(&mut self.loader.program)?)
    }

    pub fn contingent_external(&mut self) -> Result<Option<Origin>, Error> {
        let Loader {
            grounder, program, ..
        } = &mut self.loader;
        Ok(grounder.contingent_external(program)?)
    }

    pub fn hidden_predicates(&mut self) -> Result<FxHashSet<Signature>, Error> {
        let Loader {
            grounder, program, ..
        } = &mut self.loader;
        Ok(grounder.hidden_predicates(program)?)
    }

    pub fn has_atom_of(&self, symbols: &[Symbol], predicates: &FxHashSet<Signature>) -> bool {
        let table = &self.program().symbols;
        let mut atoms = symbols.iter().filter_map(|&atom| split_atom(atom, table));
        atoms.any(|(signature, _)| predicates.contains(&signature))
    }

    pub fn program(&self) -> &Program {
        &self.loader.program
    }

    /// In a ground file, an atom without a name is the user's own.
    pub fn implications(&self) -> Implications {
        let hidden = if self.loader.is_ground_input() {
            Hidden::Atoms
        } else {
            Hidden::Abbreviations
        };
        Implications::new(self.program(), hidden)
    }

    /// Reads the value of a flag such as `--set`.
    pub fn terms(&mut self, flag: &str, text: &str) -> Result<Vec<Symbol>, Error> {
        parse_set(&mut self.loader.program.symbols, flag, text)
    }

    pub fn require_atom(&self, symbol: Symbol) -> Result<(), Error> {
        require_atom(&self.program().symbols, symbol)
    }

    /// What the ground program knows of each atom.
    pub fn find(&mut self, symbols: &[Symbol]) -> Vec<Option<RowState>> {
        symbols
            .iter()
            .map(|&symbol| self.loader.atom(symbol))
            .collect()
    }

    /// Gives an atom to a symbol that no rule derives.
    pub fn add_atom(&mut self, symbol: Symbol) -> Atom {
        self.loader.program.add_atom(AtomName::Symbol(symbol))
    }
}

/// Appends the atom's name without a string of its own.
pub fn write_atom(program: &Program, atom: Atom, out: &mut String) {
    match program.name(atom) {
        AtomName::Hidden => out.push_str(&program.atom_text(atom)),
        name => program.write_name(name, out),
    }
}

pub fn implication_text(
    program: &Program,
    circuit: &Circuit,
    sides: [Signal; 2],
) -> Result<String, TooLong> {
    let name = |node, out: &mut String| {
        circuit
            .atom(node)
            .into_iter()
            .for_each(|atom| write_atom(program, atom, out))
    };
    let mut text = String::new();
    write_implication(circuit, sides, " -> ", &name, &mut text)?;
    Ok(text)
}
