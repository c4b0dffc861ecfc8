use founded_program::format::{ReadError, read_smodels, write_smodels, write_text};
use founded_program::{Cancel, Program};

const EVERY_RULE: &str = "3 2 2 3 0 0
1 4 2 1 3 2
2 5 2 1 1 2 3
5 6 3 2 1 2 3 2 5
8 2 7 8 1 0 6
6 0 1 0 2 4
6 0 1 1 3 1
91 9 2
0
2 a
3 p(\"x y\")
0
B+
4
0
B-
5
0
1
";

fn as_text(smodels: &str) -> Result<String, ReadError> {
    let (mut program, mut out) = (Program::default(), Vec::new());
    read_smodels(smodels.as_bytes(), &mut program, Cancel::default())?;
    write_text(&program, &mut out).unwrap();
    Ok(String::from_utf8(out).unwrap())
}

#[test]
fn every_rule_type_is_read() {
    let expected = r#"{a;p("x y")}.
__aux(3):-not p("x y"),a.
__aux(4):-1<=#sum{1,0: not a;1,1: p("x y")}.
__aux(5):-3<=#sum{2,0: not a;5,1: p("x y")}.
__aux(6);__aux(7):-__aux(5).
:-not __aux(3).
:-__aux(4).
#external __aux(8).[free]
:~a.[4@0,0]
:~not p("x y").[1@1,0]
#show.
#show a: a.
#show p("x y"): p("x y").
"#;
    assert_eq!(as_text(EVERY_RULE).unwrap(), expected);
    assert_eq!(
        as_text(&EVERY_RULE.replace('\n', "\r\n")).unwrap(),
        expected
    );
}

#[test]
fn every_truncation_is_an_error() {
    for length in 0..EVERY_RULE.len() - 1 {
        assert!(as_text(&EVERY_RULE[..length]).is_err(), "at {length}");
    }
}

#[test]
fn what_the_format_lacks_gets_new_atoms() {
    let program = crate::read(
        "asp 1 0 0\n1 1 1 1 1 2 2 2 3 -3 1\n1 0 0 0 1 1\n2 0 1 1 -2\n4 1 a 1 1\n4 1 b 1 1\n4 1 c 0\n0",
    );
    let mut out = Vec::new();
    write_smodels(&program, &mut out).unwrap();
    assert_eq!(
        String::from_utf8(out).unwrap(),
        "5 5 2 2 1 4 3 1 3\n3 1 2 1 0 5\n1 1 1 0 2\n6 0 1 1 2 2\n1 6 1 0 2\n1 7 0 0\n0\n\
         2 a\n6 b\n7 c\n0\nB+\n0\nB-\n1\n0\n1\n"
    );
}

#[test]
fn an_edge_is_refused_before_anything_is_written() {
    let mut out = Vec::new();
    let error = write_smodels(&crate::read("asp 1 0 0\n8 0 1 0\n0"), &mut out).unwrap_err();
    assert_eq!(error.to_string(), "the smodels format cannot express #edge");
    assert!(out.is_empty());
}
