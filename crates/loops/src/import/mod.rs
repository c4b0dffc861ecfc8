//! Reads a program into [`Implications`], simplifying nothing.

mod abbreviations;
mod formulas;

use std::cell::OnceCell;

use founded_program::graph::Lists;
use founded_program::{Atom, Body, ExternalValue, HeadKind, Literal, Program};

use crate::class::{Features, HeadShape};
use crate::{Circuit, Gate, Head, Hidden, Implications, Signal, Source, Statement};

pub fn program(program: &Program, hidden: Hidden) -> Implications {
    let mut reader = Reader::new(program);
    let (rules, implications) = (&program.rules, &mut reader.implications);
    implications.statements.reserve(rules.len());
    implications.circuit.reserve(rules.len(), rules.body_size());
    let mut defined = formulas::strictly_positive_atoms(program);
    let mut abbreviates = vec![false; program.atom_count()];
    if hidden == Hidden::Abbreviations {
        reader.abbreviations(&defined, &mut abbreviates);
    }
    for (index, rule) in program.rules.iter().enumerate() {
        rule.head
            .iter()
            .for_each(|atom| defined[atom.index()] = true);
        if !matches!(rule.head, [atom] if abbreviates[atom.index()]) {
            reader.rule(index);
        }
    }
    for &(atom, value) in program.externals.iter().rev() {
        if !std::mem::replace(&mut defined[atom.index()], true) {
            reader.external(atom, value);
        }
    }
    reader.read_formulas();
    reader.implications
}

pub fn step(program: &Program, first_rule: usize) -> Implications {
    let mut reader = Reader::new(program);
    (first_rule..program.rules.len()).for_each(|index| reader.rule(index));
    reader.read_formulas();
    reader.implications
}

/// What a node contains.
#[derive(Clone, Copy, Default)]
struct Shape {
    /// More than a conjunction of literals.
    expression: bool,
    implication: bool,
    /// A written disjunction with a positive atom.
    disjunction: bool,
}

struct Reader<'a> {
    program: &'a Program,
    implications: Implications,
    shapes: Vec<Shape>,
    scratch: Vec<Signal>,
}

impl<'a> Reader<'a> {
    fn new(program: &'a Program) -> Self {
        let atoms = program.atom_count();
        let mut positive = vec![true; atoms + 1];
        positive[0] = false;
        let implications = Implications {
            circuit: Circuit::new(atoms),
            statements: Vec::new(),
            heads: Lists::default(),
            meanings: program.atoms().map(Signal::of_atom).collect(),
            positive,
            features: Features::default(),
            by_head: OnceCell::new(),
        };
        Self {
            program,
            implications,
            shapes: vec![Shape::default(); atoms + 1],
            scratch: Vec::new(),
        }
    }

    fn is_literal(&self, signal: Signal) -> bool {
        signal.node() <= self.implications.meanings.len()
    }

    fn shape(&self, signal: Signal) -> Shape {
        if self.is_literal(signal) {
            return Shape::default();
        }
        let mut shape = self.shapes[signal.node()];
        shape.expression |= signal.is_negated();
        shape.disjunction &= !signal.is_negated();
        shape
    }

    /// Records the shape of the node just added.
    #[inline]
    fn describe(&mut self, signal: Signal) -> Signal {
        let gate = self.implications.circuit.gate(signal.node());
        let operands = self.implications.circuit.operands(signal.node());
        let mut shape = Shape {
            expression: gate != Gate::And,
            implication: gate == Gate::Implies,
            disjunction: false,
        };
        for &operand in operands.iter().filter(|&&one| !self.is_literal(one)) {
            let inner = self.shape(operand);
            shape.expression |= inner.expression;
            shape.implication |= inner.implication;
            shape.disjunction |= inner.disjunction;
        }
        let mut strict = operands.iter().skip(usize::from(gate == Gate::Implies));
        let positive = strict.any(|&operand| !self.implications.is_negative(operand));
        self.implications.positive.push(positive);
        self.shapes.push(shape);
        signal
    }

    fn node(&mut self, gate: Gate, operands: &[Signal]) -> Signal {
        match (gate, operands) {
            (_, []) => Signal::constant(gate == Gate::And),
            (_, &[only]) => only,
            _ => {
                let signal = self
                    .implications
                    .circuit
                    .push(gate, operands.iter().copied());
                self.describe(signal)
            }
        }
    }

    fn default_negation(&mut self, signal: Signal) -> Signal {
        if !signal.is_negated() || signal.is_constant() {
            return !signal;
        }
        let between = self.implications.circuit.push(Gate::And, [signal]);
        !self.describe(between)
    }

    fn literal(&mut self, literal: Literal) -> Signal {
        let meaning = self.implications.meanings[literal.atom().index()];
        match literal.is_positive() {
            true => meaning,
            false => self.default_negation(meaning),
        }
    }

    fn body(&mut self, body: Body<'_>) -> Signal {
        let mut operands = std::mem::take(&mut self.scratch);
        operands.clear();
        operands.extend(body.literals().iter().map(|&literal| self.literal(literal)));
        let signal = match body {
            Body::Conjunction(_) => self.node(Gate::And, &operands),
            Body::Sum { bound, weights, .. } => {
                let terms: Vec<_> = operands
                    .iter()
                    .copied()
                    .zip(weights.iter().copied())
                    .collect();
                let sum = self.implications.circuit.push_sum(bound, &terms);
                self.describe(sum)
            }
        };
        self.scratch = operands;
        signal
    }

    fn note_body(&mut self, body: Signal) {
        let shape = self.shape(body);
        let features = &mut self.implications.features;
        features.body_expression |= shape.expression;
        features.body_disjunction |= shape.disjunction;
        features.implication |= shape.implication;
    }

    fn note_head(&mut self, shape: HeadShape) {
        self.implications.features.head = self.implications.features.head.max(shape);
    }

    fn statement(&mut self, body: Signal, head: Head, atoms: &[Atom], source: Source) {
        self.implications
            .statements
            .push(Statement { body, head, source });
        self.implications.features.choice |= head == Head::Choice;
        if atoms.is_sorted_by(|a, b| a < b) {
            self.implications.heads.push(atoms.iter().copied());
        } else {
            let mut atoms = atoms.to_vec();
            atoms.sort_unstable();
            atoms.dedup();
            self.implications.heads.push(atoms);
        }
    }

    fn rule(&mut self, index: usize) {
        let (rule, source) = (self.program.rules.get(index), Source::Rule(index as u32));
        let body = self.body(rule.body);
        let is_plain = |origin: founded_program::Origin| {
            self.program
                .sources
                .get(origin.0 as usize)
                .is_some_and(|source| source.is_plain)
        };
        if self.shape(body).expression && !source.origin(self.program).is_some_and(is_plain) {
            self.note_body(body);
        }
        if rule.kind == HeadKind::Choice {
            for &atom in rule.head {
                self.statement(body, Head::Choice, &[atom], source);
            }
            return;
        }
        if rule.head.iter().any(|atom| *atom != rule.head[0]) {
            self.note_head(HeadShape::Atoms);
        }
        self.statement(body, Head::Disjunction, rule.head, source);
    }

    fn external(&mut self, atom: Atom, value: ExternalValue) {
        let head = match value {
            ExternalValue::Free => Head::Choice,
            ExternalValue::True => Head::Disjunction,
            ExternalValue::False | ExternalValue::Released => return,
        };
        self.statement(Signal::TRUE, head, &[atom], Source::External);
    }
}
