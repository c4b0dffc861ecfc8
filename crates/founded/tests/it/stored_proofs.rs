//! Users keep their proofs, so the files in `tests/proofs` must verify for good. Never write them again.
//!
//! Those that end in `.proof` are of version 1, from the first release (commit f0399fc). They name
//! ground rules by number, so a grounding technique that renumbers rules must be off while such a
//! proof is checked. Those that end in `.proof2` are of version 2.

use crate::founded;

const CLAIMS: [(&str, &str); 11] = [
    ("aggregates", "the optimum is 3 -14"),
    ("conditions", "the optimum is 3"),
    ("factored", "the program has no answer set"),
    ("formulas", "the optimum is 7"),
    ("hub", "the optimum is 58"),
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

#[test]
fn stored_proofs_of_version_2_verify_alone_and_keep_their_digests() {
    for (name, constants, claim) in [
        ("counting", "-c n=12", "has no answer set"),
        ("formulas", "", "the optimum is 7"),
        ("terms", "", "the optimum is 12"),
    ] {
        let verify = format!("verify --proof={FOLDER}/{name}.lp.proof2");
        let alone = founded(&verify, "");
        assert!(
            alone.code == 0 && alone.out.contains(claim),
            "{}",
            alone.err
        );
        // A later grounder may leave only the digest to match.
        let run = founded(&format!("{verify} {FOLDER}/{name}.lp {constants}"), "");
        let has_digest = matches!(run.code, 0 | 3) && !run.err.contains("not the text");
        assert!(has_digest && run.out.contains(claim), "{}", run.err);
    }
}
