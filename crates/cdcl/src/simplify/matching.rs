//! Hall's theorem on a bipartite graph of pigeons and holes.

use founded_graph::Lists;

const NONE: u32 = u32::MAX;
/// The search for a matching gives up after so many visits of each edge, on average.
const MOST_PASSES: usize = 50;

/// By pigeon, whether it is in a set that has no more holes than members. If some set has fewer,
/// the result is such a set, and otherwise it is the union of all. `None` if that takes too long.
pub(super) fn crowded_pigeons(holes_of: &Lists<u32>, holes: usize) -> Option<Vec<bool>> {
    let pigeons = holes_of.len();
    let (mut occupants, mut homes) = (vec![NONE; holes], vec![NONE; pigeons]);
    // By hole, the last search that reached it and from which pigeon.
    let mut visits = vec![(NONE, NONE); holes];
    let mut budget = MOST_PASSES * holes_of.iter().map(<[_]>::len).sum::<usize>();
    let mut reached = Vec::new();
    for newcomer in 0..pigeons as u32 {
        reached.clear();
        reached.push(newcomer);
        let (mut next, mut free) = (0, None);
        while let (Some(&pigeon), None) = (reached.get(next), free) {
            next += 1;
            budget = budget.checked_sub(holes_of[pigeon as usize].len())?;
            for &hole in &holes_of[pigeon as usize] {
                if visits[hole as usize].0 != newcomer {
                    visits[hole as usize] = (newcomer, pigeon);
                    match occupants[hole as usize] {
                        NONE => free = free.or(Some(hole)),
                        occupant => reached.push(occupant),
                    }
                }
            }
        }
        let Some(mut hole) = free else {
            let mut is_crowded = vec![false; pigeons];
            (reached.iter()).for_each(|&pigeon| is_crowded[pigeon as usize] = true);
            return Some(is_crowded);
        };
        while hole != NONE {
            let pigeon = visits[hole as usize].1;
            occupants[hole as usize] = pigeon;
            hole = std::mem::replace(&mut homes[pigeon as usize], hole);
        }
    }

    // A pigeon that can move to a free hole frees its own.
    let edges = (holes_of.iter().zip(0..))
        .flat_map(|(holes, pigeon)| holes.iter().map(move |&hole| (hole as usize, pigeon)));
    let pigeons_of: Lists<u32> = Lists::group(holes, edges);
    let mut is_crowded = vec![true; pigeons];
    let mut free = Vec::from_iter((0..holes).filter(|&hole| occupants[hole] == NONE));
    while let Some(hole) = free.pop() {
        for &pigeon in &pigeons_of[hole] {
            if std::mem::take(&mut is_crowded[pigeon as usize]) {
                free.push(homes[pigeon as usize] as usize);
            }
        }
    }
    Some(is_crowded)
}
