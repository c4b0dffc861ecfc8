//! Random programs with integer constraints, and their models by brute force.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::conditions::{Condition, Term, term_text, value};

/// The atoms `p(0)` and so on. The first are free choices, and each of the others has rules on
/// earlier ones.
const CHOICES: usize = 3;
const ATOMS: usize = 5;
const RELATIONS: [&str; 6] = ["<", "<=", "=", "!=", ">=", ">"];

enum Head {
    None,
    Atom(usize),
    Condition(Condition),
}

struct Rule {
    head: Head,
    atoms: Vec<(usize, bool)>,
    conditions: Vec<(Condition, bool)>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Model {
    pub costs: Vec<i64>,
    pub atoms: Vec<bool>,
    pub values: Vec<i64>,
}

pub struct Problem {
    pub is_difference: bool,
    ranges: Vec<(i64, i64)>,
    rules: Vec<Rule>,
    /// Priorities with terms, and with the weights of atoms.
    integer_costs: Vec<(i64, Term)>,
    atom_costs: Vec<(i64, i64, usize)>,
    /// Under `--minimize-variable`.
    pub minimised: Option<usize>,
}

impl Problem {
    pub fn new(random: &mut Rng, is_difference: bool, optimises: bool) -> Self {
        let count = random.usize(1..=4);
        let range =
            |random: &mut Rng| (random.i64(-3..=1), random.i64(1..=[9, 6, 3, 2][count - 1]));
        // Some techniques of optimisation are only for sums over atoms.
        let has_goal = optimises && random.u8(..3) > 0;
        let mut problem = Self {
            is_difference,
            ranges: Vec::from_iter((0..count).map(|_| range(random))),
            rules: Vec::new(),
            integer_costs: Vec::new(),
            atom_costs: Vec::new(),
            minimised: (has_goal && is_difference).then(|| random.usize(..count)),
        };
        for atom in CHOICES..ATOMS {
            problem.add_rule(random, Head::Atom(atom), 1);
        }
        for _ in 0..random.usize(1..8) {
            let (head, conditions) = match random.u8(..4) {
                0 => (Head::None, random.usize(1..3)),
                _ => (
                    Head::Condition(problem.condition(random)),
                    random.usize(..4) / 3,
                ),
            };
            problem.add_rule(random, head, conditions);
        }
        for _ in 0..if has_goal && !is_difference {
            random.usize(1..4)
        } else {
            0
        } {
            (problem.integer_costs).push((random.i64(0..2), problem.term(random, 1)));
        }
        let costs = if has_goal { 0..3 } else { 2..6 };
        for _ in 0..if optimises { random.usize(costs) } else { 0 } {
            (problem.atom_costs).push((
                random.i64(0..2),
                random.i64(-2..4),
                random.usize(..CHOICES),
            ));
        }
        problem
    }

    fn add_rule(&mut self, random: &mut Rng, head: Head, conditions: usize) {
        let known = if let Head::Atom(atom) = head {
            atom
        } else {
            ATOMS
        };
        let mut atoms =
            Vec::from_iter((0..random.usize(..3)).map(|_| (random.usize(..known), random.bool())));
        // The grounder would drop a rule with `p, not p`, and its conditions with it.
        atoms.dedup_by_key(|atom| atom.0);
        let conditions = (0..conditions).map(|_| (self.comparison(random), random.bool()));
        let conditions = conditions.collect();
        self.rules.push(Rule {
            head,
            atoms,
            conditions,
        });
    }

    fn term(&self, random: &mut Rng, degree: usize) -> Term {
        let coefficient = [1, 1, -1, -1, 2, -2, 3, -5][random.usize(..8)];
        (
            coefficient,
            Vec::from_iter((0..degree).map(|_| random.usize(..self.ranges.len()))),
        )
    }

