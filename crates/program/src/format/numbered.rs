//! From a file's atom numbers to dense atoms, in memory proportional to the atoms in use.

use std::io::Read;

use rustc_hash::FxHashMap;

use super::ReadError;
use super::earlier_steps::EarlierSteps;
use super::scanner::Scanner;
use crate::{Atom, AtomName, Body, HeadKind, Literal, Program, Rules, Symbols, Weight};

const LARGEST: i64 = u32::MAX as i64;

/// A scanner that also reads atoms, literals and the other parts that the numeric formats share.
pub struct Numbered<R> {
    pub scanner: Scanner<R>,
    /// Present if the file may have several steps.
    pub earlier_steps: Option<EarlierSteps>,
    /// An atom's index plus one, or 0.
    dense: Vec<u32>,
    /// Numbers that were far beyond the count of atoms when first seen.
    sparse: FxHashMap<u32, Atom>,
}

impl<R: Read> Numbered<R> {
    pub fn new(scanner: Scanner<R>) -> Self {
        Self {
            scanner,
            earlier_steps: None,
            dense: Vec::new(),
            sparse: FxHashMap::default(),
        }
    }

    #[inline(always)]
    pub fn atom(&mut self, program: &mut Program) -> Result<Atom, ReadError> {
        let number = self.scanner.within("an atom", 1..=LARGEST)?;
        self.lookup(number as u32, program)
    }

    /// An atom, or nothing for the 0 that ends a list.
    pub fn atom_or_zero(&mut self, program: &mut Program) -> Result<Option<Atom>, ReadError> {
        match self.scanner.within("an atom or 0", 0..=LARGEST)? {
            0 => Ok(None),
            number => self.lookup(number as u32, program).map(Some),
        }
    }

    #[inline(always)]
    pub fn literal(&mut self, program: &mut Program) -> Result<Literal, ReadError> {
        let number = self.scanner.within("a literal", -LARGEST..=LARGEST)?;
        if number == 0 {
            return Err(self.scanner.error("expected a literal, found 0"));
        }
        let atom = self.lookup(number.unsigned_abs() as u32, program)?;
        Ok(if number > 0 {
            atom.positive()
        } else {
            atom.negative()
        })
    }

    /// A count, then that many atoms, which are appended.
    #[inline]
    pub fn atoms(&mut self, program: &mut Program, out: &mut Vec<Atom>) -> Result<(), ReadError> {
        for _ in 0..self.scanner.count("a number of atoms")? {
            out.push(self.atom(program)?);
        }
        Ok(())
    }

    #[inline(always)]
    fn lookup(&mut self, number: u32, program: &mut Program) -> Result<Atom, ReadError> {
        match self.dense.get(number as usize) {
            Some(&stored) if stored != 0 => Ok(Atom::from_index(stored as usize - 1)),
            _ => self.insert(number, program),
        }
    }

    #[inline(never)]
    fn insert(&mut self, number: u32, program: &mut Program) -> Result<Atom, ReadError> {
        let atom = match self.sparse.get(&number) {
            Some(&atom) => atom,
            None => self.fresh(program)?,
        };
        if let Some(earlier_steps) = &mut self.earlier_steps {
            earlier_steps.set_number(atom, number);
        }
        let place = number as usize;
        if place < 8 * program.atom_count() + (1 << 20) {
            self.dense.resize(self.dense.len().max(place + 1), 0);
            self.dense[place] = atom.index() as u32 + 1;
        } else {
            self.sparse.insert(number, atom);
        }
        Ok(atom)
    }

    pub fn fresh(&self, program: &mut Program) -> Result<Atom, ReadError> {
        if program.atom_count() >= Atom::LIMIT {
            return Err(self.too_many(Atom::LIMIT, "atoms"));
        }
        Ok(program.add_atom(AtomName::Hidden))
    }

    fn too_many(&self, limit: usize, what: &str) -> ReadError {
        self.scanner
            .error(format!("the program has more than {limit} {what}"))
    }

    #[inline]
    pub fn add_rule(
        &self,
        program: &mut Program,
        kind: HeadKind,
        head: &[Atom],
        body: Body<'_>,
    ) -> Result<(), ReadError> {
        if let Body::Sum { weights, .. } = body {
            let mut total = weights.iter();
            total
                .try_fold(0, |sum: Weight, &weight| sum.checked_add(weight))
                .ok_or_else(|| {
                    self.scanner
                        .error("the weights add up to more than 64 bits")
                })?;
        }
        if program.rules.is_full() {
            return Err(self.too_many(Rules::LIMIT, "rules or literals"));
        }
        program.rules.push(kind, head, body);
        Ok(())
    }

    /// Shows `name` under the condition. The first name given to a bare atom becomes its own.
    pub fn show(
        &self,
        program: &mut Program,
        name: &str,
        condition: Option<Literal>,
    ) -> Result<(), ReadError> {
        if program.symbols.is_full() {
            return Err(self.too_many(Symbols::LIMIT, "names"));
        }
        let term = program.symbols.constant(name);
        if let Some(literal) = condition
            && literal.is_positive()
            && program.name(literal.atom()) == AtomName::Hidden
        {
            program.set_name(literal.atom(), AtomName::Symbol(term));
        }
        program
            .shown_terms
            .push(crate::ShownTerm { term, condition });
        Ok(())
    }
}
