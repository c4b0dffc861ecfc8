//! For each literal, what to visit when it becomes false.
//!
//! Ground programs are mostly clauses of two or three literals. These exist only here, inline, so
//! visiting one reads no other memory. The lists share two arenas: a full list moves to the end.

use crate::Literal;
use crate::clauses::{ClauseId, Forwarding};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Watch {
    /// Another literal of the clause. While it is true the clause need not be read.
    pub blocker: Literal,
    pub clause: ClauseId,
}

/// One literal's lists. Both heads of a variable share a cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(crate) struct Head {
    /// Binary clauses fill `short_start..short_end` from the left and ternary ones from the right.
    pub short_start: u32,
    pub binary_end: u32,
    pub ternary_start: u32,
    pub short_end: u32,
    pub watch_start: u32,
    pub watch_end: u32,
    pub watch_limit: u32,
    /// The literal's list of weight constraints, counted from 1, or 0 for none.
    pub weight_list: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Watches {
    pub heads: Vec<Head>,
    pub short: Vec<Literal>,
    pub long: Vec<Watch>,
}

fn narrow(size: usize) -> u32 {
    u32::try_from(size).expect("the watch lists exceed 16 GB")
}

impl Watches {
    /// Only the lists of weight constraints are kept.
    pub fn without_clauses(old: &Self) -> Self {
        let heads = old.heads.iter().map(|head| Head {
            weight_list: head.weight_list,
            ..Head::default()
        });
        Self {
            heads: heads.collect(),
            ..Self::default()
        }
    }

    pub fn binaries(&self, literal: Literal) -> &[Literal] {
        let head = &self.heads[literal.index()];
        &self.short[head.short_start as usize..head.binary_end as usize]
    }

    pub fn ternaries(&self, literal: Literal) -> &[[Literal; 2]] {
        let head = &self.heads[literal.index()];
        self.short[head.ternary_start as usize..head.short_end as usize]
            .as_chunks()
            .0
    }

    /// Visits each clause of two or three literals, and of equal binary ones only one.
    pub fn for_each_short(&self, mut visit: impl FnMut(&[Literal])) {
        let mut others = Vec::new();
        for literal in (0..self.heads.len()).map(Literal::from_index) {
            others.clear();
            others.extend(
                self.binaries(literal)
                    .iter()
                    .filter(|&&other| literal < other),
            );
            others.sort_unstable();
            others.dedup();
            others.iter().for_each(|&other| visit(&[literal, other]));
            for &[second, third] in self.ternaries(literal) {
                if literal < second.min(third) {
                    visit(&[literal, second, third]);
                }
            }
        }
    }

    /// Adds a clause of two or three literals.
    #[inline]
    pub fn add_short(&mut self, clause: &[Literal]) {
        match *clause {
            [first, second] => {
                self.push_binary(first, second);
                self.push_binary(second, first);
            }
            [first, second, third] => {
                self.push_ternary(first, [second, third]);
                self.push_ternary(second, [first, third]);
                self.push_ternary(third, [first, second]);
            }
            _ => unreachable!("not a short clause"),
        }
    }

    #[inline]
    fn push_binary(&mut self, literal: Literal, other: Literal) {
        self.reserve_short(literal, 1);
        let head = &mut self.heads[literal.index()];
        self.short[head.binary_end as usize] = other;
        head.binary_end += 1;
    }

    #[inline]
    fn push_ternary(&mut self, literal: Literal, others: [Literal; 2]) {
        self.reserve_short(literal, 2);
        let head = &mut self.heads[literal.index()];
        head.ternary_start -= 2;
        self.short[head.ternary_start as usize..][..2].copy_from_slice(&others);
    }

    #[inline]
    fn reserve_short(&mut self, literal: Literal, words: u32) {
        let head = &self.heads[literal.index()];
        if head.ternary_start - head.binary_end < words {
            self.move_short(
                literal.index(),
                words + (head.short_end - head.short_start) / 2,
            );
        }
    }

    /// Moves a short list to the end of the arena, with room for `spare` more words.
    fn move_short(&mut self, index: usize, spare: u32) {
        let old = self.heads[index];
        let head = &mut self.heads[index];
        head.short_start = narrow(self.short.len());
        self.short
            .extend_from_within(old.short_start as usize..old.binary_end as usize);
        head.binary_end = narrow(self.short.len());
        self.short
            .resize(self.short.len() + spare as usize, Literal::TRUE);
        head.ternary_start = narrow(self.short.len());
        self.short
            .extend_from_within(old.ternary_start as usize..old.short_end as usize);
        head.short_end = narrow(self.short.len());
    }

    /// Takes the clauses with a doomed literal out of this literal's list only.
    pub fn remove_short_with(&mut self, literal: Literal, is_doomed: impl Fn(&Literal) -> bool) {
        let (mut binaries, mut ternaries) = (
            self.binaries(literal).to_vec(),
            self.ternaries(literal).to_vec(),
        );
        binaries.retain(|other| !is_doomed(other));
        ternaries.retain(|others| !others.iter().any(&is_doomed));
        let head = &mut self.heads[literal.index()];
        head.binary_end = head.short_start + binaries.len() as u32;
        head.ternary_start = head.short_end - 2 * ternaries.len() as u32;
        self.short[head.short_start as usize..head.binary_end as usize].copy_from_slice(&binaries);
        self.short[head.ternary_start as usize..head.short_end as usize]
            .copy_from_slice(ternaries.as_flattened());
    }

