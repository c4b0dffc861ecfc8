//! A counting argument: if each pigeon is in a hole and no hole has two, then as many holes as
//! pigeons are all full.

use std::collections::BTreeMap;

use crate::database::{Database, Literal};
use crate::{Fault, require};

/// Each hole lists its seats: a literal, and the pigeon that is there if it is true.
///
/// It counts true seats, so a literal may be in several, and in the same hole too.
pub(crate) fn fill_holes(
    database: &mut Database,
    holes: &[Vec<(Literal, usize)>],
) -> Result<(), Fault> {
    let mut pigeons: BTreeMap<usize, Vec<Literal>> = BTreeMap::new();
    for &(literal, pigeon) in holes.iter().flatten() {
        pigeons.entry(pigeon).or_default().push(literal);
    }
    require(
        pigeons.len() >= holes.len(),
        "there are more holes than pigeons",
    )?;
    let are_seated = pigeons.values().all(|seats| database.implies(seats));
    require(are_seated, "a pigeon may be in no hole")?;
    let holes = holes
        .iter()
        .map(|hole| Vec::from_iter(hole.iter().map(|seat| seat.0)));
    for hole in holes.clone() {
        let is_single =
            (0..hole.len()).all(|seat| database.excludes(hole[seat], &hole[seat + 1..]));
        require(is_single, "a hole may have two pigeons")?;
    }
    if pigeons.len() > holes.len() {
        database.add_clause(Vec::new());
    }
    holes.for_each(|hole| database.add_clause(hole));
    Ok(())
}
