//! The rules of one call. Those without variables may be millions, and are packed into bytes.

mod packing;

use std::sync::Arc;

use founded_program::graph::Lists;
use founded_program::memory::GuardedVec;
use founded_syntax::Source;
use rustc_hash::FxHashSet;

use crate::rule::{Rule, Status};
use crate::store::RelationId;

enum Entry {
    /// `None` once it has been taken.
    Whole(Option<Box<Rule>>),
    /// With the place of its first byte.
    Packed(Arc<Source>, usize),
}

#[derive(Default)]
pub(crate) struct RuleList {
    entries: Vec<Entry>,
    bytes: Vec<u8>,
    /// For each rule, those of its premises. Empty until the rules have been scheduled.
    pub statuses: Lists<Status>,
    /// The relations of all derived atoms, and of all premises.
    pub derived: FxHashSet<RelationId>,
    pub read: FxHashSet<RelationId>,
    /// How many atoms the heads derive, with one for a head that has none.
    pub head_size: usize,
}

impl RuleList {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn push(&mut self, mut rule: Rule) {
        let derived = rule.head.derived_atoms();
        let derived = derived.map(|atom| self.derived.insert(atom.relation));
        self.head_size += derived.count().max(1);
        rule.visit_premises(&mut |atom, _| _ = self.read.insert(atom.relation));
        let start = self.bytes.len();
        self.entries
            .guarded_push(match packing::pack(&rule, &mut self.bytes) {
                true => Entry::Packed(rule.written.source, start),
                false => Entry::Whole(Some(Box::new(rule))),
            });
    }

    /// Visits the rules in their order. A change to one may not last.
    pub fn visit(&mut self, mut visit: impl FnMut(&mut Rule)) {
        for entry in &mut self.entries {
            match entry {
                Entry::Whole(rule) => rule.iter_mut().for_each(|rule| visit(rule)),
                Entry::Packed(source, start) => {
                    visit(&mut packing::unpack(&self.bytes[*start..], source))
                }
            }
        }
    }

    /// The rule, unless it is packed or has been taken.
    pub fn whole(&self, index: usize) -> Option<&Rule> {
        match &self.entries[index] {
            Entry::Whole(rule) => rule.as_deref(),
            Entry::Packed(..) => None,
        }
    }

    pub fn is_packed(&self, index: usize) -> bool {
        matches!(self.entries[index], Entry::Packed(..))
    }

    /// The rule with the statuses of its premises. Only a packed one can be taken again.
    pub fn take(&mut self, index: usize) -> Rule {
        let mut rule = match &mut self.entries[index] {
            Entry::Whole(rule) => *rule.take().expect("a rule is taken once"),
            Entry::Packed(source, start) => packing::unpack(&self.bytes[*start..], source),
        };
        if !self.statuses.is_empty() {
            let mut statuses = self.statuses[index].iter();
            rule.visit_premises(&mut |atom, _| {
                atom.status = *statuses.next().expect("each premise has a status")
            });
        }
        rule
    }

    pub fn take_all(&mut self) -> impl Iterator<Item = Rule> {
        (0..self.len()).map(|index| self.take(index))
    }
}
