//! Which atoms need a made-up name, and a predicate that is free for them.

use rustc_hash::FxHashSet;

use crate::{Atom, AtomName, Program};

#[derive(Default)]
pub struct Naming {
    /// By atom.
    pub anonymous: Vec<bool>,
    /// The fewest that set the auxiliary predicate apart.
    underscores: usize,
    taken: FxHashSet<String>,
}

impl Naming {
    /// Decides for the atoms since the last call, whose names must be final.
    ///
    /// A symbol table may give two atoms one name, or an atom a name such as `1`. It may also hold
    /// both `p` and `-p`, which as source would forbid their holding together.
    pub fn extend(&mut self, program: &Program) {
        for predicate in &program.predicates {
            self.avoid(program.symbols.text(predicate.signature.name));
        }
        for atom in (self.anonymous.len()..program.atom_count()).map(Atom::from_index) {
            let is_anonymous = match program.name(atom) {
                AtomName::Hidden => true,
                AtomName::Row(..) => false,
                AtomName::Symbol(symbol) => !self.take(&program.symbols.to_text(symbol)),
            };
            self.anonymous.push(is_anonymous);
        }
    }

    /// False if the text is no atom, or is taken.
    fn take(&mut self, text: &str) -> bool {
        let positive = text.strip_prefix('-').unwrap_or(text);
        self.avoid(positive);
        let stem = positive.trim_start_matches('_');
        stem.starts_with(|first: char| first.is_ascii_lowercase())
            && self.taken.insert(positive.to_owned())
    }

    /// Gives the auxiliary predicate more underscores than this name has, if they could clash.
    fn avoid(&mut self, name: &str) {
        let stem = name.trim_start_matches('_');
        if stem.starts_with("aux") {
            self.underscores = self.underscores.max(name.len() - stem.len() + 1);
        }
    }

    pub fn auxiliary(&self) -> String {
        "_".repeat(self.underscores.max(2)) + "aux"
    }
}
