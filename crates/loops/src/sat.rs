//! Asks the SAT core about a circuit, which is loaded as far as the questions reach.

use founded_cdcl::{Answer, Literal, Solver};
use founded_program::Cancel;

use crate::{Cancelled, Circuit, Cone, Gate, Signal};

pub struct Sat {
    pub circuit: Circuit,
    solver: Solver,
    literals: Vec<Option<Literal>>,
}

impl Sat {
    pub fn new(cancel: &Cancel) -> Self {
        let mut solver = Solver::new();
        solver.set_cancel(cancel.flag());
        Self {
            circuit: Circuit::new(0),
            solver,
            literals: vec![Some(Literal::TRUE)],
        }
    }

    /// After so many ticks in all, solving ends as if cancelled.
    pub fn limit(&mut self, ticks: u64) {
        self.solver.set_limits(founded_cdcl::Limits {
            ticks,
            ..Default::default()
        });
    }

    pub fn inputs(&mut self, count: usize) -> Vec<Signal> {
        let inputs: Vec<Signal> = (0..count).map(|_| self.circuit.input()).collect();
        self.load(&inputs);
        inputs
    }

    fn literal(&self, signal: Signal) -> Literal {
        let literal = self.literals[signal.node()].expect("operands are loaded first");
        literal.signed(!signal.is_negated())
    }

    fn load(&mut self, signals: &[Signal]) -> Vec<Literal> {
        self.literals.resize(self.circuit.node_count(), None);
        let is_new = |signal: Signal, _| self.literals[signal.node()].is_none();
        for node in Cone::new(&self.circuit, signals, is_new).nodes() {
            let output = self.solver.add_variable().positive();
            self.literals[node] = Some(output);
            let (bound, terms) = self.circuit.threshold(node);
            let mut terms: Vec<_> = terms
                .map(|(operand, weight)| (self.literal(operand), weight))
                .collect();
            let gate = self.circuit.gate(node);
            if gate == Gate::Implies {
                terms[0].0 = !terms[0].0;
            }
            if gate == Gate::Sum {
                self.solver.add_at_least_if(output, &terms, bound);
                let total: i64 = terms.iter().map(|term| term.1).sum();
                terms.iter_mut().for_each(|term| term.0 = !term.0);
                self.solver
                    .add_at_least_if(!output, &terms, total - bound + 1);
            } else if gate != Gate::Input {
                // A conjunction is a disjunction of the complements.
                let sign = |literal: Literal| literal.signed(gate != Gate::And);
                let mut clause: Vec<Literal> = terms.iter().map(|term| sign(term.0)).collect();
                for &disjunct in &clause {
                    self.solver.add_clause(&[!disjunct, sign(output)]);
                }
                clause.push(!sign(output));
                self.solver.add_clause(&clause);
            }
        }
        signals.iter().map(|&signal| self.literal(signal)).collect()
    }

    pub fn require_any(&mut self, signals: &[Signal]) {
        let clause = self.load(signals);
        self.solver.add_clause(&clause);
    }

    /// Frees the nodes from `count` on. What was required of them stays.
    pub fn forget_nodes(&mut self, count: usize) {
        self.circuit.truncate(count);
        self.literals.truncate(count);
    }

    pub fn solve(&mut self, assumptions: &[Signal]) -> Result<bool, Cancelled> {
        let assumptions = self.load(assumptions);
        match self.solver.solve(&assumptions) {
            Answer::Satisfiable => Ok(true),
            Answer::Unsatisfiable => Ok(false),
            Answer::Unknown => Err(Cancelled),
        }
    }

    /// The items whose inputs are true in the model just found.
    pub fn chosen<T: Copy>(&self, items: &[T], inputs: &[Signal]) -> Vec<T> {
        let pairs = items.iter().zip(inputs);
        let chosen = pairs.filter(|pair| self.solver.is_true(self.literal(*pair.1)));
        chosen.map(|pair| *pair.0).collect()
    }
}
