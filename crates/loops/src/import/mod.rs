//! Reads a program into a [`Theory`], simplifying nothing.

mod formulas;

use std::cell::OnceCell;

use founded_program::graph::{Components, Lists};
use founded_program::{
    Atom, AtomName, Body, ExternalValue, FormulaNode, Formulas, HeadKind, Literal, Program,
};

use crate::class::{Features, HeadShape};
use crate::{Circuit, Gate, Head, Hidden, Signal, Source, Statement, Theory};

pub fn program(program: &Program, hidden: Hidden) -> Theory {
    let mut reader = Reader::new(program);
    let (rules, theory) = (&program.rules, &mut reader.theory);
    theory.statements.reserve(rules.len());
    theory.circuit.reserve(rules.len(), rules.body_size());
    let mut defined = strictly_positive_atoms(program);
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
    reader.finish()
}

pub fn step(program: &Program, first_rule: usize) -> Theory {
    let mut reader = Reader::new(program);
    (first_rule..program.rules.len()).for_each(|index| reader.rule(index));
    reader.finish()
}

/// Which formula nodes lie below an asserted one, through antecedents too if `all` holds.
fn reached_nodes(formulas: &Formulas, all: bool) -> Vec<bool> {
    let mut reached = vec![false; formulas.nodes().len()];
    formulas
        .asserted
        .iter()
        .for_each(|formula| reached[formula.index()] = true);
    for (index, &node) in formulas.nodes().iter().enumerate().rev() {
        use FormulaNode::{And, Implies, Or};
        if let (true, And(f, g) | Or(f, g) | Implies(f, g)) = (reached[index], node) {
            reached[f.index()] |= all || !matches!(node, Implies(..));
            reached[g.index()] = true;
        }
    }
    reached
}

fn strictly_positive_atoms(program: &Program) -> Vec<bool> {
    let mut atoms = vec![false; program.atom_count()];
    let formulas = &program.formulas;
    for (node, reached) in formulas.nodes().iter().zip(reached_nodes(formulas, false)) {
        if let (FormulaNode::Atom(atom), true) = (node, reached) {
            atoms[atom.index()] = true;
        }
    }
    atoms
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
    theory: Theory,
    shapes: Vec<Shape>,
    scratch: Vec<Signal>,
}

impl<'a> Reader<'a> {
    fn new(program: &'a Program) -> Self {
        let atoms = program.atom_count();
        let mut positive = vec![true; atoms + 1];
        positive[0] = false;
        let theory = Theory {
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
            theory,
            shapes: vec![Shape::default(); atoms + 1],
            scratch: Vec::new(),
        }
    }

