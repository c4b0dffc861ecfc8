//! Which choices a neighbourhood frees.

use fastrand::Rng;
use founded_cdcl::{Solver, Variable};
use founded_program::graph::Lists;

use super::choices::Choices;
use super::kinds::{Kind, Link};

/// A neighbourhood is made of up to so many separate groups, between which choices can change places.
const MOST_PARTS: usize = 3;
/// A wider constraint says little about nearness, so it is followed less often.
const WIDE: usize = 100;

/// What the neighbourhoods of one batch are drawn from.
pub(super) struct Pool<'a> {
    choices: &'a Choices,
    fixes_false: bool,
    link: Link,
    fixable: Vec<u32>,
    /// The variables of the costs that are being paid.
    paid: Vec<Variable>,
    /// Each constant with a choice that has it, sorted.
    by_constant: Vec<(u32, u32)>,
}

impl<'a> Pool<'a> {
    pub fn new(choices: &'a Choices, kind: &Kind, paid: Vec<Variable>) -> Self {
        let fixable = Vec::from_iter(choices.fixable(kind.fixes_false));
        let mut by_constant = Vec::new();
        if let Link::Constant(place) = kind.link {
            for &choice in &fixable {
                let arguments = choices.arguments(choice).iter();
                let matching = arguments.filter(|one| place.is_none_or(|place| place == one.place));
                by_constant.extend(matching.map(|argument| (argument.constant, choice)));
            }
            by_constant.sort_unstable();
        }
        Self {
            choices,
            fixes_false: kind.fixes_false,
            link: kind.link,
            fixable,
            paid,
            by_constant,
        }
    }

    pub fn len(&self) -> usize {
        self.fixable.len()
    }
}

pub(super) struct Selector {
    constraints: Lists<Variable>,
    /// By variable.
    occurrences: Lists<u32>,
    /// The last selection that has met each variable, and each constraint.
    variable_stamps: Vec<u32>,
    constraint_stamps: Vec<u32>,
    stamp: u32,
    queue: Vec<Variable>,
    selected: Vec<u32>,
    random: Rng,
    /// Its work, in about the solver's ticks.
    pub ticks: u64,
}

impl Selector {
    pub fn new(solver: &Solver, random: Rng) -> Self {
        let constraints = solver.constraint_variables();
        let pairs = (0..)
            .zip(constraints.iter())
            .flat_map(|(constraint, variables)| {
                variables
                    .iter()
                    .map(move |variable| (variable.index(), constraint))
            });
        Self {
            occurrences: Lists::group(solver.variable_count(), pairs),
            variable_stamps: vec![0; solver.variable_count()],
            constraint_stamps: vec![0; constraints.len()],
            constraints,
            stamp: 0,
            queue: Vec::new(),
            selected: Vec::new(),
            random,
            ticks: 0,
        }
    }

    /// Neighbourhoods of about this size: at most so many, and no more than would cover the pool.
    pub fn select_batch(&mut self, pool: &Pool<'_>, size: f64, most: usize) -> Lists<u32> {
        let (size, mut batch) = (size.max(2.0), Lists::default());
        for _ in 0..((pool.len() as f64 / size) as usize).clamp(1, most) {
            let size = (size + self.random.f64()) as usize;
            batch.push(self.select(pool, size).iter().copied());
        }
        batch
    }

    fn select(&mut self, pool: &Pool<'_>, size: usize) -> &[u32] {
        self.stamp = self.stamp.wrapping_add(1);
        self.selected.clear();
        if size >= pool.fixable.len() {
            self.selected.extend_from_slice(&pool.fixable);
            return &self.selected;
        }
        let part = size.div_ceil(self.random.usize(1..=MOST_PARTS));
        for _ in 0..2 * size {
            let goal = size.min(self.selected.len() + part);
            let any = pool.fixable[self.random.usize(..pool.fixable.len())];
            let any = pool.choices.literal(any).variable();
            match pool.link {
                Link::Costs if !pool.paid.is_empty() => {
                    let seed = pool.paid[self.random.usize(..pool.paid.len())];
                    self.spread(pool, seed, goal);
                }
                Link::Costs | Link::Constraints => self.spread(pool, any, goal),
                Link::Constant(_) if !pool.by_constant.is_empty() => self.add_group(pool, goal),
                Link::Constant(_) | Link::Chance => _ = self.meet(pool, any),
            }
            if self.selected.len() >= size {
                break;
            }
        }
        &self.selected
    }

    /// Returns whether the variable is new to this selection, which takes it if it can be fixed.
    #[inline]
    fn meet(&mut self, pool: &Pool<'_>, variable: Variable) -> bool {
        let is_new = std::mem::replace(&mut self.variable_stamps[variable.index()], self.stamp)
            != self.stamp;
        let choice = pool.choices.number(variable);
        self.selected
            .extend(choice.filter(|&one| is_new && pool.choices.is_fixable(one, pool.fixes_false)));
        is_new
    }

    /// Adds the choices with one constant. Numbers, such as times, may go on with their successors.
    fn add_group(&mut self, pool: &Pool<'_>, goal: usize) {
        let sorted = &pool.by_constant;
        let constant = sorted[self.random.usize(..sorted.len())].0;
        let start = sorted.partition_point(|entry| entry.0 < constant);
        let groups = if self.random.u8(..4) == 0 {
            usize::MAX
        } else {
            1
        };
        for group in sorted[start..]
            .chunk_by(|one, other| one.0 == other.0)
            .take(groups)
        {
            let mut group = Vec::from_iter(group.iter().map(|entry| entry.1));
            self.ticks += 1 + group.len() as u64 / 16;
            while !group.is_empty() && self.selected.len() < goal {
                let choice = group.swap_remove(self.random.usize(..group.len()));
                self.meet(pool, pool.choices.literal(choice).variable());
            }
            if self.selected.len() >= goal {
                return;
            }
        }
    }

    /// Adds the choices nearest to `seed`, breadth first.
    fn spread(&mut self, pool: &Pool<'_>, seed: Variable, goal: usize) {
        let constraints = std::mem::take(&mut self.constraints);
        let occurrences = std::mem::take(&mut self.occurrences);
        self.queue.clear();
        self.queue.push(seed);
        self.meet(pool, seed);
        let mut next = 0;
        while next < self.queue.len() && self.selected.len() < goal {
            let around = &occurrences[self.queue[next].index()];
            next += 1;
            let first = self.random.usize(..around.len().max(1));
            for &constraint in around[first..].iter().chain(&around[..first]) {
                let stamp = &mut self.constraint_stamps[constraint as usize];
                let variables = &constraints[constraint as usize];
                self.ticks += 1;
                if std::mem::replace(stamp, self.stamp) == self.stamp
                    || self.random.usize(..variables.len().max(1)) >= WIDE
                {
                    continue;
                }
                self.ticks += variables.len() as u64 / 4;
                let first = self.random.usize(..variables.len().max(1));
                for &variable in variables[first..].iter().chain(&variables[..first]) {
                    if self.selected.len() < goal && self.meet(pool, variable) {
                        self.queue.push(variable);
                    }
                }
            }
        }
        (self.constraints, self.occurrences) = (constraints, occurrences);
    }
}
