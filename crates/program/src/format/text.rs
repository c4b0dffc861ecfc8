//! Writes a ground program as source with the same answer sets and costs.

mod definition;
mod naming;
mod theory;

use std::collections::BTreeMap;
use std::io::{self, Write};

use naming::Naming;
use theory::Placement;

use super::sink::Sink;
use super::step::{Step, Written};
use super::{Growing, WriteError};
use crate::{Atom, AtomName, Body, HeadKind, Literal, PredicateId, Program, RowState, Rule};

const FORMAT: &str = "a text of ground rules";
/// The space keeps a classical negation after it from making `:-`.
const SUCH_THAT: &str = ": ";

pub fn write_text(program: &Program, out: impl Write) -> Result<(), WriteError> {
    TextWriter::new(out).write_rest(program)
}

/// Atoms without a usable name are written as `__aux(N)`, and are not shown.
pub struct TextWriter<W> {
    sink: Sink<W>,
    written: Written,
    naming: Naming,
}

impl<W: Write> TextWriter<W> {
    pub fn new(out: W) -> Self {
        Self {
            sink: Sink::new(out),
            written: Written::default(),
            naming: Naming::default(),
        }
    }

    fn writer<'a>(&'a mut self, program: &'a Program, theory: Placement<'a>) -> Writer<'a, W> {
        Writer {
            sink: &mut self.sink,
            program,
            anonymous: &self.naming.anonymous,
            auxiliary: self.naming.auxiliary(),
            theory,
            name: String::new(),
        }
    }

    /// Writes the new facts and rules, and flushes. The program may gain no further predicate.
    pub fn write_early(&mut self, growing: Growing<'_>) -> io::Result<()> {
        let program = growing.program;
        let facts = self.written.early.take_facts(program, |_| true);
        let rules = growing.has_final_names.then(|| {
            self.naming.extend(program);
            self.written.early.take_rules(program)
        });
        let mut writer = self.writer(program, Placement::default());
        for name in facts {
            writer.named(name).text(".").end_line()?;
        }
        for rule in rules.into_iter().flatten() {
            writer.rule(rule)?;
        }
        writer.sink.flush()
    }

    /// Writes all that has not been written early. Nothing may follow.
    pub fn write_rest(&mut self, program: &Program) -> Result<(), WriteError> {
        let step = self.written.advance(program, FORMAT)?;
        let unsupported = |what| WriteError::Unsupported {
            format: FORMAT,
            what,
        };
        let definition = definition::definition(program, &step.theory).map_err(unsupported)?;
        let theory = Placement::new(program, &step).map_err(unsupported)?;
        self.naming.extend(program);
        let mut writer = self.writer(program, theory);
        writer.sink.text(&definition);
        writer.facts(&step)?;
        for rule in step.unwritten_rules() {
            writer.rule(rule)?;
        }
        writer.theory_statements()?;
        for &literal in &program.assumptions {
            writer.conjunction(":-", &[!literal]).text(".").end_line()?;
        }
        writer.externals(&step)?;
        writer.directives(&step)?;
        writer.shows(&step)?;
        Ok(writer.sink.flush()?)
    }
}

struct Writer<'a, W> {
    sink: &'a mut Sink<W>,
    program: &'a Program,
    anonymous: &'a [bool],
    auxiliary: String,
    theory: Placement<'a>,
    name: String,
}

