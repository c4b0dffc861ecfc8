//! Takes apparent recursion out of sums.
//!
//! gringo writes a negative term of a recursive sum as a new atom that the sum's head also derives:
//!
//! ```text
//! h :- 3 { t = 2; ... }.    t :- not x.    t :- h.
//! ```
//!
//! An unfounded set with `h` can take in `t` exactly if `not x` is false. So the sum may read `not x`
//! in place of `t`. Which of these atoms a set holds then no longer depends on the candidate, and
//! its loop formula speaks of the sum itself.

use founded_cdcl::Literal;

use super::{Component, ComponentRule, Condition};

impl Component {
    /// Tells whether it changed a rule, after which the component must be indexed again.
    pub(super) fn inline_terms(&mut self) -> bool {
        let mut changes = Vec::new();
        for (index, rule) in self.rules.iter().enumerate() {
            let (Some(_), &[head]) = (rule.bound, &rule.head[..]) else {
                continue;
            };
            for (place, condition) in rule.conditions.iter().enumerate() {
                let literal = (condition.internal).and_then(|atom| self.sole_support(atom, head));
                changes.extend(literal.map(|literal| (index, place, literal)));
            }
        }
        for &(index, place, literal) in &changes {
            let condition = &mut self.rules[index].conditions[place];
            (condition.literal, condition.internal) = (literal, None);
        }
        !changes.is_empty()
    }

    /// A literal that derives the atom from outside, and without which only `head` can support it.
    fn sole_support(&self, atom: u32, head: u32) -> Option<Literal> {
        /// Bounds the time for an atom that is in many sums.
        const MOST_RULES: usize = 4;
        let indexes = &self.rules_of[atom as usize];
        if atom == head || indexes.len() > MOST_RULES {
            return None;
        }
        let rules = indexes.iter().map(|&index| &self.rules[index as usize]);
        let is_external = |condition: &Condition| condition.internal.is_none();
        let derives = |rule: &&ComponentRule| {
            !rule.is_choice && rule.outside.is_empty() && rule.conditions.iter().all(is_external)
        };
        let literal = rules.clone().find(derives)?.body;
        let is_covered = |&index: &u32| {
            let rule = &self.rules[index as usize];
            rule.head.len() == 1
                && rule.bound.is_none()
                && (rule.body == literal
                    || rule.outside.contains(&!literal)
                    || self.needs[index as usize].contains(&head))
        };
        indexes.iter().all(is_covered).then_some(literal)
    }
}
