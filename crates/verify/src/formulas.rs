//! Formulas as rules, by a label for each subformula (Cabalar, Pearce and Valverde 2005).
//!
//! The rules for a label say that it is equivalent to its subformula in the logic of here-and-there,
//! so each stable model gains its labels in exactly one way. The solver is given these same rules
//! when it writes a proof, which keeps its own, subtler translation out of what has to be trusted.

use founded_program::{
    Atom, AtomName, Body, ExternalValue, FormulaNode, Formulas, HeadKind, Program,
};

/// Makes facts and choices of the externals that nothing defines. The labels' rules have even the
/// atoms of antecedents in their heads, and an atom with a rule is not external.
fn settle_externals(program: &mut Program, formulas: &Formulas) {
    let mut is_defined = vec![false; program.atom_count()];
    let heads = program.rules.iter().flat_map(|rule| rule.head);
    heads.for_each(|atom| is_defined[atom.index()] = true);
    let mut is_strictly_positive = vec![false; formulas.nodes().len()];
    for formula in &formulas.asserted {
        is_strictly_positive[formula.index()] = true;
    }
    for (index, &node) in formulas.nodes().iter().enumerate().rev() {
        match node {
            _ if !is_strictly_positive[index] => {}
            FormulaNode::Atom(atom) => is_defined[atom.index()] = true,
            FormulaNode::And(left, right) | FormulaNode::Or(left, right) => {
                is_strictly_positive[left.index()] = true;
                is_strictly_positive[right.index()] = true;
            }
            FormulaNode::Implies(_, right) => is_strictly_positive[right.index()] = true,
            FormulaNode::False | FormulaNode::True => {}
        }
    }
    for (atom, value) in std::mem::take(&mut program.externals).into_iter().rev() {
        match value {
            _ if std::mem::replace(&mut is_defined[atom.index()], true) => {}
            ExternalValue::True => program.rules.add(&[atom], &[]),
            ExternalValue::Free => {
                program
                    .rules
                    .push(HeadKind::Choice, &[atom], Body::Conjunction(&[]))
            }
            ExternalValue::False | ExternalValue::Released => {}
        }
    }
}

pub fn expand_formulas(program: &mut Program) {
    let formulas = std::mem::take(&mut program.formulas);
    if formulas.asserted.is_empty() {
        return;
    }
    program.set_origin(None);
    settle_externals(program, &formulas);
    let mut labels: Vec<Atom> = Vec::new();
    for &node in formulas.nodes() {
        let label = if let FormulaNode::Atom(atom) = node {
            atom
        } else {
            program.add_atom(AtomName::Hidden)
        };
        let operands = |left: founded_program::Formula, right: founded_program::Formula| {
            (labels[left.index()], labels[right.index()])
        };
        match node {
            FormulaNode::Atom(_) => {}
            FormulaNode::False => program.rules.add(&[], &[label.positive()]),
            FormulaNode::True => program.rules.add(&[label], &[]),
            FormulaNode::And(left, right) => {
                let (left, right) = operands(left, right);
                program
                    .rules
                    .add(&[label], &[left.positive(), right.positive()]);
                program.rules.add(&[left], &[label.positive()]);
                program.rules.add(&[right], &[label.positive()]);
            }
            FormulaNode::Or(left, right) => {
                let (left, right) = operands(left, right);
                program.rules.add(&[label], &[left.positive()]);
                program.rules.add(&[label], &[right.positive()]);
                program.rules.add(&[left, right], &[label.positive()]);
            }
            FormulaNode::Implies(left, right) => {
                let (left, right) = operands(left, right);
                let right_is_false = program.add_atom(AtomName::Hidden);
                program.rules.add(&[right_is_false], &[right.negative()]);
                program
                    .rules
                    .add(&[right], &[label.positive(), left.positive()]);
                program.rules.add(&[label], &[left.negative()]);
                program.rules.add(&[label], &[right.positive()]);
                program
                    .rules
                    .add(&[left, label], &[right_is_false.negative()]);
            }
        }
        labels.push(label);
    }
    formulas
        .asserted
        .iter()
        .for_each(|formula| program.rules.add(&[labels[formula.index()]], &[]));
}
