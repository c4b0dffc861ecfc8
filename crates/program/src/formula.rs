//! Propositional formulas under Ferraris's semantics.
//!
//! A node's operands always come before it, so a loop over the nodes replaces recursion.

use crate::Atom;
use crate::memory::GuardedVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formula(u32);

impl Formula {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `not F` is `F -> false`. `F <-> G` is two implications that share their operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FormulaNode {
    False,
    True,
    Atom(Atom),
    And(Formula, Formula),
    Or(Formula, Formula),
    Implies(Formula, Formula),
}

#[derive(Clone, Debug, Default)]
pub struct Formulas {
    nodes: Vec<FormulaNode>,
    /// The formulas that the program asserts.
    pub asserted: Vec<Formula>,
}

impl Formulas {
    pub fn add(&mut self, node: FormulaNode) -> Formula {
        let index = u32::try_from(self.nodes.len()).expect("the formula limit was not checked");
        self.nodes.guarded_push(node);
        Formula(index)
    }

    pub fn negate(&mut self, operand: Formula) -> Formula {
        let falsity = self.add(FormulaNode::False);
        self.add(FormulaNode::Implies(operand, falsity))
    }

    pub fn node(&self, formula: Formula) -> FormulaNode {
        self.nodes[formula.index()]
    }

    /// Every node, at the index of its [`Formula`].
    pub fn nodes(&self) -> &[FormulaNode] {
        &self.nodes
    }
}
