//! The checker on a real proof with bytes spliced in, for its own program or another.

#![no_main]

use std::io::{self, Write};
use std::sync::mpsc::{Sender, channel};

use founded_program::{Cancel, Program};
use founded_reference::{Kind, Size, costs, generate, optimal_models};
use founded_solve::{AnswerSetSolver, Options, Query};
use founded_verify::{Proof, Verdict};

struct Recorder(Sender<Vec<u8>>);

impl Write for Recorder {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn program(seed: u8) -> Program {
    let kind = Kind::RULES[usize::from(seed) % Kind::RULES.len()];
    let mut program = generate(
        kind,
        Size {
            atoms: 6,
            rules: 14,
        },
        seed.into(),
    );
    program.assumptions.clear();
    program.edges.clear();
    program
}

fn proof(mut program: Program) -> Vec<u8> {
    let (sender, receiver) = channel();
    sender.send(b"founded proof 1\n".to_vec()).unwrap();
    // Eager simplification makes decision diagrams.
    let options = Options {
        eager_simplification: true,
        ..Options::default()
    };
    let mut solver = AnswerSetSolver::new(options, Cancel::default());
    solver.record_proof(Box::new(Recorder(sender)));
    solver.update(&mut program).unwrap();
    solver.begin(&program, &Query::default());
    while solver.next_model().is_some() {}
    solver.finish_proof(&program).unwrap();
    drop(solver);
    receiver.into_iter().flatten().collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [seed, other, place, removed, inserted @ ..] = bytes else {
        return;
    };
    let mut proof = proof(program(*seed));
    let start = proof.len() * usize::from(*place) / 255;
    let end = proof.len().min(start + usize::from(*removed));
    proof.splice(start..end, inserted.iter().copied());
    let program = program(seed ^ other);
    if let Ok(proof) = Proof::open(&proof[..])
        && let Ok(verdict) = proof.check(&mut program.clone(), &Cancel::default())
    {
        let best = optimal_models(&program)
            .first()
            .map(|model| costs(&program, model));
        assert_eq!(
            verdict,
            best.map_or(Verdict::Unsatisfiable, Verdict::Optimum)
        );
    }
});
