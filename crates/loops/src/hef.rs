//! Decides whether a component is head-elementary-loop-free, which is coNP-complete.
//!
//! If an elementary loop has two head atoms of a rule, then so has one whose elementary subgraph is
//! strongly connected. The SAT core guesses such a set. Each guess that falls apart teaches it that
//! a rule must cross that cut.

use founded_program::{Atom, Cancel};

use crate::elementary::Subgraph;
use crate::fragment::Fragment;
use crate::sat::Sat;
use crate::{Cancelled, Circuit, Component, Implications, Signal, contains};

/// An elementary loop, and a statement that has two head atoms in it.
#[derive(Clone, Debug)]
pub struct Witness {
    pub atoms: Vec<Atom>,
    pub statement: usize,
}

/// `None` if the component is HEF. The program must be canonical.
pub fn witness(
    implications: &Implications,
    component: &Component,
    cancel: &Cancel,
) -> Result<Option<Witness>, Cancelled> {
    witness_within(implications, component, u64::MAX, cancel)
}

/// Like [`witness`], but also gives up after about so many ticks of the SAT core. With 0, it
/// makes only the polynomial tests.
pub fn witness_within(
    implications: &Implications,
    component: &Component,
    ticks: u64,
    cancel: &Cancel,
) -> Result<Option<Witness>, Cancelled> {
    if component.head_cycle.is_none() {
        return Ok(None);
    }
    let atoms = &component.atoms;
    let whole = Subgraph::new(implications, atoms, cancel)?;
    if let Some(witness) = witness_among_components(implications, &whole) {
        return Ok(Some(witness));
    }
    let fragment = Fragment::open(implications, atoms);
    let heads = doubtful_heads(implications, &fragment, cancel)?;
    if heads.is_empty() {
        return Ok(None);
    }
    if ticks == 0 {
        return Err(Cancelled);
    }
    let mut guess = Guess::new(fragment, &heads, cancel)?;
    guess.sat.limit(ticks);
    while guess.sat.solve(&[])? {
        let set = guess.sat.chosen(atoms, &guess.members);
        let subgraph = Subgraph::new(implications, &set, cancel)?;
        if let Some(witness) = witness_among_components(implications, &subgraph) {
            return Ok(Some(witness));
        }
        let closed = subgraph.components().last().unwrap_or_default();
        guess.require_crossing(|atom| !contains(&closed, atom));
        guess.require_crossing(|atom| !contains(&closed, atom) && contains(&set, atom));
    }
    Ok(None)
}

fn witness_among_components(
    implications: &Implications,
    subgraph: &Subgraph<'_>,
) -> Option<Witness> {
    subgraph
        .components()
        .filter(|atoms| atoms.len() > 1)
        .find_map(|atoms| {
            let shares = |&statement: &usize| {
                let mut head = implications
                    .head_atoms(statement)
                    .iter()
                    .filter(|&&atom| contains(&atoms, atom));
                head.nth(1).is_some()
            };
            let statement = implications
                .statements_meeting(&atoms)
                .into_iter()
                .find(shares)?;
            Some(Witness { atoms, statement })
        })
}

/// The heads that may have two atoms in such a set. It cannot have both `a` and `b` if every rule
/// that uses `a` needs `b` too, or if every rule that derives `a` from the set has `b` in its head.
fn doubtful_heads(
    implications: &Implications,
    fragment: &Fragment<'_>,
    cancel: &Cancel,
) -> Result<Vec<Vec<u32>>, Cancelled> {
    /// Longer heads have too many pairs.
    const LONGEST: usize = 8;
    let heads = implications
        .statements_meeting(fragment.atoms)
        .into_iter()
        .map(|statement| {
            let places = implications
                .head_atoms(statement)
                .iter()
                .filter_map(|atom| fragment.atoms.binary_search(atom).ok());
            Vec::from_iter(places.map(|place| place as u32))
        });
    let mut heads: Vec<Vec<u32>> = heads.filter(|head| head.len() > 1).collect();
    let mut in_bodies = vec![Vec::new(); fragment.atoms.len()];
    for head in heads.iter().filter(|head| head.len() <= LONGEST) {
        head.iter().for_each(|&atom| {
            in_bodies[atom as usize].extend(head.iter().filter(|&&other| other != atom))
        });
    }
    for partners in &mut in_bodies {
        partners.sort_unstable();
        partners.dedup();
    }
    let mut in_heads: Vec<Vec<u32>> = in_bodies.clone();
    for (head, body) in fragment.rules() {
        Cancelled::check(cancel)?;
        let (used, needed) = fragment.used_and_needed(body);
        for &atom in &used {
            in_bodies[atom as usize].retain(|&partner| contains(&needed, partner));
        }
        for &atom in head.iter().filter(|_| !used.is_empty()) {
            in_heads[atom as usize].retain(|&partner| contains(head, partner));
        }
    }
    let excludes =
        |a: u32, b| contains(&in_bodies[a as usize], b) || contains(&in_heads[a as usize], b);
    heads.retain(|head| {
        head.len() > LONGEST
            || head.iter().any(|&a| {
                head.iter()
                    .any(|&b| a < b && !excludes(a, b) && !excludes(b, a))
            })
    });
    Ok(heads)
}

