//! Adds atoms and rules to the ground program. It knows nothing of variables or joins.

mod define;
mod founded;

use founded_program::memory::GuardedVec;
use founded_program::{Atom, AtomName, Body, HeadKind, Literal, Program};

use crate::Mode;
use crate::marker::ATOM_LIMIT;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Phase {
    /// Rules are written as their instances are found.
    Direct,
    /// Heads are derived, but no rules are written: an aggregate still lacks elements.
    Discovery,
    /// Every atom of the stratum is known.
    Final,
}

/// Choices with one body, which are written as one rule.
#[derive(Debug, Default)]
struct Choices {
    head: Vec<Atom>,
    body: Vec<Literal>,
}

pub(crate) struct RuleWriter<'a> {
    pub program: &'a mut Program,
    pub is_verbatim: bool,
    pub phase: Phase,
    /// Whether the current rule's head may lie on a cycle.
    pub is_cyclic: bool,
    /// Whether the current rule stays even if its body cannot hold.
    pub is_kept: bool,
    pub founded: founded::Founded,
    /// In verbatim mode, what simplification would have known about each atom.
    known: Vec<Option<bool>>,
    definitions: define::Definitions,
    choices: Choices,
    has_too_many_atoms: bool,
}

impl<'a> RuleWriter<'a> {
    pub fn new(program: &'a mut Program, mode: Mode) -> Self {
        Self {
            program,
            is_verbatim: mode == Mode::Verbatim,
            phase: Phase::Direct,
            is_cyclic: false,
            is_kept: false,
            founded: founded::Founded::default(),
            known: Vec::new(),
            definitions: define::Definitions::default(),
            choices: Choices::default(),
            has_too_many_atoms: false,
        }
    }

    /// Past the limit it gives the first atom, and the next poll ends grounding with an error.
    #[inline]
    pub fn new_atom(&mut self, name: AtomName) -> Atom {
        if self.program.atom_count() >= ATOM_LIMIT {
            self.has_too_many_atoms = true;
            return Atom::from_index(0);
        }
        self.program.add_atom(name)
    }

    pub fn hidden_atom(&mut self) -> Atom {
        self.new_atom(AtomName::Hidden)
    }

    pub fn has_too_many_atoms(&self) -> bool {
        self.has_too_many_atoms
    }

    /// The choices that follow have this body.
    #[inline]
    pub fn begin_choices(&mut self, body: &[Literal]) {
        if self.choices.body != body {
            self.flush_choices();
            self.choices.body.clear();
            self.choices.body.guarded_extend(body);
        }
    }

    #[inline]
    pub fn add_choice(&mut self, atom: Atom) {
        self.choices.head.guarded_push(atom);
    }

    pub fn flush_choices(&mut self) {
        let Choices { head, body } = &mut self.choices;
        if !head.is_empty() {
            head.sort_unstable();
            head.dedup();
            self.program
                .rules
                .push(HeadKind::Choice, head, Body::Conjunction(body));
            head.clear();
        }
    }

    pub fn set_known(&mut self, atom: Atom, value: Option<bool>) {
        if self.is_verbatim {
            self.known.guarded_pad(atom.index() + 1, None);
            self.known[atom.index()] = value;
        }
    }

    /// In verbatim mode, the value that simplification would have given the literal.
    pub fn known(&self, literal: Literal) -> Option<bool> {
        let value = (*self.known.get(literal.atom().index())?)?;
        Some(value == literal.is_positive())
    }
}
