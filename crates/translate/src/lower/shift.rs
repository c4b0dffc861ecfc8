//! Generalised shifting. A head without a head cycle derives each atom that it cannot do without.
//!
//! A true conjunction needs what either side needs, and a disjunction what all its true sides need.
//! An atom's condition only changes shape where two of its occurrences meet. Between such places it
//! is a conjunction along a path of the tree, and path compression shares those among the atoms.

use founded_loops::{Circuit, Gate, Implications, Signal};
use founded_program::Atom;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each place in the tree, an ancestor and when that ancestor needs what the place needs.
struct Paths(Vec<Option<(usize, Signal)>>);

impl Paths {
    /// Carries a need up to the highest ancestor linked so far.
    fn lift(&mut self, circuit: &mut Circuit, (start, need): (usize, Signal)) -> Signal {
        let (mut place, mut path) = (start, Vec::new());
        while let Some((ancestor, condition)) = self.0[place] {
            path.push((place, condition));
            place = ancestor;
        }
        let mut above = Signal::TRUE;
        for (lower, condition) in path.into_iter().rev() {
            above = circuit.and([above, condition]);
            self.0[lower] = Some((place, above));
        }
        circuit.and([need, above])
    }
}

/// Each positive atom, with the classical condition that the head is true but false without it.
/// `None` if the head has a strictly positive implication, or is not a tree.
pub fn needs(
    implications: &Implications,
    circuit: &mut Circuit,
    head: Signal,
) -> Option<Vec<(Atom, Signal)>> {
    // Each place has its formula and, if that is compound, the place of the first of its two sides.
    let mut places = vec![(head, None)];
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&(signal, _)) = places.get(next) {
        if !implications.is_negative(signal) && circuit.atom(signal.node()).is_none() {
            if circuit.gate(signal.node()) == Gate::Implies || !seen.insert(signal) {
                return None;
            }
            places[next].1 = Some(places.len());
            places.extend(
                circuit
                    .operands(signal.node())
                    .iter()
                    .map(|&side| (side, None)),
            );
        }
        next += 1;
    }
    let mut paths = Paths(vec![None; places.len()]);
    let mut below: Vec<FxHashMap<Atom, (usize, Signal)>> = vec![FxHashMap::default(); places.len()];
    for (place, &(signal, sides)) in places.iter().enumerate().rev() {
        let Some(first) = sides else {
            let atom = circuit.atom(signal.node()).filter(|_| !signal.is_negated());
            below[place].extend(atom.map(|atom| (atom, (place, signal))));
            continue;
        };
        let mut sides = [first, first + 1];
        sides.sort_by_key(|&side| below[side].len());
        let [small, mut large] = sides.map(|side| std::mem::take(&mut below[side]));
        let values = sides.map(|side| places[side].0);
        let is_disjunction = circuit.gate(signal.node()) == Gate::Or;
        for (atom, mut entry) in small {
            if let Some(&other) = large.get(&atom) {
                let needs = [entry, other].map(|entry| paths.lift(circuit, entry));
                let need = if is_disjunction {
                    let each = [0, 1].map(|side| circuit.or([needs[side], !values[side]]));
                    circuit.and(each)
                } else {
                    circuit.or(needs)
                };
                entry = (place, circuit.and([signal, need]));
            }
            large.insert(atom, entry);
        }
        for side in [0, 1] {
            let condition = if is_disjunction {
                !values[1 - side]
            } else {
                signal
            };
            paths.0[sides[side]] = Some((place, condition));
        }
        below[place] = large;
    }
    let mut atoms = Vec::from_iter(below.swap_remove(0));
    atoms.sort_unstable();
    Some(
        atoms
            .into_iter()
            .map(|(atom, entry)| (atom, paths.lift(circuit, entry)))
            .collect(),
    )
}
