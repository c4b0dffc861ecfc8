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
    assert!(run.err.contains("another program"), "{}", run.err);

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
        ("", "&diff { x - x } <= -1.", 65, "theory atoms"),
        ("", "&dom { 1..2 } = x. &sum { x } > 2.", 65, "theory atoms"),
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

/// A folder with a program in two files, and its proof under `-c n=4 -c m=1`.
fn proved() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("main.lp"), "#include \"rest.lp\".").unwrap();
    fs::write(folder.path().join("rest.lp"), PIGEONS).unwrap();
    let run = run_in(&folder, "main.lp -c n=4 -c m=1 --proof=proof");
    assert_eq!(run.code, 20, "{}", run.err);
    folder
}

fn run_in(folder: &tempfile::TempDir, flags: &str) -> crate::Finished {
    let mut command = crate::command(&Vec::from_iter(flags.split_whitespace()));
    command.current_dir(folder);
    crate::feed(command, "")
}

#[track_caller]
fn verifies(folder: &tempfile::TempDir, flags: &str, code: i32, result: &str, remark: &str) {
    let run = run_in(folder, &format!("verify --proof=proof {flags}"));
    assert_eq!((run.code, run.out.trim_end()), (code, result));
    assert!(run.err.contains(remark), "{}", run.err);
}

const INPUT: &str = "main.lp -c m=1 -c n=4";

#[test]
fn verify_says_what_it_has_confirmed() {
    let folder = proved();
    let (whole, rejected) = ("VERIFIED: the program has no answer set", "NOT VERIFIED");
    let alone = "VERIFIED: the program in the proof has no answer set";
    verifies(&folder, "", 0, alone, "nothing confirms");
    verifies(&folder, INPUT, 0, whole, "grounding of the input\n");
    verifies(&folder, "main.lp -c n=4", 0, whole, "not the text");
    for input in ["main.lp -c n=5 -c m=1", "-", "-c n=4"] {
        verifies(&folder, input, 2, rejected, "another program");
    }
    let rest = folder.path().join("rest.lp");
    fs::write(&rest, format!("{PIGEONS} % a comment")).unwrap();
    verifies(&folder, INPUT, 0, whole, "not the text");
    fs::write(&rest, format!("{PIGEONS} #edge (1,2).")).unwrap();
    verifies(&folder, INPUT, 2, rejected, "#edge");
}

/// The first line, the digest's length and the digest.
const DIGEST_END: usize = 16 + 1 + 32;

/// Such a file comes from another grounder, or from a forger.
#[test]
fn a_digest_alone_never_confirms_the_source() {
    let folder = proved();
    let path = folder.path().join("proof");
    let honest = fs::read(&path).unwrap();
    run_in(&folder, "main.lp -c n=3 --proof=proof");
    let other = fs::read(&path).unwrap();
    let forged = [&honest[..DIGEST_END], &other[DIGEST_END..]].concat();
    fs::write(&path, &forged).unwrap();
    let partly = "PARTLY VERIFIED: the program in the proof has no answer set";
    verifies(&folder, INPUT, 3, partly, "only the digest matches");
    fs::write(&path, &forged[..forged.len() - 1]).unwrap();
    verifies(&folder, INPUT, 2, "NOT VERIFIED", "step ");
    fs::write(&path, &forged[..DIGEST_END + 9]).unwrap();
    verifies(&folder, "", 2, "NOT VERIFIED", "damaged");
}

#[test]
fn ground_files_have_no_digest_to_share() {
    let folder = tempfile::tempdir().unwrap();
    for holes in [4, 5] {
        let aspif = founded(&format!("--mode=gringo -c n={holes}"), PIGEONS).out;
        fs::write(folder.path().join(format!("{holes}.aspif")), aspif).unwrap();
    }
    assert_eq!(run_in(&folder, "4.aspif --proof=proof").code, 20);
    verifies(&folder, "5.aspif", 2, "NOT VERIFIED", "another program");
}
