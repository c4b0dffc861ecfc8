//! Reads aspif 1.0 (Kaminski, Schaub and Wanko 2017), one step at a time.

use std::io::Read;

use rustc_hash::FxHashMap;

use super::ReadError;
use super::aspif_theory::TheoryReader;
use super::earlier_steps::EarlierSteps;
use super::numbered::Numbered;
use super::scanner::Scanner;
use crate::{
    Atom, AtomName, Body, Cancel, Cost, Edge, ExternalValue, HeadKind, Heuristic, Literal,
    Modifier, Program, Weight,
};

pub struct AspifReader<R> {
    input: Numbered<R>,
    steps: u64,
    nodes: FxHashMap<i64, u32>,
    theory: TheoryReader,
    head: Vec<Atom>,
    literals: Vec<Literal>,
    weights: Vec<Weight>,
}

impl<R: Read> AspifReader<R> {
    /// Reads the header. The input needs no buffering.
    pub fn new(input: R, cancel: Cancel) -> Result<Self, ReadError> {
        let mut scanner = Scanner::new(input, cancel);
        scanner.at_end()?;
        let header = scanner.rest_of_line()?;
        let incremental = match header.split_whitespace().collect::<Vec<_>>()[..] {
            ["asp", "1", "0", _] => false,
            ["asp", "1", "0", _, "incremental"] => true,
            _ => return Err(scanner.error("expected `asp 1 0 0` or `asp 1 0 0 incremental`")),
        };
        let mut input = Numbered::new(scanner);
        input.earlier_steps = incremental.then(EarlierSteps::default);
        Ok(Self {
            input,
            steps: 0,
            nodes: FxHashMap::default(),
            theory: TheoryReader::default(),
            head: Vec::new(),
            literals: Vec::new(),
            weights: Vec::new(),
        })
    }

    /// Whether some name was not UTF-8.
    pub fn met_windows_1252(&self) -> bool {
        self.input.scanner.met_windows_1252
    }

    /// Whether the header announces several steps.
    pub fn is_incremental(&self) -> bool {
        self.input.earlier_steps.is_some()
    }

    /// Adds the next step to the program and replaces its assumptions. False if none is left.
    pub fn read_step(&mut self, program: &mut Program) -> Result<bool, ReadError> {
        if self.input.scanner.at_end()? && self.steps > 0 {
            return Ok(false);
        }
        program.assumptions.clear();
        while self.statement(program)? {
            self.input.scanner.end_line()?;
        }
        let earlier_steps = self.input.earlier_steps.as_ref();
        let is_closed = |atom| earlier_steps.is_some_and(|steps| steps.is_closed(atom));
        self.theory.end_step(program, is_closed)?;
        let scanner = &mut self.input.scanner;
        scanner.expect_line_end()?;
        if let Some(earlier_steps) = &mut self.input.earlier_steps {
            earlier_steps.end_step(program);
            program.theory.end_step(&program.rules);
        } else if !scanner.at_end()? {
            return Err(
                scanner.error("input follows the final 0, but the header is not `incremental`")
            );
        }
        self.steps += 1;
        Ok(true)
    }

    fn statement(&mut self, program: &mut Program) -> Result<bool, ReadError> {
        let scanner = &mut self.input.scanner;
        match scanner.within("a statement type from 0 to 10", 0..=10)? {
            0 => return Ok(false),
            1 => self.rule(program)?,
            2 => self.minimize(program)?,
            3 => {
                let mut atoms = program.projection.take().unwrap_or_default();
                self.input.atoms(program, &mut atoms)?;
                program.projection = Some(atoms);
            }
            4 => self.output(program)?,
            5 => {
                use ExternalValue::{False, Free, Released, True};
                let atom = self.input.atom(program)?;
                let value = self.input.scanner.within("a value from 0 to 3", 0..=3)?;
                let value = [Free, True, False, Released][value as usize];
                let earlier_steps = self.input.earlier_steps.as_ref();
                if !earlier_steps.is_some_and(|steps| steps.is_closed(atom)) {
                    program.externals.push((atom, value));
                }
            }
            6 => {
                self.conjunction(program)?;
                program.assumptions.extend(&self.literals);
            }
            7 => self.heuristic(program)?,
            8 => {
                let (from, to) = (self.node()?, self.node()?);
                self.conjunction(program)?;
                let condition = self.literals.clone();
                program.edges.push(Edge {
                    from,
                    to,
                    condition,
                });
            }
            9 => self.theory.statement(&mut self.input, program)?,
            _comment => drop(scanner.line_bytes()?),
        }
        Ok(true)
    }

