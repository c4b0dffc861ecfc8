use std::fs;

use crate::{answers, command, feed, founded, solve};

const SOURCE: &str = "% Ünïcode, 漢字\np(\"café\").\nq :- p(_).\n";
const ASPIF: &str = "asp 1 0 0\n1 0 1 1 0 0\n4 10 p(\"café\") 0\n4 1 q 1 1\n0\n";
const SMODELS: &str = "1 2 0 0\n1 3 0 0\n0\n2 p(\"café\")\n3 q\n0\nB+\n0\nB-\n0\n1\n";
const ANSWER: [&str; 1] = ["p(\"café\") q"];

fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        marked
            .replace('\n', "\r\n")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(' ', "\u{a0}").into(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_format_is_read_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("my résumé.lp");
    for bytes in [SOURCE, ASPIF, SMODELS].into_iter().flat_map(as_saved) {
        assert_eq!(solve("", &bytes), ANSWER, "{bytes:?}");
        fs::write(&path, &bytes).unwrap();
        assert_eq!(
            answers(&feed(command(&["--outf=2", path.to_str().unwrap()]), "")),
            ANSWER
        );
    }
}

#[test]
fn included_files_are_decoded_too_and_a_cycle_ends() {
    let folder = tempfile::tempdir().unwrap();
    let main = folder.path().join("main.lp");
    fs::write(&main, "#include \"part é.lp\".").unwrap();
    for bytes in as_saved(&format!("{SOURCE}#include\"main.lp\".")) {
        fs::write(folder.path().join("part é.lp"), bytes).unwrap();
        assert_eq!(
            answers(&feed(command(&["--outf=2", main.to_str().unwrap()]), "")),
            ANSWER
        );
    }
}

#[test]
fn windows_1252_is_read_with_a_warning() {
    let run = founded("--outf=2", b"p(\"caf\xe9\"). q.");
    assert_eq!(answers(&run), ANSWER);
    assert!(run.err.contains("1252"));
}

#[test]
fn unusable_input_ends_with_its_cause() {
    for (flags, input, cause) in [
        ("missing.lp", &b""[..], "cannot read missing.lp: "),
        ("examples", b"", "cannot read examples: "),
        ("", b"\x7fELF\x02\x01\x01\0\0\0", "binary"),
        (
            "",
            b"asp 1 0 0\n1 0 1 1 0 0\n1 0",
            "stdin:3: expected a number of atoms, found the end of the input",
        ),
        ("", b"1 2 0 0\n0\n", "stdin:3: expected an atom or 0"),
    ] {
        let run = founded(flags, input);
        assert!(
            run.code == 65 && run.err.contains(cause),
            "{cause}: {}",
            run.err
        );
    }
}

#[test]
fn each_fault_gets_its_message() {
    let errors = crate::founded("", ":~ a. [1@]\nb c.\nd e.\n").err;
    assert!(
        (1..=3).all(|line| errors.contains(&format!("stdin:{line}:"))),
        "{errors}"
    );
    let warnings = crate::founded("-c a=1/0 -c b=2/0", "p.").err;
    assert!(
        warnings.contains("a=1/0") && warnings.contains("b=2/0"),
        "{warnings}"
    );
}

#[test]
fn ground_files_in_windows_1252_are_read_with_a_warning() {
    let aspif = |length: u8| {
        [
            b"asp 1 0 0\n1 0 1 1 0 0\n4 ",
            length.to_string().as_bytes(),
            b" c(\"\xe9 \x80\") 1 1\n0\n",
        ]
        .concat()
    };
    let smodels = b"1 2 0 0\n0\n2 c(\"\xe9 \x80\")\n0\nB+\n0\nB-\n1\n0\n1\n".to_vec();
    // As a grounder writes it from such source, and as an editor saves one that was UTF-8.
    for file in [aspif(8), aspif(11), smodels] {
        let run = crate::founded("-V0", file);
        assert_eq!(run.out, "c(\"é €\")\nSATISFIABLE\n", "{}", run.err);
        assert!(run.err.contains("Windows-1252"), "{}", run.err);
    }
}
