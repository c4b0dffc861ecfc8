//! The constraints of classical negation.

use founded_program::{Literal, RowState, Rules, Signature};

use crate::store::Store;

/// Forbids each new atom to hold together with its classical negation.
pub(super) fn exclude_complements(store: &mut Store, rules: &mut Rules) {
    for id in store.ids() {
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
            rules.add(&[], &open.collect::<smallvec::SmallVec<[Literal; 2]>>());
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
            store[id].complemented = store[id].table.len();
        }
    }
}
