//! Turns a lack of memory into an error value, for work that runs inside a host such as Python.
//!
//! A failed allocation aborts the process, and an allocator may not unwind. So inside [`guarded`],
//! large arrays grow by `try_reserve`, and a refusal unwinds from there to the nearest [`catch`].
//! Small blocks are only counted, by [`expect`]: every few megabytes, a trial allocation makes sure
//! that there is room for more. Outside [`guarded`], all of this does nothing.

use std::cell::Cell;
use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// What must stay free, for small blocks and for reporting the error. Freeing a block of up to
/// 32 MB would make glibc keep all later ones of that size on its heap.
const HEADROOM: usize = 33 << 20;
/// The bytes that may be allocated between two trials.
const TRIAL_INTERVAL: usize = 4 << 20;
/// What a small block counts as. An allocator that is short of address space spends a page on it.
pub const SMALL_BLOCK: usize = 1 << 10;

thread_local! {
    /// The bytes counted since the last trial, or `None` if the thread is not guarded.
    static COUNTED: Cell<Option<usize>> = const { Cell::new(None) };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// Runs the work with the guard on or off. What the work was changing is left incomplete by an error.
pub fn guarded<T>(is_on: bool, work: impl FnOnce() -> T) -> Result<T, OutOfMemory> {
    struct Restore(Option<usize>);
    impl Drop for Restore {
        fn drop(&mut self) {
            COUNTED.set(self.0);
        }
    }
    let _outer = Restore(COUNTED.replace(is_on.then_some(0)));
    catch(work)
}

/// Inside guarded work, stops a lack of memory here, where more is known about its cause.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, OutOfMemory> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.is::<OutOfMemory>() {
        true => OutOfMemory,
        false => resume_unwind(payload),
    })
}

pub fn is_guarded() -> bool {
    COUNTED.get().is_some()
}

/// Whether so many more bytes can be had now. Without the guard, this is taken for granted.
pub fn has_room(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let fits = !is_guarded()
        || trial
            .try_reserve_exact(bytes.saturating_add(HEADROOM))
            .is_ok();
    // The compiler would otherwise drop the allocation and assume that it succeeds.
    std::hint::black_box(&mut trial);
    fits
}

/// Announces allocations of about this size, which cannot be made fallibly.
#[inline]
pub fn expect(bytes: usize) {
    count(bytes, bytes);
}

/// Calls `try_reserve` if the guard is on. It adds about `bytes`, and tells whether it could.
#[cold]
pub fn grow(bytes: usize, try_reserve: impl FnOnce() -> bool) {
    if is_guarded() {
        if !try_reserve() {
            give_up();
        }
        count(bytes, 0);
    }
}

fn count(bytes: usize, still_needed: usize) {
    let Some(counted) = COUNTED.get() else { return };
    let counted = counted.saturating_add(bytes);
    let is_due = counted >= TRIAL_INTERVAL;
    COUNTED.set(Some(if is_due { 0 } else { counted }));
    if is_due && !has_room(still_needed) {
        give_up();
    }
}

/// Unlike `panic!`, this prints nothing.
fn give_up() -> ! {
    resume_unwind(Box::new(OutOfMemory))
}

/// A collection that can grow under the guard.
pub trait MakeRoom {
    /// Call this before adding so many items.
    fn make_room(&mut self, more: usize);
}

impl<T> MakeRoom for Vec<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) {
        if more > self.capacity().wrapping_sub(self.len()) {
            let bytes = self.len().max(more).saturating_mul(size_of::<T>());
            grow(bytes, move || self.try_reserve(more).is_ok());
        }
    }
}

impl MakeRoom for String {
    #[inline]
    fn make_room(&mut self, more: usize) {
        if more > self.capacity() - self.len() {
            grow(self.len().max(more), move || self.try_reserve(more).is_ok());
        }
    }
}

impl<K: Eq + Hash, V, S: BuildHasher> MakeRoom for HashMap<K, V, S> {
    #[inline]
    fn make_room(&mut self, more: usize) {
        if more > self.capacity() - self.len() {
            let bytes = 2 * self.len().max(more) * size_of::<(K, V)>();
            grow(bytes, move || self.try_reserve(more).is_ok());
        }
    }
}

/// The methods of `Vec` that add items, each after [`MakeRoom::make_room`].
pub trait GuardedVec<T> {
    fn guarded_push(&mut self, item: T);

    fn guarded_extend(&mut self, items: &[T])
    where
        T: Copy;

    /// Lengthens the list to at least `length`.
    fn guarded_pad(&mut self, length: usize, filler: T)
    where
        T: Copy;
}

impl<T> GuardedVec<T> for Vec<T> {
    #[inline(always)]
    fn guarded_push(&mut self, item: T) {
        self.make_room(1);
        self.push(item);
    }

    #[inline(always)]
    fn guarded_extend(&mut self, items: &[T])
    where
        T: Copy,
    {
        self.make_room(items.len());
        self.extend_from_slice(items);
    }

    #[inline(always)]
    fn guarded_pad(&mut self, length: usize, filler: T)
    where
        T: Copy,
    {
        if length > self.len() {
            self.make_room(length - self.len());
            self.resize(length, filler);
        }
    }
}
