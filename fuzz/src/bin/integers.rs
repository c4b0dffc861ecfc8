//! Integer constraints, with each model put to the definition by `--self-check`.

#![no_main]

use founded_fuzz::{limited, run_checked, text_without_includes};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(text) = text_without_includes(bytes) {
        limited(|cancel| run_checked(cancel, |session| session.add("-", text)));
    }
});