    fn is_literal(&self, signal: Signal) -> bool {
        signal.node() <= self.theory.meanings.len()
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
    fn describe(&mut self, signal: Signal) -> Signal {
        let gate = self.theory.circuit.gate(signal.node());
        let operands = self.theory.circuit.operands(signal.node());
        let mut shape = Shape {
            expression: gate != Gate::And,
            implication: gate == Gate::Implies,
            disjunction: false,
        };
        for &operand in operands {
            let inner = self.shape(operand);
            shape.expression |= inner.expression;
            shape.implication |= inner.implication;
            shape.disjunction |= inner.disjunction;
        }
        let mut strict = operands.iter().skip(usize::from(gate == Gate::Implies));
        let positive = strict.any(|&operand| !self.theory.is_negative(operand));
        self.theory.positive.push(positive);
        self.shapes.push(shape);
        signal
    }

    fn node(&mut self, gate: Gate, operands: &[Signal]) -> Signal {
        match (gate, operands) {
            (_, []) => Signal::constant(gate == Gate::And),
            (_, &[only]) => only,
            _ => {
                let signal = self.theory.circuit.push(gate, operands.iter().copied());
                self.describe(signal)
            }
        }
    }

    fn default_negation(&mut self, signal: Signal) -> Signal {
        if !signal.is_negated() || signal.is_constant() {
            return !signal;
        }
        let between = self.theory.circuit.push(Gate::And, [signal]);
        !self.describe(between)
    }

    fn literal(&mut self, literal: Literal) -> Signal {
        let meaning = self.theory.meanings[literal.atom().index()];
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
                let sum = self.theory.circuit.push_sum(bound, &terms);
                self.describe(sum)
            }
        };
        self.scratch = operands;
        signal
    }

    fn abbreviations(&mut self, in_formula_head: &[bool], abbreviates: &mut [bool]) {
        let program = self.program;
        for atom in program.atoms() {
            abbreviates[atom.index()] =
                program.name(atom) == AtomName::Hidden && !in_formula_head[atom.index()];
        }
        program
            .externals
            .iter()
            .for_each(|external| abbreviates[external.0.index()] = false);
        if !abbreviates.contains(&true) {
            return;
        }
        let (mut definitions, mut uses) = (Vec::new(), Vec::new());
        for (index, rule) in (0u32..).zip(program.rules.iter()) {
            match (rule.kind, rule.head) {
                (HeadKind::Disjunction, [head]) if abbreviates[head.index()] => {
                    definitions.push((head.index(), index));
                    let used = rule
                        .body
                        .literals()
                        .iter()
                        .map(|literal| literal.atom().index());
                    let used = used.filter(|&atom| abbreviates[atom]);
                    uses.extend(used.map(|atom| (head.index(), atom as u32)));
                }
                _ => rule
                    .head
                    .iter()
                    .for_each(|atom| abbreviates[atom.index()] = false),
            }
        }
        uses.retain(|&(head, atom)| abbreviates[head] && abbreviates[atom as usize]);
        let definitions = Lists::group(abbreviates.len(), definitions.iter().copied());
        let components = Components::new(&Lists::group(abbreviates.len(), uses.iter().copied()));
        for &(head, atom) in &uses {
            abbreviates[head] &= components.of[head] != components.of[atom as usize];
        }
        let mut order: Vec<usize> = (0..abbreviates.len()).filter(|&a| abbreviates[a]).collect();
        order.sort_unstable_by_key(|&atom| components.of[atom]);
        let mut bodies = Vec::new();
        for atom in order {
            let rules = definitions[atom].iter();
            bodies.clear();
            bodies.extend(rules.map(|&rule| self.body(program.rules.get(rule as usize).body)));
            self.theory.meanings[atom] = self.node(Gate::Or, &bodies);
        }
    }

    fn note_body(&mut self, body: Signal) {
        let shape = self.shape(body);
        let features = &mut self.theory.features;
        features.body_expression |= shape.expression;
        features.body_disjunction |= shape.disjunction;
        features.implication |= shape.implication;
    }

    fn note_head(&mut self, shape: HeadShape) {
        self.theory.features.head = self.theory.features.head.max(shape);
    }

    fn statement(&mut self, body: Signal, head: Head, atoms: &[Atom], source: Source) {
        self.theory
            .statements
            .push(Statement { body, head, source });
        self.theory.features.choice |= head == Head::Choice;
        if atoms.is_sorted_by(|a, b| a < b) {
            self.theory.heads.push(atoms.iter().copied());
        } else {
            let mut atoms = atoms.to_vec();
            atoms.sort_unstable();
            atoms.dedup();
            self.theory.heads.push(atoms);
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

    fn finish(mut self) -> Theory {
        let formulas = &self.program.formulas;
        let mut signals: Vec<Signal> = Vec::with_capacity(formulas.nodes().len());
        for (&node, reached) in formulas.nodes().iter().zip(reached_nodes(formulas, true)) {
            let of = |formula: founded_program::Formula| signals[formula.index()];
            let signal = match node {
                _ if !reached => Signal::TRUE,
                FormulaNode::False => Signal::FALSE,
                FormulaNode::True => Signal::TRUE,
                FormulaNode::Atom(atom) => self.theory.meanings[atom.index()],
                FormulaNode::And(f, g) => self.node(Gate::And, &[of(f), of(g)]),
                FormulaNode::Or(f, g) => {
                    let signal = self.node(Gate::Or, &[of(f), of(g)]);
                    self.shapes[signal.node()].disjunction = !self.theory.is_negative(signal);
                    signal
                }
                FormulaNode::Implies(f, g) if of(g) == Signal::FALSE => {
                    self.default_negation(of(f))
                }
                FormulaNode::Implies(f, g) => self.node(Gate::Implies, &[of(f), of(g)]),
            };
            signals.push(signal);
        }
        for (index, formula) in (0..).zip(&formulas.asserted) {
            self.split(signals[formula.index()], Source::Formula(index));
        }
        self.theory
    }
}
