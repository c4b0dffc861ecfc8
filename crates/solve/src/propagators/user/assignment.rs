//! One thread's assignment as the user's propagators see it.
//!
//! It is a copy, since they must hear of each level that is undone, and the solver has long moved on
//! by then. Unlike the solver, it gives each assumption a level of its own, so that the decisions
//! of the levels imply all the rest.

use founded_cdcl::{Literal, Solver};

use super::{Misuse, UserLiteral};

#[derive(Clone, Copy)]
struct Entry {
    literal: Literal,
    value: Option<bool>,
    level: u32,
}

#[derive(Clone, Copy)]
struct Level {
    start: usize,
    decision: UserLiteral,
}

#[derive(Clone, Default)]
pub struct UserAssignment {
    /// By number, less 1.
    entries: Vec<Entry>,
    /// By variable, the number of its positive literal, or 0 if it has none yet.
    numbers: Vec<UserLiteral>,
    /// The variables before this one have numbers.
    covered: usize,
    trail: Vec<UserLiteral>,
    /// `levels[n]` is level `n + 1`.
    levels: Vec<Level>,
    assumed_levels: usize,
    pub(super) has_conflict: bool,
}

/// The place of a literal's variable in a table by number.
pub(super) fn place(literal: UserLiteral) -> usize {
    (literal.unsigned_abs() as usize).wrapping_sub(1)
}

impl UserAssignment {
    /// The variables' numbers go from 1 to this.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    pub fn has_literal(&self, literal: UserLiteral) -> bool {
        place(literal) < self.entries.len()
    }

    fn entry(&self, literal: UserLiteral) -> Result<&Entry, Misuse> {
        let entry = self.entries.get(place(literal));
        entry.ok_or(Misuse::Literal(literal))
    }

    pub fn value(&self, literal: UserLiteral) -> Result<Option<bool>, Misuse> {
        let value = self.entry(literal)?.value;
        Ok(value.map(|value| value == (literal > 0)))
    }

    /// `None` while the literal is open.
    pub fn level_of(&self, literal: UserLiteral) -> Result<Option<u32>, Misuse> {
        let entry = self.entry(literal)?;
        Ok(entry.value.map(|_| entry.level))
    }

    pub fn level(&self) -> usize {
        self.levels.len()
    }

    /// The last level that belongs to an assumption, or 0.
    pub fn root_level(&self) -> usize {
        self.assumed_levels
    }

    pub fn has_conflict(&self) -> bool {
        self.has_conflict
    }

    pub fn trail(&self) -> &[UserLiteral] {
        &self.trail
    }

    fn level_at(&self, level: usize) -> Result<Level, Misuse> {
        match level.checked_sub(1) {
            Some(index) => self.levels.get(index).copied().ok_or(Misuse::Level(level)),
            None => Ok(Level {
                start: 0,
                decision: 1,
            }),
        }
    }

    pub fn decision(&self, level: usize) -> Result<UserLiteral, Misuse> {
        Ok(self.level_at(level)?.decision)
    }

    /// The level's places on the trail.
    pub fn span(&self, level: usize) -> Result<(usize, usize), Misuse> {
        let start = self.level_at(level)?.start;
        let next = self.levels.get(level);
        Ok((start, next.map_or(self.trail.len(), |next| next.start)))
    }

    pub(super) fn literal(&self, number: UserLiteral) -> Result<Literal, Misuse> {
        Ok(self.entry(number)?.literal.signed(number > 0))
    }

    /// 0 if its variable has no number yet.
    pub(super) fn number(&self, literal: Literal) -> UserLiteral {
        let number = self.numbers.get(literal.variable().index());
        number.map_or(0, |&number| match literal.is_positive() {
            true => number,
            false => -number,
        })
    }

    /// Gives the next number to a literal whose variable has none.
    pub(super) fn name(&mut self, literal: Literal) {
        self.entries.push(Entry {
            literal,
            value: None,
            level: 0,
        });
        let (index, number) = (literal.variable().index(), self.size() as UserLiteral);
        self.numbers.resize(self.numbers.len().max(index + 1), 0);
        self.numbers[index] = match literal.is_positive() {
            true => number,
            false => -number,
        };
    }

    /// Takes in the solver's new variables and the new part of its trail. All levels here must
    /// still be the solver's.
    pub(super) fn follow(&mut self, solver: &Solver) {
        for index in self.covered..solver.variable_count() {
            let literal = Literal::from_index(2 * index);
            if self.number(literal) == 0 {
                self.name(literal);
            }
        }
        self.covered = solver.variable_count();
        for &literal in &solver.trail()[self.trail.len()..] {
            let (number, level) = (self.number(literal), solver.level_of(literal));
            if level > 0 && !solver.is_implied(literal) {
                self.levels.push(Level {
                    start: self.trail.len(),
                    decision: number,
                });
                // There is always an assumption, and the solver has them all on level 1.
                self.assumed_levels += usize::from(level == 1);
            }
            let entry = &mut self.entries[place(number)];
            (entry.value, entry.level) = (Some(number > 0), self.levels.len() as u32);
            self.trail.push(number);
        }
    }

    /// Opens the literals of the last level, unless it starts within the `unchanged` part of the
    /// trail. The level stays, empty, until [`Self::close_level`].
    pub(super) fn empty_level(&mut self, unchanged: usize) -> bool {
        let Some(last) = self.levels.last().filter(|last| last.start >= unchanged) else {
            return false;
        };
        for number in self.trail.drain(last.start..) {
            self.entries[place(number)].value = None;
        }
        self.has_conflict = false;
        true
    }

    pub(super) fn close_level(&mut self) {
        self.levels.pop();
        self.assumed_levels = self.assumed_levels.min(self.levels.len());
    }
}
