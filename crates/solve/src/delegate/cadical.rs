//! CaDiCaL, with loop formulas coming in through its propagator interface (Fazekas et al. 2023).
//!
//! Two invariants cover the foreign calls. `solver` is a live instance that only this value uses.
//! `shared` is a live allocation, which the callbacks borrow only while Rust code here does not.

use std::any::Any;
use std::ffi::{c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use founded_cdcl::Answer;
use founded_program::Cancel;
use pindakaas_cadical as ffi;

use super::{Backend, Objector};
use crate::Error;

/// What the callbacks work on.
struct Shared {
    cancel: Cancel,
    conflicts: u64,
    /// Points to an [`Objector`] during a search, and is null otherwise.
    objector: *mut c_void,
    /// Clauses not yet handed over, to be popped literal by literal. Each ends with 0.
    pending: Vec<i32>,
    /// A panic must not unwind through C++, so it waits here until the search has returned.
    panic: Option<Box<dyn Any + Send>>,
}

pub(super) struct Cadical {
    solver: *mut c_void,
    shared: *mut Shared,
    has_propagator: bool,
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

unsafe extern "C" fn check_model(data: *mut c_void, model: *const c_int, size: usize) -> bool {
    // SAFETY: a callback, made only during a search. CaDiCaL passes `size` literals.
    let (shared, objector, model) = unsafe {
        let shared = shared(data);
        let objector = &mut *shared.objector.cast::<Objector<'_>>();
        (
            shared,
            objector,
            if size == 0 {
                &[][..]
            } else {
                std::slice::from_raw_parts(model, size)
            },
        )
    };
    match catch_unwind(AssertUnwindSafe(|| objector(model))) {
        Ok(clauses) => shared.pending.extend(
            clauses
                .iter()
                .flat_map(|clause| [&0].into_iter().chain(clause)),
        ),
        Err(panic) => shared.panic = Some(panic),
    }
    shared.pending.is_empty()
}

unsafe extern "C" fn has_clause(data: *mut c_void, is_forgettable: *mut bool) -> bool {
    // SAFETY: a callback, and CaDiCaL passes a valid pointer.
    unsafe {
        *is_forgettable = false;
        !shared(data).pending.is_empty()
    }
}

unsafe extern "C" fn next_literal(data: *mut c_void) -> c_int {
    // SAFETY: a callback.
    unsafe { shared(data) }.pending.pop().unwrap_or(0)
}

// Only whole models are checked, so the trail is of no interest.
extern "C" fn ignore_assignment(_: *mut c_void, _: *const c_int, _: usize) {}
extern "C" fn ignore_level(_: *mut c_void) {}
extern "C" fn ignore_backtrack(_: *mut c_void, _: usize, _: bool) {}
extern "C" fn no_literal(_: *mut c_void) -> c_int {
    0
}
extern "C" fn no_reason(_: *mut c_void, _: c_int) -> c_int {
    0
}

impl Cadical {
    pub fn new(seed: u64, cancel: Cancel) -> Self {
        let shared = Box::into_raw(Box::new(Shared {
            cancel,
            conflicts: 0,
            objector: std::ptr::null_mut(),
            pending: Vec::new(),
            panic: None,
        }));
        // SAFETY: the module's invariants. Options are set before any clause is added.
        let solver = unsafe {
            let solver = ffi::ccadical_init();
            // Most atoms are false in an answer set.
            ffi::ccadical_set_option(solver, c"phase".as_ptr(), 0);
            ffi::ccadical_set_option(solver, c"seed".as_ptr(), (seed % 2_000_000_000) as c_int);
            ffi::ccadical_set_terminate(solver, shared.cast(), Some(must_stop));
            ffi::ccadical_set_learn(solver, shared.cast(), c_int::MAX, Some(count_conflict));
            solver
        };
        Self {
            solver,
            shared,
            has_propagator: false,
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

    fn observe(&mut self, variable: i32) {
        let propagator = ffi::CExternalPropagator {
            data: self.shared.cast(),
            is_lazy: true,
            are_reasons_forgettable: false,
            notify_assignment: ignore_assignment,
            notify_new_decision_level: ignore_level,
            notify_backtrack: ignore_backtrack,
            check_found_model: check_model,
            decide: no_literal,
            propagate: no_literal,
            add_reason_clause_lit: no_reason,
            has_external_clause: has_clause,
            add_external_clause_lit: next_literal,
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
        mut objector: Objector<'_>,
    ) -> Result<Answer, Error> {
        // SAFETY: the module's invariants. The pointer to `objector` is taken back before it dies.
        let (code, shared) = unsafe {
            assumptions
                .iter()
                .for_each(|&assumption| ffi::ccadical_assume(self.solver, assumption));
            ffi::ccadical_limit(
                self.solver,
                c"conflicts".as_ptr(),
                c_int::try_from(conflict_limit).unwrap_or(-1),
            );
            (*self.shared).objector = (&raw mut objector).cast();
            (ffi::ccadical_solve(self.solver), &mut *self.shared)
        };
        shared.objector = std::ptr::null_mut();
        shared.pending.clear();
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
        // SAFETY: the module's invariants. The last answer was `Unsatisfiable`.
        unsafe { ffi::ccadical_failed(self.solver, assumption) != 0 }
    }
}
