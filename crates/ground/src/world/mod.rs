//! What lasts from one call to ground to the next.

mod external;
mod flags;
mod reported;
mod view;

use founded_program::memory::MakeRoom;
use founded_program::{Atom, Program, Symbol};
use rustc_hash::FxHashMap;

pub(crate) use external::ExternalAtoms;
pub(crate) use flags::AtomFlags;
pub(crate) use reported::Reported;
pub use view::{AtomView, CallScope};

use crate::store::Store;

#[derive(Debug, Default)]
pub(crate) struct World {
    pub store: Store,
    pub functions: Option<crate::StoredFunctions>,
    pub flags: AtomFlags,
    pub externals: ExternalAtoms,
    pub costs: Reported,
    pub shown_terms: Reported,
    /// See [`crate::Grounder::unmatched_patterns`].
    pub unmatched: Vec<(Atom, Symbol)>,
    nodes: FxHashMap<Symbol, u32>,
    /// Whether a theory atom may stand in heads and bodies, which the order of rules ignores.
    pub theory_may_close_loops: bool,
    /// The instances of all rules so far.
    pub instances: u64,
}

impl World {
    /// The number of a node of `#edge`.
    pub fn node(&mut self, name: Symbol) -> u32 {
        let next = self.nodes.len() as u32;
        self.nodes.make_room(1);
        *self.nodes.entry(name).or_insert(next)
    }

    pub fn forget_false_atoms(&mut self, program: &Program) {
        self.flags.forget_false_atoms(program, &mut self.store);
    }
}
