//! Makes rows and ground atoms. The atom in question is always [`Engine::arguments`].

use founded_program::{Atom, AtomName, Literal, RowState, Signature};
use founded_syntax::Diagnostic;

use super::{Engine, Phase, unknown};
use crate::marker::ATOM_LIMIT;
use crate::store::{RelationId, Table};

impl Engine<'_, '_> {
    #[inline]
    fn new_atom(&mut self, name: AtomName) -> Atom {
        if self.program.atom_count() >= ATOM_LIMIT {
            self.exceed(ATOM_LIMIT as u64, "atoms");
            return Atom::from_index(0);
        }
        self.program.add_atom(name)
    }

    pub fn hidden_atom(&mut self) -> Atom {
        self.new_atom(AtomName::Hidden)
    }

    /// The atom for a row that does not exist yet. If the row is derived, it takes this atom.
    pub(super) fn pending_atom(&mut self, id: RelationId) -> Atom {
        let relation = &mut self.world.store[id];
        let pending = relation.pending.get_or_insert_with(|| {
            self.with_pending.push(id);
            Box::new(Table::new(relation.table.rows.signature))
        });
        let row = pending.insert(&self.arguments).0;
        if let RowState::Open(atom) = pending.rows.state(row) {
            return atom;
        }
        let atom = self.hidden_atom();
        if let Some(pending) = &mut self.world.store[id].pending {
            pending.rows.set_state(row, RowState::Open(atom));
        }
        self.set_known(atom, Some(false));
        atom
    }

    /// The atom that was handed out for a row that has just been added, now under its name.
    #[inline]
    pub(super) fn claim_pending(&mut self, id: RelationId, row: u32) -> Option<Atom> {
        let relation = &self.world.store[id];
        let pending = relation.pending.as_ref()?;
        let found = pending.find(relation.table.rows.arguments(row))?;
        let RowState::Open(atom) = pending.rows.state(found) else {
            return None;
        };
        self.program.set_name(atom, relation.name(row));
        Some(atom)
    }

    /// Names the atoms that were never derived. In verbatim mode they become rows.
    pub(super) fn settle_pending(&mut self) {
        for id in std::mem::take(&mut self.with_pending) {
            let relation = &mut self.world.store[id];
            let (Some(pending), Some(signature)) = (relation.pending.take(), relation.signature)
            else {
                continue;
            };
            for row in 0..pending.len() {
                let arguments = pending.rows.arguments(row);
                if let RowState::Open(atom) = pending.rows.state(row)
                    && self.program.name(atom) == AtomName::Hidden
                {
                    let name = if self.is_verbatim {
                        let row = relation.table.insert(arguments).0;
                        relation.open(row, atom);
                        relation.name(row)
                    } else {
                        let Signature { name, negated, .. } = signature;
                        AtomName::Symbol(self.program.symbols.function(name, negated, arguments))
                    };
                    self.program.set_name(atom, name);
                }
            }
        }
    }

    /// Adds the row if it is new, and tells whether it was. A fact has no atom.
    #[inline]
    pub(super) fn open_row(&mut self, id: RelationId) -> Option<(Atom, bool)> {
        let relation = &mut self.world.store[id];
        let (row, is_new) = relation.table.insert(&self.arguments);
        if !is_new {
            return match relation.table.rows.state(row) {
                RowState::Fact => None,
                RowState::Open(atom) => Some((atom, false)),
            };
        }
        self.rows += 1;
        let name = relation.name(row);
        let atom = match self.claim_pending(id, row) {
            Some(atom) => atom,
            None if name == AtomName::Hidden && self.phase == Phase::Discovery => unknown().atom(),
            None => self.new_atom(name),
        };
        self.world.store[id].open(row, atom);
        Some((atom, true))
    }

    /// The atom as the head of a rule, unless it is a fact.
    #[inline]
    pub fn derive(&mut self, id: RelationId) -> Option<Atom> {
        if self.is_verbatim {
            return self.reference(id);
        }
        let (atom, is_new) = self.open_row(id)?;
        if !is_new {
            self.note_head(atom);
        }
        Some(atom)
    }

