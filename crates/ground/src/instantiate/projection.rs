//! The rows of a hidden relation that projects variables away.

use founded_program::{Atom, AtomName, Literal, RowState, Symbol};

use super::Tables;
use crate::store::RelationId;
use crate::writer::RuleWriter;

impl Tables {
    /// Derives the row from an atom, or from a fact. A row with one source shares that atom.
    pub fn project(
        &mut self,
        id: RelationId,
        arguments: &[Symbol],
        source: Option<Literal>,
        writer: &mut RuleWriter<'_>,
    ) {
        let relation = &mut self.world.store[id];
        let (row, is_new) = relation.table.insert(arguments);
        self.rows += u64::from(is_new);
        match (source, relation.table.rows.state(row)) {
            (None, _) => relation.table.rows.set_state(row, RowState::Fact),
            (Some(source), _) if is_new => relation.open(row, source.atom()),
            (Some(_), RowState::Fact) => {}
            (Some(source), RowState::Open(old)) => self.add_source(id, row, old, source, writer),
        }
    }

    fn add_source(
        &mut self,
        id: RelationId,
        row: u32,
        old: Atom,
        source: Literal,
        writer: &mut RuleWriter<'_>,
    ) {
        let mut own = old;
        if writer.program.name(old) != AtomName::Hidden {
            own = writer.hidden_atom();
            self[id].open(row, own);
            writer.program.rules.add(&[own], &[old.positive()]);
        }
        writer.program.rules.add(&[own], &[source]);
        let is_true = [old.positive(), source]
            .map(|literal| writer.known(literal))
            .contains(&Some(true));
        writer.set_known(own, is_true.then_some(true));
    }
}
