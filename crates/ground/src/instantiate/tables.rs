//! Adds rows to the relations, and gives ground atoms to those that are not facts.

use founded_program::{Atom, AtomName, Program, RowState, Signature, Symbol};
use founded_syntax::Diagnostic;

use crate::marker::unknown;
use crate::meter::Meter;
use crate::store::{BATCH, Relation, RelationId, Table};
use crate::world::World;
use crate::writer::{Phase, RuleWriter};

/// The world, while its store holds the program's rows.
pub(super) struct Tables {
    pub world: World,
    /// The rows of all relations.
    pub rows: u64,
    /// The relations that have pending atoms.
    with_pending: Vec<RelationId>,
    /// The arguments of facts that wait to be inserted together.
    batch: Vec<Symbol>,
}

impl std::ops::Index<RelationId> for Tables {
    type Output = Relation;

    #[inline]
    fn index(&self, id: RelationId) -> &Relation {
        &self.world.store[id]
    }
}

impl std::ops::IndexMut<RelationId> for Tables {
    #[inline]
    fn index_mut(&mut self, id: RelationId) -> &mut Relation {
        &mut self.world.store[id]
    }
}

impl Tables {
    /// Takes the program's rows until [`Self::close`].
    pub fn open(mut world: World, program: &mut Program) -> Self {
        let predicates = program.predicates.iter();
        let rows = predicates
            .map(|predicate| u64::from(predicate.rows()))
            .sum();
        world.store.exchange_rows(program);
        Self {
            world,
            rows,
            with_pending: Vec::new(),
            batch: Vec::new(),
        }
    }

    pub fn close(mut self, program: &mut Program) -> World {
        self.world.store.exchange_rows(program);
        self.world.store.drop_hidden();
        self.world
    }

    pub fn has_pending_atoms(&self) -> bool {
        !self.with_pending.is_empty()
    }

    /// The atom for a row that does not exist yet. If the row is derived, it takes this atom.
    pub fn pending_atom(
        &mut self,
        id: RelationId,
        arguments: &[Symbol],
        writer: &mut RuleWriter<'_>,
    ) -> Atom {
        let relation = &mut self.world.store[id];
        let pending = relation.pending.get_or_insert_with(|| {
            self.with_pending.push(id);
            Box::new(Table::new(relation.table.rows.signature))
        });
        let row = pending.insert(arguments).0;
        if let RowState::Open(atom) = pending.rows.state(row) {
            return atom;
        }
        let atom = writer.hidden_atom();
        if let Some(pending) = &mut self.world.store[id].pending {
            pending.rows.set_state(row, RowState::Open(atom));
        }
        writer.set_known(atom, Some(false));
        atom
    }

    /// The atom that was handed out for a row that has just been added, now under its name.
    #[inline]
    fn claim_pending(&self, id: RelationId, row: u32, writer: &mut RuleWriter<'_>) -> Option<Atom> {
        let relation = &self.world.store[id];
        let pending = relation.pending.as_ref()?;
        let found = pending.find(relation.table.rows.arguments(row))?;
        let RowState::Open(atom) = pending.rows.state(found) else {
            return None;
        };
        writer.program.set_name(atom, relation.name(row));
        Some(atom)
    }

    /// Names the atoms that were never derived. In verbatim mode they become rows.
    pub fn settle_pending(&mut self, writer: &mut RuleWriter<'_>) {
        for id in std::mem::take(&mut self.with_pending) {
            let relation = &mut self.world.store[id];
            if let (Some(pending), Some(projected)) = (&relation.pending, &relation.projected) {
                let unmatched = projected.patterns(pending, &mut writer.program.symbols);
                self.world.unmatched.extend(unmatched);
            }
            let (Some(pending), Some(signature)) = (relation.pending.take(), relation.signature)
            else {
                continue;
            };
            for row in 0..pending.len() {
                let arguments = pending.rows.arguments(row);
                if let RowState::Open(atom) = pending.rows.state(row)
                    && writer.program.name(atom) == AtomName::Hidden
                {
                    let name = if writer.is_verbatim {
                        let row = relation.table.insert(arguments).0;
                        relation.open(row, atom);
                        relation.name(row)
                    } else {
                        let Signature { name, negated, .. } = signature;
                        AtomName::Symbol(writer.program.symbols.function(name, negated, arguments))
                    };
                    writer.program.set_name(atom, name);
                }
            }
        }
    }

    /// Adds the row if it is new, and tells whether it was. A fact has no atom.
    #[inline]
    pub fn open_row(
        &mut self,
        id: RelationId,
        arguments: &[Symbol],
        writer: &mut RuleWriter<'_>,
    ) -> Option<(Atom, bool)> {
        let relation = &mut self.world.store[id];
        let (row, is_new) = relation.table.insert(arguments);
        if !is_new {
            return match relation.table.rows.state(row) {
                RowState::Fact => None,
                RowState::Open(atom) => Some((atom, false)),
            };
        }
        self.rows += 1;
        let name = relation.name(row);
        let atom = match self.claim_pending(id, row, writer) {
            Some(atom) => atom,
            None if name == AtomName::Hidden && writer.phase == Phase::Discovery => {
                unknown().atom()
            }
            None => writer.new_atom(name),
        };
        self.world.store[id].open(row, atom);
        Some((atom, true))
    }

