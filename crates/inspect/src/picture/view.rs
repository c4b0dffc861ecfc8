//! A graph small enough to read: of atoms if they are few, and otherwise of their predicates.

use std::collections::BTreeSet;

use founded_program::{Atom, AtomName, Program, SymbolView};
use rustc_hash::FxHashMap;

use super::Marks;
use crate::analysis::findings::counted;

/// The most nodes in one drawing.
pub const NODES: usize = 48;

pub struct Node {
    pub label: String,
    /// A second line, for a predicate.
    pub note: String,
    pub is_on_cycle: bool,
    pub is_true: bool,
    pub is_unfounded: bool,
}

pub struct View {
    pub nodes: Vec<Node>,
    /// Each with whether it lies on a loop of atoms.
    pub edges: Vec<(usize, usize, bool)>,
    /// Nodes with atoms that share a head in a head cycle.
    pub pairs: BTreeSet<[usize; 2]>,
    pub is_grouped: bool,
    /// How many predicates did not fit.
    pub omitted: usize,
}

pub fn predicate(program: &Program, atom: Atom) -> String {
    let symbols = &program.symbols;
    let (name, negated, arity) = match program.name(atom) {
        AtomName::Hidden => return "__aux/1".to_owned(),
        AtomName::Row(predicate, _) => {
            let signature = program.predicates[predicate.0 as usize].signature;
            (signature.name, signature.negated, signature.arity as usize)
        }
        AtomName::Symbol(symbol) => match symbols.view(symbol) {
            SymbolView::Function {
                name,
                negated,
                arguments,
            } => (name, negated, arguments.len()),
            _ => return symbols.to_text(symbol),
        },
    };
    // A ground file's name is the text of a whole atom.
    match symbols.text(name).split_once('(') {
        Some((name, _)) => format!("{name}(...)"),
        None => format!(
            "{}{}/{arity}",
            if negated { "-" } else { "" },
            symbols.text(name)
        ),
    }
}

/// The atoms by predicate, in the order of first occurrence.
pub fn by_predicate(program: &Program, atoms: &[Atom]) -> Vec<(String, Vec<Atom>)> {
    let mut places = FxHashMap::default();
    let mut groups: Vec<(String, Vec<Atom>)> = Vec::new();
    for &atom in atoms {
        let place = *places
            .entry(predicate(program, atom))
            .or_insert_with_key(|name| {
                groups.push((name.clone(), Vec::new()));
                groups.len() - 1
            });
        groups[place].1.push(atom);
    }
    groups
}

impl View {
    pub fn new(marks: &Marks<'_>, atoms: &[Atom]) -> Self {
        let (program, graph) = (marks.program, marks.graph);
        let is_grouped = atoms.len() > NODES;
        let mut groups = match is_grouped {
            true => by_predicate(program, atoms),
            false => atoms
                .iter()
                .map(|&atom| (program.atom_text(atom), vec![atom]))
                .collect(),
        };
        let on_cycles = |atoms: &[Atom]| {
            atoms
                .iter()
                .filter(|&&atom| graph.is_on_cycle(atom))
                .count()
        };
        let is_unfounded = |atoms: &[Atom]| atoms.iter().any(|atom| marks.unfounded.contains(atom));
        let omitted = groups.len().saturating_sub(NODES);
        if omitted > 0 {
            groups.sort_by_cached_key(|(_, atoms)| {
                std::cmp::Reverse((is_unfounded(atoms), on_cycles(atoms), atoms.len()))
            });
            groups.truncate(NODES);
        }
        let places = groups
            .iter()
            .enumerate()
            .flat_map(|(place, group)| group.1.iter().map(move |&atom| (atom, place)));
        let places: FxHashMap<Atom, usize> = places.collect();
        let mut edges = Vec::new();
        for (from, (_, members)) in groups.iter().enumerate() {
            let mut cyclic: Vec<Atom> = members
                .iter()
                .copied()
                .filter(|&atom| graph.is_on_cycle(atom))
                .collect();
            cyclic.sort_by_key(|&atom| graph.component_of(atom));
            let parts = cyclic.chunk_by(|&a, &b| graph.component_of(a) == graph.component_of(b));
            let within = parts.flat_map(|part| {
                graph
                    .successors(part)
                    .into_iter()
                    .filter(|&to| graph.component_of(to) == graph.component_of(part[0]))
            });
            let on_loops: BTreeSet<usize> =
                within.filter_map(|to| places.get(&to).copied()).collect();
            let all: BTreeSet<usize> = graph
                .successors(members)
                .iter()
                .filter_map(|to| places.get(to).copied())
                .collect();
            edges.extend(all.into_iter().map(|to| (from, to, on_loops.contains(&to))));
        }
        let cycles = marks
            .components
            .iter()
            .filter_map(|component| component.head_cycle);
        let pairs = cycles.filter_map(|cycle| {
            Some([*places.get(&cycle.atoms[0])?, *places.get(&cycle.atoms[1])?])
        });
        let nodes = groups.iter().map(|(label, atoms)| Node {
            label: label.clone(),
            note: if is_grouped {
                counted(atoms.len(), "atom")
            } else {
                String::new()
            },
            is_on_cycle: on_cycles(atoms) > 0,
            is_true: !is_grouped && marks.is_true(atoms[0]),
            is_unfounded: is_unfounded(atoms),
        });
        Self {
            nodes: nodes.collect(),
            edges,
            pairs: pairs.collect(),
            is_grouped,
            omitted,
        }
    }
}
