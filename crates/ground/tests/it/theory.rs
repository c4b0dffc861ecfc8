use founded_ground::{Diagnostic, Mode, Part};
use founded_program::format::{AspifReader, AspifWriter, ReifyWriter, write_text};
use founded_program::theory::{Occurrence, TheoryAtom};
use founded_program::{Cancel, Program};

use crate::{answer_sets, ground, load};

const THEORY: &str = "#theory t {
    t { + : 1, binary, left; * : 2, binary, left; ^ : 2, binary, right; - : 3, unary; ~ : 0, unary };
    &a/0 : t, {=, not}, t, any; &a/1 : t, any; &h/0 : t, head; &b/0 : t, body; &d/0 : t, directive
}.\n";

fn program(source: &str) -> Program {
    let grounded = ground(&format!("{THEORY}{source}"), Mode::Simplify);
    grounded.unwrap_or_else(|error| panic!("{error}")).1
}

/// Its name, and its elements' terms with the lengths of their conditions.
fn outline(program: &Program, atom: &TheoryAtom) -> String {
    let text = |&id: &_| program.theory.terms.to_text(id, &program.symbols);
    let elements = atom.elements.iter().map(|&id| {
        let element = program.theory.elements.get(id);
        let terms = Vec::from_iter(element.terms.iter().map(text));
        terms.join(",") + &"?".repeat(element.condition.len())
    });
    let elements = Vec::from_iter(elements).join(" ");
    format!("{}{{{elements}}}", text(&atom.name))
}

fn outlines(program: &Program) -> Vec<String> {
    let atoms = program.theory.atoms.iter();
    let mut outlines = Vec::from_iter(atoms.map(|atom| outline(program, atom)));
    outlines.sort();
    outlines
}

