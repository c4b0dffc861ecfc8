//! Runs a short rule of ground atoms without a plan, in the order that a plan would take.

use super::Instantiator;
use crate::plan::is_late;
use crate::rule::{Literal, Rule};

/// A rule on a loop is unpacked for each try, so a longer one is better off with a plan.
const LENGTH_LIMIT: usize = 32;

/// For a packed rule, whose terms are values.
pub(super) fn is_flat(rule: &Rule) -> bool {
    let mut body = rule.body.iter();
    rule.head.atoms.len() + body.len() <= LENGTH_LIMIT
        && body.all(|literal| matches!(literal, Literal::Atom(..)))
}

impl Instantiator<'_, '_> {
    /// Writes the rule if its body matches. False if it must run again when its loop has new atoms.
    pub(super) fn run_flat(&mut self, rule: &Rule) -> bool {
        let (base, before) = (self.instance.body.len(), self.meter.instances);
        let early = rule.body.iter().filter(|literal| !is_late(literal));
        let late = rule.body.iter().filter(|literal| is_late(literal));
        let matches = early.chain(late).all(|literal| {
            let Literal::Atom(sign, atom) = literal else {
                unreachable!("a flat rule has only atoms");
            };
            self.set_arguments(&atom.arguments) && self.look_up(*sign, atom, &(0..u32::MAX))
        });
        if matches {
            self.emit(&rule.head, &mut []);
        }
        self.instance.body.truncate(base);
        self.end_run(&rule.head, before);
        let mut body = rule.body.iter();
        matches || body.all(|literal| literal.recursive_atom().is_none())
    }
}
