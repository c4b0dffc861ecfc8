//! Writes a proof's steps in the format of `docs/proofs.md`.

mod witness;

use std::io::{self, Write};

use founded_cdcl::{Literal, ProofSink, Term};
use founded_program::Atom;

pub(crate) use witness::prove_minimal;

const FLUSH_SIZE: usize = 1 << 16;

pub(crate) struct ProofWriter {
    out: Box<dyn Write + Send>,
    buffer: Vec<u8>,
    /// The first failure to write, after which nothing more is written.
    result: io::Result<()>,
}

impl ProofWriter {
    pub fn new(out: Box<dyn Write + Send>) -> Self {
        Self {
            out,
            buffer: Vec::new(),
            result: Ok(()),
        }
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.flush();
        std::mem::replace(&mut self.result, Ok(()))?;
        self.out.flush()
    }

    fn flush(&mut self) {
        if self.result.is_ok() {
            self.result = self.out.write_all(&self.buffer);
        }
        self.buffer.clear();
    }

    /// Starts a step.
    #[inline]
    pub fn step(&mut self, tag: u8) -> &mut Self {
        if self.buffer.len() >= FLUSH_SIZE {
            self.flush();
        }
        self.buffer.push(tag);
        self
    }

    #[inline]
    pub fn number(&mut self, number: usize) -> &mut Self {
        self.unsigned(number as u64)
    }

    #[inline]
    fn unsigned(&mut self, mut number: u64) -> &mut Self {
        while number >= 0x80 {
            self.buffer.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.buffer.push(number as u8);
        self
    }

    pub fn weight(&mut self, weight: i64) -> &mut Self {
        self.unsigned((weight << 1 ^ weight >> 63) as u64)
    }

    pub fn literals(&mut self, literals: &[Literal]) -> &mut Self {
        self.number(literals.len());
        literals
            .iter()
            .fold(self, |writer, literal| writer.number(literal.index()))
    }

    pub fn terms(&mut self, terms: &[Term]) -> &mut Self {
        self.number(terms.len());
        terms.iter().fold(self, |writer, term| {
            writer.number(term.0.index()).weight(term.1)
        })
    }

    pub fn atoms(&mut self, atoms: &[Atom]) -> &mut Self {
        self.number(atoms.len());
        atoms
            .iter()
            .fold(self, |writer, atom| writer.number(atom.index()))
    }
}

impl ProofSink for ProofWriter {
    fn derive(&mut self, clause: &[Literal]) {
        self.step(tag::DERIVE).literals(clause);
    }

    fn delete(&mut self, clause: &[Literal]) {
        self.step(tag::DELETE).literals(clause);
    }

    fn decompose(&mut self, terms: &[Term], slack: i128) {
        let slack = i64::try_from(slack).expect("a constraint's weights add up to 64 bits at most");
        self.step(tag::DIAGRAM).weight(slack).terms(terms);
    }

    fn fill_holes(&mut self, holes: &[Vec<(Literal, u32)>]) {
        self.step(tag::PIGEONHOLE).number(holes.len());
        for hole in holes {
            self.number(hole.len());
            for &(literal, pigeon) in hole {
                self.number(literal.index()).number(pigeon as usize);
            }
        }
    }
}

/// Adds to the solver's proof, if it has one.
#[inline]
pub(crate) fn record(
    solver: &mut founded_cdcl::Solver,
    write: impl FnOnce(&mut ProofWriter) -> &mut ProofWriter,
) {
    if let Some(writer) = solver.proof() {
        write(writer);
    }
}

pub(crate) mod tag {
    pub const ATOM: u8 = b'a';
    pub const CONJUNCTION: u8 = b'c';
    pub const SUM: u8 = b'w';
    pub const DIAGRAM: u8 = b'd';
    pub const PIGEONHOLE: u8 = b'p';
    pub const UNIT: u8 = b'u';
    pub const DEFINE: u8 = b'=';
    pub const RULE: u8 = b'r';
    pub const IMPLICATION: u8 = b'i';
    pub const SUPPORT: u8 = b's';
    pub const LOOP: u8 = b'l';
    pub const FORGET: u8 = b'f';
    pub const DERIVE: u8 = b'+';
    pub const DELETE: u8 = b'-';
    pub const GUARD: u8 = b'g';
    pub const BOUND: u8 = b'b';
    pub const CORE: u8 = b'k';
    pub const COUNT: u8 = b'n';
    pub const RESIDUE: u8 = b'<';
    pub const OPTIMUM: u8 = b'o';
    pub const WITNESS: u8 = b'm';
    pub const END: u8 = b'e';
}
