//! Grounding in both modes under a time limit, and solving.

#![no_main]

use founded_fuzz::{limited, read_source, rendered, solve};
use founded_ground::{Mode, Options, Part};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mode = [Mode::Simplify, Mode::Simplify, Mode::Verbatim][bytes.len() % 3];
    let options = |cancel| Options {
        mode,
        cancel,
        ..Options::default()
    };
    // Most inputs do not parse, and need no timer.
    if read_source(bytes, options(Default::default())).is_none() {
        return;
    }
    limited(|cancel| {
        if let Some((mut grounder, mut program)) = read_source(bytes, options(cancel.clone()))
            && rendered(grounder.ground(&mut program, &[Part::BASE])).is_some()
        {
            solve(&program);
        }
    });
});
