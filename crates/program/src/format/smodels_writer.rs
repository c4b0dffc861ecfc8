//! Writes the numeric format of lparse and smodels.

use std::io::{self, Write};

use super::WriteError;
use super::numbers::Numbers;
use super::sink::Sink;
use super::step::{Step, Written};
use crate::{Body, ExternalValue, HeadKind, Program, Rule, Weight};

const FORMAT: &str = "the smodels format";
/// The head of constraints. The compute statement makes it false.
const FALSE: i64 = 1;
const NUMBERS: Numbers = Numbers::SPARE_FIRST;

/// The format has no negative weights, so costs that have them are shifted by a constant.
pub fn write_smodels(program: &Program, out: impl Write) -> Result<(), WriteError> {
    let step = Written::default().advance(program, FORMAT)?;
    for (present, what) in [
        (step.projection.is_some(), "#project"),
        (!step.heuristics.is_empty(), "#heuristic"),
        (!step.edges.is_empty(), "#edge"),
        (!step.theory.atoms.is_empty(), "theory atoms"),
        (
            step.costs
                .values()
                .flatten()
                .any(|term| term.1 == Weight::MIN),
            "a weight of -2^63",
        ),
    ] {
        if present {
            return Err(WriteError::Unsupported {
                format: FORMAT,
                what,
            });
        }
    }
    let mut writer = Writer {
        sink: Sink::new(out),
        last_atom: program.atom_count() as i64 + 1,
    };
    for rule in step.rules() {
        writer.rule(rule)?;
    }
    writer.directives(&step)?;
    writer.symbol_table(program, &step)?;
    let sink = &mut writer.sink;
    for (title, positive) in [("B+\n", true), ("0\nB-\n1\n", false)] {
        sink.text(title);
        for literal in program
            .assumptions
            .iter()
            .filter(|literal| literal.is_positive() == positive)
        {
            sink.number(NUMBERS.atom(literal.atom())).end_line()?;
        }
    }
    Ok(sink.text("0\n1\n").flush()?)
}

struct Writer<W> {
    sink: Sink<W>,
    last_atom: i64,
}

impl<W: Write> Writer<W> {
    fn fresh(&mut self) -> i64 {
        self.last_atom += 1;
        self.last_atom
    }

    fn rule(&mut self, rule: Rule<'_>) -> io::Result<()> {
        let single = match (rule.kind, rule.head) {
            (HeadKind::Choice, []) => return Ok(()),
            (HeadKind::Disjunction, []) => Some(FALSE),
            (HeadKind::Disjunction, &[atom]) => Some(NUMBERS.atom(atom)),
            _ => None,
        };
        let literals = rule
            .body
            .literals()
            .iter()
            .map(|&literal| NUMBERS.literal(literal));
        let Body::Sum { bound, weights, .. } = rule.body else {
            self.head(rule, single);
            return self.conjunction(literals);
        };
        let head = single.unwrap_or_else(|| self.fresh());
        if weights.iter().all(|&weight| weight == 1) {
            self.sink.text("2").field(head);
            self.literals(literals, Some(bound.max(0)));
            self.sink.end_line()?;
        } else {
            self.sink.text("5").field(head).field(bound.max(0));
            self.weighted(literals.zip(weights.iter().copied()))?;
        }
        if single.is_none() {
            self.head(rule, None);
            self.conjunction([head].into_iter())?;
        }
        Ok(())
    }

    fn head(&mut self, rule: Rule<'_>, single: Option<i64>) {
        let atoms = rule.head.iter().map(|&atom| NUMBERS.atom(atom));
        match (single, rule.kind) {
            (Some(atom), _) => self.sink.text("1").field(atom),
            (None, HeadKind::Choice) => self.sink.text("3").list(atoms),
            (None, HeadKind::Disjunction) => self.sink.text("8").list(atoms),
        };
    }

    fn literals(&mut self, literals: impl Iterator<Item = i64> + Clone, bound: Option<Weight>) {
        let negative = literals.clone().filter(|&literal| literal < 0);
        let sizes = [
            literals.clone().count() as i64,
            negative.clone().count() as i64,
        ];
        let atoms = negative
            .chain(literals.filter(|&literal| literal > 0))
            .map(i64::abs);
        sizes
            .into_iter()
            .chain(bound)
            .chain(atoms)
            .fold(&mut self.sink, Sink::field);
    }

    fn conjunction(&mut self, literals: impl Iterator<Item = i64> + Clone) -> io::Result<()> {
        self.literals(literals, None);
        self.sink.end_line()
    }

    fn weighted(&mut self, terms: impl Iterator<Item = (i64, Weight)> + Clone) -> io::Result<()> {
        self.literals(terms.clone().map(|term| term.0), None);
        let negative = terms.clone().filter(|term| term.0 < 0);
        let ordered = negative.chain(terms.filter(|term| term.0 > 0));
        ordered
            .map(|term| term.1)
            .fold(&mut self.sink, Sink::field)
            .end_line()
    }

    fn directives(&mut self, step: &Step<'_>) -> io::Result<()> {
        for terms in step.costs.values() {
            self.sink.text("6 0");
            self.weighted(terms.iter().map(|&(literal, weight)| {
                (NUMBERS.condition(literal) * weight.signum(), weight.abs())
            }))?;
        }
        for &(atom, value) in &step.externals {
            let (kind, value) = match value {
                ExternalValue::False => ("91", " 0"),
                ExternalValue::True => ("91", " 1"),
                ExternalValue::Free => ("91", " 2"),
                ExternalValue::Released => ("92", ""),
            };
            self.sink
                .text(kind)
                .field(NUMBERS.atom(atom))
                .text(value)
                .end_line()?;
        }
        Ok(())
    }

    /// An atom has one name at most, so other conditions get atoms, and rules, of their own.
    fn symbol_table(&mut self, program: &Program, step: &Step<'_>) -> io::Result<()> {
        let mut named = vec![false; program.atom_count()];
        let mut atoms = Vec::new();
        for shown in step.shown() {
            let own = shown.condition.filter(|literal| {
                literal.is_positive()
                    && !std::mem::replace(&mut named[literal.atom().index()], true)
            });
            let atom = own.map_or_else(|| self.fresh(), |literal| NUMBERS.literal(literal));
            if own.is_none() {
                self.sink.text("1").field(atom);
                self.conjunction(
                    shown
                        .condition
                        .into_iter()
                        .map(|literal| NUMBERS.literal(literal)),
                )?;
            }
            atoms.push(atom);
        }
        self.sink.text("0\n");
        let mut name = String::new();
        for (shown, atom) in step.shown().zip(atoms) {
            name.clear();
            program.write_name(shown.name, &mut name);
            self.sink.number(atom).text(" ").text(&name).end_line()?;
        }
        self.sink.text("0").end_line()
    }
}
