//! Writes a ground program as the facts that meta-encodings read (Kaminski et al. 2023).

mod theory;

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::numbers::Numbers;
use super::sink::Sink;
use super::step::{Step, Written};
use super::{Growing, WriteError};
use crate::graph::{Components, Lists};
use crate::{Atom, AtomName, Body, HeadKind, Literal, Program, Rule, Weight};

#[derive(Clone, Copy, Debug, Default)]
pub struct ReifyOptions {
    pub incremental: bool,
    /// Add the step's number to every fact.
    pub steps: bool,
    /// Add the positive loops' components as `scc/2`.
    pub components: bool,
}

#[derive(Clone, Copy)]
enum Tuple {
    Atoms,
    Literals,
    Weighted,
    TheoryTerms,
    TheoryElements,
}

pub struct ReifyWriter<W> {
    sink: Sink<W>,
    options: ReifyOptions,
    written: Written,
    step: i64,
    tuples: [FxHashMap<Vec<i64>, i64>; 5],
    components: i64,
    name: String,
}

impl<W: Write> ReifyWriter<W> {
    pub fn new(out: W, options: ReifyOptions) -> Self {
        let mut sink = Sink::new(out);
        if options.incremental {
            sink.text("tag(incremental).\n");
        }
        Self {
            sink,
            options,
            written: Written::default(),
            step: 0,
            tuples: Default::default(),
            components: 0,
            name: String::new(),
        }
    }

    /// Writes the new rules and shown facts of the first step, and flushes.
    pub fn write_early(&mut self, Growing { program, .. }: Growing<'_>) -> io::Result<()> {
        let numbers = Numbers::new(program, self.options.incremental);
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
        let step = self.written.advance(program, "reification")?;
        let numbers = Numbers::new(program, self.options.incremental);
        for rule in step.unwritten_rules() {
            self.rule(rule, numbers)?;
        }
        self.directives(&step, numbers)?;
        self.theory(program, &step.theory, numbers)?;
        for literal in numbers.literals(&program.assumptions) {
            self.fact("assume", &[literal])?;
        }
        for shown in step.shown() {
            self.show(program, shown.name, shown.condition, numbers)?;
        }
        if self.options.components {
            self.write_components(program, &step, numbers)?;
        }
        if self.options.steps {
            self.step += 1;
            self.tuples = Default::default();
            self.components = 0;
        }
        Ok(self.sink.flush()?)
    }

    fn show(
        &mut self,
        program: &Program,
        name: AtomName,
        condition: Option<Literal>,
        numbers: Numbers,
    ) -> io::Result<()> {
        let condition = self.literals(condition.as_slice(), numbers)?;
        self.name.clear();
        program.write_name(name, &mut self.name);
        let sink = self.sink.text("output(").text(&self.name);
        sink.text(",").number(condition);
        self.close()
    }

    fn close(&mut self) -> io::Result<()> {
        if self.options.steps {
            self.sink.text(",").number(self.step);
        }
        self.sink.text(").").end_line()
    }

    fn open(&mut self, name: &str, arguments: &[i64]) -> &mut Sink<W> {
        self.sink.text(name);
        for (index, &argument) in arguments.iter().enumerate() {
            self.sink
                .text(if index == 0 { "(" } else { "," })
                .number(argument);
        }
        &mut self.sink
    }

    fn fact(&mut self, name: &str, arguments: &[i64]) -> io::Result<()> {
        self.open(name, arguments);
        self.close()
    }

    /// The number of the tuple, which is written when first met.
    fn tuple(&mut self, kind: Tuple, mut items: Vec<i64>) -> io::Result<i64> {
        let (name, width) = match kind {
            Tuple::Atoms => ("atom_tuple", 1),
            Tuple::Literals => ("literal_tuple", 1),
            Tuple::Weighted => ("weighted_literal_tuple", 2),
            Tuple::TheoryTerms => ("theory_tuple", 2),
            Tuple::TheoryElements => ("theory_element_tuple", 1),
        };
        if width == 1 {
            items.sort_unstable();
            items.dedup();
        }
        let known = &self.tuples[kind as usize];
        if let Some(&number) = known.get(&items) {
            return Ok(number);
        }
        let number = known.len() as i64;
        self.fact(name, &[number])?;
        for item in items.chunks(width) {
            self.fact(name, &[number, item[0], item[width - 1]][..=width])?;
        }
        self.tuples[kind as usize].insert(items, number);
        Ok(number)
    }