    /// Keeps the lists of so many variables, and closes the gaps once they fill half the arena.
    pub fn truncate(&mut self, count: usize) {
        self.heads.truncate(2 * count);
        let sizes = self.heads.iter();
        let sizes = sizes.map(|head| (head.short_end - head.short_start) as usize);
        if self.short.len() <= 2 * sizes.sum::<usize>() {
            return;
        }
        let old = std::mem::take(&mut self.short);
        for head in &mut self.heads {
            let (from, to) = (head.short_start, narrow(self.short.len()));
            self.short
                .extend_from_slice(&old[from as usize..head.short_end as usize]);
            head.short_start = to;
            head.binary_end = head.binary_end - from + to;
            head.ternary_start = head.ternary_start - from + to;
            head.short_end = narrow(self.short.len());
        }
    }

    /// Adds many short clauses, with at most one move for each list.
    pub fn add_all_short(&mut self, binaries: &[[Literal; 2]], ternaries: &[[Literal; 3]]) {
        if 16 * (binaries.len() + ternaries.len()) <= self.heads.len() {
            binaries.iter().for_each(|clause| self.add_short(clause));
            ternaries.iter().for_each(|clause| self.add_short(clause));
            return;
        }
        // By literal, first the room that it needs, and then where its next entry goes. Unlike the
        // heads, this table mostly fits the cache.
        let mut places = vec![0u32; self.heads.len()];
        for (literals, words) in [(binaries.as_flattened(), 1), (ternaries.as_flattened(), 2)] {
            (literals.iter()).for_each(|literal| places[literal.index()] += words);
        }
        self.short.reserve(2 * binaries.len() + 6 * ternaries.len());
        let mut end = self.short.len();
        for (index, place) in places.iter_mut().enumerate() {
            let head = &mut self.heads[index];
            if head.short_start == head.short_end {
                (head.short_start, head.binary_end) = (narrow(end), narrow(end));
                end += *place as usize;
                (head.ternary_start, head.short_end) = (narrow(end), narrow(end));
            } else if head.ternary_start - head.binary_end < *place {
                self.short.resize(end, Literal::TRUE);
                self.move_short(index, *place);
                end = self.short.len();
            }
            *place = self.heads[index].binary_end;
        }
        self.short.resize(end, Literal::TRUE);
        for &[first, second] in binaries {
            for (literal, other) in [(first, second), (second, first)] {
                let place = &mut places[literal.index()];
                self.short[*place as usize] = other;
                *place += 1;
            }
        }
        for (head, place) in self.heads.iter_mut().zip(&mut places) {
            head.binary_end = std::mem::replace(place, head.ternary_start);
        }
        for &[first, second, third] in ternaries {
            for (literal, others) in [
                (first, [second, third]),
                (second, [first, third]),
                (third, [first, second]),
            ] {
                let place = &mut places[literal.index()];
                *place -= 2;
                self.short[*place as usize..][..2].copy_from_slice(&others);
            }
        }
        for (head, place) in self.heads.iter_mut().zip(places) {
            head.ternary_start = place;
        }
    }

    pub fn watch_clause(&mut self, clause: ClauseId, literals: &[Literal]) {
        self.watch(
            literals[0],
            Watch {
                blocker: literals[1],
                clause,
            },
        );
        self.watch(
            literals[1],
            Watch {
                blocker: literals[0],
                clause,
            },
        );
    }

    pub fn unwatch_clause(&mut self, clause: ClauseId, literals: &[Literal]) {
        for literal in &literals[..2] {
            let head = &mut self.heads[literal.index()];
            let list = &mut self.long[head.watch_start as usize..head.watch_end as usize];
            let place = list.iter().rposition(|watch| watch.clause == clause);
            list[place.expect("the first two literals are watched")] = list[list.len() - 1];
            head.watch_end -= 1;
        }
    }

    #[inline(always)]
    pub fn watch(&mut self, literal: Literal, watch: Watch) {
        let head = &self.heads[literal.index()];
        if head.watch_end == head.watch_limit {
            self.move_long(literal);
        }
        let head = &mut self.heads[literal.index()];
        self.long[head.watch_end as usize] = watch;
        head.watch_end += 1;
    }

    #[cold]
    fn move_long(&mut self, literal: Literal) {
        let head = &mut self.heads[literal.index()];
        let (start, old) = (
            self.long.len(),
            head.watch_start as usize..head.watch_end as usize,
        );
        let capacity = (2 * old.len()).max(2);
        self.long.extend_from_within(old);
        (head.watch_start, head.watch_end) = (narrow(start), narrow(self.long.len()));
        self.long.resize(start + capacity, Watch::default());
        head.watch_limit = narrow(self.long.len());
    }

    /// Follows a collection of the clause arena, and closes the gaps that moved lists have left.
    pub fn redirect(&mut self, forwarding: Forwarding<'_>) {
        let mut long = Vec::with_capacity(self.long.len());
        for head in self
            .heads
            .iter_mut()
            .filter(|head| head.watch_start != head.watch_limit)
        {
            let start = long.len();
            for watch in &self.long[head.watch_start as usize..head.watch_end as usize] {
                long.extend(
                    forwarding
                        .get(watch.clause)
                        .map(|clause| Watch { clause, ..*watch }),
                );
            }
            (head.watch_start, head.watch_end) = (narrow(start), narrow(long.len()));
            long.resize(
                long.len() + (long.len() - start).div_ceil(2),
                Watch::default(),
            );
            head.watch_limit = narrow(long.len());
            if head.watch_start == head.watch_limit {
                (head.watch_start, head.watch_end, head.watch_limit) = (0, 0, 0);
            }
        }
        self.long = long;
    }
}
