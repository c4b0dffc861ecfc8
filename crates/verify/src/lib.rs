//! Checks a proof of unsatisfiability or optimality against a ground program, in the format of
//! `docs/proofs.md`. It shares no code with the solver.
//! Internal to founded: nothing here is a stable interface.
//!
//! One invariant carries the argument: every answer set satisfies the database, when each variable
//! that is not an atom is given the value of its definition.

#![forbid(unsafe_code)]

mod carried;
mod checker;
mod clauses;
mod constraints;
mod database;
mod definitions;
mod diagram;
mod formulas;
mod head;
mod objective;
mod pigeonhole;
mod reader;
mod rules;
mod witness;

use std::io::Read;

use founded_program::{Cancel, Program, Weight};

pub use formulas::expand_formulas;
pub use head::{Digest, Subject, write_head};

/// What a proof has shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Unsatisfiable,
    /// An answer set has these costs, highest priority first, and none has lower ones.
    Optimum(Vec<Weight>),
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the file is not a proof")]
    NotAProof,
    #[error("the proof has format version {0}, and this release reads versions 1 and 2")]
    Version(String),
    #[error("the proof's copy of the ground program is damaged: {0}")]
    Program(String),
    #[error("step {number} ({kind}) at byte {offset}: {fault}")]
    Step {
        number: u64,
        kind: &'static str,
        offset: u64,
        fault: String,
    },
    #[error("proofs do not cover {0}")]
    Unsupported(&'static str),
    #[error("the check was interrupted")]
    Cancelled,
    #[error(transparent)]
    Read(#[from] std::io::Error),
}

/// Why a step does not hold.
type Fault = String;

fn require(condition: bool, fault: &str) -> Result<(), Fault> {
    if condition {
        Ok(())
    } else {
        Err(fault.to_owned())
    }
}

/// The error for a program that no proof can be about.
pub fn check_provable(program: &Program) -> Result<(), Error> {
    if !program.edges.is_empty() {
        return Err(Error::Unsupported("#edge directives"));
    }
    if !program.theory.atoms.is_empty() {
        return Err(Error::Unsupported("theory atoms"));
    }
    if !program.assumptions.is_empty() {
        return Err(Error::Unsupported("assumptions"));
    }
    Ok(())
}

/// A proof that has been read up to its first step.
pub struct Proof<Source> {
    reader: reader::Reader<Source>,
    /// Version 1 has none.
    pub subject: Option<Subject>,
}

impl<Source: Read> Proof<Source> {
    pub fn open(source: Source) -> Result<Self, Error> {
        let mut reader = reader::Reader::new(source);
        let subject = head::read_head(&mut reader)?;
        Ok(Self { reader, subject })
    }

    /// The verdict is about this program, whatever the proof's subject is.
    pub fn check(self, program: &mut Program, cancel: &Cancel) -> Result<Verdict, Error> {
        check_provable(program)?;
        expand_formulas(program);
        let (mut reader, mut checker) = (self.reader, checker::Checker::new(program));
        let mut number = 0;
        while !cancel.is_raised() {
            number += 1;
            let offset = reader.offset();
            let mut kind = "end of file";
            match checker.step(&mut reader, &mut kind) {
                Ok(None) => {}
                Ok(Some(verdict)) => return Ok(verdict),
                Err(fault) => {
                    reader.failure.map_or(Ok(()), Err)?;
                    return Err(Error::Step {
                        number,
                        kind,
                        offset,
                        fault,
                    });
                }
            }
        }
        Err(Error::Cancelled)
    }
}
