//! Names subformulas by hidden atoms whose values the other atoms determine.

use founded_loops::{Circuit, Gate, Implications, Signal};
use founded_program::{Atom, AtomName, Literal, Program};
use rustc_hash::FxHashMap;

/// Where a label may stand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Under a negation, where only its classical value counts.
    Negated,
    /// In a body. The formula implies the label.
    Body,
    /// In a head too. The label also implies the formula, which closes a loop.
    Both,
}

pub struct Labels<'a> {
    pub implications: &'a Implications,
    pub program: &'a mut Program,
    /// The program's, with more classical formulas.
    pub circuit: Circuit,
    uses: Vec<u8>,
    known: FxHashMap<(usize, Mode), Literal>,
    complements: FxHashMap<Atom, Atom>,
}

impl<'a> Labels<'a> {
    pub fn new(implications: &'a Implications, program: &'a mut Program) -> Self {
        let mut labels = Self {
            implications,
            program,
            circuit: implications.circuit().clone(),
            uses: vec![0; implications.circuit().node_count()],
            known: FxHashMap::default(),
            complements: FxHashMap::default(),
        };
        labels.count_uses(
            0,
            implications
                .statements()
                .iter()
                .map(|statement| statement.body),
        );
        labels
    }

    /// Counts the uses by these formulas and by the nodes from `first` on. A link that they use is
    /// shared, or each longer chain would be written out again.
    pub fn count_uses(&mut self, first: usize, formulas: impl Iterator<Item = Signal>) {
        let nodes = first..self.circuit.node_count();
        let operands = nodes.flat_map(|node| self.circuit.operands(node));
        for signal in operands.copied().chain(formulas) {
            if let Some(uses) = self.uses.get_mut(signal.node()) {
                *uses = uses.saturating_add(1);
            }
        }
    }

    pub fn fresh(&mut self) -> Literal {
        self.program.add_atom(AtomName::Hidden).positive()
    }

    /// Default negation, by way of a new atom for `not not`.
    fn negate(&mut self, literal: Literal) -> Literal {
        if literal.is_positive() {
            return !literal;
        }
        let complement = self.complements.entry(literal.atom()).or_insert_with(|| {
            let complement = self.program.add_atom(AtomName::Hidden);
            self.program.rules.add(&[complement], &[literal]);
            complement
        });
        complement.negative()
    }

    /// Adds a rule whose head may have negative literals.
    pub fn rule(&mut self, head: &[Literal], body: &[Literal]) {
        let (mut atoms, mut body) = (Vec::new(), body.to_vec());
        for &literal in head {
            match literal.is_positive() {
                true => atoms.push(literal.atom()),
                false => body.push(self.negate(literal)),
            }
        }
        self.program.rules.add(&atoms, &body);
    }

    /// The operands of a chain of conjunctions or of disjunctions. Shared links stay whole.
    pub fn flatten(&self, signal: Signal, gate: Gate) -> Vec<Signal> {
        let mut flat = Vec::new();
        let mut waiting = vec![signal];
        while let Some(next) = waiting.pop() {
            let node = next.node();
            let is_private = next == signal || self.uses.get(node) == Some(&1);
            if is_private && !next.is_negated() && self.circuit.gate(node) == gate {
                waiting.extend(self.circuit.operands(node).iter().rev());
            } else {
                flat.push(next);
            }
        }
        flat
    }

    /// Body literals for the formula.
    pub fn conjunction(&mut self, signal: Signal) -> Vec<Literal> {
        if signal != Signal::TRUE && self.uses[signal.node()] > 1 {
            return vec![self.label(signal, Mode::Body)];
        }
        let conjuncts = self.flatten(signal, Gate::And).into_iter();
        conjuncts
            .map(|conjunct| self.label(conjunct, Mode::Body))
            .collect()
    }

    /// A negative literal with the formula's classical value.
    pub fn test(&mut self, signal: Signal) -> Literal {
        let value = self.label(signal, Mode::Negated);
        self.without_support(value)
    }

    fn without_support(&mut self, literal: Literal) -> Literal {
        if literal.is_positive() {
            self.negate(!literal)
        } else {
            literal
        }
    }

    fn key(&self, signal: Signal, mode: Mode) -> (usize, Mode) {
        let negated = mode == Mode::Negated || self.implications.is_negative(signal);
        (signal.node(), if negated { Mode::Negated } else { mode })
    }

    fn lookup(&mut self, signal: Signal, mode: Mode) -> Literal {
        let key = self.key(signal, mode);
        let literal = if signal.is_negated() {
            !self.known[&key]
        } else {
            self.known[&key]
        };
        if key.1 == mode {
            literal
        } else {
            self.without_support(literal)
        }
    }

    pub fn label(&mut self, signal: Signal, mode: Mode) -> Literal {
        let mut waiting = vec![self.key(signal, mode)];
        while let Some(&(node, mode)) = waiting.last() {
            if self.known.contains_key(&(node, mode)) {
                waiting.pop();
                continue;
            }
            let (operands, inner) = match self.circuit.gate(node) {
                Gate::Input => (Vec::new(), mode),
                Gate::Implies if mode == Mode::Body => {
                    (self.circuit.operands(node).to_vec(), Mode::Both)
                }
                Gate::Implies => (self.circuit.operands(node).to_vec(), mode),
                gate => (self.flatten(Signal::of_node(node), gate), mode),
            };
            let depth = waiting.len();
            let keys = operands.iter().map(|&operand| self.key(operand, inner));
            waiting.extend(keys.filter(|key| !self.known.contains_key(key)));
            if waiting.len() == depth {
                let operands: Vec<Literal> = operands
                    .iter()
                    .map(|&operand| self.lookup(operand, inner))
                    .collect();
                let literal = self.define(node, mode, &operands);
                self.known.insert((node, mode), literal);
            }
        }
        self.lookup(signal, mode)
    }

    fn define(&mut self, node: usize, mode: Mode, operands: &[Literal]) -> Literal {
        if let Some(atom) = self.circuit.atom(node) {
            // An external, or an atom of an earlier step, must not come to head a rule.
            let is_input = mode == Mode::Both && self.implications.statements_for(atom).len() == 0;
            return if is_input {
                self.negate(atom.negative())
            } else {
                atom.positive()
            };
        }
        if let [only] = *operands {
            return only;
        }
        let name = self.fresh();
        match (self.circuit.gate(node), operands) {
            (Gate::Implies, &[f, g]) if mode == Mode::Negated => {
                self.rule(&[name], &[f, !g]);
                return !name;
            }
            (Gate::Implies, &[f, g]) => {
                // These three are strongly equivalent to `(f -> g) -> name`.
                let (not_f, not_g) = (self.negate(f), self.negate(g));
                self.rule(&[name], &[not_f]);
                self.rule(&[name], &[g]);
                self.rule(&[name, f, not_g], &[]);
                if mode == Mode::Both {
                    self.rule(&[g], &[name, f]);
                }
            }
            (Gate::And, _) => {
                self.rule(&[name], operands);
                if mode == Mode::Both {
                    operands
                        .iter()
                        .for_each(|&operand| self.rule(&[operand], &[name]));
                }
            }
            _ => {
                operands
                    .iter()
                    .for_each(|&operand| self.rule(&[name], &[operand]));
                if mode == Mode::Both {
                    self.rule(operands, &[name]);
                }
            }
        }
        name
    }
}
