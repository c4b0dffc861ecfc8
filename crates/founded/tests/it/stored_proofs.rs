//! Proofs of version 1 name ground rules by number, so they pin the grounder's order.
//!
//! The files in `tests/proofs` were written by release 0.1.0 (commit f0399fc). Users hold such
//! proofs too, so never write these again: a grounding technique that renumbers rules must be off
//! while a version 1 proof is checked.

use crate::founded;

const CLAIMS: [(&str, &str); 10] = [
    ("aggregates", "the optimum is 3 -14"),
    ("conditions", "the optimum is 3"),
    ("factored", "the program has no answer set"),
    ("formulas", "the optimum is 7"),
    ("joins", "the optimum is 0 13"),
    ("occupancy", "the optimum is 0 8"),
    ("pigeons", "the program has no answer set"),
    ("recursion", "the optimum is 21"),
    ("staged", "the optimum is 8"),
    ("terms", "the optimum is 12"),
];
const FOLDER: &str = "crates/founded/tests/proofs";

#[test]
fn the_first_release_s_proofs_verify_from_source_and_from_aspif() {
    for (name, claim) in CLAIMS {
        for program in ["lp", "aspif"].map(|suffix| format!("{FOLDER}/{name}.{suffix}")) {
            let run = founded(&format!("verify {program} --proof={program}.proof"), "");
            let expected = format!("VERIFIED: {claim}\n");
            assert_eq!((run.code, run.out), (0, expected), "{program}: {}", run.err);
        }
    }
}

#[test]
fn a_version_1_proof_needs_its_own_program() {
    let verify = |files: &str| {
        let proof = format!("--proof={FOLDER}/pigeons.lp.proof");
        founded(&format!("verify {proof} {files}"), "")
    };
    for files in ["", &format!("{FOLDER}/joins.lp")] {
        let run = verify(files);
        assert_eq!((run.code, &run.out[..]), (2, "NOT VERIFIED\n"));
        assert!(run.err.contains("proof: step "), "{}", run.err);
    }
}
