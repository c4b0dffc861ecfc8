//! The papers' definitions, word for word, on sets of atoms as bits.

use founded_loops::{Circuit, Signal};
use founded_program::{Atom, Formula, FormulaNode, HeadKind, Literal, Program};
use founded_reference::Model;

pub type Set = u32;

pub fn bits<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> Set {
    atoms
        .into_iter()
        .fold(0, |set, atom| set | 1 << atom.index())
}

pub fn atoms(set: Set) -> Vec<Atom> {
    (0..32)
        .filter(|index| set >> index & 1 == 1)
        .map(Atom::from_index)
        .collect()
}

pub fn model(set: Set) -> Model {
    atoms(set).into_iter().collect()
}

pub fn sorted_bits(sets: impl IntoIterator<Item = Vec<Atom>>) -> Vec<Set> {
    let mut sets: Vec<Set> = sets.into_iter().map(|set| bits(&set)).collect();
    sets.sort_unstable();
    sets
}

pub fn everything(program: &Program) -> Set {
    (1 << program.atom_count()) - 1
}

/// The nonempty subsets, ascending.
pub fn subsets(set: Set) -> impl Iterator<Item = Set> + Clone {
    (1..=set).filter(move |subset| subset & !set == 0)
}

pub fn holds(circuit: &Circuit, signal: Signal, x: Set) -> bool {
    circuit.evaluate(|node| x >> (node - 1) & 1 == 1)[signal.node()] != signal.is_negated()
}

/// Each edge set goes from every atom of its first set to every atom of its second.
pub type Graph = Vec<(Set, Set)>;

pub fn is_loop(graph: &Graph, x: Set) -> bool {
    subsets(x).all(|y| {
        y == x
            || graph
                .iter()
                .any(|&(from, to)| from & y != 0 && to & x & !y != 0)
    })
}

pub fn has_cycle(graph: &Graph, within: Set) -> bool {
    subsets(within)
        .any(|x| is_loop(graph, x) && graph.iter().any(|&(from, to)| from & x != 0 && to & x != 0))
}

/// `head :- positive, not negative, not not doubly`.
#[derive(Clone, Copy, Default)]
pub struct Rule {
    pub head: Set,
    pub positive: Set,
    negative: Set,
    doubly: Set,
}

impl Rule {
    pub fn applies(self, x: Set) -> bool {
        (self.positive | self.doubly) & !x == 0 && self.negative & x == 0
    }

    pub fn mentions(self) -> Set {
        self.head | self.positive | self.negative | self.doubly
    }
}

/// One rule for each choice atom, and for each set of literals that satisfies a body.
pub fn canonical(program: &Program) -> Vec<Rule> {
    let mut rules = Vec::new();
    for rule in program.rules.iter() {
        let mut literals = rule.body.literals().to_vec();
        literals.sort_unstable();
        literals.dedup();
        for picks in 0..1u32 << literals.len() {
            let picked =
                |literal: Literal| picks >> literals.binary_search(&literal).unwrap() & 1 == 1;
            if !rule.body.holds(picked) {
                continue;
            }
            let [positive, negative] = [true, false].map(|sign| {
                let side = literals
                    .iter()
                    .filter(|&&literal| picked(literal) && literal.is_positive() == sign);
                side.map(|literal| 1 << literal.atom().index()).sum()
            });
            let make = |head, doubly| Rule {
                head,
                positive,
                negative,
                doubly,
            };
            match rule.kind {
                HeadKind::Disjunction => rules.push(make(bits(rule.head), 0)),
                HeadKind::Choice => rules.extend(
                    rule.head
                        .iter()
                        .map(|atom| make(bits([atom]), bits([atom]))),
                ),
            }
        }
    }
    rules
}

pub fn graph_of(rules: impl IntoIterator<Item = Rule>) -> Graph {
    rules
        .into_iter()
        .map(|rule| (rule.head, rule.positive))
        .collect()
}

pub fn is_outbound(rules: &[Rule], y: Set, x: Set) -> bool {
    let rest = x & !y;
    rules.iter().any(|r| {
        r.head & y != 0 && r.positive & rest != 0 && r.head & rest == 0 && r.positive & y == 0
    })
}

pub fn is_elementary(rules: &[Rule], x: Set) -> bool {
    subsets(x).all(|y| y == x || is_outbound(rules, y, x))
}

