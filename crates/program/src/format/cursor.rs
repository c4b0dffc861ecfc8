//! How far a reader has got in the lists of a growing program.

use std::ops::Range;

use super::theory_step::{TheoryStep, WrittenTheory};
use crate::{Atom, Cost, Edge, ExternalValue, Heuristic, Program, ShownTerm};

#[derive(Default)]
pub struct Cursor {
    pub rules: usize,
    pub costs: usize,
    pub projection: Option<usize>,
    shown_terms: usize,
    externals: usize,
    heuristics: usize,
    edges: usize,
    theory: WrittenTheory,
}

/// What the lists have gained.
pub struct Gains<'a> {
    pub rules: Range<usize>,
    pub costs: &'a [Cost],
    pub projection: Option<&'a [Atom]>,
    pub shown_terms: &'a [ShownTerm],
    /// Without those that theory atoms imply.
    pub externals: Vec<(Atom, ExternalValue)>,
    pub heuristics: &'a [Heuristic],
    pub edges: &'a [Edge],
    pub theory: TheoryStep<'a>,
}

/// The items from `seen` on, which then count as seen.
fn unseen<'a, T>(items: &'a [T], seen: &mut usize) -> &'a [T] {
    &items[std::mem::replace(seen, items.len())..]
}

impl Cursor {
    pub fn advance<'a>(&mut self, program: &'a Program) -> Gains<'a> {
        let projection = program.projection.as_deref();
        let projection = projection.filter(|atoms| self.projection != Some(atoms.len()));
        let first_external = std::mem::replace(&mut self.externals, program.externals.len());
        Gains {
            rules: std::mem::replace(&mut self.rules, program.rules.len())..program.rules.len(),
            costs: unseen(&program.costs, &mut self.costs),
            projection: projection.map(|atoms| unseen(atoms, self.projection.get_or_insert(0))),
            shown_terms: unseen(&program.shown_terms, &mut self.shown_terms),
            externals: program.externals.stated(first_external),
            heuristics: unseen(&program.heuristics, &mut self.heuristics),
            edges: unseen(&program.edges, &mut self.edges),
            theory: self.theory.advance(&program.theory),
        }
    }
}
