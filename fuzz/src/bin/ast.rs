//! Source to nodes, and back through the builder.

#![no_main]

use founded_ast::{Parsed, Parser, spell};
use founded_fuzz::read_source;
use founded_ground::{Grounder, Options};
use founded_program::Program;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if text.contains("#include") {
        return;
    }
    let is_valid =
        !text.contains('\r') && read_source(text.as_bytes(), Options::default()).is_some();
    let (mut grounder, mut program) = (Grounder::new(Options::default()), Program::default());
    for parsed in Parser::of_text(text.to_owned()) {
        let Parsed::Node(statement) = parsed else {
            continue;
        };
        let copy = statement.deep_copy().unwrap();
        assert_eq!(copy.to_text().unwrap(), statement.to_text().unwrap());
        for source in spell(&statement).unwrap() {
            let result = grounder.add_built(&mut program, source.into());
            assert!(result.is_ok() || !is_valid, "{result:?}");
        }
    }
});
