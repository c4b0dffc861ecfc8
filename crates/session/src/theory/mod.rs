//! Theory atoms as clingo's API shows them: terms, elements and atoms by id, with numbered literals.
//!
//! Ids stay valid for the whole session, and reading needs no idle one.

mod backend;

use std::ops::Range;

use founded_ground::Diagnostic;
use founded_program::theory::{
    SequenceKind, TheoryAtom, TheoryElementId, TheoryTerm, TheoryTermId,
};
use founded_program::{AtomName, Literal};

use crate::{Error, Loader, Session};

pub enum TheoryTermEntry<'a> {
    Number(i64),
    Symbol(&'a str),
    Function(&'a str, Vec<u32>),
    Sequence(SequenceKind, Vec<u32>),
}

pub struct TheoryAtomEntry {
    pub name: u32,
    pub elements: Vec<u32>,
    pub guard: Option<(String, u32)>,
    /// 0 for a directive.
    pub literal: i64,
}

fn checked(id: u32, count: usize, what: &str) -> Result<u32, Error> {
    match (id as usize) < count {
        true => Ok(id),
        false => Err(Error::message(format!(
            "{id} is not a theory {what} of this program"
        ))),
    }
}

fn numbers(terms: &[TheoryTermId]) -> Vec<u32> {
    terms.iter().map(|term| term.0).collect()
}

impl Loader {
    /// For work that reads the program's meaning from its rules alone.
    pub fn refuse_theory_atoms(&self, work: &str) -> Result<(), Error> {
        self.refuse_theory_atom(work, self.program.theory.atoms.first())
    }

    /// The same for work that covers integer constraints.
    pub fn refuse_foreign_theory_atoms(&self, work: &str) -> Result<(), Error> {
        let mut atoms = self.program.theory.atoms.iter();
        self.refuse_theory_atom(work, atoms.find(|atom| !atom.is_built_in))
    }

    fn refuse_theory_atom(&self, work: &str, atom: Option<&TheoryAtom>) -> Result<(), Error> {
        let Some(atom) = atom else {
            return Ok(());
        };
        let error = Diagnostic::error(format!("{work} do not cover theory atoms"))
            .hint("their meaning lies in a propagator, and not in the rules");
        Err(founded_ground::Error::from(self.grounder.locate(atom, error)).into())
    }
}

impl Session {
    /// The ids of the atoms that have been made since the last solve call ended.
    pub fn theory_atoms(&self) -> Range<usize> {
        self.solved_theory_atoms..self.program().theory.atoms.len()
    }

    fn term_id(&self, id: u32) -> Result<TheoryTermId, Error> {
        checked(id, self.program().theory.terms.count(), "term").map(TheoryTermId)
    }

    fn element_id(&self, id: u32) -> Result<TheoryElementId, Error> {
        checked(id, self.program().theory.elements.count(), "element").map(TheoryElementId)
    }

    fn checked_atom(&self, id: u32) -> Result<&TheoryAtom, Error> {
        let atoms = &self.program().theory.atoms;
        Ok(&atoms[checked(id, atoms.len(), "atom")? as usize])
    }

    pub fn theory_term(&self, id: u32) -> Result<TheoryTermEntry<'_>, Error> {
        let program = self.program();
        Ok(match program.theory.terms.get(self.term_id(id)?) {
            TheoryTerm::Number(value) => TheoryTermEntry::Number(value),
            TheoryTerm::Symbol(name) => TheoryTermEntry::Symbol(program.symbols.text(name)),
            TheoryTerm::Function(name, arguments) => {
                TheoryTermEntry::Function(program.symbols.text(name), numbers(arguments))
            }
            TheoryTerm::Sequence(kind, terms) => TheoryTermEntry::Sequence(kind, numbers(terms)),
        })
    }

    /// Its terms and its condition.
    pub fn theory_element(&mut self, id: u32) -> Result<(Vec<u32>, Vec<i64>), Error> {
        let element = self
            .loader
            .program
            .theory
            .elements
            .get(self.element_id(id)?);
        let literals = element.condition.iter();
        let condition = literals.map(|&literal| self.numbering.literal(literal));
        Ok((numbers(element.terms), condition.collect()))
    }

    /// A literal that holds exactly when the element's condition does.
    pub fn theory_condition(&mut self, id: u32) -> Result<i64, Error> {
        let element = self.element_id(id)?;
        Ok(match self.loader.program.theory_condition(element) {
            Some(literal) => self.numbering.literal(literal),
            None => self.numbering.named_fact(None),
        })
    }

    /// A propagator may ask for any condition's literal, when it is too late to add a rule.
    pub(crate) fn define_theory_conditions(&mut self) {
        let program = &mut self.loader.program;
        let atoms = &program.theory.atoms[self.solved_theory_atoms..];
        let elements = atoms.iter().flat_map(|atom| &atom.elements).copied();
        let is_long = |&id: &_| program.theory.elements.get(id).condition.len() > 1;
        for element in Vec::from_iter(elements.filter(is_long)) {
            program.theory_condition(element);
        }
    }

    pub fn theory_atom(&mut self, id: u32) -> Result<TheoryAtomEntry, Error> {
        let atom = self.checked_atom(id)?.atom;
        let literal = atom.map_or(0, |atom| self.numbering.atom(atom));
        let (atom, symbols) = (self.checked_atom(id)?, &self.program().symbols);
        let guard = |(operator, right): (_, TheoryTermId)| (symbols.text(operator).into(), right.0);
        Ok(TheoryAtomEntry {
            name: atom.name.0,
            elements: atom.elements.iter().map(|element| element.0).collect(),
            guard: atom.guard.map(guard),
            literal,
        })
    }

    pub fn theory_term_text(&self, id: u32) -> Result<String, Error> {
        let program = self.program();
        Ok(program
            .theory
            .terms
            .to_text(self.term_id(id)?, &program.symbols))
    }

    pub fn theory_element_text(&mut self, id: u32) -> Result<String, Error> {
        let element = self.program().theory.elements.get(self.element_id(id)?);
        let terms = element.terms.iter().map(|id| self.theory_term_text(id.0));
        let terms = terms.collect::<Result<Vec<_>, _>>()?;
        let literals = element.condition.to_vec();
        let condition = Vec::from_iter(literals.iter().map(|&literal| self.literal_text(literal)));
        let is_bare = condition.is_empty() && !terms.is_empty();
        let colon = if is_bare { "" } else { ": " };
        Ok(terms.join(",") + colon + &condition.join(","))
    }

    pub fn theory_atom_text(&mut self, id: u32) -> Result<String, Error> {
        let atom = self.theory_atom(id)?;
        let elements = atom.elements.iter().map(|&id| self.theory_element_text(id));
        let elements = elements.collect::<Result<Vec<_>, _>>()?.join(";");
        let guard = match atom.guard {
            Some((operator, right)) => operator + &self.theory_term_text(right)?,
            None => String::new(),
        };
        let name = self.theory_term_text(atom.name)?;
        Ok(format!("&{name}{{{elements}}}{guard}"))
    }

    fn literal_text(&mut self, literal: Literal) -> String {
        let sign = if literal.is_positive() { "" } else { "not " };
        let (atom, program) = (literal.atom(), &self.loader.program);
        match program.name(atom) {
            AtomName::Hidden => format!("{sign}#aux({})", self.numbering.atom(atom)),
            _ => format!("{sign}{}", program.atom_text(atom)),
        }
    }
}
