//! Theory terms, elements and atoms that a caller adds without the grounder.

use founded_program::theory::{SequenceKind, TheoryAtom, TheoryElement, TheoryTerm, TheoryTermId};
use founded_program::{Atom, AtomName, Program, Symbols};

use crate::symbol::import;
use crate::{Error, Session, SymbolValue};

impl Session {
    fn theory_backend(&mut self) -> Result<&mut Program, Error> {
        let program = self.backend()?;
        if program.theory.is_full() || program.symbols.is_full() {
            let message = format!("the program has more than {} terms", Symbols::LIMIT);
            return Err(Error::message(message));
        }
        Ok(program)
    }

    fn add_theory_term(&mut self, term: TheoryTerm<'_>) -> Result<u32, Error> {
        Ok(self.theory_backend()?.theory.terms.intern(term).0)
    }

    fn term_ids(&self, ids: &[u32]) -> Result<Vec<TheoryTermId>, Error> {
        ids.iter().map(|&id| self.term_id(id)).collect()
    }

    pub fn add_theory_number(&mut self, value: i64) -> Result<u32, Error> {
        self.add_theory_term(TheoryTerm::Number(value))
    }

    pub fn add_theory_name(&mut self, text: &str) -> Result<u32, Error> {
        let name = self.theory_backend()?.symbols.name(text);
        self.add_theory_term(TheoryTerm::Symbol(name))
    }

    pub fn add_theory_symbol(&mut self, value: &SymbolValue) -> Result<u32, Error> {
        let program = self.theory_backend()?;
        let symbol = import(&mut program.symbols, value);
        Ok(program.theory.terms.import(symbol, &mut program.symbols).0)
    }

    pub fn add_theory_function(&mut self, name: &str, arguments: &[u32]) -> Result<u32, Error> {
        let name = self.theory_backend()?.symbols.name(name);
        self.add_theory_term(TheoryTerm::Function(name, &self.term_ids(arguments)?))
    }

    pub fn add_theory_sequence(&mut self, kind: SequenceKind, terms: &[u32]) -> Result<u32, Error> {
        self.add_theory_term(TheoryTerm::Sequence(kind, &self.term_ids(terms)?))
    }

    pub fn add_theory_element(&mut self, terms: &[u32], condition: &[i64]) -> Result<u32, Error> {
        self.theory_backend()?;
        let element = TheoryElement {
            terms: &self.term_ids(terms)?,
            condition: &self.declared_literals(condition)?,
        };
        Ok(self.loader.program.theory.elements.intern(element).0)
    }

    /// Returns the number of its program atom: that of an equal atom of this step, or else the given
    /// one, or else a new one. 0 stands for a directive.
    pub fn add_theory_atom(
        &mut self,
        name: u32,
        elements: &[u32],
        guard: Option<(&str, u32)>,
        number: Option<i64>,
    ) -> Result<i64, Error> {
        let symbols = &mut self.theory_backend()?.symbols;
        let guard = match guard {
            Some((operator, right)) => Some((symbols.name(operator), self.term_id(right)?)),
            None => None,
        };
        let elements = elements.iter().map(|&id| self.element_id(id));
        let elements = elements.collect::<Result<Vec<_>, _>>()?;
        let new = TheoryAtom::new(self.term_id(name)?, &elements, guard);
        let place = match self.program().theory.atoms.find(&new) {
            Some(place) => place,
            None => {
                let atom = (number != Some(0)).then(|| self.theory_program_atom(number));
                let new = new.standing_for(atom.transpose()?);
                self.loader.program.theory.add_atom(new)
            }
        };
        let atom = self.program().theory.atoms[place].atom;
        Ok(atom.map_or(0, |atom| self.numbering.atom(atom)))
    }

    /// The atom is free, unless a rule, an `#external` or an earlier step says otherwise.
    fn theory_program_atom(&mut self, number: Option<i64>) -> Result<Atom, Error> {
        let given = number
            .map(|number| self.numbered_atom(number))
            .transpose()?;
        let (grounder, program) = (&mut self.loader.grounder, &mut self.loader.program);
        let atom = given.flatten();
        let atom = atom.unwrap_or_else(|| program.add_atom(AtomName::Hidden));
        let is_fact = given == Some(None);
        if is_fact {
            program.rules.add(&[atom], &[]);
        } else if let atoms = grounder.atoms(program)
            && atoms.is_definable(atom)
            && !atoms.is_external(atom)
        {
            program.externals.push_implied(atom);
        }
        Ok(atom)
    }
}
