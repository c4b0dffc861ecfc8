//! What earlier steps have settled about atoms.

use founded_program::memory::GuardedVec;
use founded_program::{Atom, AtomName, ExternalValue, Program};

use crate::store::Store;

const EXTERNAL: u8 = 1;
/// Something other than `#external` derives it in this step.
const HEADED: u8 = 2;
/// A formula derives it.
const IN_FORMULA: u8 = 4;
/// It has its rules from an earlier step.
const DEFINED: u8 = 8;

#[derive(Debug, Default)]
pub(crate) struct AtomFlags {
    /// Atoms past its end have no flags, so a single step without externals keeps it empty.
    flags: Vec<u8>,
    old_atoms: usize,
    old_rules: usize,
    inspected_atoms: usize,
    inspected_externals: usize,
}

impl AtomFlags {
    fn flags(&self, atom: Atom) -> u8 {
        self.flags.get(atom.index()).copied().unwrap_or(0)
    }

    fn flags_mut(&mut self, atom: Atom) -> &mut u8 {
        self.flags.guarded_pad(atom.index() + 1, 0);
        &mut self.flags[atom.index()]
    }

    pub fn end_step(&mut self, program: &Program) {
        for index in self.old_rules..program.rules.len() {
            for &atom in program.rules.get(index).head {
                *self.flags_mut(atom) |= DEFINED;
            }
        }
        for flags in self.flags.iter_mut().skip(self.old_atoms) {
            if *flags & IN_FORMULA != 0 {
                *flags |= DEFINED;
            }
        }
        (self.old_atoms, self.old_rules) = (program.atom_count(), program.rules.len());
    }

    /// Kills the rows of atoms that are false for good. If one is derived again, it is a new atom.
    pub fn forget_false_atoms(&mut self, program: &Program, store: &mut Store) {
        let externals = &program.externals[self.inspected_externals..];
        for &(atom, value) in externals {
            match value {
                ExternalValue::Released => *self.flags_mut(atom) &= !EXTERNAL,
                _ => *self.flags_mut(atom) |= EXTERNAL,
            }
        }
        let new = (self.inspected_atoms..self.old_atoms).map(Atom::from_index);
        for atom in new.chain(externals.iter().map(|external| external.0)) {
            if atom.index() < self.old_atoms
                && self.flags(atom) & (EXTERNAL | DEFINED) == 0
                && let AtomName::Row(predicate, row) = program.name(atom)
                && let Some(id) = store.find(program.predicates[predicate.0 as usize].signature)
            {
                store[id].table.kill(row);
            }
        }
        (self.inspected_atoms, self.inspected_externals) =
            (self.old_atoms, program.externals.len());
    }

    /// True if this redefines the atom.
    #[inline]
    pub fn note_head(&mut self, atom: Atom) -> bool {
        self.flags.get_mut(atom.index()).is_some_and(|flags| {
            *flags |= HEADED;
            *flags & DEFINED != 0
        })
    }

    pub fn note_formula(&mut self, atom: Atom) {
        *self.flags_mut(atom) |= IN_FORMULA;
    }

    /// False if the atom has its rules already, so that it cannot be external.
    pub fn note_external(&mut self, atom: Atom, is_new: bool) -> bool {
        let flags = self.flags_mut(atom);
        if !is_new && *flags & EXTERNAL == 0 {
            *flags |= HEADED;
        }
        *flags |= EXTERNAL;
        *flags & DEFINED == 0
    }

    pub fn is_in_formula(&self, atom: Atom) -> bool {
        self.flags(atom) & IN_FORMULA != 0
    }

    pub fn is_old(&self, atom: Atom) -> bool {
        atom.index() < self.old_atoms
    }

    pub fn is_defined(&self, atom: Atom) -> bool {
        self.flags(atom) & DEFINED != 0
    }

    /// Whether rules of this step may derive the atom.
    pub fn is_derivable(&self, atom: Atom) -> bool {
        let flags = self.flags(atom);
        flags & DEFINED == 0 && flags & (EXTERNAL | HEADED) != EXTERNAL
    }
}
