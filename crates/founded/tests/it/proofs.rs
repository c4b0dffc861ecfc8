use std::fs;

use crate::founded;

const PIGEONS: &str = "1 { in(P, 1..n) } 1 :- P = 1..5. :- 2 { in(_, H) }, H = 1..n.";

#[test]
fn a_proof_verifies_for_its_program_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let proof = format!("--proof={}", folder.path().join("proof").display());
    assert_eq!(founded(&format!("{proof} -c n=4"), PIGEONS).code, 20);
    let run = founded(&format!("verify {proof} -c n=4"), PIGEONS);
    assert_eq!(
        (run.code, &run.out[..]),
        (0, "VERIFIED: the program has no answer set\n")
    );
    let run = founded(&format!("verify {proof} -c n=5"), PIGEONS);
    assert_eq!((run.code, &run.out[..]), (2, "NOT VERIFIED\n"));
    assert!(run.err.contains("proof: step "), "{}", run.err);

    let formula = "#formula (p -> q) | r. #formula p | s. {q}. :~ s. [2@1] :~ not q. [1]";
    assert_eq!(founded(&proof, formula).code, 30);
    assert_eq!(
        founded(&format!("verify {proof}"), formula).out,
        "VERIFIED: the optimum is 0 0\n"
    );
    let aspif = founded("--mode=gringo -c n=3", PIGEONS).out;
    assert_eq!(founded(&proof, &aspif).code, 20);
    assert_eq!(founded(&format!("verify {proof}"), &aspif).code, 0);
}

#[test]
fn cores_that_come_many_at_once_are_proved() {
    let folder = tempfile::tempdir().unwrap();
    let proof = format!("--proof={}", folder.path().join("proof").display());
    let program = "{a(1..600)}. :- X = 1..300, not a(X), not a(X+300). :- 2 {not a(1..3)}.
        #minimize{1,X : a(X)}.";
    assert_eq!(
        founded(&format!("{proof} --opt-strategy=usc"), program).code,
        30
    );
    assert_eq!(
        founded(&format!("verify {proof}"), program).out,
        "VERIFIED: the optimum is 300\n"
    );
}

#[test]
fn a_run_that_proves_nothing_leaves_the_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof");
    fs::write(&path, "older").unwrap();
    for (flags, program, code, message) in [
        ("-c n=5", PIGEONS, 10, "no proof was written"),
        ("-c n=4 --solve-limit=1", PIGEONS, 0, "no proof was written"),
        ("", "p(", 65, "error"),
        ("-t2", "", 65, "more than one thread"),
        ("--engine=sat", "", 65, "other than the native engine"),
        ("--opt-mode=optN", "", 65, "optN"),
        ("--opt-mode=opt,3", "", 65, "a bound"),
        ("--supp-models", "", 65, "--supp-models"),
        ("", "#include <incmode>.", 65, "steps"),
        ("", "{a}. #edge (1,1) : a.", 65, "#edge"),
    ] {
        let run = founded(&format!("--proof={} {flags}", path.display()), program);
        assert!(
            run.code == code && run.err.contains(message),
            "{flags}: {} {}",
            run.code,
            run.err
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), "older");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
    let run = founded(&format!("--proof={}", folder.path().display()), ":- .");
    assert!(
        run.code == 65 && run.err.contains("not a regular file"),
        "{}",
        run.err
    );
}

#[test]
fn an_external_stays_one_under_the_negations_of_a_formula() {
    let folder = tempfile::tempdir().unwrap();
    let flags = format!("--proof={}", folder.path().join("proof").display());
    let program = "#external a. [true] #formula not not a. :~ a. [1]";
    assert_eq!(crate::founded(&flags, program).code, 30);
    let verified = crate::founded(&format!("verify {flags}"), program);
    assert_eq!(verified.out, "VERIFIED: the optimum is 1\n");
}
