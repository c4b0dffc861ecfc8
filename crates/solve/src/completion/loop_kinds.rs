//! Which atoms lie on positive loops, for a domain modifier that asks for them.

use founded_program::{Atom, HeadKind};

use super::components::Dependencies;
use super::step::Step;

/// Each kind is part of the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LoopKind {
    Cyclic,
    HeadCyclic,
    /// It shares a disjunction with another atom of its component.
    Disjunctive,
}

impl Step<'_> {
    /// The step's atoms on loops, each with the narrowest kind that it has.
    pub fn loop_kinds(&self, dependencies: &Dependencies) -> Vec<(Atom, LoopKind)> {
        let mut is_disjunctive = self.states.with_value(false);
        let rules = self.live.iter();
        let rules = rules.map(|&index| self.program.rules.get(index as usize));
        for rule in rules.filter(|rule| rule.kind == HeadKind::Disjunction && rule.head.len() > 1) {
            let head = rule.head.iter();
            let mut head: Vec<_> = head
                .filter_map(|&atom| Some((dependencies.component(atom)?, atom)))
                .collect();
            head.sort_unstable();
            head.dedup();
            let groups = head.chunk_by(|left, right| left.0 == right.0);
            for (_, atom) in groups.filter(|group| group.len() > 1).flatten() {
                is_disjunctive[atom.index()] = true;
            }
        }
        let with_kind = |atom: Atom| {
            let kind = match dependencies.has_head_cycle[dependencies.component(atom)?] {
                true if is_disjunctive[atom.index()] => LoopKind::Disjunctive,
                true => LoopKind::HeadCyclic,
                false => LoopKind::Cyclic,
            };
            Some((atom, kind))
        };
        self.atoms().filter_map(with_kind).collect()
    }
}
