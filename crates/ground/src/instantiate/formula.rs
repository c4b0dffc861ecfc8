//! Writes an instance of `#formula`.

use founded_program::memory::GuardedVec;
use founded_program::{Formula, FormulaNode, Formulas, Literal};
use founded_syntax::tree;

use super::{Instantiator, Next};
use crate::rule::{Atom, Role, Status};
use crate::writer::Phase;

fn connect(
    operands: impl IntoIterator<Item = Formula>,
    connective: fn(Formula, Formula) -> FormulaNode,
    neutral: FormulaNode,
    formulas: &mut Formulas,
) -> Formula {
    let joined = operands
        .into_iter()
        .reduce(|left, right| formulas.add(connective(left, right)));
    joined.unwrap_or_else(|| formulas.add(neutral))
}

fn build(
    formula: &tree::Formula<usize>,
    leaves: &[FormulaNode],
    formulas: &mut Formulas,
) -> Formula {
    let mut all = |operands: &[tree::Formula<usize>]| -> Vec<Formula> {
        operands
            .iter()
            .map(|operand| build(operand, leaves, formulas))
            .collect()
    };
    match formula {
        tree::Formula::Boolean(true) => formulas.add(FormulaNode::True),
        tree::Formula::Boolean(false) => formulas.add(FormulaNode::False),
        tree::Formula::Atom(index) => formulas.add(leaves[*index]),
        tree::Formula::And(operands) => {
            connect(all(operands), FormulaNode::And, FormulaNode::True, formulas)
        }
        tree::Formula::Or(operands) => {
            connect(all(operands), FormulaNode::Or, FormulaNode::False, formulas)
        }
        tree::Formula::Not(operand) => {
            let operand = build(operand, leaves, formulas);
            formulas.negate(operand)
        }
        tree::Formula::Implies(sides) => {
            let sides = all(&sides[..]);
            formulas.add(FormulaNode::Implies(sides[0], sides[1]))
        }
        tree::Formula::Equivalent(sides) => {
            let sides = all(&sides[..]);
            let forth = formulas.add(FormulaNode::Implies(sides[0], sides[1]));
            let back = formulas.add(FormulaNode::Implies(sides[1], sides[0]));
            formulas.add(FormulaNode::And(forth, back))
        }
    }
}

/// `body -> formula`, where `body -> (a -> b)` is written `body & a -> b` to keep a rule a rule.
fn under_body(
    body: &[Literal],
    formula: &tree::Formula<usize>,
    leaves: &[FormulaNode],
    formulas: &mut Formulas,
) -> Formula {
    let mut premises = Vec::new();
    for literal in body {
        let atom = formulas.add(FormulaNode::Atom(literal.atom()));
        premises.guarded_push(if literal.is_positive() {
            atom
        } else {
            formulas.negate(atom)
        });
    }
    let conclusion = match formula {
        _ if premises.is_empty() => return build(formula, leaves, formulas),
        tree::Formula::Implies(sides) => {
            premises.guarded_push(build(&sides[0], leaves, formulas));
            build(&sides[1], leaves, formulas)
        }
        _ => build(formula, leaves, formulas),
    };
    let premise = connect(premises, FormulaNode::And, FormulaNode::True, formulas);
    formulas.add(FormulaNode::Implies(premise, conclusion))
}

impl Instantiator<'_, '_> {
    pub(super) fn emit_formula(
        &mut self,
        formula: &tree::Formula<usize>,
        roles: &[Role],
        atoms: &[Atom],
    ) -> Next {
        if !atoms.iter().all(|atom| self.set_arguments(&atom.arguments)) {
            return Next::OtherResults;
        }
        let leaves = atoms
            .iter()
            .zip(roles)
            .map(|(atom, &role)| self.leaf(atom, role));
        let leaves: Vec<FormulaNode> = leaves.collect();
        let formulas = &mut self.writer.program.formulas;
        let formula = under_body(&self.instance.body, formula, &leaves, formulas);
        formulas.asserted.guarded_push(formula);
        self.instance.next_unless_certain()
    }

    fn leaf(&mut self, atom: &Atom, role: Role) -> FormulaNode {
        self.set_arguments(&atom.arguments);
        let is_complete = atom.status == Status::Complete || self.writer.phase == Phase::Final;
        let found = if role.is_derived() {
            self.derive(atom.relation)
                .inspect(|&atom| self.tables.world.flags.note_formula(atom))
        } else if is_complete && !self.writer.is_verbatim && self.state(atom.relation).is_none() {
            return FormulaNode::False;
        } else {
            self.reference(atom.relation)
        };
        found.map_or(FormulaNode::True, FormulaNode::Atom)
    }
}
