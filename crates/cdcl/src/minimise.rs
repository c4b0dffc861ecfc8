//! Shortens a learnt clause. All its literals on one level are replaced by a single one that
//! implies them, where that needs nothing new from lower levels (Fleury and Biere 2021). Elsewhere
//! the literals that the others imply are dropped (Sörensson and Biere 2009).

use crate::analyse::{Analysis, Block, Implications, Mark};
use crate::assignment::Reason;
use crate::{Literal, Variable};

/// Bounds the recursion. Giving up only keeps a literal that might have gone.
const MAXIMUM_DEPTH: u32 = 200;

/// Many literals may share a longer reason, whose verdict is then worth keeping.
const SHORT_REASON: usize = 16;

impl Analysis {
    pub(crate) fn minimise(&mut self, implications: Implications<'_>) {
        let assignment = implications.assignment;
        let mut learnt = std::mem::take(&mut self.learnt);
        self.judged = None;
        let position = |literal: Literal| assignment.of(literal.variable()).position;
        self.positions.clear();
        self.positions.extend(learnt.drain(1..).map(position));
        self.positions.sort_unstable();
        let sorted = self.positions.iter();
        learnt.extend(sorted.map(|&position| !assignment.trail[position as usize]));
        if self.blocks.len() <= assignment.level() as usize {
            self.blocks
                .resize(assignment.level() as usize + 1, Block::default());
        }
        for &literal in learnt[1..].iter().rev() {
            let block = &mut self.blocks[assignment.level_of(literal) as usize];
            *block = Block {
                size: block.size + 1,
                earliest: position(literal),
            };
        }

        let (mut start, mut kept) = (1, 1);
        while start < learnt.len() {
            let level = assignment.level_of(learnt[start]);
            let end = start + self.blocks[level as usize].size as usize;
            if let Some(point) = self.implication_point(implications, &learnt[start..end], level) {
                learnt[kept] = point;
                kept += 1;
            } else {
                for index in start..end {
                    if index == start
                        || !self.is_reason_implied(implications, learnt[index].variable(), 0)
                    {
                        learnt[kept] = learnt[index];
                        kept += 1;
                    }
                }
            }
            start = end;
        }
        learnt.truncate(kept);
        learnt[1..].reverse();
        for &literal in &learnt[1..] {
            self.blocks[assignment.level_of(literal) as usize].size = 0;
        }
        self.learnt = learnt;
    }

    /// One false literal of `level` that can stand for the whole block, which is in the trail's order.
    fn implication_point(
        &mut self,
        implications: Implications<'_>,
        block: &[Literal],
        level: u32,
    ) -> Option<Literal> {
        if let [only] = block {
            return Some(*only);
        }

        let assignment = implications.assignment;
        let position = |literal: &Literal| assignment.of(literal.variable()).position;
        let start = assignment.levels[level as usize - 1].trail;
        self.frontier.reset(start, position(block.last()?));
        block
            .iter()
            .for_each(|literal| self.frontier.insert(position(literal)));
        let mut last: &[Literal] = &[];
        loop {
            let position = self.frontier.pop()?;
            let pivot = assignment.trail[position as usize];
            if self.frontier.is_empty() {
                self.mark(pivot.variable(), Mark::Seen);
                self.blocks[level as usize] = Block {
                    size: block.len() as u32,
                    earliest: position,
                };
                return Some(!pivot);
            }
            if assignment.of(pivot.variable()).reason == Reason::None {
                return None;
            }
            let reason = implications.reason(pivot.variable());
            if std::ptr::eq(reason, last) {
                continue;
            }
            last = reason;
            for &literal in reason {
                let assigned = assignment.of(literal.variable());
                if assigned.level != level {
                    if !self.is_implied(implications, literal.variable(), 1) {
                        return None;
                    }
                } else if literal != pivot {
                    self.frontier.insert(assigned.position);
                }
            }
        }
    }

    fn is_reason_implied(
        &mut self,
        implications: Implications<'_>,
        variable: Variable,
        depth: u32,
    ) -> bool {
        let reason = implications.assignment.of(variable).reason;
        let literals = implications.reason(variable);
        let is_long = literals.len() > SHORT_REASON;
        if let Some((_, is_implied)) = self.judged.filter(|last| is_long && last.0 == reason) {
            return is_implied;
        }
        let is_implied = reason != Reason::None
            && literals.iter().all(|literal| {
                literal.variable() == variable
                    || self.is_implied(implications, literal.variable(), depth + 1)
            });
        if is_long {
            self.judged = Some((reason, is_implied));
        }
        is_implied
    }

    /// Whether the variable's value follows from the clause's literals being false.
    #[inline]
    fn is_implied(
        &mut self,
        implications: Implications<'_>,
        variable: Variable,
        depth: u32,
    ) -> bool {
        match self.marks[variable.index()] {
            Mark::Seen => return true,
            Mark::Needed => return false,
            Mark::None => {}
        }
        let assigned = implications.assignment.of(variable);
        if assigned.level <= self.fixed_level {
            return true;
        }
        let block = self.blocks[assigned.level as usize];
        if block.size == 0 || assigned.position < block.earliest || depth > MAXIMUM_DEPTH {
            return false;
        }
        let implied = self.is_reason_implied(implications, variable, depth);
        self.mark(variable, if implied { Mark::Seen } else { Mark::Needed });
        implied
    }
}
