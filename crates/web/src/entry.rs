//! The module's one export.

use std::io::Write;
use std::panic::{self, PanicHookInfo};

use founded_command::{Allocator, out_of_memory};

use crate::Job;

/// clingo's exit code for a failed run.
const FAILURE: i32 = 65;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Writes the job as JSON, in as many bytes as `run_job` was told.
    fn read_job(json: *mut u8);
}

/// A panic cannot unwind here, and the standard hook's message would go nowhere.
fn report(panic: &PanicHookInfo<'_>) {
    // With 32-bit addresses, an array reaches its greatest size before the allocator refuses.
    if panic.to_string().ends_with("capacity overflow") {
        out_of_memory();
    }
    let message = format!("error: founded {panic}\n");
    _ = founded_platform::stderr().write_all(message.as_bytes());
    founded_platform::exit(FAILURE)
}

/// Returns the exit code.
///
/// # Safety
///
/// `length` must be the number of bytes that `read_job` writes.
#[unsafe(no_mangle)]
unsafe extern "C" fn run_job(length: usize) -> u32 {
    panic::set_hook(Box::new(report));
    let mut json = vec![0; length];
    // SAFETY: the caller promises the length.
    unsafe { read_job(json.as_mut_ptr()) };
    let job: Job = serde_json::from_slice(&json).expect("the package writes the job");
    job.run().into()
}
