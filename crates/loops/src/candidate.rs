//! What the papers ask of one set of atoms as a model, in polynomial time.

use founded_program::graph::{Components, Lists};
use founded_program::{Atom, Cancel, Edge};
use rustc_hash::FxHashMap;

use crate::closure::Closure;
use crate::fragment::{Fragment, Selection};
use crate::support::disjuncts;
use crate::{Cancelled, Cone, Dependencies, Head, Implications, Signal, contains, heads};

#[derive(Debug)]
pub struct Candidate<'a> {
    pub(crate) implications: &'a Implications,
    atoms: Vec<Atom>,
    values: Vec<bool>,
    /// For each nested head with a true body, the true atoms that it cannot do without.
    needed: FxHashMap<usize, Vec<Atom>>,
}

impl<'a> Candidate<'a> {
    /// Abbreviations among the atoms are ignored.
    pub fn new(implications: &'a Implications, atoms: impl IntoIterator<Item = Atom>) -> Self {
        let mut inputs = vec![false; implications.meanings.len() + 1];
        atoms
            .into_iter()
            .for_each(|atom| inputs[Signal::of_atom(atom).node()] = true);
        let atoms = implications
            .atoms()
            .filter(|&atom| inputs[Signal::of_atom(atom).node()]);
        let mut candidate = Self {
            implications,
            atoms: atoms.collect(),
            values: implications.circuit().evaluate(|node| inputs[node]),
            needed: FxHashMap::default(),
        };
        for (index, statement) in implications.statements().iter().enumerate() {
            if let (Head::Nested(head), true) = (statement.head, candidate.holds(statement.body)) {
                let needed = match candidate.holds(head) {
                    true => heads::needed_atoms(implications.circuit(), head, |signal| {
                        candidate.holds(signal)
                    }),
                    false => candidate.true_head_atoms(index).collect(),
                };
                candidate.needed.insert(index, needed);
            }
        }
        candidate
    }

    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    /// The classical value of a formula of the program.
    #[inline]
    pub fn holds(&self, signal: Signal) -> bool {
        self.values[signal.node()] != signal.is_negated()
    }

    fn true_head_atoms(&self, statement: usize) -> impl Iterator<Item = Atom> + Clone {
        let atoms = self.implications.head_atoms(statement).iter().copied();
        atoms.filter(|&atom| self.holds(Signal::of_atom(atom)))
    }

    fn head_holds(&self, statement: usize) -> bool {
        disjuncts(self.implications, statement).any(|disjunct| self.holds(disjunct))
    }

    pub(crate) fn applicable(&self) -> impl Iterator<Item = usize> {
        let statements = self.implications.statements();
        (0..statements.len()).filter(|&index| self.holds(statements[index].body))
    }

    /// The statements that do not hold. A model has none.
    pub fn violated(&self) -> impl Iterator<Item = usize> {
        self.applicable()
            .filter(|&statement| !self.head_holds(statement))
    }

    /// Calls `visit` with each atom that the statement supports, given that its body holds.
    pub(crate) fn supported_by(&self, statement: usize, visit: impl FnMut(Atom)) {
        let head = self.true_head_atoms(statement);
        if let Some(needed) = self.needed.get(&statement) {
            needed.iter().copied().for_each(visit);
        } else if head.clone().nth(1).is_none() {
            head.for_each(visit);
        }
    }

    /// The atoms that no rule supports. The class must not be that of formulas.
    pub fn unsupported(&self) -> Vec<Atom> {
        let mut supported = vec![false; self.implications.meanings.len()];
        for statement in self.applicable() {
            self.supported_by(statement, |atom| supported[atom.index()] = true);
        }
        self.atoms
            .iter()
            .copied()
            .filter(|atom| !supported[atom.index()])
            .collect()
    }

    /// A cycle of true atoms in the rules whose head and body hold, or `None` if the program is
    /// tight on the candidate.
    pub fn cycle(&self) -> Option<Vec<Atom>> {
        let first = self.implications.ordered_statements();
        let applies = |index: usize| {
            index >= first
                && self.holds(self.implications.statements()[index].body)
                && self.head_holds(index)
        };
        Dependencies::restricted(self.implications, applies, |atom| {
            self.holds(Signal::of_atom(atom))
        })
        .cycle()
    }

    /// The indexes of the `#edge` directives that hold and lie on a cycle.
    pub fn cyclic_edges(&self, edges: &[Edge]) -> Vec<usize> {
        let holds = |edge: &Edge| {
            edge.condition
                .iter()
                .all(|&literal| self.holds(self.implications.signal(literal)))
        };
        let active = edges.iter().enumerate().filter(|edge| holds(edge.1));
        let nodes = edges
            .iter()
            .map(|edge| edge.from.max(edge.to) as usize + 1)
            .max();
        let pairs = active
            .clone()
            .map(|(_, edge)| (edge.from as usize, edge.to));
        let parts = Components::new(&Lists::group(nodes.unwrap_or(0), pairs));
        let cyclic =
            active.filter(|(_, edge)| parts.of[edge.from as usize] == parts.of[edge.to as usize]);
        cyclic.map(|edge| edge.0).collect()
    }

    /// The rules that can support a subset: their bodies hold, and their true head atoms lie in it.
    pub(crate) fn fragment<'s>(&self, subset: &'s [Atom]) -> Fragment<'s> {
        let mut selection = Selection::default();
        for &atom in subset {
            for index in self.implications.statements_for(atom) {
                let body = self.implications.statements()[index].body;
                let head = self.true_head_atoms(index);
                if let Some(needed) = self.needed.get(&index) {
                    if contains(needed, atom) {
                        selection.add([atom], body);
                    }
                } else if self.holds(body)
                    && head.clone().next() == Some(atom)
                    && head.clone().skip(1).all(|other| contains(subset, other))
                {
                    selection.add(head, body);
                }
            }
        }
        Fragment::new(self.implications.circuit(), subset, &selection, |signal| {
            self.holds(signal)
        })
    }

    /// The bounding loops, sorted, from the remainder of [`Candidate::derive`]. The program must have
    /// plain heads.
    pub fn bounding_loops(
        &self,
        remainder: &[Atom],
        cancel: &Cancel,
    ) -> Result<Vec<Vec<Atom>>, Cancelled> {
        if remainder.is_empty() {
            return Ok(Vec::new());
        }
        // A singleton is a loop if its atom occurs, and a violated rule counts for every set.
        let bodies = self
            .violated()
            .map(|index| self.implications.statements()[index].body);
        let in_violated = Cone::whole(self.implications.circuit(), &Vec::from_iter(bodies));
        let mut found = Vec::new();
        let mut waiting = vec![remainder.to_vec()];
        while let Some(set) = waiting.pop() {
            Cancelled::check(cancel)?;
            let fragment = self.fragment(&set);
            let left = Closure::new(&fragment).remainder();
            if left.len() < set.len() {
                waiting.extend((!left.is_empty()).then_some(left));
            } else if let [atom] = set[..] {
                if !fragment.bodies.is_empty() || in_violated.place(Signal::of_atom(atom)).is_some()
                {
                    found.push(left);
                }
            } else {
                let loops = fragment.loops();
                if loops.len() == 1 {
                    &mut found
                } else {
                    &mut waiting
                }
                .extend(loops);
            }
        }
        found.sort_unstable();
        Ok(found)
    }
}
