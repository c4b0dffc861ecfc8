//! Reads the numeric format of lparse and smodels, with disjunctive rules and externals.

use std::io::Read;

use super::ReadError;
use super::numbered::Numbered;
use super::scanner::Scanner;
use crate::{Atom, Body, Cancel, Cost, ExternalValue, HeadKind, Literal, Program, Weight};

/// Adds the file's program. The input needs no buffering.
/// Returns whether some name was not UTF-8, and was read as Windows-1252.
pub fn read_smodels(
    input: impl Read,
    program: &mut Program,
    cancel: Cancel,
) -> Result<bool, ReadError> {
    let mut reader = Reader {
        input: Numbered::new(Scanner::new(input, cancel)),
        program,
        head: Vec::new(),
        literals: Vec::new(),
        weights: Vec::new(),
        priority: 0,
    };
    reader.input.scanner.at_end()?;
    while reader.statement()? {
        reader.input.scanner.end_line()?;
    }
    reader.input.scanner.end_line()?;
    reader.symbol_table()?;
    reader.compute_statement()?;
    Ok(reader.input.scanner.met_windows_1252)
}

struct Reader<'a, R> {
    input: Numbered<R>,
    program: &'a mut Program,
    head: Vec<Atom>,
    literals: Vec<Literal>,
    weights: Vec<Weight>,
    /// Each minimize statement outranks those before it.
    priority: i64,
}

impl<R: Read> Reader<'_, R> {
    fn statement(&mut self) -> Result<bool, ReadError> {
        self.head.clear();
        let kind = self.input.scanner.integer("a rule type")?;
        match kind {
            0 => return Ok(false),
            1 | 2 | 5 => self.head.push(self.input.atom(self.program)?),
            3 | 8 => self.input.atoms(self.program, &mut self.head)?,
            6 => return self.minimize().map(|()| true),
            91 | 92 => return self.external(kind == 92).map(|()| true),
            90 => {
                return Err(self
                    .input
                    .scanner
                    .error("steps are supported only in aspif"));
            }
            _ => {
                return Err(self
                    .input
                    .scanner
                    .error(format!("unknown rule type {kind}")));
            }
        }
        let mut bound = 0;
        if kind == 5 {
            bound = self.input.scanner.integer("a bound")?;
        }
        let sizes = self.sizes()?;
        if kind == 2 {
            bound = self.input.scanner.integer("a bound")?;
        }
        self.read_literals(sizes)?;
        match kind {
            2 => self.weights.resize(self.literals.len(), 1),
            5 => self.read_weights()?,
            _ => {}
        }
        let body = match kind {
            2 | 5 => Body::Sum {
                bound,
                literals: &self.literals,
                weights: &self.weights,
            },
            _ => Body::Conjunction(&self.literals),
        };
        let kind = if kind == 3 {
            HeadKind::Choice
        } else {
            HeadKind::Disjunction
        };
        self.input.add_rule(self.program, kind, &self.head, body)?;
        Ok(true)
    }

    /// How many literals follow, and how many of them, the first, are negative.
    fn sizes(&mut self) -> Result<(usize, usize), ReadError> {
        let scanner = &mut self.input.scanner;
        let all = scanner.count("a number of literals")?;
        let negative = scanner.within("how many of the literals are negative", 0..=all as i64)?;
        Ok((all, negative as usize))
    }

    fn read_literals(&mut self, (all, negative): (usize, usize)) -> Result<(), ReadError> {
        self.literals.clear();
        self.weights.clear();
        for index in 0..all {
            let atom = self.input.atom(self.program)?;
            self.literals.push(if index < negative {
                atom.negative()
            } else {
                atom.positive()
            });
        }
        Ok(())
    }

    fn read_weights(&mut self) -> Result<(), ReadError> {
        for _ in 0..self.literals.len() {
            let scanner = &mut self.input.scanner;
            self.weights
                .push(scanner.within("a weight of 0 or more", 0..=Weight::MAX)?);
        }
        Ok(())
    }

    fn minimize(&mut self) -> Result<(), ReadError> {
        self.input.scanner.within("0", 0..=0)?;
        let sizes = self.sizes()?;
        self.read_literals(sizes)?;
        self.read_weights()?;
        let priority = self.priority;
        self.priority += 1;
        let terms = self.literals.iter().zip(&self.weights);
        let costs = &mut self.program.costs;
        costs.push(Cost {
            priority,
            weight: 0,
            literal: None,
        });
        costs.extend(terms.map(|(&literal, &weight)| Cost {
            priority,
            weight,
            literal: Some(literal),
        }));
        Ok(())
    }

    fn external(&mut self, released: bool) -> Result<(), ReadError> {
        use ExternalValue::{False, Free, Released, True};
        let atom = self.input.atom(self.program)?;
        let value = if released {
            Released
        } else {
            [False, True, Free][self.input.scanner.within("a value from 0 to 2", 0..=2)? as usize]
        };
        self.program.externals.push((atom, value));
        Ok(())
    }

    fn symbol_table(&mut self) -> Result<(), ReadError> {
        while let Some(atom) = self.input.atom_or_zero(self.program)? {
            let name = self.input.scanner.rest_of_line()?;
            if name.is_empty() {
                return Err(self.input.scanner.error("expected the atom's name"));
            }
            self.input
                .show(self.program, &name, Some(atom.positive()))?;
            self.input.scanner.end_line()?;
        }
        self.input.scanner.end_line()
    }

    fn compute_statement(&mut self) -> Result<(), ReadError> {
        for (title, forbidden) in [("B+", Atom::negative as fn(_) -> _), ("B-", Atom::positive)] {
            for atom in self.section(title)? {
                let literals = [forbidden(atom)];
                let body = Body::Conjunction(&literals);
                self.input
                    .add_rule(self.program, HeadKind::Disjunction, &[], body)?;
            }
        }
        if self.input.scanner.peek()? == Some(b'E') {
            let atoms = self.section("E")?.into_iter();
            self.program
                .externals
                .extend(atoms.map(|atom| (atom, ExternalValue::Free)));
        }
        // As in clasp, the command line decides how many models are computed.
        let scanner = &mut self.input.scanner;
        scanner.within("the number of models", 0..=i64::MAX)?;
        if !scanner.at_end()? {
            return Err(scanner.error("input follows the end of the program"));
        }
        Ok(())
    }

    fn section(&mut self, title: &str) -> Result<Vec<Atom>, ReadError> {
        if self.input.scanner.rest_of_line()? != title {
            return Err(self.input.scanner.error(format!("expected `{title}`")));
        }
        let mut atoms = Vec::new();
        loop {
            self.input.scanner.at_end()?;
            let Some(atom) = self.input.atom_or_zero(self.program)? else {
                self.input.scanner.end_line()?;
                return Ok(atoms);
            };
            atoms.push(atom);
        }
    }
}
