//! Formulas with sharing. A node's operands come before it, so loops replace recursion.

use std::ops::Not;

use founded_program::{Atom, Weight};

/// A node or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signal(u32);

impl Signal {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    #[inline]
    pub fn of_node(node: usize) -> Self {
        Self(u32::try_from(node << 1).expect("a circuit this large does not fit in memory"))
    }

    /// The atoms are the first inputs of a circuit.
    #[inline]
    pub fn of_atom(atom: Atom) -> Self {
        Self::of_node(atom.index() + 1)
    }

    #[inline]
    pub fn constant(value: bool) -> Self {
        Self(u32::from(!value))
    }

    #[inline]
    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn is_constant(self) -> bool {
        self.node() == 0
    }

    /// The complement if `negate` holds.
    #[inline]
    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

/// The classical complement. As in a program, `not not a` needs a node between the negations.
impl Not for Signal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.negated_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gate {
    Input,
    And,
    Or,
    /// The antecedent, then the consequent.
    Implies,
    /// The weights of the true operands reach a bound. See [`Circuit::threshold`].
    Sum,
}

#[derive(Clone, Copy, Debug)]
struct Sum {
    node: usize,
    first_weight: usize,
    bound: Weight,
}

#[derive(Clone, Debug)]
pub struct Circuit {
    atoms: usize,
    gates: Vec<Gate>,
    /// Where each node's operands start, and where the last one's end.
    starts: Vec<u32>,
    operands: Vec<Signal>,
    sums: Vec<Sum>,
    weights: Vec<Weight>,
}

impl Circuit {
    /// The empty conjunction, then an input for each atom.
    pub fn new(atoms: usize) -> Self {
        let mut gates = vec![Gate::Input; atoms + 1];
        gates[0] = Gate::And;
        Self {
            atoms,
            gates,
            starts: vec![0; atoms + 2],
            operands: Vec::new(),
            sums: Vec::new(),
            weights: Vec::new(),
        }
    }

    /// Makes room for this many more nodes and operands.
    pub(crate) fn reserve(&mut self, nodes: usize, operands: usize) {
        self.gates.reserve(nodes);
        self.starts.reserve(nodes);
        self.operands.reserve(operands);
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.gates.len()
    }

    /// The number of nodes and operands.
    pub fn size(&self) -> usize {
        self.gates.len() + self.operands.len()
    }

    #[inline]
    pub fn gate(&self, node: usize) -> Gate {
        self.gates[node]
    }

    #[inline]
    pub fn atom(&self, node: usize) -> Option<Atom> {
        (1..=self.atoms)
            .contains(&node)
            .then(|| Atom::from_index(node - 1))
    }

    #[inline]
    pub fn operands(&self, node: usize) -> &[Signal] {
        &self.operands[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// A conjunction, disjunction or sum as a bound and weighted operands.
    #[inline]
    pub fn threshold(
        &self,
        node: usize,
    ) -> (Weight, impl Iterator<Item = (Signal, Weight)> + Clone) {
        let operands = self.operands(node);
        let (bound, weights) = match self.gates[node] {
            Gate::Sum => {
                let sum = self.sums[self.sums.partition_point(|sum| sum.node < node)];
                (sum.bound, &self.weights[sum.first_weight..])
            }
            Gate::Or => (1, &[][..]),
            _ => (operands.len() as Weight, &[][..]),
        };
        let weights = weights.iter().copied().chain(std::iter::repeat(1));
        (bound, operands.iter().copied().zip(weights))
    }

    /// Adds a node exactly as given.
    #[inline]
    pub fn push(&mut self, gate: Gate, operands: impl IntoIterator<Item = Signal>) -> Signal {
        self.operands.extend(operands);
        let end = u32::try_from(self.operands.len());
        self.starts
            .push(end.expect("a circuit this large does not fit in memory"));
        self.gates.push(gate);
        Signal::of_node(self.gates.len() - 1)
    }

    /// Adds a sum exactly as given. No weight is negative.
    pub(crate) fn push_sum(&mut self, bound: Weight, terms: &[(Signal, Weight)]) -> Signal {
        self.sums.push(Sum {
            node: self.gates.len(),
            first_weight: self.weights.len(),
            bound,
        });
        self.weights.extend(terms.iter().map(|term| term.1));
        self.push(Gate::Sum, terms.iter().map(|term| term.0))
    }

    pub fn input(&mut self) -> Signal {
        self.push(Gate::Input, [])
    }

    /// Drops the nodes from `count` on.
    pub fn truncate(&mut self, count: usize) {
        self.gates.truncate(count);
        self.starts.truncate(count + 1);
        self.operands.truncate(self.starts[count] as usize);
        while let Some(sum) = self.sums.pop_if(|sum| sum.node >= count) {
            self.weights.truncate(sum.first_weight);
        }
    }

    /// Like the constructors that follow, it folds constants.
    pub fn and(&mut self, operands: impl IntoIterator<Item = Signal>) -> Signal {
        self.fold(Gate::And, Signal::TRUE, operands)
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Signal>) -> Signal {
        self.fold(Gate::Or, Signal::FALSE, operands)
    }

    fn fold(
        &mut self,
        gate: Gate,
        unit: Signal,
        operands: impl IntoIterator<Item = Signal>,
    ) -> Signal {
        let start = self.operands.len();
        for operand in operands {
            if operand == !unit {
                self.operands.truncate(start);
                return operand;
            }
            if operand != unit && self.operands[start..].last() != Some(&operand) {
                self.operands.push(operand);
            }
        }
        match self.operands.len() - start {
            0 => unit,
            1 => self.operands.swap_remove(start),
            _ => self.push(gate, []),
        }
    }

    pub fn implies(&mut self, antecedent: Signal, consequent: Signal) -> Signal {
        match antecedent.is_constant() || consequent.is_constant() {
            true => self.or([!antecedent, consequent]),
            false => self.push(Gate::Implies, [antecedent, consequent]),
        }
    }

    pub fn at_least(
        &mut self,
        mut bound: Weight,
        terms: impl IntoIterator<Item = (Signal, Weight)>,
    ) -> Signal {
        let mut open = Vec::new();
        for (operand, weight) in terms {
            if operand == Signal::TRUE {
                bound = bound.saturating_sub(weight);
            } else if operand != Signal::FALSE && weight > 0 {
                open.push((operand, weight));
            }
        }
        let total: Weight = open.iter().map(|term| term.1).sum();
        let lightest = open.iter().map(|term| term.1).min().unwrap_or(0);
        let operands = open.iter().map(|term| term.0);
        if bound <= 0 || total < bound {
            Signal::constant(bound <= 0)
        } else if lightest >= bound {
            self.or(operands)
        } else if total - lightest < bound {
            self.and(operands)
        } else {
            self.push_sum(bound, &open)
        }
    }

    /// The classical value of every node.
    pub fn evaluate(&self, input: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut values: Vec<bool> = Vec::with_capacity(self.node_count());
        for node in 0..self.node_count() {
            let holds = |signal: &Signal| values[signal.node()] != signal.is_negated();
            let operands = self.operands(node);
            values.push(match self.gates[node] {
                Gate::Input => input(node),
                Gate::And => operands.iter().all(holds),
                Gate::Or => operands.iter().any(holds),
                Gate::Implies => !holds(&operands[0]) || holds(&operands[1]),
                Gate::Sum => {
                    let (bound, terms) = self.threshold(node);
                    let reached = terms.filter(|term| holds(&term.0));
                    reached.map(|term| term.1).sum::<Weight>() >= bound
                }
            });
        }
        values
    }
}
