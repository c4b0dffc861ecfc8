//! Version 1 byte by byte. Users keep their proofs, so what verifies here must verify for good.

use founded_program::{Atom, Cost, ExternalValue, Program};
use founded_reference::parse;
use founded_verify::Verdict;

pub fn check(program: &Program, steps: &[u8]) -> Result<Verdict, String> {
    crate::check(program, &[b"founded proof 1\n", steps].concat())
        .map_err(|error| error.to_string())
}

#[track_caller]
pub fn rejects(program: &Program, steps: &[u8], fault: &str) {
    let error = check(program, steps).unwrap_err();
    assert!(error.contains(fault), "{error}");
}

/// Each of the first `count` atoms costs 1.
fn with_costs(source: &str, count: usize) -> Program {
    let mut program = parse(source);
    program
        .costs
        .extend(program.atoms().take(count).map(|atom| Cost {
            priority: 0,
            weight: 1,
            literal: Some(atom.positive()),
        }));
    program
}

#[test]
fn an_implication_needs_its_whole_body() {
    let steps = b"i\x00i\x01r\x02r\x03e";
    assert_eq!(
        check(&parse("a. c :- a, not b. :- b. :- c."), steps),
        Ok(Verdict::Unsatisfiable)
    );
    let open = parse("a. c :- a, not b, d. :- b. :- c. {d}.");
    rejects(&open, steps, "(end)");
    rejects(&parse("{a}."), b"i\x00e", "not a clause");
}

#[test]
fn a_loop_formula_refutes_circular_support_only() {
    let steps = b"r\x02l\x02\x00\x01fe";
    assert_eq!(
        check(&parse("p :- q. q :- p. :- not p."), steps),
        Ok(Verdict::Unsatisfiable)
    );
    rejects(
        &parse("p :- q. q :- p. :- not p. {q}."),
        steps,
        "step 4 (end) at byte 23: the empty clause",
    );
    rejects(
        &parse("p :- q. q :- p. :- not p. q :- 1 {p=1, r=1}. {r}."),
        steps,
        "the empty clause",
    );
    rejects(
        &parse("p :- q. q :- p. :- not p. p ; q."),
        steps,
        "the empty clause",
    );
}

#[test]
fn atoms_are_replaced_only_by_what_defines_them() {
    assert_eq!(
        check(&parse("p :- not q. :- p."), b"=\x01u\x00r\x01e"),
        Ok(Verdict::Unsatisfiable)
    );
    rejects(
        &parse("{p}. :- p."),
        b"=\x00r\x01e",
        "a choice rule does not define",
    );
    rejects(
        &parse("{p}. :- p."),
        b"r\x00r\x01e",
        "a choice rule is not a clause",
    );
    rejects(&parse("p ; q. :- p."), b"u\x00r\x01e", "not a unit clause");
    rejects(&parse("p :- p."), b"=\x00e", "cannot replace itself");
    let mut external = parse(":- not p.");
    assert_eq!(check(&external, b"r\x00s\x00e"), Ok(Verdict::Unsatisfiable));
    external
        .externals
        .push((Atom::from_index(0), ExternalValue::Free));
    rejects(&external, b"r\x00s\x00e", "needs no support");
    rejects(&external, b"r\x00l\x01\x00e", "needs no support");
}

#[test]
fn definitions_and_derived_clauses_refute_a_sum() {
    let program = parse("{p; q}. :- 1 {p=1, q=1}. :- not p, not q.");
    let steps =
        b"a\x00a\x01w\x02\x02\x02\x02\x04\x02c\x02\x03\x05r\x02+\x01\x06-\x02\x02\x04r\x01e";
    assert_eq!(check(&program, steps), Ok(Verdict::Unsatisfiable));
    rejects(&program, b"a\x00+\x01\x02e", "step 2 (derive)");
}

#[test]
fn an_optimum_needs_its_bound_and_a_stable_witness() {
    let program = with_costs("p ; q.", 2);
    let proof = |bound: u8, core: &[u8], optimum: u8, witness: &[u8]| {
        [
            b"a\x00a\x01r\x00gb",
            &[bound][..],
            core,
            b"<o",
            &[optimum],
            witness,
            b"e",
        ]
        .concat()
    };
    let core = b"k\x02\x02\x02\x04n\x00";
    assert_eq!(
        check(&program, &proof(0, core, 2, b"m\x01\x00")),
        Ok(Verdict::Optimum(vec![1]))
    );
    rejects(&program, &proof(0, core, 2, b""), "no answer set attains");
    rejects(
        &program,
        &proof(0, core, 2, b"m\x02\x00\x01"),
        "not the proven optima",
    );
    rejects(&program, &proof(0, core, 4, b"m\x02\x00\x01"), "too low");
    rejects(
        &program,
        &proof(2, core, 4, b"m\x02\x00\x01"),
        "has not been refuted",
    );
    rejects(&program, &proof(0, core, 0, b"m\x00"), "violates rule 0");
    rejects(
        &program,
        &proof(0, b"k\x04\x02\x02\x04", 2, b"m\x01\x00"),
        "less weight left",
    );
    rejects(
        &program,
        &proof(0, b"k\x01\x02\x02\x04", 2, b"m\x01\x00"),
        "not positive",
    );
    rejects(
        &program,
        &proof(2, b"k\x02\x01\x02", 2, b"m\x01\x00"),
        "may be false",
    );
    rejects(
        &program,
        &proof(0, b"b\x02", 2, b"m\x01\x00"),
        "may only fall",
    );
    rejects(
        &program,
        &proof(0, core, 2, b"m\x01\x00s\x00"),
        "may not follow the witness",
    );
    rejects(
        &with_costs("p ; q. r :- r.", 2),
        &proof(0, core, 2, b"m\x02\x00\x02"),
        "not been shown to be stable",
    );
}

#[test]
fn other_files_and_later_versions_are_named_as_such() {
    let error = |bytes: &[u8]| crate::check(&parse("p."), bytes).unwrap_err().to_string();
    assert_eq!(error(b"p cnf 1 1\n"), "the file is not a proof");
    assert!(error(b"founded proof 3\ne").contains("format version 3"));
}

#[test]
fn a_number_past_64_bits_is_not_cut_short() {
    let program = parse("{a}. :- a. :- not a.");
    assert!(check(&program, b"r\x01r\x02e").is_ok());
    rejects(
        &program,
        b"r\x01r\x82\x80\x80\x80\x80\x80\x80\x80\x80\x02e",
        "too long",
    );
}

#[test]
fn a_released_external_stays_false() {
    let mut program = parse(":- p.");
    let values = [ExternalValue::Released, ExternalValue::True];
    let entries = values.map(|value| (Atom::from_index(0), value));
    program.externals.extend(entries);
    assert!(check(&program, b"r\x00e").is_err());
    program.externals.clear();
    program.externals.push(entries[1]);
    assert_eq!(check(&program, b"r\x00e"), Ok(Verdict::Unsatisfiable));
}
