//! The polynomial part of the stability check: the R operator and bounding loops (Gebser, Lee and
//! Lierler 2011, section 6). Every minimal unfounded set of true atoms lies in a bounding loop.
//!
//! On a partial assignment, whatever is not false may support, and only a true atom satisfies a
//! disjunction. Sets without a true atom are passed over, since they give no conflict.

use founded_cdcl::Solver;
use founded_program::Weight;
use founded_program::graph::{Components, Lists};

use super::{Component, ComponentRule};

pub(super) enum Finding {
    /// The R operator alone leaves no true atom.
    Founded,
    /// There is no bounding loop.
    Stable,
    /// The marked atoms are a bounding loop without a head cycle, and so an unfounded set.
    Unfounded,
    /// The marked atoms are the bounding loops, and each has a head cycle.
    Undecided,
}

struct Narrowing<'a> {
    component: &'a Component,
    solver: &'a Solver,
    is_member: &'a mut Vec<bool>,
    /// By rule: how much weight its body lacks without the members.
    shortfalls: Vec<Weight>,
    /// By atom: its place in the set being split.
    places: Vec<u32>,
}

/// Without `splits` only the R operator is applied, and all that it leaves is undecided.
pub(super) fn find_bounding_loops(
    component: &Component,
    solver: &Solver,
    splits: bool,
    is_member: &mut Vec<bool>,
) -> Finding {
    let atoms = component.atoms.len();
    *is_member = vec![false; atoms];
    let mut narrowing = Narrowing {
        component,
        solver,
        is_member,
        shortfalls: vec![0; component.rules.len()],
        places: vec![0; atoms],
    };
    let mut sets = vec![
        (0..atoms as u32)
            .filter(|&atom| !solver.is_false(component.atoms[atom as usize].1))
            .collect::<Vec<u32>>(),
    ];
    let (mut undecided, mut is_whole) = (Vec::new(), true);
    while let Some(mut set) = sets.pop() {
        narrowing.mark(&set, true);
        narrowing.apply_r_operator(&mut set);
        if !set.iter().any(|&atom| narrowing.is_true(atom)) {
            if is_whole {
                return Finding::Founded;
            }
            narrowing.mark(&set, false);
            continue;
        }
        is_whole = false;
        if !splits {
            return Finding::Undecided;
        }
        let rules = narrowing.rules(&set);
        let parts = narrowing.split(&set, &rules);
        if parts.len() != 1 {
            sets.extend(parts.iter().map(<[u32]>::to_vec));
        } else if rules.iter().any(|&rule| narrowing.has_two_true_heads(rule)) {
            undecided.extend_from_slice(&set);
        } else {
            return Finding::Unfounded;
        }
        narrowing.mark(&set, false);
    }
    narrowing.mark(&undecided, true);
    if undecided.is_empty() {
        Finding::Stable
    } else {
        Finding::Undecided
    }
}