    /// The atom, whether or not it is derived, unless it is a fact.
    pub(super) fn reference(&mut self, id: RelationId) -> Option<Atom> {
        match self.state(id) {
            Some(RowState::Fact) => None,
            Some(RowState::Open(atom)) => Some(atom),
            None => Some(self.pending_atom(id)),
        }
    }

    pub fn state(&self, id: RelationId) -> Option<RowState> {
        let table = &self.world.store[id].table;
        table.find(&self.arguments).map(|row| table.rows.state(row))
    }

    #[inline]
    pub(super) fn derive_fact(&mut self, id: RelationId) {
        let (row, is_new) = self.world.store[id].table.insert(&self.arguments);
        self.note_fact(id, row, is_new);
    }

    #[inline]
    pub(super) fn note_fact(&mut self, id: RelationId, row: u32, is_new: bool) {
        let relation = &self.world.store[id];
        self.rows += u64::from(is_new);
        if relation.has_open_rows || relation.pending.is_some() {
            self.assert_row(id, row, is_new);
        }
    }

    /// Makes the row a fact. Rules that mention its atom get to know by a rule without a body.
    fn assert_row(&mut self, id: RelationId, row: u32, is_new: bool) {
        let relation = &mut self.world.store[id];
        let atom = match relation.table.rows.state(row) {
            RowState::Open(atom) => Some(atom),
            RowState::Fact if is_new => self.claim_pending(id, row),
            RowState::Fact => None,
        };
        let Some(atom) = atom else { return };
        self.world.store[id]
            .table
            .rows
            .set_state(row, RowState::Fact);
        if atom != unknown().atom() {
            if self.world.flags.note_head(atom) {
                self.redefine(atom);
            }
            self.program.rules.add(&[atom], &[]);
        }
    }

    #[inline]
    fn note_head(&mut self, atom: Atom) {
        if self.world.flags.note_head(atom) && self.phase != Phase::Discovery {
            self.redefine(atom);
        }
    }

    #[cold]
    fn redefine(&mut self, atom: Atom) {
        self.world.store.exchange_rows(self.program);
        let text = self.program.atom_text(atom);
        self.world.store.exchange_rows(self.program);
        let error = Diagnostic::error(format!("`{text:.100}` was defined in an earlier step"));
        let hint = "give all rules for an atom in one step; until then, declare it `#external`";
        self.fail(None, error.hint(hint));
    }

    /// Forbids each new atom to hold together with its classical negation.
    pub(super) fn exclude_complements(&mut self) {
        for id in self.world.store.ids() {
            let store = &self.world.store;
            let Some(signature) = store[id].signature.filter(|signature| signature.negated) else {
                continue;
            };
            let Some(other) = store.find(Signature {
                negated: false,
                ..signature
            }) else {
                continue;
            };
            let (negative, positive) = (&store[id], &store[other]);
            let mut exclude = |negative_row: u32, positive_row: u32| {
                let states = [
                    positive.table.rows.state(positive_row),
                    negative.table.rows.state(negative_row),
                ];
                let open = states.into_iter().filter_map(|state| match state {
                    RowState::Fact => None,
                    RowState::Open(atom) => Some(atom.positive()),
                });
                self.program
                    .rules
                    .add(&[], &open.collect::<smallvec::SmallVec<[Literal; 2]>>());
            };
            for row in negative.complemented..negative.table.len() {
                if let Some(found) = positive.table.find(negative.table.rows.arguments(row)) {
                    exclude(row, found);
                }
            }
            for row in
                (positive.complemented..positive.table.len()).filter(|_| negative.complemented > 0)
            {
                let found = negative.table.find(positive.table.rows.arguments(row));
                if let Some(found) = found.filter(|&found| found < negative.complemented) {
                    exclude(found, row);
                }
            }
            for id in [id, other] {
                self.world.store[id].complemented = self.world.store[id].table.len();
            }
        }
    }

    pub(super) fn set_known(&mut self, atom: Atom, value: Option<bool>) {
        if self.is_verbatim {
            self.known
                .resize(self.known.len().max(atom.index() + 1), None);
            self.known[atom.index()] = value;
        }
    }

    /// In verbatim mode, the value that simplification would have given the literal.
    pub fn known(&self, literal: Literal) -> Option<bool> {
        let value = (*self.known.get(literal.atom().index())?)?;
        Some(value == literal.is_positive())
    }
}
