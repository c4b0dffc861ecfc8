//! Proofs of version 2, checked against their own program. The first byte cuts the rest into that
//! program, which is compressed here, and the steps.

#![no_main]

use founded_fuzz::limited;
use founded_reference::{costs, optimal_models};
use founded_verify::{Proof, Verdict};
use miniz_oxide::deflate::compress_to_vec_zlib;

const FIRST_LINE: &[u8] = b"founded proof 2\n";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = Proof::open(&[FIRST_LINE, bytes].concat()[..]);
    let [length, rest @ ..] = bytes else { return };
    // So that the compressed length takes one byte.
    let (encoded, steps) = rest.split_at(usize::from(length % 100).min(rest.len()));
    let compressed = compress_to_vec_zlib(encoded, 0);
    let file = [FIRST_LINE, &[0, compressed.len() as u8], &compressed, steps].concat();
    let proof = Proof::open(&file[..]).unwrap();
    let Ok(mut program) = proof.subject.as_ref().unwrap().program() else {
        return;
    };
    // The reference adds costs in 64 bits.
    let is_light = (program.costs.iter()).all(|cost| cost.weight.unsigned_abs() < 1 << 50);
    limited(|cancel| {
        if let Ok(verdict) = proof.check(&mut program, cancel)
            && is_light
            && program.atom_count() <= 7
        {
            let models = optimal_models(&program);
            let best = models.first().map(|model| costs(&program, model));
            let truth = best.map_or(Verdict::Unsatisfiable, Verdict::Optimum);
            assert_eq!(verdict, truth);
        }
    });
});
