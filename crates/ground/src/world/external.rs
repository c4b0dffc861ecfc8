//! Which atoms are external, read from the program itself, so that it covers what callers add.

use founded_program::memory::GuardedVec;
use founded_program::{Atom, ExternalValue, Program};

const DECLARED: u8 = 1;
const RELEASED: u8 = 2;
const HEADED: u8 = 4;

#[derive(Debug, Default)]
pub(crate) struct ExternalAtoms {
    flags: Vec<u8>,
    seen_externals: usize,
    seen_rules: usize,
}

impl ExternalAtoms {
    /// Reads what the program has gained. A program without externals costs nothing.
    pub fn catch_up(&mut self, program: &Program) {
        if program.externals.is_empty() {
            return;
        }
        self.flags.guarded_pad(program.atom_count(), 0);
        for &(atom, value) in &program.externals[self.seen_externals..] {
            self.flags[atom.index()] |= match value {
                ExternalValue::Released => RELEASED,
                _ => DECLARED,
            };
        }
        for index in self.seen_rules..program.rules.len() {
            for atom in program.rules.get(index).head {
                self.flags[atom.index()] |= HEADED;
            }
        }
        (self.seen_externals, self.seen_rules) = (program.externals.len(), program.rules.len());
    }

    /// Empties the program's rules, without forgetting their heads.
    pub fn discard_rules(&mut self, program: &mut Program) {
        self.catch_up(program);
        (program.rules, self.seen_rules) = Default::default();
    }

    /// Whether it has been declared and not released, with or without a rule.
    pub fn is_declared(&self, atom: Atom) -> bool {
        self.flags
            .get(atom.index())
            .is_some_and(|flags| flags & !HEADED == DECLARED)
    }

    pub fn contains(&self, atom: Atom) -> bool {
        self.flags.get(atom.index()) == Some(&DECLARED)
    }
}
