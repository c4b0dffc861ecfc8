//! A total assignment that mends one violated constraint at a time, by a flip that is the less
//! likely the more constraints it breaks (probSAT: Balint and Schöning 2012).

use fastrand::Rng;
use founded_graph::Lists;

use crate::{Literal, Term};

/// A flip that breaks more constraints counts as breaking so many.
const MOST_BREAKS: usize = 31;

/// Constraints over open variables. Clauses are numbered first, and sums after them.
#[derive(Default)]
pub(crate) struct Constraints {
    pub clauses: Lists<Literal>,
    pub sums: Lists<Term>,
    /// By sum, how much weight may be false.
    pub slacks: Vec<i128>,
}

impl Constraints {
    /// What each broken constraint divides a flip's chance by. Longer clauses offer more flips, so
    /// they call for a stricter choice. Binary ones mostly just exclude, and do not count.
    fn base(&self) -> f64 {
        let lengths = self
            .clauses
            .iter()
            .map(<[_]>::len)
            .filter(|&length| length > 2);
        let mean = lengths.clone().sum::<usize>() as f64 / lengths.count().max(1) as f64;
        (0.25 + 0.75 * mean).clamp(2.5, 5.0)
    }
}

#[derive(Clone, Copy, Default)]
struct Support {
    count: u32,
    /// The exclusive or of the true literals, so the only one when `count` is 1.
    mixed: u32,
}

/// A set of constraints with constant-time changes and random choice.
struct Violated {
    members: Vec<u32>,
    places: Vec<u32>,
}

impl Violated {
    fn insert(&mut self, constraint: usize) {
        self.places[constraint] = self.members.len() as u32;
        self.members.push(constraint as u32);
    }

    fn remove(&mut self, constraint: usize) {
        let place = self.places[constraint];
        self.members.swap_remove(place as usize);
        if let Some(&moved) = self.members.get(place as usize) {
            self.places[moved as usize] = place;
        }
    }
}

pub(super) struct Walker<'a> {
    /// The slacks are less the weight that is false.
    constraints: Constraints,
    /// By variable, its true literal.
    values: &'a mut [Literal],
    /// By literal.
    in_clauses: Lists<u32>,
    in_sums: Lists<(u32, i64)>,
    /// By literal, the clauses in which it alone is true.
    breaks: Vec<u32>,
    supports: Vec<Support>,
    violated: Violated,
    chances: [f64; MOST_BREAKS + 1],
    /// Each with the total of the chances so far.
    candidates: Vec<(Literal, f64)>,
    /// Occurrences visited.
    pub steps: u64,
}

impl<'a> Walker<'a> {
    pub fn new(mut constraints: Constraints, values: &'a mut [Literal]) -> Self {
        let base = constraints.base();
        let Constraints {
            clauses,
            sums,
            slacks,
        } = &mut constraints;
        let literals = 2 * values.len();
        let is_true = |literal: Literal| values[literal.variable().index()] == literal;
        let mut violated = Violated {
            members: Vec::new(),
            places: vec![0; clauses.len() + sums.len()],
        };
        let mut breaks = vec![0; literals];
        let mut supports = vec![Support::default(); clauses.len()];
        for (index, support) in supports.iter_mut().enumerate() {
            for literal in clauses[index].iter().filter(|&&literal| is_true(literal)) {
                support.count += 1;
                support.mixed ^= literal.0;
            }
            match support.count {
                0 => violated.insert(index),
                1 => breaks[support.mixed as usize] += 1,
                _ => {}
            }
        }
        for (index, slack) in slacks.iter_mut().enumerate() {
            let lost = sums[index].iter().filter(|term| !is_true(term.0));
            *slack -= lost.map(|term| i128::from(term.1)).sum::<i128>();
            if *slack < 0 {
                violated.insert(clauses.len() + index);
            }
        }
        let in_clauses = Lists::gather(literals, |lists| {
            for (clause, index) in clauses.iter().zip(0..) {
                (clause.iter()).for_each(|literal| lists.item(literal.index(), index));
            }
        });
        let in_sums = Lists::gather(literals, |lists| {
            for (sum, index) in sums.iter().zip(0..) {
                (sum.iter()).for_each(|term| lists.item(term.0.index(), (index, term.1)));
            }
        });
        Self {
            constraints,
            values,
            in_clauses,
            in_sums,
            breaks,
            supports,
            violated,
            chances: std::array::from_fn(|breaks| base.powi(-(breaks as i32))),
            candidates: Vec::new(),
            steps: 0,
        }
    }

    pub fn violations(&self) -> usize {
        self.violated.members.len()
    }

    /// Some constraint must be violated.
    pub fn step(&mut self, random: &mut Rng) {
        let constraint = self.violated.members[random.usize(..self.violations())] as usize;
        self.weigh_candidates(constraint);
        let Some(&(last, total)) = self.candidates.last() else {
            return;
        };
        let drawn = random.f64() * total;
        let chosen = self.candidates.iter().find(|(_, sum)| drawn < *sum);
        self.make_true(chosen.map_or(last, |candidate| candidate.0));
    }