fn at_least_two(circuit: &mut Circuit, signals: impl Iterator<Item = Signal>) -> Signal {
    circuit.at_least(2, signals.map(|signal| (signal, 1)))
}

struct Guess<'a> {
    fragment: Fragment<'a>,
    sat: Sat,
    members: Vec<Signal>,
    /// For each rule, whether it has at most one head atom in the set.
    single: Vec<Signal>,
}

impl<'a> Guess<'a> {
    fn new(fragment: Fragment<'a>, heads: &[Vec<u32>], cancel: &Cancel) -> Result<Self, Cancelled> {
        let mut sat = Sat::new(cancel);
        let members = sat.inputs(fragment.atoms.len());
        let shared = heads.iter().map(|head| {
            at_least_two(
                &mut sat.circuit,
                head.iter().map(|&atom| members[atom as usize]),
            )
        });
        let shared: Vec<Signal> = shared.collect();
        sat.require_any(&shared);
        let single = fragment.heads.iter().map(|head| {
            !at_least_two(
                &mut sat.circuit,
                head.iter().map(|&atom| members[atom as usize]),
            )
        });
        let single = single.collect();
        let mut guess = Self {
            fragment,
            sat,
            members,
            single,
        };
        guess.require_neighbours(cancel)?;
        Ok(guess)
    }

    /// The cuts around single atoms, all at once: each member heads a rule that uses another
    /// member, and is the only member that some rule for another one needs.
    fn require_neighbours(&mut self, cancel: &Cancel) -> Result<(), Cancelled> {
        let mut heading: Vec<Vec<Signal>> =
            self.members.iter().map(|&member| vec![!member]).collect();
        let mut serving = heading.clone();
        for (rule, (head, body)) in self.fragment.rules().enumerate() {
            Cancelled::check(cancel)?;
            let (used, needed) = self.fragment.used_and_needed(body);
            let circuit = &mut self.sat.circuit;
            let member = |&atom: &u32| self.members[atom as usize];
            let uses_member = circuit.or(used.iter().map(member));
            let enters = circuit.and([self.single[rule], uses_member]);
            for &atom in head.iter().filter(|&&atom| !contains(&needed, atom)) {
                heading[atom as usize].push(enters);
            }
            let heads_member = circuit.or(head.iter().map(member));
            let needs_one = circuit.or(needed.iter().map(member));
            let needs_two = at_least_two(circuit, needed.iter().map(member));
            let [beside_needed, among_needed] = [needs_one, needs_two]
                .map(|others| circuit.and([self.single[rule], heads_member, !others]));
            for &atom in used.iter().filter(|atom| !head.contains(atom)) {
                let serves = if contains(&needed, atom) {
                    among_needed
                } else {
                    beside_needed
                };
                serving[atom as usize].push(serves);
            }
        }
        for clause in heading.iter().chain(&serving) {
            Cancelled::check(cancel)?;
            self.sat.require_any(clause);
        }
        Ok(())
    }

    /// If the set has members on both sides, those on the near side are outbound in it.
    fn require_crossing(&mut self, is_near: impl Fn(Atom) -> bool) {
        let circuit = &mut self.sat.circuit;
        let nodes = circuit.node_count();
        let side = |wanted: bool| -> Vec<Signal> {
            let atoms = self.fragment.atoms.iter().zip(&self.members);
            atoms
                .map(|(&atom, &member)| {
                    if is_near(atom) == wanted {
                        member
                    } else {
                        Signal::FALSE
                    }
                })
                .collect()
        };
        let (near, far) = (side(true), side(false));
        let available: Vec<Signal> = near.iter().map(|&member| !member).collect();
        let relies = self.fragment.encode_reliance(circuit, &available, &far);
        let mut clause = [&near, &far]
            .map(|side| !circuit.or(side.iter().copied()))
            .to_vec();
        for ((head, body), &single) in self.fragment.rules().zip(&self.single) {
            let heads_near = circuit.or(head.iter().map(|&atom| near[atom as usize]));
            clause.push(circuit.and([heads_near, single, relies[body as usize]]));
        }
        self.sat.require_any(&clause);
        self.sat.forget_nodes(nodes);
    }
}
