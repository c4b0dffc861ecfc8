//! Finds components that have a head cycle but are head-elementary-loop-free. Shifting keeps their
//! answer sets (Gebser, Lee and Lierler 2011), so they need no stability check.

use founded_loops::{Dependencies as LoopDependencies, Hidden, Implications, hef};
use founded_program::{Atom, AtomName, Body, HeadKind, Program};
use rustc_hash::FxHashMap;

use super::components::Dependencies;
use super::step::{Step, Truth};

/// The question is coNP-complete, so it gets only so many ticks for each rule.
const TICKS_PER_RULE: u64 = 200;

/// A component's rules, cut down to what its elementary loops depend on.
#[derive(Default)]
struct Fragment {
    program: Program,
    atoms: FxHashMap<Atom, Atom>,
    has_recursive_sum: bool,
}

impl Fragment {
    fn atoms(&mut self, atoms: impl Iterator<Item = Atom>) -> Vec<Atom> {
        atoms
            .map(|atom| {
                *self
                    .atoms
                    .entry(atom)
                    .or_insert_with(|| self.program.add_atom(AtomName::Hidden))
            })
            .collect()
    }
}

impl Step<'_> {
    pub fn shift_hef_components(&self, dependencies: &mut Dependencies) {
        if !dependencies.has_head_cycle.contains(&true) {
            return;
        }
        let mut fragments: FxHashMap<usize, Fragment> = FxHashMap::default();
        let mut components = Vec::new();
        for rule in self
            .live
            .iter()
            .map(|&index| self.program.rules.get(index as usize))
        {
            components.clear();
            components.extend(
                rule.head
                    .iter()
                    .filter_map(|&atom| dependencies.component(atom))
                    .filter(|&component| dependencies.has_head_cycle[component]),
            );
            components.sort_unstable();
            components.dedup();
            for &component in &components {
                let is_inside = |atom: &Atom| {
                    dependencies.component(*atom) == Some(component)
                        && self.truth(*atom) != Truth::Fact
                };
                let fragment = fragments.entry(component).or_default();
                let head = fragment.atoms(rule.head.iter().copied().filter(is_inside));
                let body: Vec<_> = fragment
                    .atoms(rule.body.positive_atoms().filter(is_inside))
                    .into_iter()
                    .map(Atom::positive)
                    .collect();
                fragment.has_recursive_sum |=
                    matches!(rule.body, Body::Sum { .. }) && !body.is_empty();
                match rule.kind {
                    HeadKind::Disjunction => fragment.program.rules.add(&head, &body),
                    HeadKind::Choice => head
                        .iter()
                        .for_each(|&atom| fragment.program.rules.add(&[atom], &body)),
                }
            }
        }
        for (component, fragment) in fragments
            .into_iter()
            .filter(|entry| !entry.1.has_recursive_sum)
        {
            let implications = Implications::new(&fragment.program, Hidden::Atoms);
            let ticks = TICKS_PER_RULE * fragment.program.rules.len() as u64;
            let is_hef = |part| {
                matches!(
                    hef::witness_within(&implications, part, ticks, self.cancel),
                    Ok(None)
                )
            };
            dependencies.has_head_cycle[component] = !LoopDependencies::new(&implications)
                .components()
                .iter()
                .all(is_hef);
        }
    }
}
