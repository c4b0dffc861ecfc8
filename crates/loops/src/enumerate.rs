//! Lists the loops with polynomial delay.
//!
//! The loops through one pivot atom are found by branching on each other atom: first without it,
//! then with it. A branch has a loop exactly if the pivot's component holds the required atoms.

use founded_program::graph::{Components, Lists};
use founded_program::{Atom, Cancel};

use crate::{Cancelled, Dependencies};

/// A strongly connected graph whose first vertex is an atom, the pivot.
struct Region {
    successors: Lists<u32>,
    atoms: Vec<Option<Atom>>,
}

/// The components that have two or more atoms.
fn regions(
    successors: &Lists<u32>,
    parts: &Components,
    atom: impl Fn(usize) -> Option<Atom>,
) -> Vec<Region> {
    let members = (0u32..)
        .zip(&parts.of)
        .map(|(vertex, &part)| (part as usize, vertex));
    let mut places = vec![0u32; successors.len()];
    let mut regions = Vec::new();
    for members in Lists::group(parts.sizes.len(), members).iter() {
        // Atoms have the lowest vertices.
        if members
            .get(1)
            .is_none_or(|&second| atom(second as usize).is_none())
        {
            continue;
        }
        (0..)
            .zip(members)
            .for_each(|(place, &vertex)| places[vertex as usize] = place);
        let mut region = Region {
            successors: Lists::default(),
            atoms: members
                .iter()
                .map(|&vertex| atom(vertex as usize))
                .collect(),
        };
        for &vertex in members {
            let all = successors[vertex as usize]
                .iter()
                .map(|&next| next as usize);
            let inside = all.filter(|&next| parts.of[next] == parts.of[vertex as usize]);
            let mut inside: Vec<u32> = inside.map(|next| places[next]).collect();
            inside.sort_unstable();
            inside.dedup();
            region.successors.push(inside);
        }
        regions.push(region);
    }
    regions.sort_by_key(|region| std::cmp::Reverse(region.atoms[0]));
    regions
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Required,
    Excluded,
}

struct LoopSearch {
    region: Region,
    predecessors: Lists<u32>,
    states: Vec<State>,
    /// The vertices that are not open, in order.
    trail: Vec<u32>,
    /// Each excluded atom that was a choice, with the length of the trail before it.
    choices: Vec<(usize, usize)>,
}

impl LoopSearch {
    fn new(region: Region) -> Self {
        let reversed = (0..)
            .zip(region.successors.iter())
            .flat_map(|(vertex, successors)| {
                successors.iter().map(move |&next| (next as usize, vertex))
            });
        Self {
            predecessors: Lists::group(region.atoms.len(), reversed),
            states: vec![State::Open; region.atoms.len()],
            trail: Vec::new(),
            choices: Vec::new(),
            region,
        }
    }

    fn set(&mut self, vertex: usize, state: State) {
        self.states[vertex] = state;
        self.trail.push(vertex as u32);
    }

    /// Also requires each only neighbour of a required vertex, so a long cycle needs no branching.
    fn require(&mut self, vertex: usize) {
        let mut next = self.trail.len();
        self.set(vertex, State::Required);
        while let Some(&current) = self.trail.get(next) {
            next += 1;
            let only = [&self.region.successors, &self.predecessors].map(|lists| {
                let neighbours = lists[current as usize].iter().map(|&other| other as usize);
                let mut left = neighbours.filter(|&other| self.states[other] != State::Excluded);
                left.next().filter(|_| left.next().is_none())
            });
            for other in only.into_iter().flatten() {
                if self.states[other] == State::Open {
                    self.set(other, State::Required);
                }
            }
        }
    }

    fn reached(&self, lists: &Lists<u32>) -> Vec<bool> {
        let mut reached = vec![false; self.states.len()];
        let mut waiting = vec![0];
        while let Some(vertex) = waiting.pop() {
            if self.states[vertex] != State::Excluded
                && !std::mem::replace(&mut reached[vertex], true)
            {
                waiting.extend(lists[vertex].iter().map(|&next| next as usize));
            }
        }
        reached
    }

    /// The largest loop of the current branch. What lies outside it becomes excluded.
    fn largest(&mut self) -> Option<Vec<Atom>> {
        let forward = self.reached(&self.region.successors);
        let backward = self.reached(&self.predecessors);
        let mut atoms = Vec::new();
        for vertex in 0..self.states.len() {
            match (forward[vertex] && backward[vertex], self.states[vertex]) {
                (true, _) => atoms.extend(self.region.atoms[vertex]),
                (false, State::Required) => return None,
                (false, State::Open) => self.set(vertex, State::Excluded),
                (false, State::Excluded) => {}
            }
        }
        (atoms.len() > 1).then_some(atoms)
    }

    /// Undoes the last choice and requires its atom instead.
    fn backtrack(&mut self) -> Option<()> {
        let (vertex, length) = self.choices.pop()?;
        for undone in self.trail.drain(length..) {
            self.states[undone as usize] = State::Open;
        }
        self.require(vertex);
        Some(())
    }

    fn next(&mut self, cancel: &Cancel) -> Option<Vec<Atom>> {
        if self.trail.is_empty() {
            self.require(0);
            return self.largest();
        }
        while !cancel.is_raised() {
            let mut atoms = (0..self.states.len()).take_while(|&v| self.region.atoms[v].is_some());
            if let Some(vertex) = atoms.find(|&vertex| self.states[vertex] == State::Open) {
                self.choices.push((vertex, self.trail.len()));
                self.set(vertex, State::Excluded);
                if let Some(found) = self.largest() {
                    return Some(found);
                }
            }
            self.backtrack()?;
        }
        None
    }

    fn without_pivot(self) -> Vec<Region> {
        let mut successors = Lists::default();
        successors.push([]);
        for list in self.region.successors.iter().skip(1) {
            successors.push(list.iter().copied());
        }
        regions(&successors, &Components::new(&successors), |vertex| {
            self.region.atoms[vertex]
        })
    }
}

/// Every loop once: the singletons, then the others by component.
pub struct Loops<'a> {
    graph: &'a Dependencies<'a>,
    singletons: std::ops::Range<usize>,
    /// Split off once the singletons are done.
    regions: Option<Vec<Region>>,
    search: Option<LoopSearch>,
    cancel: Cancel,
}

impl<'a> Loops<'a> {
    pub fn new(graph: &'a Dependencies<'a>, cancel: &Cancel) -> Self {
        Self {
            graph,
            singletons: 0..graph.implications.meanings.len(),
            regions: None,
            search: None,
            cancel: cancel.clone(),
        }
    }
}

impl Iterator for Loops<'_> {
    type Item = Result<Vec<Atom>, Cancelled>;

    fn next(&mut self) -> Option<Self::Item> {
        let (graph, implications) = (self.graph, self.graph.implications);
        loop {
            if self.cancel.is_raised() {
                return Some(Err(Cancelled));
            }
            if let Some(atom) = self.singletons.next().map(Atom::from_index) {
                if implications.has_atom(atom) {
                    return Some(Ok(vec![atom]));
                }
                continue;
            }
            let waiting = self.regions.get_or_insert_with(|| {
                regions(&graph.successors, &graph.parts, |node| {
                    implications.circuit().atom(node)
                })
            });
            let mut search = match self.search.take() {
                Some(search) => search,
                None => LoopSearch::new(waiting.pop()?),
            };
            if let Some(found) = search.next(&self.cancel) {
                self.search = Some(search);
                return Some(Ok(found));
            }
            waiting.extend(search.without_pivot());
        }
    }
}