    fn conjunction(&mut self, program: &mut Program) -> Result<(), ReadError> {
        self.literals.clear();
        for _ in 0..self.input.scanner.count("a number of literals")? {
            self.literals.push(self.input.literal(program)?);
        }
        Ok(())
    }

    fn rule(&mut self, program: &mut Program) -> Result<(), ReadError> {
        let kind = self.input.scanner.within("a head type, 0 or 1", 0..=1)?;
        let kind = [HeadKind::Disjunction, HeadKind::Choice][kind as usize];
        self.head.clear();
        self.input.atoms(program, &mut self.head)?;
        let body = if self.input.scanner.within("a body type, 0 or 1", 0..=1)? == 0 {
            self.conjunction(program)?;
            Body::Conjunction(&self.literals)
        } else {
            let bound = self.input.scanner.integer("a bound")?;
            self.literals.clear();
            self.weights.clear();
            for _ in 0..self.input.scanner.count("a number of literals")? {
                self.literals.push(self.input.literal(program)?);
                let scanner = &mut self.input.scanner;
                self.weights
                    .push(scanner.within("a weight of 0 or more", 0..=Weight::MAX)?);
            }
            Body::Sum {
                bound,
                literals: &self.literals,
                weights: &self.weights,
            }
        };
        if let Some(earlier_steps) = &self.input.earlier_steps {
            let redefinition = |atom| {
                let mut name = format!("atom {}", earlier_steps.number(atom));
                if program.name(atom) != AtomName::Hidden {
                    name = format!("`{}` ({name})", program.atom_text(atom));
                }
                let cause = format!("redefinition of {name}, which has rules in an earlier step");
                self.input.scanner.error(cause)
            };
            let admitted = earlier_steps.admit(kind, &mut self.head, body);
            if !admitted.map_err(redefinition)? {
                return Ok(());
            }
        }
        self.input.add_rule(program, kind, &self.head, body)
    }

    fn minimize(&mut self, program: &mut Program) -> Result<(), ReadError> {
        let priority = self.input.scanner.integer("a priority")?;
        let count = self.input.scanner.count("a number of literals")?;
        if count == 0 {
            program.costs.push(Cost {
                priority,
                weight: 0,
                literal: None,
            });
        }
        for _ in 0..count {
            let literal = Some(self.input.literal(program)?);
            let weight = self.input.scanner.integer("a weight")?;
            program.costs.push(Cost {
                priority,
                weight,
                literal,
            });
        }
        Ok(())
    }

    fn output(&mut self, program: &mut Program) -> Result<(), ReadError> {
        let length = self.input.scanner.count("the length of a name")?;
        let name = self.input.scanner.text(length)?;
        self.conjunction(program)?;
        let condition = if self.literals.len() > 1 {
            let atom = self.input.fresh(program)?;
            let body = Body::Conjunction(&self.literals);
            self.input
                .add_rule(program, HeadKind::Disjunction, &[atom], body)?;
            Some(atom.positive())
        } else {
            self.literals.first().copied()
        };
        if name.is_empty() {
            return Ok(());
        }
        self.input.show(program, &name, condition)
    }

    fn heuristic(&mut self, program: &mut Program) -> Result<(), ReadError> {
        use Modifier::{Factor, False, Init, Level, Sign, True};
        let modifier = self.input.scanner.within("a modifier from 0 to 5", 0..=5)?;
        let atom = self.input.atom(program)?;
        let bias = self.input.scanner.integer("a bias")?;
        let priority = self
            .input
            .scanner
            .within("a priority of 0 or more", 0..=i64::MAX)?;
        self.conjunction(program)?;
        program.heuristics.push(Heuristic {
            atom,
            modifier: [Level, Sign, Factor, Init, True, False][modifier as usize],
            bias,
            priority: priority as u64,
            condition: self.literals.clone(),
        });
        Ok(())
    }

    fn node(&mut self) -> Result<u32, ReadError> {
        let number = self.input.scanner.within("a node", 0..=i32::MAX.into())?;
        let next = self.nodes.len() as u32;
        Ok(*self.nodes.entry(number).or_insert(next))
    }
}
