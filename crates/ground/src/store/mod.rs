//! The atoms derived so far, one relation for each predicate.
//!
//! Rows are only appended, so a range of row numbers is all that semi-naive evaluation needs.

mod index;
mod projected;
pub(crate) mod sample;
mod table;

use founded_program::memory::{self, MakeRoom};
use founded_program::{Atom, AtomName, Name, Predicate, PredicateId, Program, RowState, Signature};
use hashbrown::HashTable;
use rustc_hash::FxHashMap;

pub(crate) use index::{Index, KeyPart};
pub(crate) use projected::Projected;
pub(crate) use table::{BATCH, Table, mix, pack};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RelationId(pub u32);

#[derive(Debug)]
pub(crate) struct Relation {
    /// `None` for a hidden relation, which lasts for one call.
    pub signature: Option<Signature>,
    pub predicate: PredicateId,
    pub table: Table,
    /// Atoms that ground rules mention although nothing has derived them yet.
    pub pending: Option<Box<Table>>,
    /// In verbatim mode, the atom that a hidden relation projects.
    pub projected: Option<Box<Projected>>,
    pub indexes: Vec<Index>,
    /// Whether a row has ever been anything but a fact.
    pub has_open_rows: bool,
    samples: Vec<sample::Sample>,
    /// How many joins over it have been planned.
    pub plans: u32,
    /// How many rows have been compared with their classical complements.
    pub complemented: u32,
}

impl Relation {
    fn new(signature: Signature, predicate: Option<PredicateId>) -> Self {
        Self {
            signature: predicate.map(|_| signature),
            predicate: predicate.unwrap_or(PredicateId(u32::MAX)),
            table: Table::new(signature),
            pending: None,
            projected: None,
            indexes: Vec::new(),
            has_open_rows: false,
            samples: Vec::new(),
            plans: 0,
            complemented: 0,
        }
    }

    #[inline]
    pub fn name(&self, row: u32) -> AtomName {
        self.signature
            .map_or(AtomName::Hidden, |_| AtomName::Row(self.predicate, row))
    }

    /// Gives the row an atom.
    #[inline]
    pub fn open(&mut self, row: u32, atom: Atom) {
        self.table.rows.set_state(row, RowState::Open(atom));
        self.has_open_rows = true;
    }

    /// The bytes that a copy of its rows and indexes takes.
    pub fn size_in_bytes(&self) -> usize {
        let indexes: usize = self.indexes.iter().map(Index::size_in_bytes).sum();
        self.table.size_in_bytes() + indexes
    }

    pub fn find_index(&self, key: &[KeyPart]) -> Option<usize> {
        self.indexes.iter().position(|index| index.key == key)
    }

    pub fn index(&mut self, key: Vec<KeyPart>) -> usize {
        self.find_index(&key).unwrap_or_else(|| {
            self.indexes.push(Index::new(key));
            self.indexes.len() - 1
        })
    }
}

/// Between calls the rows live in the program, and the store keeps only the ways to find them.
#[derive(Debug, Default)]
pub(crate) struct Store {
    relations: Vec<Relation>,
    by_signature: FxHashMap<Signature, RelationId>,
    hidden: Vec<RelationId>,
    unused: Vec<RelationId>,
}

impl Store {
    pub fn find(&self, signature: Signature) -> Option<RelationId> {
        self.by_signature.get(&signature).copied()
    }

    pub fn named(&mut self, signature: Signature, program: &mut Program) -> RelationId {
        *self.by_signature.entry(signature).or_insert_with(|| {
            let predicate = PredicateId(program.predicates.len() as u32);
            program.predicates.push(Predicate::new(signature, false));
            self.relations
                .push(Relation::new(signature, Some(predicate)));
            RelationId(self.relations.len() as u32 - 1)
        })
    }

    pub fn hidden(&mut self, arity: usize) -> RelationId {
        memory::expect(memory::SMALL_BLOCK);
        self.relations.make_room(1);
        let relation = hidden_relation(arity);
        let id = self
            .unused
            .pop()
            .unwrap_or(RelationId(self.relations.len() as u32));
        match self.relations.get_mut(id.0 as usize) {
            Some(slot) => *slot = relation,
            None => self.relations.push(relation),
        }
        self.hidden.push(id);
        id
    }

    pub fn ids(&self) -> impl Iterator<Item = RelationId> + use<> {
        (0..self.relations.len() as u32).map(RelationId)
    }

    /// A store with the rows and indexes of these relations alone, as hidden ones.
    pub fn copy_of(&self, wanted: &[RelationId]) -> Self {
        let count = wanted.iter().max().map_or(0, |last| last.0 + 1);
        let mut copy = Self {
            relations: (0..count).map(|_| hidden_relation(0)).collect(),
            ..Self::default()
        };
        for &id in wanted {
            copy[id].table.clone_from(&self[id].table);
            copy[id].indexes.clone_from(&self[id].indexes);
        }
        copy
    }

    /// Takes the rows from the program, or gives them back.
    pub fn exchange_rows(&mut self, program: &mut Program) {
        for relation in &mut self.relations {
            if relation.signature.is_some() {
                let predicate = &mut program.predicates[relation.predicate.0 as usize];
                std::mem::swap(predicate, &mut relation.table.rows);
            }
        }
    }

    pub fn drop_hidden(&mut self) {
        for id in self.hidden.drain(..) {
            self.relations[id.0 as usize] = hidden_relation(0);
            self.unused.push(id);
        }
    }

    pub fn drop_indexes(&mut self) {
        for relation in &mut self.relations {
            relation.indexes = Vec::new();
        }
    }
}

/// [`MakeRoom`] for a table that keeps no hash function.
#[inline]
pub(crate) fn make_room_for_one<T>(table: &mut HashTable<T>, rehash: impl Fn(&T) -> u64) {
    if table.len() == table.capacity() {
        let bytes = table.allocation_size();
        memory::grow(bytes, || table.try_reserve(1, rehash).is_ok());
    }
}

fn hidden_relation(arity: usize) -> Relation {
    let signature = Signature {
        name: Name::EMPTY,
        arity: arity as u32,
        negated: false,
    };
    Relation::new(signature, None)
}

impl std::ops::Index<RelationId> for Store {
    type Output = Relation;

    #[inline]
    fn index(&self, id: RelationId) -> &Relation {
        &self.relations[id.0 as usize]
    }
}

impl std::ops::IndexMut<RelationId> for Store {
    #[inline]
    fn index_mut(&mut self, id: RelationId) -> &mut Relation {
        &mut self.relations[id.0 as usize]
    }
}
