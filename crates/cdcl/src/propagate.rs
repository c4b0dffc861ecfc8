//! Unit propagation, where search spends most of its time.
//!
//! The loops skip bounds checks. They rely on two invariants: every stored literal belongs to a
//! variable of this solver, as the checked look-up of its value on arrival showed; and every range
//! in a `Head` and every `ClauseId` in a watch lies within its arena.

use std::hint::select_unpredictable;
use std::mem::MaybeUninit;

use crate::assignment::{Assigned, Assignment, Reason};
use crate::clauses::{HEADER, LENGTH, RESUME};
use crate::watches::{Head, Watch};
use crate::{Conflict, Literal, Solver};

/// So many watches are sorted by their blockers at a time. That needs no branch, and their clauses
/// are fetched side by side.
const BATCH: usize = 32;

#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn fetch<T>(address: *const T) {
    // SAFETY: a prefetch reads nothing, so any address will do.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
}

/// The assignment as values that stay in registers. A store of one byte may alias anything, so the
/// compiler would otherwise load each vector anew for each literal.
struct Assigner {
    values: *mut i8,
    assigned: *mut Assigned,
    trail: *mut Literal,
    size: usize,
    level: u32,
}

impl Assigner {
    /// Until [`Self::finish`], the assignment must not be used in any other way.
    #[inline(always)]
    fn new(assignment: &mut Assignment) -> Self {
        let size = assignment.trail.len();
        // A variable is on the trail once at most.
        (assignment.trail).reserve(assignment.assigned.len() - size);
        Self {
            values: assignment.values.as_mut_ptr(),
            assigned: assignment.assigned.as_mut_ptr(),
            trail: assignment.trail.as_mut_ptr(),
            size,
            level: assignment.level(),
        }
    }

    #[inline(always)]
    fn finish(self, assignment: &mut Assignment) {
        // SAFETY: `new` has reserved the places up to `size`, and `assign` has written them.
        unsafe { assignment.trail.set_len(self.size) }
    }

    /// # Safety
    /// The literal belongs to the assignment, and is open.
    #[inline(always)]
    unsafe fn assign(&mut self, literal: Literal, reason: Reason) {
        // SAFETY: the caller's promises, and the room that `new` has reserved.
        unsafe {
            *self.assigned.add(literal.variable().index()) = Assigned {
                level: self.level,
                position: self.size as u32,
                reason,
            };
            *self.values.add(literal.index()) = 1;
            *self.values.add((!literal).index()) = -1;
            self.trail.add(self.size).write(literal);
        }
        self.size += 1;
    }
}

impl Solver {
    pub(crate) fn propagate(&mut self) -> Result<(), Conflict> {
        let mut assigner = Assigner::new(&mut self.assignment);
        let (mut next, mut ticks, mut result) = (self.assignment.propagated, 0, Ok(()));
        while next < assigner.size && result.is_ok() {
            // SAFETY: the trail is written up to `size`.
            let waiting = unsafe {
                std::slice::from_raw_parts(assigner.trail.add(next), assigner.size - next)
            };
            let falsified = !waiting[0];
            next += 1;
            self.prefetch(waiting);
            let head = self.watches.heads[falsified.index()];
            ticks += 1 + u64::from((head.short_end - head.short_start) / 16);
            result = self.propagate_short(falsified, &head, &mut assigner);
            if head.watch_start != head.watch_end && result.is_ok() {
                result = self.propagate_long(falsified, &head, &mut assigner);
            }
            if head.weight_list != 0 && result.is_ok() {
                ticks += 2;
                assigner.finish(&mut self.assignment);
                let counted =
                    self.weights
                        .falsify(head.weight_list, falsified, &mut self.assignment);
                result = counted.map_err(|reason| self.weight_conflict(reason));
                assigner = Assigner::new(&mut self.assignment);
            }
        }
        assigner.finish(&mut self.assignment);
        self.assignment.propagated = next;
        self.statistics.ticks += ticks;
        result
    }

    /// Visits the clauses of a literal that has been false for a while.
    #[inline(never)]
    pub(crate) fn propagate_clauses_of(&mut self, falsified: Literal) -> Result<(), Conflict> {
        let head = self.watches.heads[falsified.index()];
        let mut assigner = Assigner::new(&mut self.assignment);
        let result = self
            .propagate_short(falsified, &head, &mut assigner)
            .and_then(|()| self.propagate_long(falsified, &head, &mut assigner));
        assigner.finish(&mut self.assignment);
        result
    }

    /// In a large program each list is a cache miss, and the trail says which come next.
    #[inline(always)]
    fn prefetch(&self, waiting: &[Literal]) {
        let (watches, last) = (&self.watches, waiting.len() - 1);
        let (near, far) = (waiting[last.min(3)], waiting[last.min(7)]);
        fetch(watches.heads.as_ptr().wrapping_add(far.index()));
        let head = &watches.heads[(!near).index()];
        let (short, long) = (watches.short.as_ptr(), watches.long.as_ptr());
        fetch(short.wrapping_add(head.short_start as usize));
        fetch(long.wrapping_add(head.watch_start as usize));
    }

