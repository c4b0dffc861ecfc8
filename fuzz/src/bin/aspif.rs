//! Reading aspif, and writing and solving what was read.

#![no_main]

use founded_fuzz::{solve, write_in_every_format};
use founded_program::format::AspifReader;
use founded_program::{Cancel, Program};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(mut reader) = AspifReader::new(bytes, Cancel::default()) else {
        return;
    };
    let mut program = Program::default();
    while let Ok(true) = reader.read_step(&mut program) {
        write_in_every_format(&program);
        solve(&program);
    }
});
