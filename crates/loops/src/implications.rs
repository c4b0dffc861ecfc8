//! A program as the papers read it: implications between formulas over its atoms.

use std::cell::OnceCell;

use founded_program::graph::Lists;
use founded_program::{Atom, Literal, Origin, Program};

use crate::class::Features;
use crate::{Circuit, Class, Signal, import};

/// How to read the atoms that have no name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hidden {
    /// Like any other.
    Atoms,
    /// One that normal rules define without a cycle of hidden atoms stands for their bodies. This
    /// restores the aggregates and double negations that the grounder has named.
    Abbreviations,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    /// Of the statement's head atoms. Negative disjuncts have moved to the body.
    Disjunction,
    /// Of its one head atom.
    Choice,
    Nested(Signal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Rule(u32),
    /// An index into the asserted formulas.
    Formula(u32),
    External,
}

impl Source {
    pub fn origin(self, program: &Program) -> Option<Origin> {
        match self {
            Self::Rule(index) => program.rule_origins.origin(index as usize),
            Self::Formula(index) => program.formula_origins.origin(index as usize),
            Self::External => None,
        }
    }
}

/// `body -> head`. A conjunction of implications is several statements.
#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub body: Signal,
    pub head: Head,
    pub source: Source,
}

#[derive(Debug)]
pub struct Implications {
    pub(crate) circuit: Circuit,
    pub(crate) statements: Vec<Statement>,
    pub(crate) heads: Lists<Atom>,
    /// What each atom of the program stands for.
    pub(crate) meanings: Vec<Signal>,
    /// Whether each node has a strictly positive atom.
    pub(crate) positive: Vec<bool>,
    pub(crate) features: Features,
    pub(crate) by_head: OnceCell<Lists<u32>>,
}

impl Implications {
    /// Reads the rules and formulas, and the externals as facts and choices.
    pub fn new(program: &Program, hidden: Hidden) -> Self {
        import::program(program, hidden)
    }

    /// Reads the formulas and the rules from `first_rule` on.
    pub fn of_step(program: &Program, first_rule: usize) -> Self {
        import::step(program, first_rule)
    }

    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// The atoms with a strictly positive occurrence in the statement's head.
    pub fn head_atoms(&self, statement: usize) -> &[Atom] {
        &self.heads[statement]
    }

    /// The statements that have the atom among their head atoms.
    pub fn statements_for(&self, atom: Atom) -> impl ExactSizeIterator<Item = usize> + Clone {
        let lists = self.by_head.get_or_init(|| {
            let pairs = (0..).zip(self.heads.iter()).flat_map(|(statement, atoms)| {
                atoms.iter().map(move |atom| (atom.index(), statement))
            });
            Lists::group(self.meanings.len(), pairs)
        });
        lists[atom.index()].iter().map(|&index| index as usize)
    }

    /// The statements that have a head atom in the set, ascending.
    pub(crate) fn statements_meeting(&self, set: &[Atom]) -> Vec<usize> {
        let statements = set.iter().flat_map(|&atom| self.statements_for(atom));
        let mut statements: Vec<usize> = statements.collect();
        statements.sort_unstable();
        statements.dedup();
        statements
    }

    /// How many statements at the start read positively only atoms that earlier ones define. No
    /// cycle passes through them, and a grounder puts most there. The heads of formulas read too.
    pub(crate) fn ordered_statements(&self) -> usize {
        if self.class() == Class::Formula {
            return 0;
        }
        // For each node, the end of the statements for the atoms below it.
        let mut ends = vec![0u32; self.circuit.node_count()];
        for (end, atoms) in (1..).zip(self.heads.iter()) {
            atoms
                .iter()
                .for_each(|&atom| ends[Signal::of_atom(atom).node()] = end);
        }
        let end = |ends: &[u32], signal: Signal| {
            if signal.is_negated() {
                0
            } else {
                ends[signal.node()]
            }
        };
        for node in self.meanings.len() + 1..ends.len() {
            let operands = self.circuit.operands(node).iter();
            ends[node] = operands.fold(0, |last, &operand| last.max(end(&ends, operand)));
        }
        let ordered = (0..)
            .zip(&self.statements)
            .take_while(|&(index, statement)| {
                end(&ends, statement.body) <= index || self.heads[index as usize].is_empty()
            });
        ordered.count()
    }

    /// The program's atoms without the abbreviations.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + Clone {
        let atoms = (0..self.meanings.len()).map(Atom::from_index);
        atoms.filter(|&atom| self.has_atom(atom))
    }

    pub(crate) fn has_atom(&self, atom: Atom) -> bool {
        self.meanings[atom.index()] == Signal::of_atom(atom)
    }

    /// The classical meaning of a literal of the program.
    pub fn signal(&self, literal: Literal) -> Signal {
        self.meanings[literal.atom().index()].negated_if(!literal.is_positive())
    }

    /// Whether no atom has a strictly positive occurrence in the formula.
    pub fn is_negative(&self, signal: Signal) -> bool {
        signal.is_negated() || !self.positive[signal.node()]
    }

    pub fn class(&self) -> Class {
        self.features.class()
    }

    /// Whether all heads are disjunctions and no body has an implication. External support and
    /// level mappings are defined for such programs.
    pub fn has_plain_heads(&self) -> bool {
        !self.features.nested_head && !self.features.implication
    }

    /// Whether the program is disjunctive in the sense of Gebser, Lee and Lierler, with choices and
    /// aggregates. Elementary loops, HEF, R and bounding loops are defined for such programs.
    pub fn is_canonical(&self) -> bool {
        self.has_plain_heads() && !self.features.body_disjunction
    }
}
