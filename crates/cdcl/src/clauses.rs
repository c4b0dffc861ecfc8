//! The arena of watched clauses. A clause is three header words and then its literals, of which
//! the first two are watched.

use crate::Literal;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ClauseId(pub u32);

pub(crate) const LENGTH: usize = 0;
const FLAGS: usize = 1;
/// Where the last search for a new watch ended (Gent 2013); during collection, the new address.
pub(crate) const RESUME: usize = 2;
pub(crate) const HEADER: usize = 3;

/// What the database knows about a clause besides its literals.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Status {
    pub learnt: bool,
    pub deleted: bool,
    pub vivified: bool,
    /// Set by conflict analysis and counted down by each reduction.
    pub used: u8,
    pub glue: u16,
}

impl Status {
    pub fn learnt(glue: u32) -> Self {
        Self {
            learnt: true,
            used: 1,
            glue: glue.min(u16::MAX.into()) as u16,
            ..Self::default()
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Clauses {
    pub words: Vec<Literal>,
    /// No learnt or deleted clause comes before this one, so collection can skip the rest.
    pub first_movable: Option<ClauseId>,
}

impl Clauses {
    pub fn add(&mut self, literals: &[Literal], status: Status) -> ClauseId {
        assert!(
            self.words.len() + HEADER + literals.len() < u32::MAX as usize,
            "the clauses exceed 16 GB"
        );
        let clause = ClauseId(self.words.len() as u32);
        self.words
            .extend([Literal(literals.len() as u32), Literal(0), Literal(2)]);
        self.words.extend_from_slice(literals);
        self.set_status(clause, status);
        if status.learnt {
            self.first_movable.get_or_insert(clause);
        }
        clause
    }

    #[inline]
    pub fn literals(&self, clause: ClauseId) -> &[Literal] {
        let start = clause.0 as usize;
        &self.words[start + HEADER..start + HEADER + self.words[start + LENGTH].index()]
    }

    #[inline]
    pub fn status(&self, clause: ClauseId) -> Status {
        let bits = self.words[clause.0 as usize + FLAGS].0;
        Status {
            learnt: bits & 1 != 0,
            deleted: bits & 2 != 0,
            vivified: bits & 4 != 0,
            used: (bits >> 8) as u8,
            glue: (bits >> 16) as u16,
        }
    }

    #[inline]
    pub fn set_status(&mut self, clause: ClauseId, status: Status) {
        let flags = u32::from(status.learnt)
            | u32::from(status.deleted) << 1
            | u32::from(status.vivified) << 2;
        self.words[clause.0 as usize + FLAGS].0 =
            flags | u32::from(status.used) << 8 | u32::from(status.glue) << 16;
    }

    /// The clause still propagates until the next collection.
    pub fn mark_deleted(&mut self, clause: ClauseId) {
        self.set_status(
            clause,
            Status {
                deleted: true,
                ..self.status(clause)
            },
        );
        self.first_movable = Some(self.first_movable.map_or(clause, |first| first.min(clause)));
    }

    /// The clauses from `first` on that are not deleted.
    fn starting_at(&self, first: ClauseId) -> impl Iterator<Item = ClauseId> + Clone {
        let within = |start: usize| (start < self.words.len()).then_some(ClauseId(start as u32));
        let next = move |&clause: &ClauseId| {
            within(clause.0 as usize + HEADER + self.literals(clause).len())
        };
        std::iter::successors(within(first.0 as usize), next)
            .filter(|&clause| !self.status(clause).deleted)
    }

    pub fn all(&self) -> impl Iterator<Item = ClauseId> + Clone {
        self.starting_at(ClauseId(0))
    }

    pub fn given(&self) -> impl Iterator<Item = ClauseId> + Clone {
        self.all().filter(|&clause| !self.status(clause).learnt)
    }

    pub fn learnt(&self) -> impl Iterator<Item = ClauseId> + Clone {
        let first = self
            .first_movable
            .unwrap_or(ClauseId(self.words.len() as u32));
        self.starting_at(first)
            .filter(|&clause| self.status(clause).learnt)
    }

    /// Drops the deleted clauses. `redirect` must update every stored id.
    pub fn collect(&mut self, redirect: impl FnOnce(Forwarding<'_>)) {
        let Some(first) = self.first_movable.take() else {
            return;
        };
        let survivors: Vec<ClauseId> = self.starting_at(first).collect();
        let mut end = first.0 as usize;
        for &clause in &survivors {
            self.words[clause.0 as usize + RESUME].0 = end as u32;
            end += HEADER + self.literals(clause).len();
        }
        redirect(Forwarding {
            clauses: self,
            first,
        });
        for clause in survivors {
            let start = clause.0 as usize;
            let target = std::mem::replace(&mut self.words[start + RESUME], Literal(2));
            if self.status(clause).learnt {
                self.first_movable.get_or_insert(ClauseId(target.0));
            }
            let size = HEADER + self.literals(clause).len();
            self.words.copy_within(start..start + size, target.index());
        }
        self.words.truncate(end);
    }
}

/// Where a collection is about to move each clause.
#[derive(Clone, Copy)]
pub(crate) struct Forwarding<'a> {
    clauses: &'a Clauses,
    first: ClauseId,
}

impl Forwarding<'_> {
    #[inline]
    pub fn get(&self, clause: ClauseId) -> Option<ClauseId> {
        if clause < self.first {
            return Some(clause);
        }
        let moved = ClauseId(self.clauses.words[clause.0 as usize + RESUME].0);
        (!self.clauses.status(clause).deleted).then_some(moved)
    }
}
