//! Which source statement each ground rule or formula came from, as a run-length table.

use std::sync::Arc;

use crate::Excerpt;
use crate::memory::MakeRoom;

/// An index into [`crate::Program::sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin(pub u32);

/// A statement as the user wrote it. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceRule {
    pub file: Arc<str>,
    pub line: u32,
    pub column: u32,
    pub text: Excerpt,
    /// Its instances have conjunctions of literals as bodies. Any hidden atom in one only stands for
    /// several such instances, which the grounder has joined to save space.
    pub is_plain: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Provenance {
    runs: Vec<(usize, Option<Origin>)>,
}

impl Provenance {
    /// Items from index `first` on come from `origin`.
    pub fn begin(&mut self, first: usize, origin: Option<Origin>) {
        self.runs.pop_if(|run| run.0 == first);
        if self.runs.last().and_then(|run| run.1) != origin {
            // With room for its end, ending a run cannot fail.
            if origin.is_some() {
                self.runs.make_room(2);
            }
            self.runs.push((first, origin));
        }
    }

    pub fn origin(&self, index: usize) -> Option<Origin> {
        let run = self
            .runs
            .partition_point(|run| run.0 <= index)
            .checked_sub(1)?;
        self.runs[run].1
    }
}
