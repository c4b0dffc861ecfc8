//! Writes aspif 1.0, one step at a time.

use std::io::{self, Write};

use super::aspif_integers::{COMPARISONS, NAMES, renamed};
use super::numbers::Numbers;
use super::sink::Sink;
use super::step::{Step, Written};
use super::theory_step::TheoryStep;
use super::{Growing, WriteError};
use crate::theory::{TheoryTerm, TheoryTermId};
use crate::{AtomName, Body, HeadKind, Literal, Program, Rule};

pub struct AspifWriter<W> {
    sink: Sink<W>,
    written: Written,
    incremental: bool,
    name: String,
}

impl<W: Write> AspifWriter<W> {
    /// Only an `incremental` file may hold several steps. The output needs no buffering.
    pub fn new(out: W, incremental: bool) -> Self {
        let mut sink = Sink::new(out);
        sink.text("asp 1 0 0");
        sink.text(if incremental { " incremental\n" } else { "\n" });
        Self {
            sink,
            written: Written::default(),
            incremental,
            name: String::new(),
        }
    }

    /// Writes the new rules and shown facts of the first step, and flushes.
    pub fn write_early(&mut self, Growing { program, .. }: Growing<'_>) -> io::Result<()> {
        let numbers = Numbers::new(program, self.incremental);
        for rule in self.written.early.take_rules(program) {
            self.rule(rule, numbers)?;
        }
        for name in self.written.early.take_facts(program, |one| one.shown) {
            self.show(program, name, None, numbers)?;
        }
        self.sink.flush()
    }

    /// Writes what the program has gained, and flushes.
    pub fn write_step(&mut self, program: &Program) -> Result<(), WriteError> {
        let step = self.written.advance(program, "aspif")?;
        let numbers = Numbers::new(program, self.incremental);
        for rule in step.unwritten_rules() {
            self.rule(rule, numbers)?;
        }
        self.directives(&step, numbers)?;
        self.theory(program, &step.theory, numbers)?;
        let sink = &mut self.sink;
        if !program.assumptions.is_empty() {
            sink.text("6")
                .list(numbers.literals(&program.assumptions))
                .end_line()?;
        }
        for shown in step.shown() {
            self.show(program, shown.name, shown.condition, numbers)?;
        }
        Ok(self.sink.text("0\n").flush()?)
    }

    fn show(
        &mut self,
        program: &Program,
        name: AtomName,
        condition: Option<Literal>,
        numbers: Numbers,
    ) -> io::Result<()> {
        self.name.clear();
        program.write_name(name, &mut self.name);
        let sink = self.sink.text("4").field(self.name.len() as i64);
        sink.text(" ").text(&self.name);
        sink.list(numbers.literals(condition.as_slice())).end_line()
    }

    fn rule(&mut self, rule: Rule<'_>, numbers: Numbers) -> io::Result<()> {
        let sink = &mut self.sink;
        sink.text(match rule.kind {
            HeadKind::Disjunction => "1 0",
            HeadKind::Choice => "1 1",
        });
        sink.list(numbers.atoms(rule.head));
        match rule.body {
            Body::Conjunction(literals) => {
                sink.text(" 0").list(numbers.literals(literals));
            }
            Body::Sum {
                bound,
                literals,
                weights,
            } => {
                sink.text(" 1").field(bound).field(literals.len() as i64);
                for (literal, &weight) in numbers.literals(literals).zip(weights) {
                    sink.field(literal).field(weight);
                }
            }
        }
        sink.end_line()
    }

    fn directives(&mut self, step: &Step<'_>, numbers: Numbers) -> io::Result<()> {
        let sink = &mut self.sink;
        for (&priority, terms) in &step.costs {
            sink.text("2").field(priority).field(terms.len() as i64);
            for &(literal, weight) in terms {
                sink.field(numbers.condition(literal)).field(weight);
            }
            sink.end_line()?;
        }
        if let Some(atoms) = step.projection {
            sink.text("3").list(numbers.atoms(atoms)).end_line()?;
        }
        // Values and modifiers are declared in the order of their codes.
        for &(atom, value) in &step.externals {
            sink.text("5")
                .field(numbers.atom(atom))
                .field(value as i64)
                .end_line()?;
        }
        for heuristic in step.heuristics {
            sink.text("7").field(heuristic.modifier as i64);
            sink.field(numbers.atom(heuristic.atom))
                .field(heuristic.bias);
            sink.field(heuristic.priority as i64);
            sink.list(numbers.literals(&heuristic.condition))
                .end_line()?;
        }
        for edge in step.edges {
            sink.text("8").field(edge.from.into()).field(edge.to.into());
            sink.list(numbers.literals(&edge.condition)).end_line()?;
        }
        Ok(())
    }

    fn theory(
        &mut self,
        program: &Program,
        step: &TheoryStep<'_>,
        numbers: Numbers,
    ) -> io::Result<()> {
        let (sink, theory) = (&mut self.sink, &program.theory);
        let number = |id: &TheoryTermId| i64::from(id.0);
        for id in &step.terms {
            match theory.terms.get(*id) {
                TheoryTerm::Number(value) => sink.text("9 0").field(number(id)).field(value),
                TheoryTerm::Symbol(name) => {
                    let text = program.symbols.text(name);
                    sink.text("9 1").field(number(id));
                    sink.field(text.len() as i64).text(" ").text(text)
                }
                TheoryTerm::Function(name, arguments) => {
                    sink.text("9 2").field(number(id));
                    sink.field(number(&theory.terms.name_term(name)));
                    sink.list(arguments.iter().map(number))
                }
                TheoryTerm::Sequence(kind, arguments) => {
                    sink.text("9 2").field(number(id)).field(-1 - kind as i64);
                    sink.list(arguments.iter().map(number))
                }
            }
            .end_line()?;
        }
        for &id in &step.elements {
            let element = theory.elements.get(id);
            sink.text("9 4").field(id.0.into());
            sink.list(element.terms.iter().map(number));
            sink.list(numbers.literals(element.condition)).end_line()?;
        }
        let mut is_named = [false; COMPARISONS];
        for atom in step.atoms {
            let mut name = number(&atom.name);
            if let Some(place) = renamed(program, atom) {
                name = (theory.terms.count() + place) as i64;
                if !std::mem::replace(&mut is_named[place], true) {
                    let text = NAMES[place].0;
                    sink.text("9 1").field(name).field(text.len() as i64);
                    sink.text(" ").text(text).end_line()?;
                }
            }
            sink.text(if atom.guard.is_some() { "9 6" } else { "9 5" });
            sink.field(atom.atom.map_or(0, |atom| numbers.atom(atom)));
            sink.field(name);
            sink.list(atom.elements.iter().map(|id| id.0.into()));
            if let Some((operator, right)) = atom.guard {
                sink.field(number(&theory.terms.name_term(operator)));
                sink.field(number(&right));
            }
            sink.end_line()?;
        }
        Ok(())
    }
}