    #[cold]
    pub(crate) fn conflict_on(&mut self, clause: &[Literal]) -> Conflict {
        self.conflict.clear();
        self.conflict.extend_from_slice(clause);
        Conflict(())
    }

    #[inline(always)]
    fn propagate_short(
        &mut self,
        falsified: Literal,
        head: &Head,
        assigner: &mut Assigner,
    ) -> Result<(), Conflict> {
        let values = assigner.values;
        let short = self.watches.short.as_ptr();
        // SAFETY: the module's invariants. Assigning resizes neither `values` nor `short`.
        unsafe {
            for index in head.short_start as usize..head.binary_end as usize {
                let other = *short.add(index);
                let value = *values.add(other.index());
                if value <= 0 {
                    if value < 0 {
                        return Err(self.conflict_on(&[falsified, other]));
                    }
                    assigner.assign(other, Reason::Binary(falsified));
                }
            }
            let mut index = head.ternary_start as usize;
            while index < head.short_end as usize {
                let (first, second) = (*short.add(index), *short.add(index + 1));
                index += 2;
                let first_value = *values.add(first.index());
                // One rarely taken branch covers both the unit and the conflict.
                let total = first_value + *values.add(second.index());
                if total < 0 {
                    if total == -2 {
                        return Err(self.conflict_on(&[falsified, first, second]));
                    }
                    let (open, other) = if first_value == 0 {
                        (first, second)
                    } else {
                        (second, first)
                    };
                    assigner.assign(open, Reason::Ternary([falsified, other]));
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn propagate_long(
        &mut self,
        falsified: Literal,
        head: &Head,
        assigner: &mut Assigner,
    ) -> Result<(), Conflict> {
        let values = assigner.values;
        let words = self.clauses.words.as_mut_ptr();
        let mut list = self.watches.long.as_mut_ptr();
        let end = head.watch_end as usize;
        let mut read = head.watch_start as usize;
        let mut write = read;
        let mut ticks = 1 + (end - read) as u64 / 8;
        let mut conflict = None;
        let mut batch = MaybeUninit::<[Watch; BATCH]>::uninit();
        let batch = batch.as_mut_ptr().cast::<Watch>();
        // SAFETY: the module's invariants, and a clause's `RESUME` word is between 2 and its length.
        // Only `watch` can move the watch arena, and `list` is fetched again after it.
        // The batch is written up to `size`, and the list has room for what it has not given back.
        unsafe {
            'batches: while read < end {
                let (batch_end, mut size) = (end.min(read + BATCH), 0);
                while read < batch_end {
                    let watch = *list.add(read);
                    read += 1;
                    let is_satisfied = *values.add(watch.blocker.index()) > 0;
                    *list.add(write) = watch;
                    batch.add(size).write(watch);
                    write += usize::from(is_satisfied);
                    size += usize::from(!is_satisfied);
                    fetch(words.add(select_unpredictable(
                        is_satisfied,
                        0,
                        watch.clause.0 as usize,
                    )));
                }
                for place in 0..size {
                    let watch = *batch.add(place);
                    *list.add(write) = watch;
                    write += 1;
                    ticks += 1;
                    let header = words.add(watch.clause.0 as usize);
                    let literals = header.add(HEADER);
                    let other = Literal((*literals).0 ^ (*literals.add(1)).0 ^ falsified.0);
                    let other_value = *values.add(other.index());
                    if other_value > 0 {
                        (*list.add(write - 1)).blocker = other;
                        continue;
                    }
                    let (length, resume) =
                        ((*header.add(LENGTH)).index(), (*header.add(RESUME)).index());
                    let is_open = |&index: &usize| *values.add((*literals.add(index)).index()) >= 0;
                    if let Some(index) = (resume..length)
                        .find(is_open)
                        .or_else(|| (2..resume).find(is_open))
                    {
                        (*header.add(RESUME)).0 = index as u32;
                        let replacement = *literals.add(index);
                        if *values.add(replacement.index()) > 0 {
                            (*list.add(write - 1)).blocker = replacement;
                            continue;
                        }
                        (*literals, *literals.add(1), *literals.add(index)) =
                            (other, replacement, falsified);
                        write -= 1;
                        self.watches.watch(
                            replacement,
                            Watch {
                                blocker: other,
                                clause: watch.clause,
                            },
                        );
                        list = self.watches.long.as_mut_ptr();
                    } else if other_value == 0 {
                        assigner.assign(other, Reason::Clause(watch.clause));
                    } else {
                        let unvisited = size - place - 1;
                        std::ptr::copy(batch.add(place + 1), list.add(write), unvisited);
                        write += unvisited;
                        std::ptr::copy(list.add(read), list.add(write), end - read);
                        write += end - read;
                        conflict = Some(watch.clause);
                        break 'batches;
                    }
                }
            }
        }
        self.watches.heads[falsified.index()].watch_end = write as u32;
        self.statistics.ticks += ticks;
        let Some(clause) = conflict else {
            return Ok(());
        };
        self.conflict.clear();
        self.conflict
            .extend_from_slice(self.clauses.literals(clause));
        self.analysis.conflict_clause = Some(clause);
        Err(Conflict(()))
    }
}
