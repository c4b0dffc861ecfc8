//! The quantified formula of Pearce, Tompits and Woltran.

use founded_loops::support::{self, Worlds};
use founded_loops::{Circuit, Implications, Signal};
use founded_program::Atom;

use crate::{Clauses, Propositional};

/// A second input for each atom, for the subset that the reduct is tried on.
struct Copies(Vec<Signal>);

impl Worlds for Copies {
    fn here(&mut self, _: &mut Circuit, atom: Atom) -> Signal {
        self.0[atom.index()]
    }
}

impl Clauses {
    /// The model satisfies the program, and no proper subset of it satisfies the reduct.
    pub fn quantified(implications: &Implications) -> Self {
        let mut formula = Propositional::of_statements(implications, |_| true);
        let circuit = &mut formula.circuit;
        let mut copies = Copies(vec![
            Signal::FALSE;
            formula.atoms.last().map_or(0, |last| last.index() + 1)
        ]);
        let (mut universal, mut outside, mut missing) = (Vec::new(), Vec::new(), Vec::new());
        for &atom in &formula.atoms {
            let copy = circuit.input();
            copies.0[atom.index()] = copy;
            universal.push(copy);
            outside.push(circuit.and([copy, !Signal::of_atom(atom)]));
            missing.push(circuit.and([!copy, Signal::of_atom(atom)]));
        }
        let is_smaller = circuit.or(missing);
        outside.push(support::failure(
            implications,
            &formula.atoms,
            circuit,
            &mut copies,
        ));
        let is_harmless = circuit.or(outside);
        formula.assert(is_smaller, is_harmless);
        Self::encode(formula, Some(&universal))
    }
}