    fn weigh_candidates(&mut self, constraint: usize) {
        let Constraints {
            clauses,
            sums,
            slacks,
        } = &self.constraints;
        let (mut total, mut steps) = (0.0, 4);
        self.candidates.clear();
        let mut weigh = |literal: Literal| {
            steps += 1;
            if self.values[literal.variable().index()] == literal {
                return;
            }
            let mut breaks = self.breaks[(!literal).index()] as usize;
            // Taking a violated sum further from its bound counts too.
            for &(sum, weight) in &self.in_sums[(!literal).index()] {
                breaks += usize::from(slacks[sum as usize] < i128::from(weight));
                steps += 1;
            }
            total += self.chances[breaks.min(MOST_BREAKS)];
            self.candidates.push((literal, total));
        };
        match constraint.checked_sub(clauses.len()) {
            None => clauses[constraint]
                .iter()
                .for_each(|&literal| weigh(literal)),
            Some(sum) => sums[sum].iter().for_each(|term| weigh(term.0)),
        }
        self.steps += steps;
    }

    fn make_true(&mut self, literal: Literal) {
        self.values[literal.variable().index()] = literal;
        let (gained, lost) = (literal.index(), (!literal).index());
        for &clause in &self.in_clauses[gained] {
            let support = &mut self.supports[clause as usize];
            match support.count {
                0 => {
                    self.violated.remove(clause as usize);
                    self.breaks[gained] += 1;
                }
                1 => self.breaks[support.mixed as usize] -= 1,
                _ => {}
            }
            support.count += 1;
            support.mixed ^= gained as u32;
        }
        for &clause in &self.in_clauses[lost] {
            let support = &mut self.supports[clause as usize];
            support.count -= 1;
            support.mixed ^= lost as u32;
            match support.count {
                0 => self.violated.insert(clause as usize),
                1 => self.breaks[support.mixed as usize] += 1,
                _ => {}
            }
        }
        self.breaks[lost] = 0;
        for (changed, sign) in [(gained, 1), (lost, -1)] {
            for &(sum, weight) in &self.in_sums[changed] {
                let slack = &mut self.constraints.slacks[sum as usize];
                let held = *slack >= 0;
                *slack += i128::from(sign * weight);
                let constraint = self.supports.len() + sum as usize;
                match (held, *slack >= 0) {
                    (true, false) => self.violated.insert(constraint),
                    (false, true) => self.violated.remove(constraint),
                    _ => {}
                }
            }
            self.steps += (self.in_clauses[changed].len() + self.in_sums[changed].len()) as u64;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Variable;

    const VARIABLES: usize = 12;

    fn distinct_literals(random: &mut Rng) -> Vec<Literal> {
        let size = random.usize(2..7);
        let chosen = random.choose_multiple(0..VARIABLES, size).into_iter();
        Vec::from_iter(chosen.map(|index| Variable::from_index(index).literal(random.bool())))
    }

    #[test]
    fn the_counts_match_the_assignment_after_every_flip() {
        let mut flips = 0;
        for seed in 0..200 {
            let random = &mut Rng::with_seed(seed);
            let mut constraints = Constraints::default();
            (0..30).for_each(|_| _ = constraints.clauses.push(distinct_literals(random)));
            for _ in 0..8 {
                let literals = distinct_literals(random).into_iter();
                constraints
                    .sums
                    .push(literals.map(|one| (one, random.i64(1..5))));
                constraints.slacks.push(random.i128(0..9));
            }
            let slacks = constraints.slacks.clone();
            let mut values =
                Vec::from_iter((0..VARIABLES).map(|at| Variable::from_index(at).negative()));
            let mut walker = Walker::new(constraints, &mut values);
            for _ in 0..50 {
                let is_true = |literal: &Literal| walker.values.contains(literal);
                let (mut violated, mut breaks) = (Vec::new(), vec![0; 2 * VARIABLES]);
                for (clause, index) in walker.constraints.clauses.iter().zip(0..) {
                    match Vec::from_iter(clause.iter().copied().filter(is_true))[..] {
                        [] => violated.push(index),
                        [only] => breaks[only.index()] += 1,
                        _ => {}
                    }
                }
                for ((sum, &slack), index) in walker.constraints.sums.iter().zip(&slacks).zip(30..)
                {
                    let lost = sum.iter().filter(|term| !is_true(&term.0));
                    violated.extend(
                        (lost.map(|term| i128::from(term.1)).sum::<i128>() > slack)
                            .then_some(index),
                    );
                }
                let mut members = walker.violated.members.clone();
                members.sort_unstable();
                assert_eq!(
                    (&members, &walker.breaks),
                    (&violated, &breaks),
                    "seed {seed}"
                );
                if violated.is_empty() {
                    break;
                }
                walker.step(random);
                flips += 1;
            }
        }
        assert!(flips > 2000);
    }
}
