//! Elementary loops and the elementary subgraph of Gebser, Lee and Lierler.
//!
//! The program must be canonical, and the set not empty.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use founded_program::graph::{Components, Lists};
use founded_program::{Atom, Cancel, Weight};
use rustc_hash::FxHashSet;

use crate::fragment::Fragment;
use crate::sat::Sat;
use crate::{Cancelled, Implications, Signal, contains};

/// Finds the bodies that hold on some atoms alone, in a way that uses one of them.
struct Reliance {
    parents: Lists<(u32, Weight)>,
    /// The weight that each node lacks when every atom is false.
    missing: Vec<Weight>,
}

impl Reliance {
    fn new(fragment: &Fragment<'_>) -> Self {
        let parents = Lists::group(fragment.bounds.len(), fragment.uses());
        let mut missing = fragment.bounds.clone();
        for node in 0..missing.len() {
            if missing[node] <= 0 {
                for &(parent, weight) in &parents[node] {
                    missing[parent as usize] -= weight;
                }
            }
        }
        Self { parents, missing }
    }

    /// The nodes that rely on the atoms, ascending.
    fn on(&self, atoms: &[u32]) -> Vec<u32> {
        let mut relying = Vec::new();
        let mut gains: BinaryHeap<_> = atoms.iter().map(|&atom| Reverse((atom, 1))).collect();
        while let Some(Reverse((node, mut gain))) = gains.pop() {
            while let Some(&Reverse((_, more))) = gains.peek().filter(|next| next.0.0 == node) {
                gain += more;
                gains.pop();
            }
            let missing = self.missing[node as usize];
            if gain >= missing {
                relying.push(node);
                let parents = self.parents[node as usize].iter();
                gains.extend(parents.map(|&(parent, weight)| {
                    Reverse((parent, weight * Weight::from(missing > 0)))
                }));
            }
        }
        relying
    }
}

pub struct Subgraph<'a> {
    fragment: Fragment<'a>,
    reliance: Reliance,
    /// The head of each rule that has only one in the set, by body.
    heads: Lists<u32>,
    /// No edge leads to a later component.
    components: Lists<u32>,
}

impl<'a> Subgraph<'a> {
    pub fn new(
        implications: &Implications,
        set: &'a [Atom],
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        let fragment = Fragment::open(implications, set);
        let rules = fragment.rules().filter(|rule| rule.0.len() == 1);
        let heads = Lists::group(
            fragment.bounds.len(),
            rules.map(|(head, body)| (body as usize, head[0])),
        );
        let reliance = Reliance::new(&fragment);
        let mut components = Lists::group(set.len(), (0..set.len()).zip(0u32..));
        loop {
            Cancelled::check(cancel)?;
            // A component's first atom stands for it.
            let mut edges = Vec::new();
            for members in components.iter() {
                let relying = reliance.on(members);
                let sources = relying.iter().flat_map(|&body| &heads[body as usize]);
                edges.extend(
                    sources
                        .chain(&members[1..])
                        .map(|&atom| (atom as usize, members[0])),
                );
                edges.extend(members[1..].iter().map(|&atom| (members[0] as usize, atom)));
            }
            let parts = Components::new(&Lists::group(set.len(), edges.iter().copied()));
            let settled = parts.sizes.len() == components.len() || parts.sizes.len() == 1;
            let members = parts.of.iter().map(|&part| part as usize).zip(0u32..);
            components = Lists::group(parts.sizes.len(), members);
            if settled {
                return Ok(Self {
                    fragment,
                    reliance,
                    heads,
                    components,
                });
            }
        }
    }

    fn atoms(&self, members: &[u32]) -> Vec<Atom> {
        members
            .iter()
            .map(|&atom| self.fragment.atoms[atom as usize])
            .collect()
    }

    pub fn is_strongly_connected(&self) -> bool {
        self.components.len() == 1
    }

    /// Each is an elementary loop. No edge leads to the last from another.
    pub fn components(&self) -> impl Iterator<Item = Vec<Atom>> {
        self.components.iter().map(|members| self.atoms(members))
    }

    /// From head to body, sorted.
    pub fn edges(&self) -> Vec<[Atom; 2]> {
        let atoms = self.fragment.atoms;
        let mut edges = Vec::new();
        for members in self.components.iter() {
            let relying = self.reliance.on(members);
            for &body in relying
                .iter()
                .filter(|&&body| !self.heads[body as usize].is_empty())
            {
                let mut seen = FxHashSet::default();
                let mut waiting = vec![body];
                while let Some(node) = waiting.pop() {
                    if let Some(&to) = atoms.get(node as usize) {
                        let heads = self.heads[body as usize].iter();
                        edges.extend(heads.map(|&head| [atoms[head as usize], to]));
                    }
                    let operands = self.fragment.operands[node as usize]
                        .iter()
                        .map(|term| term.0);
                    waiting.extend(
                        operands.filter(|&next| contains(&relying, next) && seen.insert(next)),
                    );
                }
            }
        }
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// A nonempty proper subset that is not outbound, or `None` if the set is an elementary loop.
    ///
    /// It needs a search only if some rule has two head atoms in the set.
    pub fn non_outbound_subset(&self, cancel: &Cancel) -> Result<Option<Vec<Atom>>, Cancelled> {
        if self.is_strongly_connected() {
            return Ok(None);
        }
        let fragment = &self.fragment;
        let closed = &self.components[self.components.len() - 1];
        let relying = self.reliance.on(closed);
        let leaves = |(head, body): (&[u32], u32)| {
            contains(&relying, body) && head.iter().all(|&atom| !contains(closed, atom))
        };
        if !fragment.rules().any(leaves) {
            let rest = (0..)
                .zip(fragment.atoms)
                .filter(|atom| !contains(closed, atom.0));
            return Ok(Some(rest.map(|atom| *atom.1).collect()));
        }
        let mut sat = Sat::new(cancel);
        let inside = sat.inputs(fragment.atoms.len());
        let outside: Vec<Signal> = inside.iter().map(|&signal| !signal).collect();
        sat.require_any(&inside);
        sat.require_any(&outside);
        let relies = fragment.encode_reliance(&mut sat.circuit, &outside, &outside);
        for (head, body) in fragment.rules() {
            let head = head.iter().map(|&atom| outside[atom as usize]);
            sat.require_any(&Vec::from_iter(head.chain([!relies[body as usize]])));
        }
        Ok(sat.solve(&[])?.then(|| sat.chosen(fragment.atoms, &inside)))
    }
}

pub fn is_elementary(
    implications: &Implications,
    set: &[Atom],
    cancel: &Cancel,
) -> Result<bool, Cancelled> {
    Ok(set.len() == 1
        || Subgraph::new(implications, set, cancel)?
            .non_outbound_subset(cancel)?
            .is_none())
}
