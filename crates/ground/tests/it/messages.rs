use founded_ground::{Error, Grounder, Mode, Options, Part};
use founded_program::{Cancel, Program};
use founded_syntax::{NESTING_LIMIT, decode};

use crate::ground;

#[track_caller]
fn refused(text: &str, expected: &str) {
    let message = ground(text, Mode::Simplify)
        .expect_err("an error")
        .to_string();
    assert!(message.contains(expected), "{message}");
}

#[test]
fn errors_name_their_place_and_cause() {
    refused(
        "a.\np(X) :- not q(X).",
        "test.lp:2:3: error: variable `X` is unsafe\n 2 | p(X) :- not q(X).\n   |   ^",
    );
    refused("a :- b\nc.", "test.lp:1:7: error: missing full stop");
    refused("p(1.5).", "1:3: error: numbers are integers");
    refused("a :- 1 < 1.5.", "1:10: error: numbers are integers");
    refused("p(“a”).", "type `\"` instead");
    refused("a ← b.", "type `:-` instead");
    refused("p(2**63).", "1:3: error: integer overflow");
    refused(
        "#script (python) x = 1.5 #end.",
        "scripts are not supported here",
    );
    refused(":- &a{b} < 1.", "no theory defines `&a/0`");
    refused(
        "p(@f(1)).",
        "1:3: error: external functions such as `@f` are not supported here",
    );
    refused("#const a=b. #const b=a.", "defined in terms of itself");
    refused(
        "#include \"no such file\".",
        "1:1: error: cannot read no such file",
    );
}

#[test]
fn beginners_get_the_right_spelling() {
    for (text, hint) in [
        ("person(Alice).", "write `alice` or `\"Alice\"`"),
        (
            "p(X, Bob) :- q(X).",
            "write `bob` or `\"Bob\"` for a constant",
        ),
        ("p(Item) :- not q(Item).", "give `Item` its values"),
        ("person('Ann').", "double quotes: write `ann` or `\"Ann\"`"),
        ("person('Ann Lee').", "write `\"Ann Lee\"`"),
        ("person(1, 'ann lee', 2).", "write `\"ann lee\"`"),
        ("person('1st').", "write `\"1st\"`"),
        ("p(Y) :- q(X), Y is X+1.", "write `=` for assignment"),
        ("p :- q, \\+ r.", "write `not` for negation"),
        ("p :- q(X), X \\= 1.", "write `!=`"),
        ("p :- q(X), X =\\= 1.", "write `!=`"),
        ("p :- q(X), X =< 1.", "write `<=`"),
        ("p :- q(X), X mod 2 = 0.", "write `\\` for the remainder"),
        (":- count { X : p(X) } > 2.", "write `#count {`"),
        ("n(N) :- N = sum { X : p(X) }.", "write `#sum {`"),
        ("// two\np(2).", "hint: a comment starts with `%`"),
        ("p(X // 2) :- q(X).", "integer division is `/`"),
        ("is(1) :- mod(1), 'a' q.", "expected `,` or `.`, found `q`"),
    ] {
        refused(text, hint);
    }
}

#[test]
fn count_without_its_mark_gets_a_warning() {
    for (definition, expected) in [("", 1), ("#const count = 1.", 0)] {
        let text = format!("{definition} {{ p(1..3) }}. :- count {{ p(X) }} > 2.");
        let warnings = ground(&text, Mode::Simplify).unwrap().0.take_warnings();
        let hints = warnings.iter().filter_map(|warning| warning.hint.as_ref());
        assert_eq!(
            hints.filter(|hint| hint.contains("`#count {")).count(),
            expected
        );
    }
}

#[test]
fn warnings_suggest_a_near_predicate() {
    for (text, hint) in [
        ("edge(1,2). a :- egde(1,2).", "`edge/2`"),
        ("p(1). a :- p(1,1).", "`p/1`"),
    ] {
        let warnings = ground(text, Mode::Simplify).unwrap().0.take_warnings();
        assert_eq!(warnings[0].hint, Some(format!("did you mean {hint}?")));
    }
}

#[test]
fn deep_input_does_not_overflow_the_stack() {
    let nest =
        |inner: &str, depth: usize| format!("{}{inner}{}", "f(".repeat(depth), ")".repeat(depth));
    let deepest = nest("X", NESTING_LIMIT as usize - 2);
    ground(
        &format!("p({deepest}) :- X = 1. q(X) :- p({deepest})."),
        Mode::Simplify,
    )
    .unwrap();
    ground(
        &format!("#const n=1. {}.", nest("n", 200_000)),
        Mode::Simplify,
    )
    .unwrap();
    for text in [
        nest("X", 200_000),
        format!("p({}1)", "1+".repeat(9999)),
        format!("#formula {}a", "not ".repeat(9999)),
    ] {
        refused(&format!("{text}."), "nested more than");
    }
}

#[test]
fn encodings_give_the_same_text() {
    let text = "p(\"é€\").\nq.";
    let utf16 = [0xfeff]
        .into_iter()
        .chain(text.encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes();
    for bytes in [utf16, marked, b"p(\"\xe9\x80\").\rq.".to_vec()] {
        assert_eq!(decode(bytes).unwrap().text, text);
    }
    assert!(decode(vec![0x7f, b'E', 0, 0, 1]).is_err());
}

#[test]
fn a_cancelled_run_names_its_rule() {
    let (cancel, mut program) = (Cancel::default(), Program::default());
    let mut grounder = Grounder::new(Options {
        cancel: cancel.clone(),
        ..Options::default()
    });
    grounder
        .add(
            &mut program,
            "base",
            &[],
            "n(0).\nn(X+1) :- n(X), X = @same(X).",
        )
        .unwrap();
    let result = grounder.ground_calling(
        &mut program,
        &[Part::BASE],
        Some(&mut |_, _, arguments| {
            if arguments[0].small_integer() == Some(100) {
                cancel.raise();
            }
            Ok(Some(arguments.to_vec()))
        }),
    );
    assert_eq!(result, Err(Error::Cancelled));
    assert_eq!(grounder.progress().current().unwrap().line, 2);
    assert!(grounder.profile()[0].instances >= 100);
}
