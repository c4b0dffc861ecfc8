//! Which variable to decide next: by the queue in focused mode, and otherwise by a heap.

use crate::heap::Heap;
use crate::queue::Queue;
use crate::restart::Mode;
use crate::{Literal, Solver, Variable};

const DECAY: f64 = 0.95;

#[derive(Clone, Debug)]
pub(crate) struct Order {
    heap: Heap,
    queue: Queue,
    /// The stable mode's heap during the forgetful one, and the other way round.
    spare_heap: Heap,
    mode: Mode,
    /// The user has set priorities or factors, which only the heap honours.
    steered: bool,
    factors: Vec<f64>,
    /// Variables from this index on are not ordered yet. The queue gets them only in the focused mode.
    known: usize,
    shuffle: Option<fastrand::Rng>,
}

impl Default for Order {
    fn default() -> Self {
        Self {
            heap: Heap::default(),
            queue: Queue::default(),
            spare_heap: Heap::default(),
            mode: Mode::Stable,
            steered: false,
            factors: Vec::new(),
            known: 0,
            shuffle: None,
        }
    }
}

impl Order {
    /// The literals are about to become unassigned.
    #[inline]
    pub fn release(&mut self, literals: &[Literal]) {
        if self.mode != Mode::Focused {
            literals
                .iter()
                .for_each(|literal| self.heap.insert(literal.variable()));
        } else {
            literals
                .iter()
                .for_each(|literal| self.queue.release(literal.variable()));
        }
    }

    /// Favours the variables of a conflict, which are still assigned.
    pub fn bump(&mut self, variables: &[Variable]) {
        if self.mode != Mode::Focused {
            for &variable in variables.iter() {
                self.heap.bump(
                    variable,
                    self.factors
                        .get(variable.index())
                        .map_or(1.0, |&factor| factor),
                );
            }
            self.heap.decay(DECAY);
        } else {
            self.queue.bump_all(variables);
        }
    }

    /// In the focused mode, the last of the literals' variables is decided next.
    pub fn bring_to_front(&mut self, literals: &[Literal]) {
        for literal in literals {
            self.queue.bump(literal.variable());
        }
        self.queue.rewind();
    }

    pub fn unsteer(&mut self) {
        self.steered = false;
    }

    pub fn is_steered(&self) -> bool {
        self.steered
    }

    pub fn truncate(&mut self, count: usize) {
        self.heap.truncate(count);
        self.spare_heap.truncate(count);
        self.queue.truncate(count);
        self.factors.truncate(count);
        self.known = self.known.min(count);
    }

    pub fn priority(&self, variable: Variable) -> i16 {
        self.heap.priority(variable)
    }

    /// A variable of higher rank is decided earlier.
    pub fn rank(&self, variable: Variable) -> u64 {
        if self.mode != Mode::Focused {
            self.heap.key(variable)
        } else {
            self.queue.stamp(variable)
        }
    }
}

impl Solver {
    /// Seed 0 starts with the variables in their order, and any other seed with a shuffled one.
    pub fn set_seed(&mut self, seed: u64) {
        self.order.shuffle = (seed != 0).then(|| fastrand::Rng::with_seed(seed));
    }

    /// Makes a copy search differently from its original, and from copies with other numbers.
    pub fn diversify(&mut self, number: u64) {
        self.order_new_variables();
        let mut random = fastrand::Rng::with_seed(number);
        for index in 0..self.order.known {
            self.order.heap.bump(
                Variable::from_index(index),
                random.f64() * 1e-3 / (index + 1) as f64,
            );
        }
        if number % 2 == 1 {
            self.restarts.mode = match self.restarts.mode {
                Mode::Stable => Mode::Focused,
                _ => Mode::Stable,
            };
        }
    }

    /// No variable is decided while one of higher priority is open. The default is 0.
    pub fn set_priority(&mut self, variable: Variable, priority: i16) {
        self.steer();
        let priority = self.steering.admit_priority(variable, priority);
        self.order.heap.set_priority(variable, priority);
    }

    /// Scales what a conflict adds to the variable's activity.
    pub fn set_factor(&mut self, variable: Variable, factor: f64) {
        self.steer();
        self.order.factors.resize(self.order.known, 1.0);
        self.order.factors[variable.index()] = factor.max(0.0);
    }

    /// Adds as much activity as `conflicts` conflicts would.
    pub fn add_activity(&mut self, variable: Variable, conflicts: f64) {
        self.steer();
        self.order.heap.bump(variable, conflicts.max(0.0));
    }

    fn steer(&mut self) {
        self.order_new_variables();
        self.order.steered = true;
        self.order_for(Mode::Stable);
    }

    /// Lets the current search decide the variables that have been added during it.
    pub fn order_new_variables(&mut self) {
        let (first, count) = (self.order.known, self.variable_count());
        if first == count {
            return;
        }
        self.analysis.grow(count);
        let order = &mut self.order;
        for variable in (first..count).map(Variable::from_index) {
            let score = 1e-3 / (variable.index() + 1) as f64;
            match &mut order.shuffle {
                Some(random) => order.heap.add_variable(score * (0.5 + random.f64() / 2.0)),
                None => order.heap.add_last_variable(score),
            }
            if self.assignment.value(variable.positive()) == 0 {
                order.heap.insert(variable);
            }
        }
        order.known = count;
        if order.mode == Mode::Focused {
            self.fill_queue();
        }
    }

    /// Adds the variables that the queue lacks, roughly in their order. In just that order, the
    /// focused mode would begin by repeating the stable mode's first descent.
    fn fill_queue(&mut self) {
        let (root_size, order) = (self.root_size(), &mut self.order);
        let shuffle = order.shuffle.as_mut();
        let mut random = fastrand::Rng::with_seed(shuffle.map_or(0, |random| random.u64(..)));
        let new = (order.queue.variable_count()..order.known).map(Variable::from_index);
        let mut new = Vec::from_iter(new.filter(|&variable| {
            self.assignment.value(variable.positive()) == 0
                || self.assignment.of(variable).position as usize >= root_size
        }));
        new.sort_by_cached_key(|variable| variable.0 + random.u32(..=variable.0));
        order.queue.grow(order.known);
        (new.iter().rev()).for_each(|&variable| order.queue.append(variable));
        order.queue.rewind();
    }

    pub(crate) fn order_for(&mut self, mode: Mode) {
        let order = &mut self.order;
        let mode = if order.steered { Mode::Stable } else { mode };
        let old = std::mem::replace(&mut order.mode, mode);
        if mode == old {
            return;
        }
        if mode == Mode::Forgetful || old == Mode::Forgetful {
            std::mem::swap(&mut order.heap, &mut order.spare_heap);
        }
        let shuffle = order.shuffle.as_mut();
        let mut random = fastrand::Rng::with_seed(shuffle.map_or(0, |random| random.u64(..)));
        for _ in order.heap.variable_count()..order.known {
            order.heap.add_variable(random.f64() * 1e-3);
        }
        if mode == Mode::Focused {
            return self.fill_queue();
        }
        for variable in (0..order.known).map(Variable::from_index) {
            if self.assignment.value(variable.positive()) == 0 {
                order.heap.insert(variable);
            }
        }
    }

    /// The open variable of highest rank.
    pub(crate) fn next_variable(&mut self) -> Option<Variable> {
        let assignment = &self.assignment;
        if assignment.trail.len() == assignment.assigned.len() {
            return None;
        }
        let is_open = |variable: Variable| assignment.value(variable.positive()) == 0;
        if self.order.mode == Mode::Focused {
            return self.order.queue.next(is_open);
        }
        self.order.heap.next(is_open)
    }
}
