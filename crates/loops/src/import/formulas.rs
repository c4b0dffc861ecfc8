//! Reads the asserted formulas as rules, as far as they have that shape.

use founded_program::{Atom, Formula, FormulaNode, Formulas, Program};
use rustc_hash::FxHashSet;

use super::Reader;
use crate::class::HeadShape;
use crate::{Cone, Gate, Head, Signal, Source};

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

pub(super) fn strictly_positive_atoms(program: &Program) -> Vec<bool> {
    let mut atoms = vec![false; program.atom_count()];
    let formulas = &program.formulas;
    for (node, reached) in formulas.nodes().iter().zip(reached_nodes(formulas, false)) {
        if let (FormulaNode::Atom(atom), true) = (node, reached) {
            atoms[atom.index()] = true;
        }
    }
    atoms
}

impl Reader<'_> {
    pub(super) fn read_formulas(&mut self) {
        let formulas = &self.program.formulas;
        let mut signals: Vec<Signal> = Vec::with_capacity(formulas.nodes().len());
        for (&node, reached) in formulas.nodes().iter().zip(reached_nodes(formulas, true)) {
            let of = |formula: Formula| signals[formula.index()];
            let signal = match node {
                _ if !reached => Signal::TRUE,
                FormulaNode::False => Signal::FALSE,
                FormulaNode::True => Signal::TRUE,
                FormulaNode::Atom(atom) => self.implications.meanings[atom.index()],
                FormulaNode::And(f, g) => self.node(Gate::And, &[of(f), of(g)]),
                FormulaNode::Or(f, g) => {
                    let signal = self.node(Gate::Or, &[of(f), of(g)]);
                    self.shapes[signal.node()].disjunction = !self.implications.is_negative(signal);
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
    }

    /// Splits conjunctions of implications, and joins the antecedents of `F -> (G -> H)`.
    fn split(&mut self, formula: Signal, source: Source) {
        // A shared node is split once, which keeps the result linear.
        let mut seen = FxHashSet::default();
        let mut waiting = vec![(None, formula)];
        while let Some((condition, head)) = waiting.pop() {
            let splits = !head.is_negated() && self.shape(head).implication && seen.insert(head);
            let circuit = &self.implications.circuit;
            match (circuit.gate(head.node()), circuit.operands(head.node())) {
                (Gate::And, &[f, g]) if splits => waiting.extend([(condition, g), (condition, f)]),
                (Gate::Implies, &[f, g]) if splits => {
                    let joined = condition.map_or(f, |outer| self.node(Gate::And, &[outer, f]));
                    waiting.push((Some(joined), g));
                }
                _ if condition.is_none() && head.is_negated() => {
                    self.formula_rule(Some(!head), Signal::FALSE, source);
                }
                _ => self.formula_rule(condition, head, source),
            }
        }
    }

    fn formula_rule(&mut self, body: Option<Signal>, head: Signal, source: Source) {
        body.inspect(|&body| self.note_body(body));
        self.implications.features.implication |= self.shape(head).implication;
        let (mut atoms, mut conditions) = (Vec::new(), Vec::from_iter(body));
        let mut seen = FxHashSet::default();
        let mut waiting = vec![head];
        while let Some(disjunct) = waiting.pop() {
            let (circuit, node) = (&self.implications.circuit, disjunct.node());
            if !seen.insert(disjunct) || disjunct == Signal::FALSE {
                continue;
            }
            if circuit.gate(node) == Gate::Or && !disjunct.is_negated() {
                waiting.extend(circuit.operands(node).iter().rev());
            } else if self.implications.is_negative(disjunct) {
                self.note_head(match self.is_literal(disjunct) {
                    true if head == Signal::TRUE => HeadShape::Atom,
                    true => HeadShape::Literals,
                    false => HeadShape::Expression,
                });
                conditions.push(self.default_negation(disjunct));
            } else if let Some(atom) = circuit.atom(node) {
                atoms.push(atom);
            } else {
                let cone = Cone::strictly_positive(circuit, head);
                let atoms: Vec<Atom> = cone.nodes().filter_map(|node| circuit.atom(node)).collect();
                self.note_head(HeadShape::Expression);
                self.implications.features.nested_head = true;
                let body = body.unwrap_or(Signal::TRUE);
                return self.statement(body, Head::Nested(head), &atoms, source);
            }
        }
        if atoms.len() > 1 {
            self.note_head(HeadShape::Atoms);
        }
        let body = self.node(Gate::And, &conditions);
        self.statement(body, Head::Disjunction, &atoms, source);
    }
}
