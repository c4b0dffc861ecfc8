//! The lower bound of each view, and the trail of their changes.

use founded_cdcl::Literal;

use crate::view::{Bound, View};

/// Why a bound holds.
#[derive(Clone, Copy, Debug)]
pub(super) enum Cause {
    /// Its threshold.
    Literal(Literal),
    Edge {
        guard: Literal,
        source: View,
        weight: i64,
    },
    Linear(u32),
    /// An index into the stored premises.
    Stored(u32),
}

/// A place on the trail. Place 0 stands for the root, so every change is later.
pub(super) type Time = u32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub view: View,
    /// The view's change before this one.
    pub previous: Time,
    pub value: i64,
    pub old_value: i64,
    pub cause: Cause,
}

#[derive(Clone)]
pub(super) struct Bounds {
    lower: Vec<i64>,
    /// The lower bounds before the first change of the trail.
    root: Vec<i64>,
    latest: Vec<Time>,
    changes: Vec<Change>,
}

impl Default for Bounds {
    fn default() -> Self {
        let root = Change {
            view: View::ZERO,
            previous: 0,
            value: 0,
            old_value: i64::MIN,
            cause: Cause::Literal(Literal::TRUE),
        };
        Self {
            lower: Vec::new(),
            root: Vec::new(),
            latest: Vec::new(),
            changes: vec![root],
        }
    }
}

impl Bounds {
    pub fn add_variable(&mut self, least: i64, most: i64) -> View {
        self.lower.extend([least, -most]);
        self.root.extend([least, -most]);
        self.latest.extend([0, 0]);
        View::from_index(self.lower.len() - 2)
    }

    #[inline]
    pub fn lower(&self, view: View) -> i64 {
        self.lower[view.index()]
    }

    #[inline]
    pub fn root(&self, view: View) -> i64 {
        self.root[view.index()]
    }

    #[inline]
    pub fn latest(&self, view: View) -> Time {
        self.latest[view.index()]
    }

    #[inline]
    pub fn change(&self, time: Time) -> &Change {
        &self.changes[time as usize]
    }

    pub fn change_count(&self) -> usize {
        self.changes.len()
    }

    /// The time of the next change.
    #[inline]
    pub fn now(&self) -> Time {
        self.changes.len() as Time
    }

    #[inline]
    pub fn push(&mut self, Bound { view, value }: Bound, cause: Cause) {
        let now = self.now();
        self.changes.push(Change {
            view,
            previous: std::mem::replace(&mut self.latest[view.index()], now),
            value,
            old_value: std::mem::replace(&mut self.lower[view.index()], value),
            cause,
        });
    }

    pub fn undo(&mut self, count: usize) {
        for change in self.changes.drain(count..).rev() {
            self.lower[change.view.index()] = change.old_value;
            self.latest[change.view.index()] = change.previous;
        }
    }

    /// Whether the trail is far longer than any cycle, so that bounds are creeping unchecked.
    pub fn is_long(&self) -> bool {
        self.changes.len() > (1 << 20) + 64 * self.lower.len()
    }

    /// Makes all changes part of the root.
    pub fn commit(&mut self) {
        for change in self.changes.drain(1..) {
            self.root[change.view.index()] = change.value;
            self.latest[change.view.index()] = 0;
        }
    }

    /// The view's last change before `time`, and the lower bound that it then had.
    #[inline]
    pub fn before(&self, view: View, time: Time) -> (Time, i64) {
        let (mut latest, mut value) = (self.latest(view), self.lower(view));
        while latest >= time {
            let change = self.change(latest);
            (latest, value) = (change.previous, change.old_value);
        }
        (latest, value)
    }

    /// The change that first made a true bound hold.
    #[inline]
    pub fn first_with(&self, bound: Bound) -> Time {
        if bound.value <= self.root(bound.view) {
            return 0;
        }
        let mut time = self.latest(bound.view);
        while self.change(time).old_value >= bound.value {
            time = self.change(time).previous;
        }
        time
    }
}