impl Narrowing<'_> {
    fn is_true(&self, atom: u32) -> bool {
        self.solver.is_true(self.component.atoms[atom as usize].1)
    }

    fn mark(&mut self, atoms: &[u32], is_member: bool) {
        atoms
            .iter()
            .for_each(|&atom| self.is_member[atom as usize] = is_member);
    }

    #[inline]
    fn true_heads(&self, rule: &ComponentRule) -> impl Iterator<Item = u32> {
        rule.head.iter().copied().filter(|&atom| self.is_true(atom))
    }

    /// The rules that apply and have a head atom in the set, each once.
    fn rules(&self, set: &[u32]) -> Vec<u32> {
        let (component, mut rules) = (self.component, Vec::new());
        let applies = |rule: &ComponentRule| match rule.head.len() + rule.outside.len() {
            1 => !self.solver.is_false(rule.body),
            _ => component.applies(rule, self.solver, self.is_member),
        };
        // Reading all rules in their order is faster than jumping to most of them.
        if 4 * set.len() > component.atoms.len() {
            for (index, rule) in (0..).zip(&component.rules) {
                if applies(rule) && rule.first_member(self.is_member).is_some() {
                    rules.push(index);
                }
            }
            return rules;
        }
        for &atom in set {
            for &index in &component.rules_of[atom as usize] {
                let rule = &component.rules[index as usize];
                if applies(rule) && rule.first_member(self.is_member) == Some(atom) {
                    rules.push(index);
                }
            }
        }
        rules
    }

    /// Whether the rule is a disjunction with two true atoms in the component.
    #[inline]
    fn has_two_true_heads(&self, rule: u32) -> bool {
        let rule = &self.component.rules[rule as usize];
        rule.head.len() > 1 && !rule.is_choice && self.true_heads(rule).nth(1).is_some()
    }

    /// Takes out the atoms that a rule supports from outside the set, with no other true head atom.
    fn apply_r_operator(&mut self, set: &mut Vec<u32>) {
        let mut shortfalls = std::mem::take(&mut self.shortfalls);
        let (mut counted, mut ready) = (Vec::new(), Vec::new());
        for index in self.rules(set) {
            if self.has_two_true_heads(index) {
                continue;
            }
            let (index, rule) = (index as usize, &self.component.rules[index as usize]);
            shortfalls[index] = match rule.bound {
                None => {
                    let needs = self.component.needs[index].iter();
                    needs.filter(|&&atom| self.is_member[atom as usize]).count() as Weight
                }
                Some(bound) => {
                    let external = (rule.conditions.iter()).filter(|condition| {
                        condition.may_hold_without(self.is_member, self.solver)
                    });
                    bound.max(0) - external.map(|condition| condition.weight).sum::<Weight>()
                }
            };
            if shortfalls[index] > 0 {
                counted.push(index)
            } else {
                ready.push(index)
            }
        }
        while let Some(rule) = ready.pop() {
            let rule = &self.component.rules[rule];
            let only = self.true_heads(rule).next().filter(|_| !rule.is_choice);
            for &atom in &rule.head {
                if only.is_some_and(|only| only != atom)
                    || !std::mem::take(&mut self.is_member[atom as usize])
                {
                    continue;
                }
                for &(user, weight) in &self.component.uses_of[atom as usize] {
                    let shortfall = &mut shortfalls[user as usize];
                    if *shortfall > 0 {
                        *shortfall -= weight;
                        ready.extend(Some(user as usize).filter(|_| *shortfall <= 0));
                    }
                }
            }
        }
        counted.into_iter().for_each(|index| shortfalls[index] = 0);
        self.shortfalls = shortfalls;
        set.retain(|&atom| self.is_member[atom as usize]);
    }

    /// The strongly connected parts of the set, under the rules that apply.
    fn split(&mut self, set: &[u32], rules: &[u32]) -> Lists<u32> {
        (0..)
            .zip(set)
            .for_each(|(place, &atom)| self.places[atom as usize] = place);
        let place = |atom: u32| self.is_member[atom as usize].then(|| self.places[atom as usize]);
        let (mut edges, mut nodes) = (Vec::new(), set.len());
        for rule in rules
            .iter()
            .map(|&rule| &self.component.rules[rule as usize])
        {
            edges.extend(
                rule.head
                    .iter()
                    .filter_map(|&atom| place(atom))
                    .map(|head| (head as usize, nodes as u32)),
            );
            edges.extend(
                rule.conditions
                    .iter()
                    .filter_map(|condition| place(condition.internal?))
                    .map(|used| (nodes, used)),
            );
            nodes += 1;
        }
        let components = Components::new(&Lists::group(nodes, edges.iter().copied()));
        let parts = Lists::group(
            components.sizes.len(),
            components
                .of
                .iter()
                .zip(set)
                .map(|(&part, &atom)| (part as usize, atom)),
        );
        let mut inhabited = Lists::default();
        parts
            .iter()
            .filter(|part| !part.is_empty())
            .for_each(|part| _ = inhabited.push(part.iter().copied()));
        inhabited
    }
}