    /// The atom as the head of a rule, unless it is a fact.
    #[inline]
    pub fn derive(
        &mut self,
        id: RelationId,
        arguments: &[Symbol],
        writer: &mut RuleWriter<'_>,
        meter: &mut Meter<'_>,
    ) -> Option<Atom> {
        if writer.is_verbatim {
            return self.reference(id, arguments, writer);
        }
        let (atom, is_new) = self.open_row(id, arguments, writer)?;
        if !is_new {
            self.note_head(atom, writer, meter);
        }
        Some(atom)
    }

    /// The atom, whether or not it is derived, unless it is a fact.
    pub fn reference(
        &mut self,
        id: RelationId,
        arguments: &[Symbol],
        writer: &mut RuleWriter<'_>,
    ) -> Option<Atom> {
        match self.state(id, arguments) {
            Some(RowState::Fact) => None,
            Some(RowState::Open(atom)) => Some(atom),
            None => Some(self.pending_atom(id, arguments, writer)),
        }
    }

    pub fn state(&self, id: RelationId, arguments: &[Symbol]) -> Option<RowState> {
        let table = &self.world.store[id].table;
        table.find(arguments).map(|row| table.rows.state(row))
    }

    #[inline]
    pub fn derive_fact(
        &mut self,
        id: RelationId,
        arguments: &[Symbol],
        writer: &mut RuleWriter<'_>,
        meter: &mut Meter<'_>,
    ) {
        let (row, is_new) = self.world.store[id].table.insert(arguments);
        self.note_fact(id, row, is_new, writer, meter);
    }

    /// Derives the fact by the next [`Self::flush_facts`], which must come before any other relation's turn.
    #[inline(always)]
    pub fn queue_fact(
        &mut self,
        id: RelationId,
        arguments: &[Symbol],
        writer: &mut RuleWriter<'_>,
        meter: &mut Meter<'_>,
    ) {
        if !self.world.store[id].table.is_large() || arguments.is_empty() {
            return self.derive_fact(id, arguments, writer, meter);
        }
        arguments.iter().for_each(|&value| self.batch.push(value));
        if self.batch.len() >= BATCH * arguments.len() {
            self.flush_facts(id, writer, meter);
        }
    }

    pub fn flush_facts(
        &mut self,
        id: RelationId,
        writer: &mut RuleWriter<'_>,
        meter: &mut Meter<'_>,
    ) {
        if self.batch.is_empty() {
            return;
        }
        let table = &self.world.store[id].table;
        let arity = table.rows.signature.arity as usize;
        table.warm_up(&self.batch);
        for first in (0..self.batch.len()).step_by(arity) {
            let (row, is_new) = self.world.store[id]
                .table
                .insert(&self.batch[first..first + arity]);
            self.note_fact(id, row, is_new, writer, meter);
        }
        self.batch.clear();
    }

    #[inline]
    fn note_fact(
        &mut self,
        id: RelationId,
        row: u32,
        is_new: bool,
        writer: &mut RuleWriter<'_>,
        meter: &mut Meter<'_>,
    ) {
        let relation = &self.world.store[id];
        self.rows += u64::from(is_new);
        if relation.has_open_rows || relation.pending.is_some() {
            self.assert_row(id, row, is_new, writer, meter);
        }
    }

    /// Makes the row a fact. Rules that mention its atom get to know by a rule without a body.
    fn assert_row(
        &mut self,
        id: RelationId,
        row: u32,
        is_new: bool,
        writer: &mut RuleWriter<'_>,
        meter: &mut Meter<'_>,
    ) {
        let relation = &mut self.world.store[id];
        let atom = match relation.table.rows.state(row) {
            RowState::Open(atom) => Some(atom),
            RowState::Fact if is_new => self.claim_pending(id, row, writer),
            RowState::Fact => None,
        };
        let Some(atom) = atom else { return };
        self.world.store[id]
            .table
            .rows
            .set_state(row, RowState::Fact);
        if atom != unknown().atom() {
            if self.world.flags.note_head(atom) {
                self.redefine(atom, writer, meter);
            }
            writer.program.rules.add(&[atom], &[]);
        }
    }

    #[inline]
    fn note_head(&mut self, atom: Atom, writer: &mut RuleWriter<'_>, meter: &mut Meter<'_>) {
        if self.world.flags.note_head(atom) && writer.phase != Phase::Discovery {
            self.redefine(atom, writer, meter);
        }
    }

    #[cold]
    fn redefine(&mut self, atom: Atom, writer: &mut RuleWriter<'_>, meter: &mut Meter<'_>) {
        self.world.store.exchange_rows(writer.program);
        let text = writer.program.atom_text(atom);
        self.world.store.exchange_rows(writer.program);
        let error = Diagnostic::error(format!("`{text:.100}` was defined in an earlier step"));
        let hint = "give all rules for an atom in one step; until then, declare it `#external`";
        meter.fail(None, error.hint(hint));
    }
}
