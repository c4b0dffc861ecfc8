//! The same services from the JavaScript host, which gives each job a new instance of the module.

mod clock;
mod files;
mod timers;

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use clock::{Instant, processor_time};
pub use files::{canonical_file, exists, open, read, stdin};
pub use timers::{run_timers, tick_during, tick_while};

/// `web/src/instance.ts` defines these.
mod host {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        /// They never decrease.
        pub safe fn milliseconds() -> f64;
        pub safe fn exit(code: i32) -> !;
        /// Reads `length` bytes at `bytes`.
        pub fn write(stream: u32, bytes: *const u8, length: usize);
        /// Reads `length` bytes at `path`. Negative if there is no such file.
        pub fn file_size(path: *const u8, length: usize) -> i32;
        /// Reads `length` bytes at `path`, and writes as many as `file_size` gives to `contents`.
        pub fn read_file(path: *const u8, length: usize, contents: *mut u8);
    }
}

pub const HAS_THREADS: bool = false;

pub fn exit(code: i32) -> ! {
    host::exit(code)
}

/// The module's memory, which never shrinks.
pub fn resident_bytes() -> u64 {
    const PAGE: u64 = 1 << 16;
    std::arch::wasm32::memory_size::<0>() as u64 * PAGE
}

/// There are no signals. The host interrupts a job by ending its worker.
pub fn release_interrupts() {}

pub fn flag_interrupts(_: &Arc<AtomicBool>) -> io::Result<()> {
    Ok(())
}

/// An output without a buffer.
pub struct Stream(u32);

pub fn stdout() -> Stream {
    Stream(1)
}

pub fn stderr() -> Stream {
    Stream(2)
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the pointer and the length are those of one slice.
        unsafe { host::write(self.0, bytes.as_ptr(), bytes.len()) };
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