    fn comparison(&self, random: &mut Rng) -> Condition {
        let kind = if self.is_difference {
            0
        } else {
            random.u8(..5)
        };
        let (name, terms) = match kind {
            0 => {
                let terms = [1, -1].map(|sign| (sign, self.term(random, 1).1));
                ("diff", terms[random.usize(..4) / 3..].to_vec())
            }
            1 => (
                "nsum",
                Vec::from_iter((1..=random.usize(1..3)).map(|place| self.term(random, 3 - place))),
            ),
            _ => (
                "sum",
                Vec::from_iter((0..random.usize(1..5)).map(|_| self.term(random, 1))),
            ),
        };
        Condition::Compare(
            name,
            terms,
            RELATIONS[random.usize(..6)],
            random.i64(-3..=4),
        )
    }

    fn condition(&self, random: &mut Rng) -> Condition {
        let (variables, elements) = (self.ranges.len(), 0..random.usize(1..5));
        match if self.is_difference {
            3
        } else {
            random.u8(..8)
        } {
            0 => {
                let lows = Vec::from_iter(elements.map(|_| random.i64(-3..5)));
                let ranges = lows
                    .into_iter()
                    .map(|low| (low, low + random.i64(-1..3)))
                    .collect();
                Condition::Domain(random.usize(..variables), ranges)
            }
            1 => Condition::Distinct(Vec::from_iter(elements.map(|_| {
                let degree = random.usize(..2);
                vec![self.term(random, 1), self.term(random, degree)]
            }))),
            2 => Condition::Disjoint(Vec::from_iter(
                elements.map(|_| (random.usize(..variables), random.i64(0..3))),
            )),
            _ => self.comparison(random),
        }
    }

    /// The program in two parts, of which the second may be a later step. If the ranges are
    /// `guarded`, they hold only under an external, so the solver takes the domains to be wide.
    pub fn text(&self, guarded: bool) -> [String; 2] {
        let mut parts = [
            format!(
                "{{ p(0..{}) }}. #external on. [true] #show p/1.\n",
                CHOICES - 1
            ),
            String::new(),
        ];
        let guard = if guarded { " :- on" } else { "" };
        for (variable, (low, high)) in self.ranges.iter().enumerate() {
            parts[0] += &match self.is_difference {
                true => format!(
                    "&diff{{ x({variable}) }} >= {low}{guard}. &diff{{ x({variable}) }} <= {high}{guard}.\n"
                ),
                false => format!("&dom{{ {low} .. {high} }} = x({variable}){guard}.\n"),
            };
        }
        let not = |holds: bool| if holds { "" } else { "not " };
        for (place, rule) in self.rules.iter().enumerate() {
            let head = match &rule.head {
                Head::None => String::new(),
                Head::Atom(atom) => format!("p({atom})"),
                Head::Condition(condition) => condition.text(),
            };
            let atoms = rule
                .atoms
                .iter()
                .map(|one| format!("{}p({})", not(one.1), one.0));
            let conditions = rule
                .conditions
                .iter()
                .map(|one| format!("{}{}", not(one.1), one.0.text()));
            let body = Vec::from_iter(atoms.chain(conditions)).join(", ");
            parts[usize::from(place > ATOMS - CHOICES)] += &format!("{head} :- {body}.\n");
        }
        for (place, (priority, term)) in self.integer_costs.iter().enumerate() {
            // Equal directives would be one.
            parts[place % 2] += &format!(
                "&minimize{{ {} + 0*{place} @ {priority} }}.\n",
                term_text(term)
            );
        }
        for (place, (priority, weight, atom)) in self.atom_costs.iter().enumerate() {
            parts[1] += &format!("#minimize{{ {weight}@{priority},{place} : p({atom}) }}.\n");
        }
        parts
    }

