//! The dependency graph as a picture, with its loops, head cycles and unfounded sets marked.

mod citations;
mod dot;
mod labels;
mod layout;
mod page;
mod view;

use founded_loops::{Component, Dependencies, Signal};
use founded_program::{Atom, Program};
use rustc_hash::FxHashSet;

pub use dot::write_dot;
pub use page::page;

use crate::analysis::given::Outcome;

pub struct Marks<'a> {
    program: &'a Program,
    graph: &'a Dependencies<'a>,
    components: &'a [Component],
    outcome: Option<&'a Outcome<'a>>,
    unfounded: FxHashSet<Atom>,
}

impl<'a> Marks<'a> {
    pub fn new(
        program: &'a Program,
        graph: &'a Dependencies<'a>,
        components: &'a [Component],
        outcome: Option<&'a Outcome<'a>>,
    ) -> Self {
        let sets = outcome
            .iter()
            .flat_map(|outcome| outcome.unfounded.iter().flatten());
        let unfounded = sets.flatten().copied().collect();
        Self {
            program,
            graph,
            components,
            outcome,
            unfounded,
        }
    }

    fn is_true(&self, atom: Atom) -> bool {
        self.outcome
            .is_some_and(|outcome| outcome.candidate.holds(Signal::of_atom(atom)))
    }

    fn unfounded_sets(&self) -> &[Vec<Atom>] {
        self.outcome
            .and_then(|outcome| outcome.unfounded.as_deref())
            .unwrap_or_default()
    }
}
