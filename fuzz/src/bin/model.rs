//! Reading a candidate from a list of atoms or a solver's output.

#![no_main]

#[path = "../../../crates/command/src/subcommands/model_file.rs"]
mod model_file;

use founded_fuzz::{read_source, rendered};
use founded_ground::{Mode, Options, parse_terms};

const PROGRAM: &[u8] =
    b"p(X+1) :- p(X), not q(X). a :- 2 #sum { X : p(X); -1 : b }. { b } :- p(f(_)).";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(file) = founded_syntax::decode(bytes.to_vec()) else {
        return;
    };
    let Ok(text) = model_file::candidate(&file.text) else {
        return;
    };
    let options = Options {
        mode: Mode::Verbatim,
        ..Options::default()
    };
    let (mut grounder, mut program) = read_source(PROGRAM, options).unwrap();
    let symbols = &mut program.symbols;
    for term in rendered(parse_terms(symbols, "-", &text)).unwrap_or_default() {
        let printed = symbols.to_text(term);
        assert_eq!(parse_terms(symbols, "-", &printed).unwrap(), [term]);
    }
    rendered(grounder.ground_relative(&mut program, "-", text.into_owned()));
});
