//! A component with a head cycle, and the loop formula of a set that is unfounded in it.

use founded_cdcl::{Literal, Solver};
use founded_program::graph::Lists;
use founded_program::{Atom, Weight};

use super::{Condition, LoopFormula};

/// A rule with a head atom in the component. Atoms are numbered within the component.
#[derive(Clone, Debug)]
pub(crate) struct ComponentRule {
    pub is_choice: bool,
    pub head: Box<[u32]>,
    /// The other atoms of a disjunction.
    pub outside: Box<[Literal]>,
    pub body: Literal,
    /// `None` for a conjunction.
    pub bound: Option<Weight>,
    pub conditions: Box<[Condition]>,
}

impl ComponentRule {
    pub(super) fn first_member(&self, is_member: &[bool]) -> Option<u32> {
        self.head
            .iter()
            .copied()
            .find(|&atom| is_member[atom as usize])
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Component {
    pub atoms: Vec<(Atom, Literal)>,
    pub rules: Vec<ComponentRule>,
    /// By atom, the rules that have it in the head.
    pub(super) rules_of: Lists<u32>,
    /// By atom, the rules that have it in the body, with its weight there.
    pub(super) uses_of: Lists<(u32, Weight)>,
    /// By rule, the atoms that its conjunction needs. Most rules are judged by these alone, so they
    /// lie close together.
    pub(super) needs: Lists<u32>,
}

impl Component {
    pub(super) fn index(&mut self) {
        let heads = (0..)
            .zip(&self.rules)
            .flat_map(|(index, rule)| rule.head.iter().map(move |&atom| (atom as usize, index)));
        self.rules_of = Lists::group(self.atoms.len(), heads);
        let uses = (0..).zip(&self.rules).flat_map(|(index, rule)| {
            rule.conditions.iter().filter_map(move |condition| {
                Some((condition.internal? as usize, (index, condition.weight)))
            })
        });
        self.uses_of = Lists::group(self.atoms.len(), uses);
        self.needs.clear();
        for rule in &self.rules {
            let conjuncts = rule.conditions.iter().filter(|_| rule.bound.is_none());
            self.needs
                .push(conjuncts.filter_map(|condition| condition.internal));
        }
    }

    pub(super) fn literals(&self) -> impl Iterator<Item = Literal> {
        let in_rules = self.rules.iter().flat_map(|rule| {
            rule.conditions
                .iter()
                .map(|condition| condition.literal)
                .chain(rule.outside.iter().copied())
                .chain([rule.body])
        });
        self.atoms.iter().map(|atom| atom.1).chain(in_rules)
    }

    /// Whether the rule's body is not false, and no true atom outside the set satisfies it.
    #[inline]
    pub(super) fn applies(
        &self,
        rule: &ComponentRule,
        solver: &Solver,
        is_member: &[bool],
    ) -> bool {
        let satisfies =
            |&atom: &u32| solver.is_true(self.atoms[atom as usize].1) && !is_member[atom as usize];
        !solver.is_false(rule.body)
            && !rule.outside.iter().any(|&literal| solver.is_true(literal))
            && (rule.is_choice || !rule.head.iter().any(satisfies))
    }

    /// The false literals that each keep the rule from supporting the set.
    fn obstacles<'a>(
        &'a self,
        rule: &'a ComponentRule,
        solver: &'a Solver,
        is_member: &'a [bool],
    ) -> impl Iterator<Item = Literal> + Clone {
        let others = rule
            .head
            .iter()
            .filter(|&&atom| !rule.is_choice && !is_member[atom as usize]);
        let others = others
            .map(|&atom| self.atoms[atom as usize].1)
            .chain(rule.outside.iter().copied());
        others
            .map(|literal| !literal)
            .chain([rule.body])
            .filter(move |&literal| solver.is_false(literal))
    }

    /// Adds why a sum falls short without the members: its false terms, or one literal for them all.
    fn explain_sum(
        rule: &ComponentRule,
        solver: &mut Solver,
        is_member: &[bool],
        formula: &mut LoopFormula,
    ) {
        let bound = rule
            .bound
            .expect("an unfounded set has no external support");
        let start = formula.reason.len();
        formula.explain_sum(solver, bound, rule.conditions.iter(), is_member);
        let listed = formula.reason[start..].iter();
        if listed.filter(|&&one| solver.level_of(one) > 0).count() < 2 {
            return;
        }
        let external = rule.conditions.iter().filter(|one| !one.is_in(is_member));
        let terms = external.map(|one| (one.literal, one.weight)).collect();
        let named = solver.ask_for_sum(terms, bound);
        if let Some(literal) = named.filter(|&literal| solver.is_false(literal)) {
            formula.reason.truncate(start);
            formula.reason.push(literal);
        }
    }

    /// `marks` is scratch space by literal index, and all false between calls.
    pub(super) fn explain(
        &self,
        solver: &mut Solver,
        is_member: &[bool],
        marks: &mut Vec<bool>,
        formula: &mut LoopFormula,
    ) {
        formula.clear();
        marks.resize(2 * solver.variable_count(), false);
        let mut undecided = Vec::new();
        for (member, &(atom, literal)) in self
            .atoms
            .iter()
            .enumerate()
            .filter(|&(member, _)| is_member[member])
        {
            formula.add_atom(atom, literal);
            for &index in &self.rules_of[member] {
                let needs = &self.needs[index as usize];
                if needs.iter().any(|&atom| is_member[atom as usize]) {
                    continue;
                }
                let rule = &self.rules[index as usize];
                if rule.first_member(is_member) != Some(member as u32) {
                    continue;
                }
                let first_two = {
                    let mut obstacles = self.obstacles(rule, solver, is_member);
                    (obstacles.next(), obstacles.next())
                };
                match first_two {
                    (None, _) => Self::explain_sum(rule, solver, is_member, formula),
                    (Some(only), None) => formula.reason.push(only),
                    _ => undecided.push(rule),
                }
            }
        }
        // Where there is a choice, a literal that is needed anyway is free, and an early one is next best.
        formula
            .reason
            .iter()
            .for_each(|literal| marks[literal.index()] = true);
        for rule in undecided {
            let obstacles = self.obstacles(rule, solver, is_member);
            if !obstacles.clone().any(|literal| marks[literal.index()]) {
                let earliest = obstacles.min_by_key(|&literal| solver.position_of(literal));
                if let Some(literal) = earliest {
                    marks[literal.index()] = true;
                    formula.reason.push(literal);
                }
            }
        }
        formula
            .reason
            .iter()
            .for_each(|literal| marks[literal.index()] = false);
    }
}
