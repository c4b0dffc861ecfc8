//! Cubes: parts of the search, each a list of literals.

use founded_program::{Atom, AtomName, Literal, RowState};
use founded_solve::Remainder;
use founded_syntax::{Source, parse_ground_literals};

use crate::call::Future;
use crate::history::Action;
use crate::{Error, Event, Session, SymbolValue};

impl Session {
    fn cubes_over(
        &mut self,
        atoms: &[Atom],
        assumptions: Vec<Literal>,
        count: usize,
    ) -> Result<Vec<Vec<Literal>>, Error> {
        self.refuse_propagators("cubes")?;
        let solver = self.take_solver(Future::MoreCalls)?;
        let (solver, program) = (self.solver.insert(solver), &mut self.loader.program);
        solver.update(program)?;
        let mut query = self.settings.query();
        query.assumptions = [&program.assumptions[..], &assumptions].concat();
        let cubes = solver.cubes(program, &query, atoms, count);
        match self.cancel().is_raised() {
            true => Err(Error::cancelled()),
            false => Ok(cubes),
        }
    }

    /// Cuts the search under these numbered literals into up to `count` disjoint parts.
    pub fn cubes(&mut self, assumptions: &[i64], count: usize) -> Result<Vec<Vec<i64>>, Error> {
        self.perform(Action::CompleteStep)?;
        let atoms: Vec<Atom> = self.program().atoms().collect();
        let assumptions = self.literals(assumptions)?;
        let cubes = self.cubes_over(&atoms, assumptions, count)?.into_iter();
        let mut number = |literal| self.numbering.literal(literal);
        Ok(cubes
            .map(|cube| cube.into_iter().map(&mut number).collect())
            .collect())
    }

    /// From now on, enumerations keep to branches that [`Self::remainder`] can name.
    pub fn branch_on_atoms(&mut self) {
        self.branches_on_atoms = true;
    }

    /// What the last call has left of its enumeration, in numbered literals, if that is known.
    pub fn remainder(&mut self) -> Option<Remainder<i64>> {
        let Remainder { path, branches } = self.solver.as_mut()?.remainder()?;
        let path = self.numbering.literals(&path);
        Some(Remainder { path, branches })
    }

    /// Grounds what has been loaded, and gives cubes as `--assume` reads them.
    pub fn named_cubes(&mut self, count: usize) -> Result<Vec<String>, Error> {
        self.loader.refuse_steps()?;
        if !self.is_ground_input() {
            self.ground(vec![SymbolValue::constant("base")], None)?;
        }
        self.perform(Action::CompleteStep)?;
        let atoms = self.nameable_atoms();
        let cubes = self.cubes_over(&atoms, Vec::new(), count)?;
        let text = |literal: &Literal| {
            let sign = if literal.is_positive() { "" } else { "not " };
            format!("{sign}{}", self.program().atom_text(literal.atom()))
        };
        let line = |cube: &Vec<Literal>| Vec::from_iter(cube.iter().map(text)).join(", ");
        Ok(cubes.iter().map(line).collect())
    }

    /// The atoms that `--assume` finds by their names.
    fn nameable_atoms(&mut self) -> Vec<Atom> {
        let loader = &mut self.loader;
        let mut atoms = Vec::from_iter(loader.program.atoms().filter(|&atom| {
            matches!(loader.program.name(atom), AtomName::Row(predicate, row)
                if loader.program.predicates[predicate.0 as usize].state(row) != RowState::Fact)
        }));
        if loader.is_ground_input() {
            loader.index_shown_terms();
            let (program, index) = (&loader.program, &loader.shown);
            for &term in index.by_signature.iter().flat_map(|group| &group.1) {
                if let [place] = Vec::from_iter(index.places(term))[..]
                    && let Some(RowState::Open(atom)) = index.atom(program, term)
                    && program.name(atom) == AtomName::Symbol(program.shown_terms[place].term)
                {
                    atoms.push(atom);
                }
            }
            atoms.sort_unstable();
        }
        atoms
    }

    /// The literals of `--assume`.
    pub(crate) fn assumed_cube(&mut self) -> Result<Vec<Literal>, Error> {
        let Some(cube) = self.settings.cube.clone() else {
            return Ok(Vec::new());
        };
        let loader = &mut self.loader;
        let source = Source::new("--assume", cube);
        let source = source.ok_or_else(|| Error::message("`--assume` is too long"))?;
        let parsed = parse_ground_literals(&source, &mut loader.program.symbols)
            .map_err(founded_ground::Error::from)?;
        let mut literals = Vec::new();
        for (name, value) in parsed {
            let known = loader.literal(name);
            if known.is_none() {
                let name = loader.program.symbols.to_text(name);
                let warning = format!("warning: `--assume` names {name}, which no rule derives");
                loader.report(Event::Remark(&warning))?;
            }
            let holds = known.unwrap_or_else(|| loader.never());
            literals.push(if value { holds } else { !holds });
        }
        Ok(literals)
    }
}
