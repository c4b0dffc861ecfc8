//! Reading the smodels format, and writing and solving what was read.

#![no_main]

use founded_fuzz::{solve, write_in_every_format};
use founded_program::format::read_smodels;
use founded_program::{Cancel, Program};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut program = Program::default();
    if read_smodels(bytes, &mut program, Cancel::default()).is_ok() {
        write_in_every_format(&program);
        solve(&program);
    }
});
