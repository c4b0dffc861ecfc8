//! Variables by decaying activity (VSIDS), in a heap of four branches with the keys inline.

use crate::Variable;
use crate::reserve::Reserve;

const ABSENT: u32 = u32::MAX;
/// The place of a variable that ranks below all entries, and so waits in the reserve.
const RESERVED: u32 = u32::MAX - 1;
const BRANCHES: usize = 4;

/// The priority in the top 16 bits and the top of the activity's bit pattern below it, which
/// orders like the activity as that is never negative.
type Key = u64;

#[derive(Clone, Debug)]
pub(crate) struct Heap {
    entries: Vec<(Key, Variable)>,
    positions: Vec<u32>,
    reserve: Reserve,
    activities: Vec<f64>,
    /// Empty unless the user steers the search.
    priorities: Vec<i16>,
    increment: f64,
}

impl Default for Heap {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            positions: Vec::new(),
            reserve: Reserve::default(),
            activities: Vec::new(),
            priorities: Vec::new(),
            increment: 1.0,
        }
    }
}

impl Heap {
    pub fn variable_count(&self) -> usize {
        self.positions.len()
    }

    pub fn add_variable(&mut self, activity: f64) {
        self.positions.push(ABSENT);
        self.activities.push(activity);
    }

    /// The activity must be below that of all earlier variables.
    pub fn add_last_variable(&mut self, activity: f64) {
        self.positions.push(if self.priorities.is_empty() {
            RESERVED
        } else {
            ABSENT
        });
        self.activities.push(activity);
        self.reserve.grow(self.positions.len());
    }

    /// Moves a variable from the reserve to the entries.
    #[inline]
    fn enlist(&mut self, variable: Variable) {
        if self.positions[variable.index()] == RESERVED {
            self.positions[variable.index()] = ABSENT;
            self.insert(variable);
        }
    }

    pub fn truncate(&mut self, count: usize) {
        for index in count..self.positions.len() {
            if self.positions[index] < RESERVED {
                let entry = (Key::MAX, Variable::from_index(index));
                self.sift_up(self.positions[index] as usize, entry);
                self.pop();
            }
        }
        self.positions.truncate(count);
        self.activities.truncate(count);
        self.priorities.truncate(count);
    }

    #[inline]
    pub fn priority(&self, variable: Variable) -> i16 {
        self.priorities
            .get(variable.index())
            .map_or(0, |&priority| priority)
    }

    #[inline]
    pub fn key(&self, variable: Variable) -> Key {
        u64::from(self.priority(variable) as u16 ^ 0x8000) << 48
            | self.activities[variable.index()].to_bits() >> 15
    }

    #[inline(always)]
    pub fn insert(&mut self, variable: Variable) {
        let position = self.positions[variable.index()];
        if position == RESERVED {
            self.reserve.insert(variable);
        } else if position == ABSENT {
            let entry = (self.key(variable), variable);
            self.entries.push(entry);
            self.sift_up(self.entries.len() - 1, entry);
        }
    }

    /// The first variable that `is_open` accepts. Those before it are removed.
    #[inline]
    pub fn next(&mut self, is_open: impl Fn(Variable) -> bool) -> Option<Variable> {
        while let Some(&(_, top)) = self.entries.first() {
            if is_open(top) {
                return Some(top);
            }
            self.pop();
        }
        let count = self.positions.len();
        self.reserve
            .next(|variable| variable.index() < count && is_open(variable))
    }

    fn pop(&mut self) {
        self.positions[self.entries[0].1.index()] = ABSENT;
        if let Some(last) = self.entries.pop()
            && !self.entries.is_empty()
        {
            self.sift_down(0, last);
        }
    }

    #[inline]
    pub fn bump(&mut self, variable: Variable, factor: f64) {
        self.activities[variable.index()] += self.increment * factor;
        let position = self.positions[variable.index()];
        if position < RESERVED {
            self.sift_up(position as usize, (self.key(variable), variable));
        } else {
            self.enlist(variable);
        }
    }

    pub fn decay(&mut self, decay: f64) {
        self.increment /= decay;
        if self.increment > 1e150 {
            self.activities
                .iter_mut()
                .for_each(|activity| *activity *= 1e-150);
            self.increment *= 1e-150;
            // Scaling keeps the order, up to rounding that does no harm.
            for index in 0..self.entries.len() {
                self.entries[index].0 = self.key(self.entries[index].1);
            }
        }
    }

    pub fn set_priority(&mut self, variable: Variable, priority: i16) {
        if self.priorities.is_empty() {
            // A negative priority would rank an entry below the reserve.
            (0..self.positions.len()).for_each(|index| self.enlist(Variable::from_index(index)));
        }
        self.priorities.resize(self.positions.len(), 0);
        self.priorities[variable.index()] = priority;
        let entry = (self.key(variable), variable);
        if self.positions[variable.index()] != ABSENT {
            self.sift_up(self.positions[variable.index()] as usize, entry);
            self.sift_down(self.positions[variable.index()] as usize, entry);
        }
    }

    #[inline]
    fn place(&mut self, position: usize, entry: (Key, Variable)) {
        self.entries[position] = entry;
        self.positions[entry.1.index()] = position as u32;
    }

    #[inline]
    fn sift_up(&mut self, mut position: usize, entry: (Key, Variable)) {
        while position > 0 && self.entries[(position - 1) / BRANCHES].0 < entry.0 {
            let parent = (position - 1) / BRANCHES;
            self.place(position, self.entries[parent]);
            position = parent;
        }
        self.place(position, entry);
    }

    fn sift_down(&mut self, mut position: usize, entry: (Key, Variable)) {
        loop {
            let first = BRANCHES * position + 1;
            let (mut best, mut best_key) = (position, entry.0);
            for child in first..(first + BRANCHES).min(self.entries.len()) {
                let key = self.entries[child].0;
                (best, best_key) =
                    std::hint::select_unpredictable(key > best_key, (child, key), (best, best_key));
            }
            if best == position {
                return self.place(position, entry);
            }
            self.place(position, self.entries[best]);
            position = best;
        }
    }
}
