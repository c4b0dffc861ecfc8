//! Decoding, parsing, rewriting and the safety check.

#![no_main]

use founded_fuzz::{read_source, rendered};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((mut grounder, mut program)) = read_source(bytes, Default::default()) {
        rendered(grounder.growing_rules(&mut program));
        for warning in grounder.take_warnings() {
            warning.render(true);
        }
    }
});
