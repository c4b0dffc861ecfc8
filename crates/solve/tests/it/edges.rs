//! `#edge` on graphs beyond the reference's reach.

use founded_program::{Atom, AtomName, Body, Edge, HeadKind, Program};
use founded_reference::cases;
use founded_solve::{Options, Query};

use crate::{answers, configurations, loaded};

/// Each link is an edge, forwards if its atom holds and backwards if not.
fn orientations(links: &[(u32, u32)]) -> (Program, Vec<Atom>) {
    let mut program = Program::default();
    let atoms = Vec::from_iter(links.iter().map(|_| program.add_atom(AtomName::Hidden)));
    (program.rules).push(HeadKind::Choice, &atoms, Body::Conjunction(&[]));
    for (&(one, other), atom) in links.iter().zip(&atoms) {
        for (from, to, literal) in [(one, other, atom.positive()), (other, one, atom.negative())] {
            let condition = vec![literal];
            program.edges.push(Edge {
                from,
                to,
                condition,
            });
        }
    }
    (program, atoms)
}

/// Takes away nodes without an entering edge, for as long as there are any.
fn is_acyclic(mut edges: Vec<(u32, u32)>) -> bool {
    loop {
        let entered: std::collections::HashSet<u32> = edges.iter().map(|edge| edge.1).collect();
        let count = edges.len();
        edges.retain(|edge| entered.contains(&edge.0));
        if edges.len() == count {
            return count == 0;
        }
    }
}

#[test]
fn a_complete_graph_has_one_acyclic_orientation_for_each_order() {
    let links = Vec::from_iter((0..7).flat_map(|to| (0..to).map(move |from| (from, to))));
    let (program, _) = orientations(&links);
    for options in configurations().into_iter().take(3) {
        let found = answers(&mut loaded(&program, options), &program, Query::default());
        assert_eq!(found.len(), 5040);
    }
}

/// The graphs are large enough to use up the budget for ruling out edges, and to be sorted anew.
#[test]
fn assumed_directions_have_a_model_exactly_if_they_form_no_cycle() {
    let mut verdicts = [0; 2];
    for seed in cases(12) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut names = Vec::from_iter(0..400);
        random.shuffle(&mut names);
        let mut links = Vec::from_iter((0..1200).map(|index| {
            let from = index % 390;
            (
                names[from],
                names[from + 1 + index / 390 * random.usize(..4)],
            )
        }));
        random.shuffle(&mut links);
        let (program, atoms) = orientations(&links);
        let options = Options {
            more_steps: true,
            seed,
            ..Options::default()
        };
        let mut solver = loaded(&program, options);
        for _ in 0..8 {
            let (share, turned) = (random.usize(600..1200), random.usize(..1200));
            let is_reversed = random.bool();
            let forwards = |index: usize| (index != turned) != is_reversed;
            let directed = |index: usize, is_forwards: bool| match links[index] {
                (from, to) if is_forwards => (from, to),
                (to, from) => (from, to),
            };
            let assumptions = (0..share).map(|index| match forwards(index) {
                true => atoms[index].positive(),
                false => atoms[index].negative(),
            });
            let query = Query {
                assumptions: assumptions.collect(),
                ..Query::default()
            };
            solver.begin(&program, &query);
            let expected = is_acyclic((0..share).map(|one| directed(one, forwards(one))).collect());
            verdicts[usize::from(expected)] += 1;
            let model = solver.next_model();
            assert_eq!(model.is_some(), expected, "seed {seed}");
            assert!(model.is_none_or(|model| {
                let edge = |index: usize| directed(index, model.holds(atoms[index].positive()));
                is_acyclic((0..links.len()).map(edge).collect())
            }));
        }
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}

#[test]
fn a_ring_takes_linear_work_in_any_order() {
    const SIZE: u32 = 20_000;
    for seed in 0..3 {
        let mut links = Vec::from_iter((0..SIZE).map(|node| (node, (node + 1) % SIZE)));
        match seed {
            0 => {}
            1 => links.reverse(),
            _ => fastrand::Rng::with_seed(seed).shuffle(&mut links),
        }
        let (program, _) = orientations(&links);
        let mut solver = loaded(&program, Options::default());
        solver.begin(&program, &Query::default());
        let mut ticks = 100 * u64::from(SIZE);
        assert_eq!(solver.search_briefly(&mut ticks), Some(true));
    }
}