    fn literals(&mut self, literals: &[Literal], numbers: Numbers) -> io::Result<i64> {
        self.tuple(Tuple::Literals, numbers.literals(literals).collect())
    }

    /// Facts form a set, so a repeated literal's weights are added up.
    fn weighted(&mut self, terms: impl Iterator<Item = (i64, Weight)>) -> io::Result<i64> {
        let mut merged = BTreeMap::<i64, Weight>::new();
        for (literal, weight) in terms {
            let total = merged.entry(literal).or_default();
            *total = total.checked_add(weight).ok_or_else(|| {
                io::Error::other("a literal's weights add up to more than 64 bits")
            })?;
        }
        self.tuple(
            Tuple::Weighted,
            merged.into_iter().flat_map(<[i64; 2]>::from).collect(),
        )
    }

    fn rule(&mut self, rule: Rule<'_>, numbers: Numbers) -> io::Result<()> {
        let head = self.tuple(Tuple::Atoms, numbers.atoms(rule.head).collect())?;
        let (name, arguments, arity) = match rule.body {
            Body::Conjunction(literals) => ("),normal", [self.literals(literals, numbers)?, 0], 1),
            Body::Sum {
                bound,
                literals,
                weights,
            } => {
                let terms = numbers.literals(literals).zip(weights.iter().copied());
                ("),sum", [self.weighted(terms)?, bound], 2)
            }
        };
        let kind = match rule.kind {
            HeadKind::Disjunction => "rule(disjunction",
            HeadKind::Choice => "rule(choice",
        };
        self.open(kind, &[head]);
        self.open(name, &arguments[..arity]).text(")");
        self.close()
    }

    fn directives(&mut self, step: &Step<'_>, numbers: Numbers) -> io::Result<()> {
        for (&priority, terms) in &step.costs {
            let terms = terms
                .iter()
                .map(|&(literal, weight)| (numbers.condition(literal), weight));
            let tuple = self.weighted(terms)?;
            self.fact("minimize", &[priority, tuple])?;
        }
        for atom in numbers.atoms(step.projection.unwrap_or_default()) {
            self.fact("project", &[atom])?;
        }
        for &(atom, value) in &step.externals {
            self.open("external", &[numbers.atom(atom)])
                .text(",")
                .text(value.keyword());
            self.close()?;
        }
        for heuristic in step.heuristics {
            let condition = self.literals(&heuristic.condition, numbers)?;
            let sink = self.open("heuristic", &[numbers.atom(heuristic.atom)]);
            sink.text(",").text(heuristic.modifier.keyword());
            for argument in [heuristic.bias, heuristic.priority as i64, condition] {
                sink.text(",").number(argument);
            }
            self.close()?;
        }
        for edge in step.edges {
            let condition = self.literals(&edge.condition, numbers)?;
            self.fact("edge", &[edge.from.into(), edge.to.into(), condition])?;
        }
        Ok(())
    }

    fn write_components(
        &mut self,
        program: &Program,
        step: &Step<'_>,
        numbers: Numbers,
    ) -> io::Result<()> {
        // Rules are nodes too, which keeps the graph linear and makes a self-loop a component.
        let atoms = program.atom_count();
        let mut edges = Vec::new();
        for (rule, node) in step.rules().zip(atoms..) {
            edges.extend(rule.head.iter().map(|atom| (atom.index(), node as u32)));
            edges.extend(
                rule.body
                    .positive_atoms()
                    .map(|atom| (node, atom.index() as u32)),
            );
        }
        let graph = Lists::group(atoms + step.rules().count(), edges.iter().copied());
        let components = Components::new(&graph);
        let mut numbered = FxHashMap::default();
        for (atom, &component) in components.of[..atoms].iter().enumerate() {
            if components.sizes[component as usize] > 1 {
                let next = self.components + numbered.len() as i64;
                let number = *numbered.entry(component).or_insert(next);
                self.fact("scc", &[number, numbers.atom(Atom::from_index(atom))])?;
            }
        }
        self.components += numbered.len() as i64;
        Ok(())
    }
}
