use founded_ground::{AtomView, Calls, Grounder, Mode, Part, parse_term, split_atom};
use founded_program::{Atom, ExternalValue, Program, RowState};

use crate::{answer_sets, ground, load};

/// The atoms, sorted, with `!` after a fact and `?` after an external. `find` must agree.
fn listing(atoms: AtomView<'_>) -> String {
    let mut texts = Vec::new();
    for (predicate, signature) in atoms.predicates() {
        assert_eq!(atoms.find_predicate(signature), Some(predicate));
        for row in atoms.rows(predicate) {
            let (arguments, mut text) = (atoms.arguments(predicate, row), String::new());
            assert_eq!(atoms.find(signature, arguments), Some((predicate, row)));
            let symbols = atoms.symbols();
            symbols.write_function(signature.name, signature.negated, arguments, &mut text);
            text.push_str(match atoms.state(predicate, row) {
                RowState::Fact => "!",
                RowState::Open(atom) if atoms.is_external(atom) => "?",
                RowState::Open(_) => "",
            });
            texts.push(text);
        }
    }
    texts.sort();
    texts.join(" ")
}

/// What `@look()` sees at each call while the text is ground as a further part.
fn seen_by_calls(grounder: &mut Grounder, program: &mut Program, text: &str) -> Vec<String> {
    grounder.add(program, "more", &[], text).unwrap();
    let mut seen = Vec::new();
    let calls: &mut Calls<'_> = &mut |scope, _, _| {
        seen.push(listing(scope.atoms()));
        Ok(Some(vec![scope.symbols_mut().constant("new")]))
    };
    let part = Part {
        name: "more",
        arguments: &[],
    };
    grounder
        .ground_calling(program, &[part], Some(calls))
        .unwrap();
    seen
}

fn atom(grounder: &mut Grounder, program: &mut Program, text: &str) -> Option<Atom> {
    let term = parse_term(&mut program.symbols, text).unwrap();
    let (signature, arguments) = split_atom(term, &program.symbols)?;
    let atoms = grounder.atoms(program);
    let (predicate, row) = atoms.find(signature, arguments)?;
    match atoms.state(predicate, row) {
        RowState::Open(atom) => Some(atom),
        RowState::Fact => None,
    }
}

#[test]
fn a_function_sees_the_atoms_derived_so_far() {
    let (mut grounder, mut program) = ground("d(1..2). #external e.", Mode::Simplify).unwrap();
    let seen = seen_by_calls(&mut grounder, &mut program, "f. e :- f. p(@look()) :- e.");
    assert_eq!(seen, ["d(1)! d(2)! e! f!"]);
    assert_eq!(answer_sets(&program), ["d(1) d(2) e f p(new)"]);
}

#[test]
fn a_constant_sees_the_atoms_of_earlier_calls() {
    let (mut grounder, mut program) = ground("d. {c}. #external e.", Mode::Simplify).unwrap();
    let seen = seen_by_calls(&mut grounder, &mut program, "#const k=@look(). p(k).");
    assert_eq!(seen, ["c d! e?"]);
}

#[test]
fn an_atom_whose_rule_is_not_written_yet_is_no_fact() {
    let (mut grounder, mut program) = ground("{c}.", Mode::Simplify).unwrap();
    let text = "a :- #count { 1 : c; 2 : b(_) } >= 1. b(@look()) :- a.";
    let seen = seen_by_calls(&mut grounder, &mut program, text);
    assert_eq!(seen, ["a c"]);
}

#[test]
fn an_atom_with_a_rule_or_a_release_is_not_external() {
    let text = "#external e. #external r. [release] {p}. #external p. #external h. h :- p.";
    for mode in [Mode::Simplify, Mode::Verbatim] {
        let (mut grounder, program) = ground(text, mode).unwrap();
        assert_eq!(listing(grounder.atoms(&program)), "e? h p r");
    }
}

#[test]
fn the_view_sees_what_a_caller_adds() {
    let (mut grounder, mut program) = ground("#external e(1..3).", Mode::Simplify).unwrap();
    let [first, second] =
        ["e(1)", "e(2)"].map(|text| atom(&mut grounder, &mut program, text).unwrap());
    let term = parse_term(&mut program.symbols, "n").unwrap();
    let Some(RowState::Open(new)) = grounder.add_atom(&mut program, term) else {
        panic!("a new atom is open");
    };
    program.rules.add(&[first], &[new.positive()]);
    program.externals.push((second, ExternalValue::Released));
    program.externals.push((new, ExternalValue::Free));
    assert_eq!(listing(grounder.atoms(&program)), "e(1) e(2) e(3)? n?");
    grounder.end_step(&program);
    grounder.forget_false_atoms(&program);
    assert_eq!(listing(grounder.atoms(&program)), "e(1) e(3)? n?");
    assert_eq!(atom(&mut grounder, &mut program, "e(2)"), None);
}

#[test]
fn asking_for_hidden_predicates_adds_none_to_the_program() {
    let text = "f. a :- f. { b(1) } :- a. #show a/0. #program step(t). c(t) :- a.";
    let (mut grounder, mut program) = load(text, Mode::Simplify).unwrap();
    let hidden = grounder.hidden_predicates(&mut program).unwrap();
    let mut names = Vec::from_iter(hidden.iter().map(|one| program.symbols.text(one.name)));
    names.sort_unstable();
    assert_eq!(names, ["b", "c", "f"]);
    assert!(program.predicates.is_empty());
    grounder.ground(&mut program, &[Part::BASE]).unwrap();
    assert_eq!(grounder.hidden_predicates(&mut program).unwrap(), hidden);
}