impl<W: Write> Writer<'_, W> {
    fn named(&mut self, name: AtomName) -> &mut Sink<W> {
        self.name.clear();
        self.program.write_name(name, &mut self.name);
        self.sink.text(&self.name)
    }

    fn atom(&mut self, atom: Atom) -> &mut Sink<W> {
        if self.anonymous[atom.index()] {
            if let Some(&theory_atom) = self.theory.inline.get(&atom) {
                return self.theory_atom(theory_atom);
            }
            self.sink
                .text(&self.auxiliary)
                .text("(")
                .number(atom.index() as i64 + 1)
                .text(")")
        } else {
            self.named(self.program.name(atom))
        }
    }

    /// Nothing at all if there are no literals.
    fn conjunction(&mut self, opening: &str, literals: &[Literal]) -> &mut Sink<W> {
        for (index, literal) in literals.iter().enumerate() {
            self.sink.text(if index == 0 { opening } else { "," });
            if !literal.is_positive() {
                self.sink.text("not ");
            }
            self.atom(literal.atom());
        }
        self.sink
    }

    fn facts(&mut self, step: &Step<'_>) -> io::Result<()> {
        for (index, predicate) in (0..).zip(&self.program.predicates) {
            for row in (0..predicate.rows()).filter(|&row| predicate.state(row) == RowState::Fact) {
                let name = AtomName::Row(PredicateId(index), row);
                if !step.early.has_fact(name) {
                    self.named(name).text(".").end_line()?;
                }
            }
        }
        Ok(())
    }

    fn rule(&mut self, rule: Rule<'_>) -> io::Result<()> {
        let (opening, closing) = match (rule.kind, rule.head, rule.body) {
            (HeadKind::Choice, ..) => ("{", "}"),
            (_, [], Body::Conjunction([])) => ("#false", ""),
            _ => ("", ""),
        };
        self.sink.text(opening);
        for (index, &atom) in rule.head.iter().enumerate() {
            self.sink.text(if index == 0 { "" } else { ";" });
            self.atom(atom);
        }
        self.sink.text(closing);
        // After a theory atom, `:-` and a following sign would make one operator.
        let is_theory = |atom| self.theory.inline.contains_key(atom);
        let neck = if rule.head.iter().any(is_theory) {
            ":- "
        } else {
            ":-"
        };
        match rule.body {
            Body::Conjunction(literals) => self.conjunction(neck, literals),
            Body::Sum {
                bound,
                literals,
                weights,
            } => {
                self.sink.text(neck).number(bound).text("<=#sum{");
                for (index, (&literal, &weight)) in (0..).zip(literals.iter().zip(weights)) {
                    self.sink.text(if index == 0 { "" } else { ";" });
                    self.sink.number(weight).text(",").number(index);
                    self.conjunction(SUCH_THAT, &[literal]);
                }
                self.sink.text("}")
            }
        };
        self.sink.text(".").end_line()
    }

    /// Grounding the text again may drop an atom's rules, which must not revive its `#external`.
    fn externals(&mut self, step: &Step<'_>) -> io::Result<()> {
        let mut values: BTreeMap<_, _> = step.externals.iter().copied().collect();
        for atom in step.rules().flat_map(|rule| rule.head) {
            values.remove(atom);
        }
        for (atom, value) in values {
            self.sink.text("#external ");
            self.atom(atom)
                .text(".[")
                .text(value.keyword())
                .text("]")
                .end_line()?;
        }
        Ok(())
    }

    fn directives(&mut self, step: &Step<'_>) -> io::Result<()> {
        for (&priority, terms) in &step.costs {
            let terms = if terms.is_empty() {
                &[(None, 0)][..]
            } else {
                terms
            };
            for (index, &(literal, weight)) in (0..).zip(terms) {
                self.sink.text(":~");
                let sink = self.conjunction("", literal.as_slice());
                sink.text(".[").number(weight).text("@").number(priority);
                sink.text(",").number(index).text("]").end_line()?;
            }
        }
        if step.projection == Some(&[]) {
            // A directive without an instance is ignored, so this one names an atom that is false.
            for directive in ["#external ", "#project "] {
                self.sink
                    .text(directive)
                    .text(&self.auxiliary)
                    .text(".")
                    .end_line()?;
            }
        }
        for &atom in step.projection.unwrap_or_default() {
            self.sink.text("#project ");
            self.atom(atom).text(".").end_line()?;
        }
        for heuristic in step.heuristics {
            self.sink.text("#heuristic ");
            self.atom(heuristic.atom);
            let sink = self.conjunction(SUCH_THAT, &heuristic.condition);
            sink.text(".[")
                .number(heuristic.bias)
                .text("@")
                .number(heuristic.priority as i64);
            sink.text(",")
                .text(heuristic.modifier.keyword())
                .text("]")
                .end_line()?;
        }
        for edge in step.edges {
            self.sink
                .text("#edge(")
                .number(edge.from.into())
                .text(",")
                .number(edge.to.into())
                .text(")");
            self.conjunction(SUCH_THAT, &edge.condition)
                .text(".")
                .end_line()?;
        }
        Ok(())
    }

    fn shows(&mut self, step: &Step<'_>) -> io::Result<()> {
        let program = self.program;
        let used = || {
            program
                .predicates
                .iter()
                .filter(|predicate| predicate.rows() > 0)
        };
        let all_rows = program
            .atoms()
            .all(|atom| matches!(program.name(atom), AtomName::Row(..)));
        if !(all_rows && used().all(|predicate| predicate.shown)) {
            self.sink.text("#show.").end_line()?;
            for predicate in used().filter(|predicate| predicate.shown) {
                let signature = predicate.signature;
                self.sink.text(if signature.negated {
                    "#show -"
                } else {
                    "#show "
                });
                self.sink
                    .text(program.symbols.text(signature.name))
                    .text("/");
                self.sink
                    .number(signature.arity.into())
                    .text(".")
                    .end_line()?;
            }
        }
        for shown in step.shown_terms {
            self.sink.text("#show ");
            self.named(AtomName::Symbol(shown.term));
            self.conjunction(SUCH_THAT, shown.condition.as_slice())
                .text(".")
                .end_line()?;
        }
        Ok(())
    }
}
