//! What one propagator watches in one thread, and what it has been told.

use super::assignment::place;
use super::{UserAssignment, UserLiteral};

#[derive(Clone, Copy, Default)]
struct Marks {
    is_watched: bool,
    /// It was a change on level 0, which is reported only once.
    is_settled: bool,
}

/// A level for which an undo is owed, and where its changes start.
#[derive(Clone, Copy)]
struct Frame {
    level: usize,
    start: usize,
}

#[derive(Clone, Default)]
pub(super) struct Listener {
    /// By [`slot`].
    marks: Vec<Marks>,
    /// The changes above level 0.
    changes: Vec<UserLiteral>,
    frames: Vec<Frame>,
    /// The changes on level 0.
    settled: Vec<UserLiteral>,
    /// How many of them are from earlier queries.
    settled_earlier: usize,
    /// How much of the trail has been searched for changes.
    pub read: usize,
    /// The length of the trail at the last check of a fixpoint, or 0 after an undo.
    pub checked: usize,
}

fn slot(literal: UserLiteral) -> usize {
    2 * place(literal) + usize::from(literal < 0)
}

impl Listener {
    /// The literal must not be 0.
    pub fn watches(&self, literal: UserLiteral) -> bool {
        let marks = self.marks.get(slot(literal));
        marks.is_some_and(|marks| marks.is_watched)
    }

    pub fn set_watch(&mut self, literal: UserLiteral, is_watched: bool) {
        let slot = slot(literal);
        if slot >= self.marks.len() {
            self.marks.resize(slot + 1, Marks::default());
        }
        self.marks[slot].is_watched = is_watched;
    }

    /// Makes `batch` the changes that are due, and counts them as told.
    pub fn collect(&mut self, assignment: &UserAssignment, batch: &mut Vec<UserLiteral>) {
        let is_due = |literal: &UserLiteral| {
            let marks = self.marks.get(slot(*literal));
            marks.is_some_and(|marks| marks.is_watched && !marks.is_settled)
        };
        batch.clear();
        batch.extend(
            assignment.trail()[self.read..]
                .iter()
                .filter(|one| is_due(one)),
        );
        self.read = assignment.trail().len();
        if assignment.level() == 0 {
            for &literal in batch.iter() {
                self.marks[slot(literal)].is_settled = true;
            }
            self.settled.extend_from_slice(batch);
        } else if !batch.is_empty() {
            self.owe_undo(assignment.level());
            self.changes.extend_from_slice(batch);
        }
    }

    pub fn owe_undo(&mut self, level: usize) {
        if level > self.frames.last().map_or(0, |frame| frame.level) {
            let start = self.changes.len();
            self.frames.push(Frame { level, start });
        }
    }

    /// The assignment's last level has been emptied. Gives its changes to `undo`, if that is owed.
    pub fn undo(&mut self, assignment: &UserAssignment, undo: impl FnOnce(&[UserLiteral])) {
        (self.read, self.checked) = (self.read.min(assignment.trail().len()), 0);
        let level = assignment.level();
        if let Some(frame) = self.frames.pop_if(|frame| frame.level == level) {
            undo(&self.changes[frame.start..]);
            self.changes.truncate(frame.start);
        }
    }

    /// Between queries, removes and returns these changes of level 0, which can then be reported again.
    pub fn unsettle(&mut self, is_chosen: impl Fn(UserLiteral) -> bool) -> Vec<UserLiteral> {
        let chosen = Vec::from_iter(self.settled.extract_if(.., |literal| is_chosen(*literal)));
        for &literal in &chosen {
            self.marks[slot(literal)].is_settled = false;
        }
        self.settled_earlier = self.settled.len();
        chosen
    }

    pub fn remove_watches(&mut self, is_chosen: impl Fn(UserLiteral) -> bool) {
        for (number, marks) in (1..).zip(self.marks.chunks_mut(2)) {
            if is_chosen(number) {
                marks.fill(Marks::default());
            }
        }
    }

    /// Forgets the variables after the first `lasting`, and returns the query's other changes on
    /// level 0.
    pub fn end_query(&mut self, lasting: usize) -> &[UserLiteral] {
        self.marks.truncate(2 * lasting);
        self.checked = 0;
        let start = self.settled_earlier;
        let ended = self
            .settled
            .extract_if(start.., |one| place(*one) >= lasting);
        ended.for_each(drop);
        self.settled_earlier = self.settled.len();
        &self.settled[start..]
    }
}
