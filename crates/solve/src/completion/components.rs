//! The components of the positive dependency graph in which an unfounded set can lie.

use std::ops::Range;

use founded_program::graph::{Components, Lists};
use founded_program::{Atom, HeadKind, Rule};

use super::Refusal;
use super::step::{Step, Truth};

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Dependencies {
    /// For each atom, its component if that has a cycle. Empty for a tight program.
    component: Vec<u32>,
    /// For each such component, whether a disjunction has two of its atoms.
    pub has_head_cycle: Vec<bool>,
}

impl Dependencies {
    #[inline]
    pub fn component(&self, atom: Atom) -> Option<usize> {
        self.component
            .get(atom.index())
            .filter(|&&component| component != NONE)
            .map(|&component| component as usize)
    }
}

/// A rule with several head atoms gets a node of its own, which keeps the graph linear in size.
/// The atoms' nodes are counted from the first of them.
fn graph<'a>(
    atoms: Range<usize>,
    rules: impl Iterator<Item = Rule<'a>>,
    matters: impl Fn(Atom) -> bool,
) -> Lists<u32> {
    let mut nodes = atoms.len();
    let node = |atom: Atom| (atom.index() - atoms.start) as u32;
    let mut edges: Vec<(u32, u32)> = Vec::new();
    for rule in rules {
        let mut body = rule
            .body
            .positive_atoms()
            .filter(|&atom| matters(atom))
            .peekable();
        let source = match *rule.head {
            _ if body.peek().is_none() => continue,
            [] => continue,
            [head] => node(head) as usize,
            _ => {
                edges.extend(rule.head.iter().map(|&head| (node(head), nodes as u32)));
                nodes += 1;
                nodes - 1
            }
        };
        edges.extend(body.map(|atom| (source as u32, node(atom))));
    }
    Lists::group(nodes, edges.iter().map(|&(from, to)| (from as usize, to)))
}

impl Step<'_> {
    pub fn dependencies(&self) -> Result<Dependencies, Refusal> {
        if self.defines_external && self.closes_cycle_with_earlier_step() {
            return Err(Refusal::SpanningLoop);
        }
        let rules = self
            .live
            .iter()
            .map(|&index| self.program.rules.get(index as usize));
        let matters = |atom: Atom| {
            self.states[atom.index()].completed
                && matches!(self.truth(atom), Truth::Open | Truth::True)
        };
        let atoms = self.states.first..self.literals.len();
        let graph = graph(atoms.clone(), rules.clone(), matters);
        let components = Components::new(&graph);
        self.poll()?;

        let mut dependencies = Dependencies::default();
        let mut numbers = vec![NONE; components.sizes.len()];
        for (node, atom) in atoms.enumerate() {
            let component = components.of[node] as usize;
            if components.sizes[component] > 1 || graph[node].contains(&(node as u32)) {
                if numbers[component] == NONE {
                    numbers[component] = dependencies.has_head_cycle.len() as u32;
                    dependencies.has_head_cycle.push(false);
                }
                dependencies.component.resize(atom, NONE);
                dependencies.component.push(numbers[component]);
            }
        }
        let mut heads = Vec::new();
        for rule in rules.filter(|rule| rule.kind == HeadKind::Disjunction && rule.head.len() > 1) {
            heads.clear();
            heads.extend(
                rule.head
                    .iter()
                    .filter_map(|&atom| Some((dependencies.component(atom)?, atom))),
            );
            heads.sort_unstable();
            for pair in heads
                .windows(2)
                .filter(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1)
            {
                dependencies.has_head_cycle[pair[0].0] = true;
            }
        }
        Ok(dependencies)
    }

    fn closes_cycle_with_earlier_step(&self) -> bool {
        let mut rules = (self.live.iter()).map(|&index| self.program.rules.get(index as usize));
        let is_earlier = |atom: Atom| !self.states[atom.index()].completed;
        if !rules.any(|rule| rule.body.positive_atoms().any(is_earlier)) {
            return false;
        }
        let all = 0..self.literals.len();
        let components = Components::new(&graph(all.clone(), self.program.rules.iter(), |_| true));
        let mut is_new = vec![false; components.sizes.len()];
        let atoms = || {
            all.clone()
                .map(|atom| self.states[atom])
                .zip(&components.of)
        };
        atoms().for_each(|(state, &component)| is_new[component as usize] |= state.completed);
        atoms().any(|(state, &component)| !state.completed && is_new[component as usize])
    }
}
