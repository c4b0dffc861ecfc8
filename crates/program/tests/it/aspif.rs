use founded_program::format::{AspifReader, AspifWriter, ReadError};
use founded_program::{Cancel, Program};

const EVERY_STATEMENT: &str = "asp 1 0 0
1 1 2 1 2 0 0
1 0 2 3 4 0 2 1 -2
1 0 0 1 3 2 1 2 -3 5
2 -1 2 1 -4 -2 7
2 3 0
3 1 2
5 5 0
7 4 1 -3 2 1 -2
8 0 1 1 3
9 1 0 3 a b
9 0 1 -7
9 2 2 0 2 1 1
9 2 3 -3 1 2
9 1 4 2 <=
9 4 0 2 3 1 2 1 -2
9 4 1 0 0
9 5 0 0 2 0 1
9 6 6 2 0 4 1
6 1 -4
4 8 p(\"a b\") 1 1
4 1 f 0
0
";

fn copy(text: &str) -> Result<String, ReadError> {
    let mut reader = AspifReader::new(text.as_bytes(), Cancel::default())?;
    let (mut program, mut out) = (Program::default(), Vec::new());
    let mut writer = AspifWriter::new(&mut out, reader.is_incremental());
    while reader.read_step(&mut program)? {
        writer.write_step(&program).unwrap();
    }
    Ok(String::from_utf8(out).unwrap())
}

#[test]
fn every_statement_is_written_as_it_was_read() {
    for line_break in ["\n", "\r\n", "\r", " \n\n"] {
        let text = EVERY_STATEMENT.replace('\n', line_break);
        assert_eq!(copy(text.trim_end()).unwrap(), EVERY_STATEMENT);
    }
}

#[test]
fn steps_hold_only_what_is_new() {
    assert_eq!(
        copy("asp 1 0 0 incremental\n5 7 0\n6 1 7\n0\n10 note\n1 0 1 9 0 1 7\n0\n").unwrap(),
        "asp 1 0 0 incremental\n5 2 0\n6 1 2\n0\n1 0 1 3 0 1 2\n0\n"
    );
}

#[test]
fn theory_terms_may_follow_their_use_and_each_step_repeats_its_own() {
    assert_eq!(
        copy("asp 1 0 0 incremental\n9 5 1 8 0\n9 1 8 1 a\n0\n9 5 2 8 0\n0\n9 1 8 1 b\n9 5 0 8 0\n0\n").unwrap(),
        "asp 1 0 0 incremental\n9 1 0 1 a\n9 5 2 0 0\n0\n9 1 0 1 a\n9 5 3 0 0\n0\n9 1 1 1 b\n9 5 0 1 0\n0\n"
    );
}

#[test]
fn huge_atom_numbers_become_dense() {
    assert_eq!(
        copy("asp 1 0 0\n1 0 1 4000000000 0 2 -2000000000 4000000000\n0").unwrap(),
        "asp 1 0 0\n1 0 1 1 0 2 -2 1\n0\n"
    );
}

#[test]
fn numbers_of_every_length_and_sign_are_read() {
    for digits in 1..=18 {
        for number in [
            "987654321098765432",
            "100000000000000000",
            "999999999999999999",
        ] {
            let number = &number[..digits];
            let text = format!("asp 1 0 0\n2 {number} 2 1 -{number} -1 {number}\n0\n");
            assert_eq!(copy(&text).unwrap(), text);
            assert_eq!(copy(&text.replace(" -", " \t -")).unwrap(), text);
            for neighbour in ["/", ":"] {
                assert!(copy(&text.replace(" 2 1", &format!("{neighbour} 2 1"))).is_err());
            }
        }
    }
}

#[test]
fn a_long_condition_gets_an_atom() {
    assert_eq!(
        copy("asp 1 0 0\n4 1 t 2 1 -2\n0").unwrap(),
        "asp 1 0 0\n1 0 1 3 0 2 1 -2\n4 1 t 1 3\n0\n"
    );
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (statement, cause) in [
        ("1 0 1 0 0 0", "expected an atom, found 0"),
        (
            "1 0 1000000000 1",
            "expected an atom, found the end of the line",
        ),
        ("1 0 0 0 0 7", "expected the end of the line, found `7`"),
        (
            "1 0 0 1 1 1 1 -1",
            "expected a weight of 0 or more, found -1",
        ),
        (
            "1 0 0 1 1 2 1 9223372036854775807 2 1",
            "the weights add up to more than 64 bits",
        ),
        (
            "2 99999999999999999999 0",
            "a priority does not fit in 64 bits",
        ),
        (
            "9 3 1 1",
            "expected a theory statement type: 0, 1, 2, 4, 5 or 6, found 3",
        ),
        (
            "9 2 0 -1 1 0",
            "theory term 0 is not defined, or contains itself",
        ),
        ("9 5 0 0 1 7", "theory element 7 is not defined"),
        ("9 2 1 0 0\n9 0 0 5", "theory term 0 is not a name"),
    ] {
        let error = copy(&format!("asp 1 0 0\n{statement}\n0\n")).unwrap_err();
        assert_eq!(error.to_string(), format!("line 2: {cause}"));
    }
}

#[test]
fn every_truncation_is_an_error() {
    for length in 0..EVERY_STATEMENT.len() - 1 {
        assert!(copy(&EVERY_STATEMENT[..length]).is_err(), "at {length}");
    }
}

#[test]
fn a_comment_may_hold_any_bytes() {
    for comment in ["© 2026".as_bytes(), b"\xc2", b"\xc2\xa0\xc2\xb5", b"\xff\0"] {
        let text = [b"asp 1 0 0\n10 ", comment, b"\n1 0 0 0 0\n0\n"].concat();
        let mut reader = AspifReader::new(&text[..], Cancel::default()).unwrap();
        let mut program = Program::default();
        reader.read_step(&mut program).unwrap();
        assert_eq!(program.rules.len(), 1);
    }
}

#[test]
fn a_release_is_final() {
    assert_eq!(
        copy("asp 1 0 0\n5 1 0\n5 1 3\n5 1 1\n0\n").unwrap(),
        "asp 1 0 0\n5 1 0\n5 1 3\n0\n"
    );
}

/// What is kept of the last step. Both have `;` for a line break. The writer numbers from 2.
fn last_step(steps: &str) -> Result<String, ReadError> {
    let text = copy(&format!("asp 1 0 0 incremental;{steps};0").replace(';', "\n"))?;
    let steps = text.strip_suffix("0\n").unwrap();
    Ok(steps.rsplit("\n0\n").next().unwrap().replace('\n', ";"))
}

#[test]
fn a_later_step_changes_only_externals() {
    for (steps, kept) in [
        ("5 2 0;0;5 2 1", "5 2 1;"),
        ("5 2 0;0;5 2 3;1 1 1 2 0 0", "1 1 1 2 0 0;5 2 3;"),
        ("5 2 0;0;5 2 3;0;5 2 1", ""),
        ("5 2 0;0;1 1 1 2 0 0;0;5 2 1", ""),
        // False atoms stay false, and so do the unused numbers below the highest.
        ("4 1 a 1 2;0;5 2 1", ""),
        ("1 0 0 0 1 2;0;1 1 2 2 3 0 0", "1 1 1 3 0 0;"),
        ("5 2 3;0;1 0 1 2 0 0", "1 0 0 0 0;"),
        ("5 9 0;0;5 2 1;1 1 1 3 0 0", ""),
        // A rule that can never derive anything redefines nothing.
        ("1 0 1 2 0 0;0;1 0 2 2 3 0 0", ""),
        ("1 1 1 2 0 1 -3;0;1 0 1 2 0 1 3", ""),
        // An assumption closes no atom.
        ("6 1 -2;0;1 1 1 2 0 0", "1 1 1 2 0 0;"),
    ] {
        assert_eq!(last_step(steps).unwrap(), kept, "{steps}");
    }
}

#[test]
fn a_redefinition_is_an_error() {
    for (steps, line, atom) in [
        ("1 1 1 7 0 0;0;1 0 1 7 0 0", 4, "atom 7"),
        ("5 7 0;0;1 1 1 7 0 0;0;1 1 2 8 7 0 0", 6, "atom 7"),
        ("1 0 2 1 2 0 0;4 1 a 1 2;0;1 1 1 2 0 0", 5, "`a` (atom 2)"),
    ] {
        assert_eq!(
            last_step(steps).unwrap_err().to_string(),
            format!("line {line}: redefinition of {atom}, which has rules in an earlier step")
        );
    }
}