pub fn elementary_subgraph(rules: &[Rule], x: Set) -> Vec<[Atom; 2]> {
    let mut graph = Graph::new();
    for _ in 0..=x.count_ones() {
        let loops: Vec<Set> = subsets(x).filter(|&set| is_loop(&graph, set)).collect();
        let fires = |rule: &&Rule| {
            (rule.head & x).count_ones() == 1
                && loops.iter().any(|set| rule.positive & x & !set == 0)
        };
        graph = rules
            .iter()
            .filter(fires)
            .map(|rule| (rule.head & x, rule.positive & x))
            .collect();
    }
    let edges = graph
        .iter()
        .flat_map(|&(from, to)| atoms(to).into_iter().map(move |b| [atoms(from)[0], b]));
    Vec::from_iter(edges.collect::<std::collections::BTreeSet<_>>())
}

pub fn is_unfounded(rules: &[Rule], y: Set, x: Set) -> bool {
    !rules
        .iter()
        .any(|r| r.head & y != 0 && r.applies(x) && r.positive & y == 0 && r.head & x & !y == 0)
}

/// One step of the operator R.
pub fn r_step(rules: &[Rule], x: Set, y: Set) -> Set {
    let removes = |rule: &&Rule| {
        rule.applies(x) && (rule.head & x).count_ones() == 1 && rule.positive & y == 0
    };
    rules
        .iter()
        .filter(removes)
        .fold(y, |left, rule| left & !rule.head)
}

pub fn bounding_loops(rules: &[Rule], x: Set) -> Vec<Set> {
    let qualifies = |&z: &Set| {
        let relevant = rules
            .iter()
            .copied()
            .filter(|rule| rule.applies(x) && rule.head & x & !z == 0);
        let occurring = relevant.clone().fold(0, |set, rule| set | rule.mentions());
        z & !occurring == 0 && is_loop(&graph_of(relevant), z) && r_step(rules, x, z) == z
    };
    let all: Vec<Set> = subsets(x).filter(qualifies).collect();
    all.iter()
        .copied()
        .filter(|&z| !all.iter().any(|&other| other != z && z & !other == 0))
        .collect()
}

pub fn minimal(x: Set, accept: impl Fn(Set) -> bool) -> Vec<Set> {
    subsets(x)
        .filter(|&y| accept(y) && !subsets(y).any(|z| z != y && accept(z)))
        .collect()
}

pub fn strictly_positive(program: &Program, formula: Formula) -> Set {
    match program.formulas.node(formula) {
        FormulaNode::Atom(atom) => bits([&atom]),
        FormulaNode::And(f, g) | FormulaNode::Or(f, g) => {
            strictly_positive(program, f) | strictly_positive(program, g)
        }
        FormulaNode::Implies(_, g) => strictly_positive(program, g),
        _ => 0,
    }
}

/// The atoms with an occurrence of that sign outside all negative formulas.
fn outside_negative(program: &Program, formula: Formula, positive: bool) -> Set {
    let below = |operand, sign| outside_negative(program, operand, sign);
    match program.formulas.node(formula) {
        _ if strictly_positive(program, formula) == 0 => 0,
        FormulaNode::Atom(atom) if positive => bits([&atom]),
        FormulaNode::And(f, g) | FormulaNode::Or(f, g) => below(f, positive) | below(g, positive),
        FormulaNode::Implies(f, g) => below(f, !positive) | below(g, positive),
        _ => 0,
    }
}

/// The strictly positive subformulas of the asserted ones.
pub fn strictly_positive_nodes(program: &Program) -> Vec<FormulaNode> {
    let (mut nodes, mut waiting) = (Vec::new(), program.formulas.asserted.clone());
    while let Some(formula) = waiting.pop() {
        nodes.push(program.formulas.node(formula));
        match program.formulas.node(formula) {
            FormulaNode::And(f, g) | FormulaNode::Or(f, g) => waiting.extend([f, g]),
            FormulaNode::Implies(_, g) => waiting.push(g),
            _ => {}
        }
    }
    nodes
}

pub fn dependency_graph(program: &Program) -> Graph {
    let rules = program.rules.iter().map(|rule| {
        (
            bits(rule.head),
            bits(&Vec::from_iter(rule.body.positive_atoms())),
        )
    });
    let formulas = strictly_positive_nodes(program)
        .into_iter()
        .filter_map(|node| match node {
            FormulaNode::Implies(f, g) => Some((
                strictly_positive(program, g),
                outside_negative(program, f, true),
            )),
            _ => None,
        });
    rules.chain(formulas).collect()
}