    fn costs(&self, atoms: &[bool], values: &[i64]) -> Vec<i64> {
        let mut levels = BTreeMap::<_, i64>::new();
        for (priority, term) in &self.integer_costs {
            *levels.entry((*priority, false)).or_default() +=
                value(std::slice::from_ref(term), values);
        }
        for &(priority, weight, atom) in &self.atom_costs {
            *levels.entry((priority, true)).or_default() += weight * i64::from(atoms[atom]);
        }
        let first = self.minimised.map(|variable| values[variable]);
        first
            .into_iter()
            .chain(levels.into_values().rev())
            .collect()
    }

    /// The atoms that follow, and the sides of the conditions that matter. `None` if a rule fails.
    fn run(&self, choices: usize, values: &[i64]) -> Option<(Vec<bool>, Vec<i64>)> {
        let mut atoms = Vec::from_iter((0..ATOMS).map(|atom| choices >> atom & 1 == 1));
        let mut sides = Vec::new();
        for rule in &self.rules {
            sides.extend(rule.conditions.iter().map(|one| one.0.side(values)));
            let applies = rule.atoms.iter().all(|one| atoms[one.0] == one.1)
                && rule
                    .conditions
                    .iter()
                    .all(|one| one.0.holds(values) == one.1);
            match &rule.head {
                _ if !applies => {}
                Head::Atom(atom) => atoms[*atom] = true,
                Head::Condition(condition) if condition.holds(values) => {
                    sides.push(condition.side(values))
                }
                _ => return None,
            }
        }
        Some((atoms, sides))
    }

    /// Sorted, so the optimal ones come first.
    pub fn models(&self) -> Vec<Model> {
        let mut assignments = vec![Vec::new()];
        for &(low, high) in &self.ranges {
            let longer = |start: &Vec<i64>| {
                Vec::from_iter((low..=high).map(|value| [&start[..], &[value]].concat()))
            };
            assignments = assignments.iter().flat_map(longer).collect();
        }
        let mut classes = BTreeMap::<_, Vec<&[i64]>>::new();
        for values in &assignments {
            for class in (0..1 << CHOICES).filter_map(|choices| self.run(choices, values)) {
                classes.entry(class).or_default().push(values);
            }
        }
        let mut models = Vec::new();
        for ((atoms, _), solutions) in classes {
            let solutions = match self.is_difference {
                true => vec![self.earliest(solutions)],
                false => solutions.into_iter().map(<[i64]>::to_vec).collect(),
            };
            models.extend(solutions.into_iter().map(|values| Model {
                costs: self.costs(&atoms, &values),
                atoms: atoms.clone(),
                values,
            }));
        }
        models.sort();
        models
    }

    /// The variables that a chain of constraints connects with this one.
    fn connected(&self, variable: usize) -> Vec<usize> {
        let mut members = vec![variable];
        for rule in self.ranges.iter().flat_map(|_| &self.rules) {
            let head = match &rule.head {
                Head::Condition(condition) => Some(condition),
                _ => None,
            };
            for condition in rule.conditions.iter().map(|one| &one.0).chain(head) {
                if let Condition::Compare(_, terms, ..) = condition
                    && terms.iter().any(|term| members.contains(&term.1[0]))
                {
                    members.extend(terms.iter().map(|term| term.1[0]));
                }
            }
        }
        members
    }

    /// The pointwise least, once connected variables are shifted together so that neither they nor
    /// their origin is negative.
    fn earliest(&self, mut solutions: Vec<&[i64]>) -> Vec<i64> {
        if let Some(variable) = self.minimised {
            let least = solutions.iter().map(|values| values[variable]).min();
            solutions.retain(|values| Some(values[variable]) == least);
        }
        let value = |variable: usize| {
            let members = self.connected(variable);
            let shift =
                |values: &[i64]| -members.iter().fold(0, |least, &one| values[one].min(least));
            let shifted = solutions
                .iter()
                .map(|values| values[variable] + shift(values));
            shifted.min().unwrap() - solutions.iter().map(|values| shift(values)).min().unwrap()
        };
        (0..self.ranges.len()).map(value).collect()
    }
}
