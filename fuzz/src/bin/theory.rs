//! Theory atoms: what is written as aspif or as text must read back.

#![no_main]

use founded_fuzz::{limited, read_source, rendered, write_in_every_format};
use founded_ground::{Options, Part};
use founded_program::format::{AspifReader, AspifWriter, write_text};
use founded_program::{Cancel, Program};
use founded_translate::Lowering;

/// Given to every input, as few mutations would leave a definition whole.
const THEORY: &str = "#theory t { t { + : 1, binary, left; ^ : 2, binary, right; - : 3, unary };
    &a/0 : t, {<=, =}, t, any; &h/1 : t, head; &b/0 : t, body; &d/0 : t, directive }.\n";

fn ground(bytes: &[u8], cancel: &Cancel) -> Option<Program> {
    let options = Options {
        cancel: cancel.clone(),
        ..Options::default()
    };
    let (mut grounder, mut program) = read_source(bytes, options)?;
    rendered(grounder.ground(&mut program, &[Part::BASE]))?;
    Lowering::default().lower(&mut program);
    Some(program)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    limited(|cancel| {
        let Some(program) = ground(&[THEORY.as_bytes(), bytes].concat(), cancel) else {
            return;
        };
        write_in_every_format(&program);
        let (mut aspif, mut copy) = (Vec::new(), Program::default());
        let written = AspifWriter::new(&mut aspif, false).write_step(&program);
        written.unwrap();
        let mut reader = AspifReader::new(&aspif[..], Cancel::default()).unwrap();
        reader.read_step(&mut copy).unwrap();
        assert_eq!(copy.theory.atoms.len(), program.theory.atoms.len());
        let mut text = Vec::new();
        if write_text(&program, &mut text).is_ok() && !text.windows(8).any(|at| at == b"#include") {
            let is_read = ground(&text, cancel).is_some() || cancel.is_raised();
            assert!(is_read, "{}", String::from_utf8_lossy(&text));
        }
    });
});
