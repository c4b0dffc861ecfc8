mod aspif;
mod smodels;
mod source;

use founded_program::format::AspifReader;
use founded_program::{Cancel, Program};

fn read(aspif: &str) -> Program {
    let mut program = Program::default();
    let mut reader = AspifReader::new(aspif.as_bytes(), Cancel::default()).unwrap();
    assert!(reader.read_step(&mut program).unwrap());
    program
}
