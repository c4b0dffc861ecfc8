//! What each literal of the solver does to the store when it becomes true.

use founded_cdcl::Literal;

use crate::view::{Bound, View};

#[derive(Clone, Copy, Debug)]
pub(super) enum Trigger {
    Bound(Bound),
    /// Switches on the edge from a source to a target, with its weight.
    Edge(View, View, i64),
    Constraint(u32),
}

/// Linked lists, since most literals have no trigger and the rest gain them during the search.
/// Places count from 1.
#[derive(Clone, Default)]
pub(super) struct Triggers {
    first: Vec<u32>,
    entries: Vec<(Trigger, u32)>,
}

impl Triggers {
    pub fn add(&mut self, literal: Literal, trigger: Trigger) {
        if literal == Literal::TRUE {
            return;
        }
        if self.first.len() <= literal.index() {
            self.first.resize(literal.index() + 1, 0);
        }
        self.entries.push((trigger, self.first[literal.index()]));
        self.first[literal.index()] = self.entries.len() as u32;
    }

    #[inline]
    pub fn first(&self, literal: Literal) -> u32 {
        self.first.get(literal.index()).map_or(0, |&place| place)
    }

    /// The trigger at this place, which moves on to the literal's next one.
    #[inline]
    pub fn advance(&self, place: &mut u32) -> Option<Trigger> {
        let (trigger, next) = self.entries[place.checked_sub(1)? as usize];
        *place = next;
        Some(trigger)
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        let indexes = (0..self.first.len()).filter(|&index| self.first[index] != 0);
        indexes.map(Literal::from_index)
    }
}
