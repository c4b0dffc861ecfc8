//! Atom names. An atom is a row of its predicate's table, so a fact costs only its arguments.

use crate::memory::{GuardedVec, MakeRoom};
use crate::{Atom, Literal, Name, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub name: Name,
    pub arity: u32,
    /// Classical negation.
    pub negated: bool,
}

/// An index into [`crate::Program::predicates`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PredicateId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowState {
    /// True in every answer set. The solver need not hear of it.
    Fact,
    Open(Atom),
}

impl RowState {
    /// The literal under which the row holds. `None` is always.
    #[inline]
    pub fn condition(self) -> Option<Literal> {
        match self {
            Self::Fact => None,
            Self::Open(atom) => Some(atom.positive()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomName {
    /// Made up by the grounder or a translation, or left unnamed by a ground file.
    Hidden,
    Row(PredicateId, u32),
    /// Named by a symbol table, as in aspif.
    Symbol(Symbol),
}

const FACT: u32 = u32::MAX;

/// The rows of one predicate. Indexes over them are the grounder's business.
#[derive(Clone, Debug)]
pub struct Predicate {
    pub signature: Signature,
    /// Whether answer sets print these atoms.
    pub shown: bool,
    /// The rows that have been ground while it was shown. As in clingo, they stay in the output
    /// when a later `#show` hides the predicate.
    once_shown: u32,
    rows: u32,
    arguments: Vec<Symbol>,
    /// Rows past its end are facts, so a predicate of facts alone keeps it empty.
    atoms: Vec<u32>,
}

impl Predicate {
    pub fn new(signature: Signature, shown: bool) -> Self {
        Self {
            signature,
            shown,
            once_shown: 0,
            rows: 0,
            arguments: Vec::new(),
            atoms: Vec::new(),
        }
    }

    #[inline]
    pub fn rows(&self) -> u32 {
        self.rows
    }

    /// So many of the first rows are printed.
    #[inline]
    pub fn shown_rows(&self) -> u32 {
        if self.shown {
            self.rows
        } else {
            self.once_shown
        }
    }

    /// For the end of a grounding.
    pub fn keep_shown_rows(&mut self) {
        self.once_shown = self.shown_rows();
    }

    #[inline]
    pub fn arguments(&self, row: u32) -> &[Symbol] {
        let arity = self.signature.arity as usize;
        &self.arguments[row as usize * arity..][..arity]
    }

    #[inline]
    pub fn state(&self, row: u32) -> RowState {
        match self.atoms.get(row as usize) {
            None | Some(&FACT) => RowState::Fact,
            Some(&index) => RowState::Open(Atom::from_index(index as usize)),
        }
    }

    /// The bytes that a copy takes.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.arguments[..]) + size_of_val(&self.atoms[..])
    }

    /// Makes room for this many more rows with atoms.
    pub fn reserve(&mut self, rows: usize) {
        let arguments = rows * self.signature.arity as usize;
        self.arguments.make_room(arguments);
        self.arguments.reserve(arguments);
        self.atoms.make_room(rows);
        self.atoms.reserve(rows);
    }

    /// Adds a row as a fact. The caller has made sure that it is new.
    #[inline]
    pub fn push(&mut self, arguments: &[Symbol]) -> u32 {
        debug_assert_eq!(arguments.len(), self.signature.arity as usize);
        self.arguments.guarded_extend(arguments);
        self.rows = self
            .rows
            .checked_add(1)
            .expect("the row limit was not checked");
        self.rows - 1
    }

    #[inline]
    pub fn set_state(&mut self, row: u32, state: RowState) {
        let row = row as usize;
        match state {
            RowState::Fact if row >= self.atoms.len() => {}
            RowState::Fact => self.atoms[row] = FACT,
            RowState::Open(atom) => {
                self.atoms.guarded_pad(row + 1, FACT);
                self.atoms[row] = atom.index() as u32;
            }
        }
    }
}
