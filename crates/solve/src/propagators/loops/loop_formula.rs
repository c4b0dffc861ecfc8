//! The part of a loop formula that the current assignment makes relevant.

use founded_cdcl::{Literal, Solver};
use founded_program::{Atom, Weight};

/// A literal of a body, seen from one component.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition {
    pub literal: Literal,
    pub weight: Weight,
    /// Its number, if it is a positive atom of that component.
    pub internal: Option<u32>,
}

impl Condition {
    #[inline]
    pub fn is_in(&self, is_member: &[bool]) -> bool {
        self.internal.is_some_and(|node| is_member[node as usize])
    }

    #[inline]
    pub fn may_hold_without(&self, is_member: &[bool], solver: &Solver) -> bool {
        !solver.is_false(self.literal) && !self.is_in(is_member)
    }
}

/// An unfounded set, with the part of the assignment that makes it so.
#[derive(Clone, Debug, Default)]
pub(crate) struct LoopFormula {
    pub atoms: Vec<Atom>,
    /// The complements of the atoms' literals.
    pub consequences: Vec<Literal>,
    /// False literals, one of which would have to be true for the set to have external support.
    pub reason: Vec<Literal>,
}

impl LoopFormula {
    pub fn clear(&mut self) {
        self.atoms.clear();
        self.consequences.clear();
        self.reason.clear();
    }

    pub fn add_atom(&mut self, atom: Atom, literal: Literal) {
        self.atoms.push(atom);
        self.consequences.push(!literal);
    }

    /// Adds enough false terms to show that the sum falls short without the set's members.
    pub(super) fn explain_sum<'a>(
        &mut self,
        solver: &Solver,
        bound: i64,
        conditions: impl Iterator<Item = &'a Condition> + Clone,
        is_member: &[bool],
    ) {
        let external = conditions.filter(|condition| !condition.is_in(is_member));
        let possible = external
            .clone()
            .filter(|condition| !solver.is_false(condition.literal));
        let mut slack = bound - 1 - possible.map(|condition| condition.weight).sum::<i64>();
        debug_assert!(slack >= 0);
        for condition in external.filter(|condition| solver.is_false(condition.literal)) {
            if condition.weight <= slack && solver.level_of(condition.literal) > 0 {
                slack -= condition.weight;
            } else {
                self.reason.push(condition.literal);
            }
        }
    }
}
