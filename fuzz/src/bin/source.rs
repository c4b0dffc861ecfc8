//! Decoding, parsing, rewriting and the safety check.

#![no_main]

use founded_fuzz::{limited, read_source, rendered};
use founded_ground::Options;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A few pools make a million rules.
    limited(|cancel| {
        let options = Options {
            cancel: cancel.clone(),
            ..Options::default()
        };
        if let Some((mut grounder, mut program)) = read_source(bytes, options) {
            rendered(grounder.growing_rules(&mut program));
            for warning in grounder.take_warnings() {
                warning.render(true);
            }
        }
    });
});
