//! `founded verify`.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::ValueHint;
use founded_session::{Cancel, Error};
use founded_verify::{Proof, Verdict};

use super::inputs::Inputs;
use crate::console;
use crate::watch::Watch;

/// The exit code for a proof that does not hold.
const REJECTED: u8 = 2;
/// The exit code for a proof that holds, where only its digest ties it to the files.
const PARTLY_VERIFIED: u8 = 3;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// The proof that `founded --proof` wrote. Without a program, it is checked against its own copy
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    proof: PathBuf,
}

/// What ties the user's input to the program that the steps were checked against.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Link {
    /// They were checked against the input's ground program.
    Grounding,
    /// The same, though the source is not the one that was proved.
    GroundingOfOtherSource,
    /// They were checked against the proof's copy, and the input has the digest that it claims.
    Digest,
    /// They were checked against the proof's copy, and there is no input.
    Nothing,
}

enum Failure {
    /// The input is not what the proof is about.
    OtherProgram,
    Proof(founded_verify::Error),
    Input(Error),
}

impl From<founded_verify::Error> for Failure {
    fn from(error: founded_verify::Error) -> Self {
        Self::Proof(error)
    }
}

fn check(file: File, inputs: &Inputs, cancel: &Cancel) -> Result<(Verdict, Link), Failure> {
    let mut proof = Proof::open(file)?;
    let subject = proof.subject.take();
    if let Some(subject) = subject.as_ref().filter(|_| inputs.are_absent()) {
        return Ok((proof.check(&mut subject.program()?, cancel)?, Link::Nothing));
    }
    let files = inputs.files().with_first_numbering(subject.is_none());
    let ground = files.ground_with_digest(cancel);
    let (mut loader, digest) = ground.map_err(Failure::Input)?;
    loader.grounder.release_indexes();
    let mut link = Link::Grounding;
    if let Some(subject) = subject {
        let is_same_source = digest == subject.digest;
        if !subject.is(&mut loader.program)? {
            if !is_same_source || digest.is_none() {
                return Err(Failure::OtherProgram);
            }
            (loader.program, link) = (subject.program()?, Link::Digest);
        } else if !is_same_source {
            link = Link::GroundingOfOtherSource;
        }
    }
    Ok((proof.check(&mut loader.program, cancel)?, link))
}

fn report(verdict: Verdict, link: Link) -> Result<u8, Error> {
    let is_about_copy = matches!(link, Link::Digest | Link::Nothing);
    let claim = match (verdict, is_about_copy) {
        (Verdict::Unsatisfiable, false) => "the program has no answer set".to_owned(),
        (Verdict::Unsatisfiable, true) => "the program in the proof has no answer set".to_owned(),
        (Verdict::Optimum(costs), _) => {
            let costs = Vec::from_iter(costs.iter().map(ToString::to_string)).join(" ");
            match is_about_copy {
                false => format!("the optimum is {costs}"),
                true => format!("the optimum is {costs} for the program in the proof"),
            }
        }
    };
    let (result, code) = match link {
        Link::Digest => ("PARTLY VERIFIED", PARTLY_VERIFIED),
        _ => ("VERIFIED", 0),
    };
    writeln!(io::stdout(), "{result}: {claim}")?;
    console::say(match link {
        Link::Grounding => "note: the steps hold for today's grounding of the input",
        Link::GroundingOfOtherSource => {
            "note: the steps hold for today's grounding of the input, which is not the text that was proved"
        }
        Link::Digest => {
            "note: only the digest matches: today's grounding of the input is not the program in the proof"
        }
        Link::Nothing => {
            "note: no input was given, so nothing confirms where that program comes from"
        }
    });
    Ok(code)
}

pub fn run(arguments: &Arguments, watch: &Watch) -> Result<u8, Error> {
    use founded_verify::Error::{Cancelled, Read};
    let name = arguments.proof.display().to_string();
    let file = File::open(&arguments.proof).map_err(|error| Error::unreadable(&name, error))?;
    let cause = match check(file, &arguments.inputs, watch.cancel()) {
        Ok((verdict, link)) => return report(verdict, link),
        Err(Failure::Input(error)) => return Err(error),
        Err(Failure::Proof(Cancelled)) => return Err(Error::cancelled()),
        Err(Failure::Proof(Read(error))) => return Err(Error::unreadable(&name, error)),
        Err(Failure::Proof(error)) => error.to_string(),
        Err(Failure::OtherProgram) => {
            "it is about another program: neither the grounding nor the digest matches".to_owned()
        }
    };
    console::say(&format!("error: {name}: {cause}"));
    writeln!(io::stdout(), "NOT VERIFIED")?;
    Ok(REJECTED)
}
