//! Writes aspif 1.0, one step at a time.

use std::io::{self, Write};

use super::WriteError;
use super::numbers::Numbers;
use super::sink::Sink;
use super::step::{Step, Written};
use crate::{Body, HeadKind, Program, Rule};

pub struct AspifWriter<W> {
    sink: Sink<W>,
    written: Written,
    incremental: bool,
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
        }
    }

    /// Writes what the program has gained, and flushes.
    pub fn write_step(&mut self, program: &Program) -> Result<(), WriteError> {
        let step = self.written.advance(program, "aspif")?;
        let numbers = Numbers::new(program, self.incremental);
        for rule in step.rules() {
            self.rule(rule, numbers)?;
        }
        self.directives(&step, numbers)?;
        let sink = &mut self.sink;
        if !program.assumptions.is_empty() {
            sink.text("6")
                .list(numbers.literals(&program.assumptions))
                .end_line()?;
        }
        let mut name = String::new();
        for shown in step.shown() {
            name.clear();
            program.write_name(shown.name, &mut name);
            sink.text("4")
                .field(name.len() as i64)
                .text(" ")
                .text(&name);
            sink.list(numbers.literals(shown.condition.as_slice()))
                .end_line()?;
        }
        Ok(sink.text("0\n").flush()?)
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
        for &(atom, value) in step.externals {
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
}
