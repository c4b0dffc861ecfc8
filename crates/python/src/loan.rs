//! Lets Python reach a borrowed value during a callback, and only then.

use std::ptr::NonNull;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

/// A type with one lifetime, which a loan forgets while it holds the value.
pub trait Borrowed {
    type Of<'a>;
}

struct Address(NonNull<()>, ThreadId);

// SAFETY: only the thread that is noted beside the address ever follows it.
unsafe impl Send for Address {}

pub struct Loan<B> {
    address: Mutex<Option<Address>>,
    kind: std::marker::PhantomData<fn() -> B>,
}

impl<B> Default for Loan<B> {
    fn default() -> Self {
        Self {
            address: Mutex::new(None),
            kind: std::marker::PhantomData,
        }
    }
}

/// Puts back what a loan held before, even on a panic.
struct Restore<'a, B>(&'a Loan<B>, Option<Address>);

impl<B> Drop for Restore<'_, B> {
    fn drop(&mut self) {
        *self.0.slot() = self.1.take();
    }
}

impl<B> Loan<B> {
    fn slot(&self) -> MutexGuard<'_, Option<Address>> {
        self.address.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<B: Borrowed> Loan<B> {
    /// While `callback` runs, [`Self::with`] gives this thread the value. Only one thread at a time
    /// may lend.
    pub fn lend<T>(&self, value: &mut B::Of<'_>, callback: impl FnOnce() -> T) -> T {
        let address = Address(NonNull::from(value).cast(), thread::current().id());
        let _restore = Restore(self, self.slot().replace(address));
        callback()
    }

    /// Gives the work back unless this thread is inside [`Self::lend`] and not inside `with`.
    pub fn with<T, W: for<'a> FnOnce(&mut B::Of<'a>) -> T>(&self, work: W) -> Result<T, W> {
        let taken = self
            .slot()
            .take_if(|address| address.1 == thread::current().id());
        let Some(address) = taken else {
            return Err(work);
        };
        let pointer = address.0;
        let _restore = Restore(self, Some(address));
        // SAFETY: `lend` is further up this thread's stack, so the value is alive and `lend` does
        // not touch it. The address is out of its slot meanwhile, so this is the only reference.
        // `work` is generic in the lifetime, so nothing that it returns or stores can depend on it.
        Ok(work(unsafe { pointer.cast::<B::Of<'_>>().as_mut() }))
    }
}
