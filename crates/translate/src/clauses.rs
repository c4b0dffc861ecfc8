//! Classical theories, perhaps with universal variables, as clauses.
//!
//! Each new variable is equivalent to the subformula it names, so the number of models is kept.

use std::io::{self, Write};

use founded_loops::{Circuit, Cone, Gate, Signal};
use founded_program::graph::Lists;
use founded_program::{Atom, AtomName, Body, HeadKind, Literal, Program, Provenance};

use crate::{Propositional, network};

/// Variables count from 1: the atoms, the others of the outer block, the universal ones, the rest.
#[derive(Clone, Debug)]
pub struct Clauses {
    pub atoms: Vec<Atom>,
    pub variables: i32,
    /// Present in a quantified formula.
    pub universal: Option<std::ops::Range<i32>>,
    pub clauses: Lists<i32>,
}

impl Clauses {
    pub fn new(implications: Propositional) -> Self {
        Self::encode(implications, None)
    }

    pub(crate) fn encode(implications: Propositional, universal: Option<&[Signal]>) -> Self {
        let mut circuit = implications.circuit;
        let sides = implications
            .assertions
            .iter()
            .flat_map(|assertion| [assertion.left, assertion.right]);
        let mut sides: Vec<Signal> = sides.collect();
        network::simplify(&mut circuit, &mut sides);
        let mut tops: Lists<Signal> = Lists::default();
        for (assertion, sides) in implications.assertions.iter().zip(sides.chunks(2)) {
            add_clause(&circuit, &mut tops, [!sides[0], sides[1]]);
            if assertion.both_ways {
                add_clause(&circuit, &mut tops, [sides[0], !sides[1]]);
            }
        }
        let cone = Cone::whole(&circuit, &Vec::from_iter(tops.iter().flatten().copied()));
        let copies = universal.unwrap_or_default().iter().map(|copy| copy.node());
        let mut is_inner = vec![false; circuit.node_count()];
        copies.clone().for_each(|node| is_inner[node] = true);
        for node in cone.nodes() {
            is_inner[node] |= circuit
                .operands(node)
                .iter()
                .any(|operand| is_inner[operand.node()]);
        }
        let mut numbers = vec![0; circuit.node_count()];
        let mut variables = 0;
        let mut number = |nodes: &mut dyn Iterator<Item = usize>| {
            for node in nodes {
                if numbers[node] == 0 {
                    variables += 1;
                    numbers[node] = variables;
                }
            }
            variables + 1
        };
        number(
            &mut implications
                .atoms
                .iter()
                .map(|&atom| Signal::of_atom(atom).node()),
        );
        let first = number(&mut cone.nodes().filter(|&node| !is_inner[node]));
        let end = number(&mut copies.clone());
        number(&mut cone.nodes());
        let literal =
            |signal: Signal| numbers[signal.node()] * if signal.is_negated() { -1 } else { 1 };
        let mut clauses = Lists::default();
        for clause in tops.iter() {
            clauses.push(clause.iter().map(|&signal| literal(signal)));
        }
        for node in cone
            .nodes()
            .filter(|&node| circuit.gate(node) != Gate::Input)
        {
            // A conjunction is a disjunction of the complements.
            let signed =
                |signal: Signal| literal(signal.negated_if(circuit.gate(node) == Gate::And));
            let name = signed(Signal::of_node(node));
            let disjuncts = circuit
                .operands(node)
                .iter()
                .map(|&operand| signed(operand));
            clauses.push(disjuncts.clone().chain([-name]));
            for disjunct in disjuncts {
                clauses.push([-disjunct, name]);
            }
        }
        Self {
            atoms: implications.atoms,
            variables,
            universal: universal.map(|_| first..end),
            clauses,
        }
    }

    /// DIMACS, or QDIMACS if the formula is quantified.
    pub fn write(&self, program: &Program, out: &mut impl Write) -> io::Result<()> {
        for (variable, &atom) in (1..).zip(&self.atoms) {
            if program.name(atom) != AtomName::Hidden {
                writeln!(out, "c atom {variable} {}", program.atom_text(atom))?;
            }
        }
        writeln!(out, "p cnf {} {}", self.variables, self.clauses.len())?;
        if let Some(universal) = self.universal.clone() {
            let inner = universal.end..self.variables + 1;
            for (quantifier, mut block) in
                [('e', 1..universal.start), ('a', universal), ('e', inner)]
            {
                if !block.is_empty() {
                    write!(out, "{quantifier}")?;
                    block.try_for_each(|variable| write!(out, " {variable}"))?;
                    writeln!(out, " 0")?;
                }
            }
        }
        for clause in self.clauses.iter() {
            clause
                .iter()
                .try_for_each(|literal| write!(out, "{literal} "))?;
            writeln!(out, "0")?;
        }
        Ok(())
    }

    /// Replaces the program's rules by a choice and constraints that have the clauses' models. The
    /// definitions of abbreviations stay, since directives may mention them.
    pub fn replace_rules(&self, program: &mut Program) {
        let mut atoms = self.atoms.clone();
        atoms.resize_with(self.variables as usize, || {
            program.add_atom(AtomName::Hidden)
        });
        for rule in std::mem::take(&mut program.rules).iter() {
            if matches!(rule.head, [atom] if self.atoms.binary_search(atom).is_err()) {
                program.rules.push(rule.kind, rule.head, rule.body);
            }
        }
        program.rule_origins = Provenance::default();
        program.formulas.asserted.clear();
        program.externals.clear();
        program
            .rules
            .push(HeadKind::Choice, &atoms, Body::Conjunction(&[]));
        for clause in self.clauses.iter() {
            let body = clause.iter().map(|&literal| {
                let atom = atoms[literal.unsigned_abs() as usize - 1];
                if literal > 0 {
                    atom.negative()
                } else {
                    atom.positive()
                }
            });
            program.rules.add(&[], &body.collect::<Vec<Literal>>());
        }
    }
}

/// Adds a clause, spreading the operands of a short disjunction instead of naming it. A clause that
/// is false keeps the constant, since some solvers refuse an empty one.
fn add_clause(circuit: &Circuit, clauses: &mut Lists<Signal>, disjuncts: [Signal; 2]) {
    let mut clause = Vec::new();
    for disjunct in disjuncts {
        let (node, negated) = (disjunct.node(), disjunct.is_negated());
        let operands = circuit.operands(node);
        match (circuit.gate(node), negated) {
            _ if disjunct == Signal::TRUE => return,
            (Gate::Or, false) | (Gate::And, true) if operands.len() <= 16 => {
                clause.extend(operands.iter().map(|operand| operand.negated_if(negated)));
            }
            _ => clause.push(disjunct),
        }
    }
    if clause.is_empty() {
        clause.push(Signal::FALSE);
    }
    clauses.push(clause);
}
