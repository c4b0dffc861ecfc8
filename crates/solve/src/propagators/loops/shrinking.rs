//! Shrinks an unfounded set of a component with a head cycle toward an elementary loop.
//!
//! The result is minimal if no rule has two true head atoms in it. Otherwise deciding that is
//! coNP-complete (Gebser, Lee and Lierler 2011), and a smaller set may be missed.

use founded_cdcl::Solver;
use founded_program::Weight;

use super::{Component, ComponentRule};

struct Shrinking<'a> {
    component: &'a Component,
    solver: &'a Solver,
    is_member: &'a mut [bool],
    /// Its removal has been tried, and left no true atom.
    is_essential: Vec<bool>,
    removed: Vec<u32>,
}

/// The marked atoms are an unfounded set with a true atom, and stay one.
pub(super) fn shrink(component: &Component, solver: &Solver, is_member: &mut [bool]) {
    let members: Vec<u32> = (0..)
        .zip(&*is_member)
        .filter(|pair| *pair.1)
        .map(|pair| pair.0)
        .collect();
    let mut set = Shrinking {
        component,
        solver,
        is_essential: vec![false; is_member.len()],
        is_member,
        removed: Vec::new(),
    };
    let mut true_members = set.count_true(&members);
    for &atom in &members {
        if !set.is_member[atom as usize] {
            continue;
        }
        if set.remove_with_dependents(atom) && set.count_true(&set.removed) < true_members {
            true_members -= set.count_true(&set.removed);
        } else {
            set.removed
                .iter()
                .for_each(|&atom| set.is_member[atom as usize] = true);
            set.is_essential[atom as usize] = true;
        }
    }
}

impl Shrinking<'_> {
    fn is_true(&self, atom: u32) -> bool {
        self.solver.is_true(self.component.atoms[atom as usize].1)
    }

    fn count_true(&self, atoms: &[u32]) -> usize {
        atoms.iter().filter(|&&atom| self.is_true(atom)).count()
    }

    fn remove(&mut self, atom: u32) -> bool {
        self.is_member[atom as usize] = false;
        self.removed.push(atom);
        !self.is_essential[atom as usize]
    }

    /// Also removes members until no rule supports the rest. Returns false at an essential one.
    fn remove_with_dependents(&mut self, first: u32) -> bool {
        let component = self.component;
        self.removed.clear();
        self.remove(first);
        let mut next = 0;
        while let Some(&atom) = self.removed.get(next) {
            next += 1;
            for &(rule, _) in &component.uses_of[atom as usize] {
                let rule = &component.rules[rule as usize];
                if self.supports(rule) && !self.satisfy(rule) {
                    return false;
                }
            }
        }
        true
    }

    fn supports(&self, rule: &ComponentRule) -> bool {
        let mut usable = rule.conditions.iter().map(|condition| {
            condition
                .may_hold_without(self.is_member, self.solver)
                .then_some(condition.weight)
        });
        self.component.applies(rule, self.solver, self.is_member)
            && match rule.bound {
                None => usable.all(|weight| weight.is_some()),
                Some(bound) => usable.flatten().sum::<Weight>() >= bound,
            }
    }

    /// One true atom outside the set satisfies a disjunction. Failing that, the whole head must go.
    fn satisfy(&mut self, rule: &ComponentRule) -> bool {
        let true_heads = rule
            .head
            .iter()
            .filter(|&&atom| !rule.is_choice && self.is_true(atom));
        match true_heads.min_by_key(|&&atom| self.is_essential[atom as usize]) {
            Some(&atom) => self.remove(atom),
            None => rule
                .head
                .iter()
                .all(|&atom| !self.is_member[atom as usize] || self.remove(atom)),
        }
    }
}

#[cfg(test)]
mod tests {
    use founded_cdcl::Literal;
    use founded_program::Atom;

    use super::*;
    use crate::propagators::Condition;

    /// What is left of the set of all atoms, which are true, under rules given as heads and bodies.
    fn shrunk(atoms: usize, rules: &[(&[u32], &[u32])]) -> Vec<usize> {
        let rule = |&(head, body): &(&[u32], &[u32])| ComponentRule {
            is_choice: false,
            head: head.into(),
            outside: [].into(),
            body: Literal::TRUE,
            bound: None,
            conditions: body
                .iter()
                .map(|&atom| Condition {
                    literal: Literal::TRUE,
                    weight: 1,
                    internal: Some(atom),
                })
                .collect(),
        };
        let mut component = Component {
            atoms: (0..atoms)
                .map(|index| (Atom::from_index(index), Literal::TRUE))
                .collect(),
            rules: rules.iter().map(rule).collect(),
            ..Component::default()
        };
        component.index();
        let mut is_member = vec![true; atoms];
        shrink(&component, &Solver::new(), &mut is_member);
        (0..atoms).filter(|&atom| is_member[atom]).collect()
    }

    #[test]
    fn only_the_minimal_unfounded_set_is_left() {
        assert_eq!(
            shrunk(
                3,
                &[(&[0], &[1]), (&[1], &[2]), (&[2], &[1]), (&[1], &[0, 2])]
            ),
            [1, 2]
        );
        assert_eq!(shrunk(3, &[(&[1, 2], &[0]), (&[0], &[1])]), [2]);
        assert_eq!(shrunk(2, &[(&[0], &[1]), (&[1], &[0])]), [0, 1]);
    }
}