#[track_caller]
fn check(source: &str, atoms: &[&str], expected: &[&str]) {
    let program = program(source);
    assert_eq!(outlines(&program), atoms);
    assert_eq!(answer_sets(&program), expected);
    // Each format gives the same program back.
    let (mut text, mut aspif, mut copy) = (Vec::new(), Vec::new(), Program::default());
    write_text(&program, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    let reread = ground(&text, Mode::Simplify).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(outlines(&reread.1), atoms, "{text}");
    assert_eq!(answer_sets(&reread.1), expected, "{text}");
    AspifWriter::new(&mut aspif, false)
        .write_step(&program)
        .unwrap();
    let mut reader = AspifReader::new(&aspif[..], Cancel::default()).unwrap();
    reader.read_step(&mut copy).unwrap();
    assert_eq!(outlines(&copy), atoms);
    assert_eq!(answer_sets(&copy), expected);
}

#[test]
fn operators_group_as_defined() {
    check(
        "&d { 1+2*3+4; a^b^c; a*b^c; a^b*c; a* ~b+c; - -x*y; [f(), (1,), {}] }.",
        &["d{((1+(2*3))+4) (a^(b^c)) (a*(b^c)) ((a^b)*c) (a*(~(b+c))) ((-(-x))*y) [f(),(1,),{}]}"],
        &[""],
    );
}

#[test]
fn values_become_theory_terms() {
    check(
        "#const c=-3. v(f(-1,-g,\"s\")). &a(c+4;2..3) { X, c, c() : v(X) }. #show.",
        &["a(1)", "a(2)", "a(3)"]
            .map(|name| format!("{name}{{f((-1),(-g),\"s\"),(-3),c()}}"))
            .each_ref()
            .map(String::as_str),
        &[""],
    );
}

#[test]
fn an_atom_is_free_unless_it_heads_a_rule() {
    check("p :- &a{x}.", &["a{x}"], &["", "p"]);
    check(
        "p :- &a{x;y}. &a{y;x;x} :- q. {q}.",
        &["a{x y}"],
        &["", "p q"],
    );
    check(
        "p :- &a{x}. &a{x} :- p. p :- q. {q}.",
        &["a{x}"],
        &["", "p q"],
    );
    check("p :- &a{x}. &a{x} :- not q. q.", &["a{x}"], &["p q", "q"]);
    check("p :- &a{} = 1. &a{} not 1.", &["a{}", "a{}"], &["", "p"]);
    check(
        "&h{} :- -p. &h{x} :- &b{}. {-p}.",
        &["b{}", "h{x}", "h{}"],
        &["", "", "-p", "-p"],
    );
}

#[test]
fn double_negation_breaks_a_loop_through_a_theory_atom() {
    check("p :- not not &a{}. &a{} :- p.", &["a{}"], &["", "p"]);
    check(
        "p :- &a{}. q :- not not p. &a{} :- q.",
        &["a{}"],
        &["", "p q"],
    );
}

#[test]
fn a_dropped_instance_leaves_no_atom() {
    for rule in [
        "p :- &a{}.",
        "p :- not not &a{}.",
        "q :- &a{}, #count{} > 0.",
        "#external p : &a{}.",
    ] {
        check(&format!("p. {rule}"), &[], &["p"]);
    }
}

#[test]
fn conditions_are_complete_and_give_no_support() {
    check(
        "p(1) :- &a{ X : p(X) }. p(2) :- p(1).",
        &["a{1? 2?}"],
        &["", "p(1) p(2)"],
    );
    check(
        "q. {p}. &d{ x : q; x : p; x; y : p, not r; z : r }. r :- not q.",
        &["d{x x? y?}"],
        &["p q", "q"],
    );
}

#[test]
fn a_pool_in_the_body_decides_which_variables_are_global() {
    check(
        "p(1;2). q(1,0;0,1). &h{ X,Y : p(X), p(Y) } :- q(X,0;0,Y). #show.",
        &["h{1,1 1,2}", "h{1,1 2,1}"],
        &[""],
    );
}

#[test]
fn a_definition_may_start_with_a_semicolon() {
    check("#theory u { ; t{}; &z/0:t,head }. &z.", &["z{}"], &[""]);
}

#[test]
fn a_long_chain_of_operators_needs_no_stack() {
    let program = program(&format!("&d {{ 0{} }}.", "+1".repeat(200_000)));
    assert_eq!(outlines(&program)[0].len(), 4 * 200_000 + 4);
}

#[test]
fn reification_names_every_part() {
    let mut out = Vec::new();
    let program = program("{p}. &a{ [f(1)] : not p } = \"s\". #show.");
    let mut writer = ReifyWriter::new(&mut out, Default::default());
    writer.write_step(&program).unwrap();
    let query = "#show. #show (Name,Operator,Right,Function,N,Kind,L) :
        theory_atom(_,A,Es,O,R), theory_string(A,Name), theory_string(O,Operator), theory_string(R,Right),
        theory_element_tuple(Es,E), theory_element(E,Ts,C), literal_tuple(C,L),
        theory_tuple(Ts,0,T), theory_sequence(T,Kind,Us), theory_tuple(Us,0,U), theory_function(U,F,Vs),
        theory_string(F,Function), theory_tuple(Vs,0,V), theory_number(V,N).";
    let (_, read) = ground(&(String::from_utf8(out).unwrap() + query), Mode::Simplify).unwrap();
    assert_eq!(answer_sets(&read), [r#"("a","=","\"s\"","f",1,list,-1)"#]);
}

#[test]
fn built_in_atoms_have_two_sides_and_multisets() {
    let source = "#theory own { t {}; &dom/0 : t, any }.\np(1;2). &dom{ x; x }.\n\
        &sum{ x : p(P); x; y : q } :- not q.\nr :- &sum{ x : p(P); x; y : q }.";
    for mode in [Mode::Simplify, Mode::Verbatim] {
        let (mut grounder, mut program) = load(source, mode).unwrap();
        grounder.set_built_in_theory("#theory in { t {}; &sum/0 : t, any; &dom/0 : t, head }.");
        grounder.ground(&mut program, &[Part::BASE]).unwrap();
        let sum = "sum{x,0,1 x,0,2 x,1}";
        assert_eq!(outlines(&program), ["dom{x}", sum, sum]);
        let built_in = program.theory.atoms.iter().filter(|atom| atom.is_built_in);
        let places = built_in.map(|atom| {
            let message = grounder.locate(atom, Diagnostic::error("here"));
            (atom.occurrence, message.to_string()[..11].to_owned())
        });
        let expected = [
            (Occurrence::Head, "test.lp:3:1"),
            (Occurrence::Body, "test.lp:4:6"),
        ];
        assert_eq!(
            Vec::from_iter(places),
            expected.map(|(side, place)| (side, place.to_owned()))
        );
    }
}

#[test]
fn mistakes_are_located() {
    for (source, expected) in [
        ("&z{}.", "5:1: error: no theory defines `&z/0`"),
        ("#program other. &a(1,2){}.", "did you mean `&a/0`?"),
        (":- &h{}.", "5:4: error: `&h` can only be a head"),
        ("&b{}.", "`&b` can only be in a body"),
        ("&d{} :- p.", "`&d` is a directive, and takes no body"),
        (":- &d{}.", "`&d` is a directive, and cannot be in a body"),
        ("&h{} = 1.", "`&h` takes no guard"),
        ("&a{} < 1.", "its guards are `=`, `not`"),
        (
            "&a{ +1 }.",
            "5:5: error: the theory has no unary operator `+`",
        ),
        ("&a{ 1+-1 }.", "no binary operator `+-`"),
        ("&a{ X }.", "5:5: error: variable `X` is unsafe"),
        ("&a{ X : p(X) } = X.", "variable `X` is unsafe"),
        (":- &a(X){ : p(X) }.", "variable `X` is unsafe"),
        ("&a{ _ }.", "`_` cannot stand in a theory term"),
        ("&a{ (1,2,) }.", "expected a term, found `)`"),
        ("p ; &a{}.", "5:5: error: a theory atom cannot stand here"),
        ("not &a{}.", "expected an atom after `not`"),
        ("#theory t {}.", "this theory is defined twice"),
        (
            "#theory u { t{}; t{} }.",
            "this theory term is defined twice",
        ),
        (
            "#theory u { t{ + :1,unary; + :2,unary } }.",
            "this theory operator is defined twice",
        ),
        (
            "#theory u { t{}; &h/0:t,any }.",
            "this theory atom is defined twice",
        ),
        ("#theory u { &z/0:t,any }. &z{}.", "defines no term `t`"),
        ("#theory u { t{ +:1,unary } }.", "put a blank before it"),
        (
            &format!("&a{{ {}", "[".repeat(9999)),
            "nested more than 500 deep",
        ),
    ] {
        let error = ground(&format!("{THEORY}{source}"), Mode::Simplify).expect_err(source);
        assert!(error.to_string().contains(expected), "{error}");
    }
}
