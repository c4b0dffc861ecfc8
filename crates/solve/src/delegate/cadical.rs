//! CaDiCaL, with loop formulas and large sums coming in through its propagator interface (Fazekas et al. 2023).
//!
//! Two invariants cover the foreign calls. `solver` is a live instance that only this value uses.
//! `shared` is a live allocation, which the callbacks borrow only while Rust code here does not.

use std::any::Any;
use std::ffi::{c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use std::ptr::NonNull;

use founded_cdcl::Answer;
use founded_program::Cancel;
use pindakaas_cadical as ffi;
use rustc_hash::FxHashSet;

use super::{Backend, Follower, environment};
use crate::Error;

/// What the callbacks work on.
#[derive(Default)]
struct Shared {
    cancel: Cancel,
    conflicts: u64,
    /// Points to a [`Follower`] during a search, and is `None` otherwise.
    follower: Option<NonNull<c_void>>,
    /// The observed literals, where each level starts among them, and how many the follower has seen.
    trail: Vec<i32>,
    levels: Vec<usize>,
    unchanged: usize,
    /// What is being handed over, last literal first. The two clauses end with 0.
    implied: Vec<i32>,
    reason: Vec<i32>,
    violated: Vec<i32>,
    /// A panic must not unwind through C++, so it waits here until the search has returned.
    panic: Option<Box<dyn Any + Send>>,
}

impl Shared {
    /// Lends the follower, with the trail and how much of it is unchanged.
    fn ask<Reply>(
        &mut self,
        question: impl FnOnce(&mut Follower<'_>, &[i32], usize) -> Reply,
    ) -> Option<Reply> {
        // SAFETY: while it is set, the pointer is the only way to the follower.
        let follower = unsafe {
            self.follower
                .filter(|_| self.panic.is_none())?
                .cast::<Follower<'_>>()
                .as_mut()
        };
        let reply = catch_unwind(AssertUnwindSafe(|| {
            question(follower, &self.trail, self.unchanged)
        }));
        reply.map_err(|panic| self.panic = Some(panic)).ok()
    }

    fn object(&mut self, clause: Vec<i32>) {
        self.violated = [vec![0], clause].concat();
    }
}

pub(super) struct Cadical {
    solver: *mut c_void,
    shared: *mut Shared,
    has_propagator: bool,
    failed: FxHashSet<i32>,
}

// SAFETY: the value owns both pointers, and CaDiCaL keeps no state by thread.
unsafe impl Send for Cadical {}

/// # Safety
/// `data` must be the `shared` pointer of a [`Cadical`], as it is in every callback.
unsafe fn shared<'a>(data: *mut c_void) -> &'a mut Shared {
    // SAFETY: the module's invariants.
    unsafe { &mut *data.cast() }
}

unsafe extern "C" fn must_stop(data: *mut c_void) -> c_int {
    // SAFETY: a callback.
    let shared = unsafe { shared(data) };
    c_int::from(shared.cancel.is_raised() || shared.panic.is_some())
}

unsafe extern "C" fn count_conflict(data: *mut c_void, _: *const i32) {
    // SAFETY: a callback.
    unsafe { shared(data) }.conflicts += 1;
}

unsafe extern "C" fn assign(data: *mut c_void, literals: *const c_int, size: usize) {
    if size > 0 {
        // SAFETY: a callback, and CaDiCaL passes `size` literals.
        unsafe {
            shared(data)
                .trail
                .extend(std::slice::from_raw_parts(literals, size))
        }
    }
}

unsafe extern "C" fn open_level(data: *mut c_void) {
    // SAFETY: a callback.
    let shared = unsafe { shared(data) };
    shared.levels.push(shared.trail.len());
}

unsafe extern "C" fn backtrack(data: *mut c_void, level: usize, _: bool) {
    // SAFETY: a callback.
    let shared = unsafe { shared(data) };
    if let Some(&kept) = shared.levels.get(level) {
        shared.trail.truncate(kept);
        shared.levels.truncate(level);
        shared.unchanged = shared.unchanged.min(kept);
        shared.implied.clear();
    }
}

unsafe extern "C" fn next_implied(data: *mut c_void) -> c_int {
    // SAFETY: a callback.
    let shared = unsafe { shared(data) };
    if shared.implied.is_empty() && shared.violated.is_empty() {
        match shared.ask(|follower, trail, unchanged| follower.follow(trail, unchanged)) {
            Some(Ok(implied)) => shared.implied.extend(implied.iter().rev()),
            Some(Err(clause)) => shared.object(clause),
            None => return 0,
        }
        shared.unchanged = shared.trail.len();
    }
    shared.implied.pop().unwrap_or(0)
}

unsafe extern "C" fn next_of_reason(data: *mut c_void, literal: c_int) -> c_int {
    // SAFETY: a callback.
    let shared = unsafe { shared(data) };
    if shared.reason.is_empty() {
        // After a panic the answer is thrown away, so any reason will do.
        let clause = shared.ask(|follower, _, _| follower.explain(literal));
        shared.reason = [vec![0], clause.unwrap_or(vec![literal])].concat();
    }
    shared.reason.pop().unwrap_or(0)
}

unsafe extern "C" fn check_model(data: *mut c_void, _: *const c_int, _: usize) -> bool {
    // SAFETY: a callback.
    let shared = unsafe { shared(data) };
    if let Some(violated) =
        shared.ask(|follower, trail, unchanged| follower.check(trail, unchanged))
    {
        shared.unchanged = shared.trail.len();
        violated
            .into_iter()
            .for_each(|clause| shared.object(clause));
    }
    shared.violated.is_empty()
}

unsafe extern "C" fn has_clause(data: *mut c_void, is_forgettable: *mut bool) -> bool {
    // SAFETY: a callback, and CaDiCaL passes a valid pointer.
    unsafe {
        *is_forgettable = true;
        !shared(data).violated.is_empty()
    }
}

unsafe extern "C" fn next_of_clause(data: *mut c_void) -> c_int {
    // SAFETY: a callback.
    unsafe { shared(data) }.violated.pop().unwrap_or(0)
}

extern "C" fn no_decision(_: *mut c_void) -> c_int {
    0
}

impl Cadical {
    pub fn new(seed: u64, cancel: Cancel) -> Self {
        let shared = Box::into_raw(Box::new(Shared {
            cancel,
            ..Shared::default()
        }));
        // SAFETY: the module's invariants. Options are set before any clause is added.
        let solver = unsafe {
            let solver = environment::hidden(|| ffi::ccadical_init());
            // Most atoms are false in an answer set.
            ffi::ccadical_set_option(solver, c"phase".as_ptr(), 0);
            ffi::ccadical_set_option(solver, c"seed".as_ptr(), (seed % 2_000_000_000) as c_int);
            // Lucky guesses are tried again on every call, and ignore the phases.
            ffi::ccadical_set_option(solver, c"lucky".as_ptr(), 0);
            // A reason is worked out from the trail before its literal, so that must stay in order.
            ffi::ccadical_set_option(solver, c"chrono".as_ptr(), 0);
            ffi::ccadical_set_terminate(solver, shared.cast(), Some(must_stop));
            ffi::ccadical_set_learn(solver, shared.cast(), c_int::MAX, Some(count_conflict));
            solver
        };
        Self {
            solver,
            shared,
            has_propagator: false,
            failed: FxHashSet::default(),
        }
    }
}

impl Drop for Cadical {
    fn drop(&mut self) {
        // SAFETY: the module's invariants. Neither pointer is used again.
        unsafe {
            ffi::ccadical_release(self.solver);
            drop(Box::from_raw(self.shared));
        }
    }
}

impl Backend for Cadical {
    fn add_clause(&mut self, clause: &[i32]) {
        // SAFETY: the module's invariants.
        clause
            .iter()
            .chain(&[0])
            .for_each(|&literal| unsafe { ffi::ccadical_add(self.solver, literal) });
    }

    fn reserve(&mut self, variable: i32) {
        // SAFETY: the module's invariants.
        unsafe { ffi::ccadical_freeze(self.solver, variable) }
    }

    fn aim_at(&mut self, literal: i32, is_aimed_at: bool) {
        let set = if is_aimed_at {
            ffi::ccadical_phase
        } else {
            ffi::ccadical_unphase
        };
        // SAFETY: the module's invariants.
        unsafe { set(self.solver, literal) }
    }

    fn observe(&mut self, variable: i32) {
        let propagator = ffi::CExternalPropagator {
            data: self.shared.cast(),
            is_lazy: false,
            are_reasons_forgettable: true,
            notify_assignment: assign,
            notify_new_decision_level: open_level,
            notify_backtrack: backtrack,
            check_found_model: check_model,
            decide: no_decision,
            propagate: next_implied,
            add_reason_clause_lit: next_of_reason,
            has_external_clause: has_clause,
            add_external_clause_lit: next_of_clause,
        };
        // SAFETY: the module's invariants. The variable is new or reserved, so it is not eliminated.
        unsafe {
            if !std::mem::replace(&mut self.has_propagator, true) {
                ffi::ccadical_connect_external_propagator(self.solver, propagator);
            }
            ffi::ccadical_add_observed_var(self.solver, variable);
        }
    }

    fn solve(
        &mut self,
        assumptions: &[i32],
        conflict_limit: u64,
        conflicts: &mut u64,
        follower: &mut Follower<'_>,
    ) -> Result<Answer, Error> {
        // SAFETY: the module's invariants. The pointer to `follower` is taken back before it dies.
        let (code, shared) = unsafe {
            assumptions
                .iter()
                .for_each(|&assumption| ffi::ccadical_assume(self.solver, assumption));
            ffi::ccadical_limit(
                self.solver,
                c"conflicts".as_ptr(),
                c_int::try_from(conflict_limit).unwrap_or(-1),
            );
            (*self.shared).follower = Some(NonNull::from(follower).cast());
            let code = ffi::ccadical_solve(self.solver);
            // Finding the failed assumptions may ask for reasons.
            self.failed = assumptions
                .iter()
                .copied()
                .filter(|&assumption| {
                    code == 20 && ffi::ccadical_failed(self.solver, assumption) != 0
                })
                .collect();
            (code, &mut *self.shared)
        };
        shared.follower = None;
        shared.implied.clear();
        shared.violated.clear();
        *conflicts += std::mem::take(&mut shared.conflicts);
        if let Some(panic) = shared.panic.take() {
            resume_unwind(panic);
        }
        Ok(match code {
            10 => Answer::Satisfiable,
            20 => Answer::Unsatisfiable,
            _ => Answer::Unknown,
        })
    }

    fn is_true(&self, variable: i32) -> bool {
        // SAFETY: the module's invariants. The last answer was `Satisfiable`.
        unsafe { ffi::ccadical_val(self.solver, variable) > 0 }
    }

    fn has_failed(&self, assumption: i32) -> bool {
        self.failed.contains(&assumption)
    }
}
