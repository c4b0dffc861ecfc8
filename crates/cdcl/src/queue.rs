//! Variables by their last conflict (move to front; Biere and Fröhlich 2015).
//!
//! Variable 0, which is always assigned, is the list's oldest entry and stands for "none".

use crate::Variable;

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    older: u32,
    newer: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Queue {
    links: Vec<Link>,
    stamps: Vec<u64>,
    newest: u32,
    clock: u64,
    /// Every variable newer than this one is assigned.
    cursor: u32,
    cursor_stamp: u64,
    keys: Vec<u64>,
}

impl Queue {
    pub fn variable_count(&self) -> usize {
        self.links.len()
    }

    pub fn grow(&mut self, variables: usize) {
        self.links.resize(variables, Link::default());
        self.stamps.resize(variables, 0);
    }

    pub fn truncate(&mut self, count: usize) {
        // A variable without a stamp has never been in the list.
        for index in (count..self.links.len()).filter(|&index| self.stamps[index] > 0) {
            let Link { older, newer } = self.links[index];
            self.links[older as usize].newer = newer;
            self.links[newer as usize].older = older;
            if self.newest as usize == index {
                self.newest = older;
            }
        }
        self.links.truncate(count);
        self.stamps.truncate(count);
        (self.cursor, self.cursor_stamp) = (0, 0);
        if !self.stamps.is_empty() {
            self.rewind();
        }
    }

    /// Puts a variable that is not in the list at its front.
    pub fn append(&mut self, variable: Variable) {
        self.links[self.newest as usize].newer = variable.0;
        self.links[variable.index()] = Link {
            older: self.newest,
            newer: 0,
        };
        self.newest = variable.0;
        self.clock += 1;
        self.stamps[variable.index()] = self.clock;
    }

    #[inline]
    pub fn stamp(&self, variable: Variable) -> u64 {
        self.stamps[variable.index()]
    }

    /// Moves assigned variables to the front, and keeps their order.
    pub fn bump_all(&mut self, variables: &[Variable]) {
        let mut keys = std::mem::take(&mut self.keys);
        // Plain numbers sort fastest. An age beyond 32 bits only loses its order.
        let key = |variable: &Variable| {
            let age = (self.clock - self.stamp(*variable)).min(u32::MAX.into());
            !age << 32 | u64::from(variable.0)
        };
        keys.extend(variables.iter().map(key));
        keys.sort_unstable();
        keys.drain(..)
            .for_each(|key| self.bump(Variable(key as u32)));
        self.keys = keys;
    }

    #[inline]
    pub fn bump(&mut self, variable: Variable) {
        let Link { older, newer } = self.links[variable.index()];
        if variable.0 != self.newest {
            self.links[older as usize].newer = newer;
            self.links[newer as usize].older = older;
            if self.cursor == variable.0 {
                (self.cursor, self.cursor_stamp) = (older, self.stamps[older as usize]);
            }
            self.append(variable);
        }
    }

    #[inline]
    pub fn release(&mut self, variable: Variable) {
        let stamp = self.stamp(variable);
        if stamp > self.cursor_stamp {
            (self.cursor, self.cursor_stamp) = (variable.0, stamp);
        }
    }

    pub fn rewind(&mut self) {
        self.release(Variable(self.newest));
    }

    #[inline]
    pub fn next(&mut self, is_open: impl Fn(Variable) -> bool) -> Option<Variable> {
        while self.cursor != 0 && !is_open(Variable(self.cursor)) {
            self.cursor = self.links[self.cursor as usize].older;
        }
        self.cursor_stamp = self.stamps[self.cursor as usize];
        (self.cursor != 0).then_some(Variable(self.cursor))
    }
}
