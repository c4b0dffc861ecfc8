//! Which atoms projection and consequences go by. The fixed values are clingo 5.8's.

use std::collections::BTreeSet;

use founded_program::{Atom, Predicate, Program, RowState, ShownTerm, Signature};
use founded_program::{AtomName, Body, HeadKind, PredicateId};
use founded_reference::{Kind, cases, parse, stable_models, text};
use founded_solve::{Enumeration, Model, Optimisation, Options, Project, Query};

use crate::{answers, atoms_of, loaded, options, program};

const PROJECTS: [Project; 4] = [
    Project::No,
    Project::Auto,
    Project::Shown,
    Project::Directives,
];

fn atom(program: &Program, name: &str) -> Atom {
    program
        .atoms()
        .find(|&atom| program.atom_text(atom) == name)
        .unwrap()
}

fn show_only(program: &mut Program, is_shown: impl Fn(Atom) -> bool) {
    program
        .shown_terms
        .retain(|term| is_shown(term.condition.unwrap().atom()));
}

fn final_estimate(program: &Program, enumeration: Enumeration, project: Project) -> Model {
    let mut solver = loaded(program, Options::default());
    answers(
        &mut solver,
        program,
        Query {
            enumeration,
            project,
            ..Query::default()
        },
    );
    solver.last_model().unwrap().clone()
}

fn names(program: &Program, model: &Model) -> String {
    let mut names = Vec::from_iter(
        atoms_of(program, model)
            .iter()
            .map(|&atom| program.atom_text(atom)),
    );
    names.sort();
    names.join(" ")
}

#[test]
fn estimates_are_sound_and_end_with_the_consequences_among_the_atoms_asked_about() {
    for seed in cases(3000) {
        let mut program = program(&Kind::RULES, seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let mut subset = || BTreeSet::from_iter(program.atoms().filter(|_| random.bool()));
        let (shown, projected) = (subset(), subset());
        let (is_brave, has_directives) = (random.bool(), random.bool());
        let project = PROJECTS[random.usize(..4)];
        show_only(&mut program, |atom| shown.contains(&atom));
        program.projection = has_directives.then(|| Vec::from_iter(projected.clone()));
        let asked = match (project, has_directives) {
            (Project::Directives, false) => BTreeSet::new(),
            (Project::Shown, _) | (_, false) => shown,
            _ => projected,
        };
        let query = Query {
            enumeration: if is_brave {
                Enumeration::Brave
            } else {
                Enumeration::Cautious
            },
            project,
            optimisation: Optimisation::Ignore,
            ..Query::default()
        };
        let mut solver = loaded(&program, options(seed));
        let found = answers(&mut solver, &program, query);
        let models = stable_models(&program).into_iter();
        let Some(all) = models.reduce(|all, one| if is_brave { &all | &one } else { &all & &one })
        else {
            assert!(solver.last_model().is_none());
            continue;
        };
        let (expected, last) = (&all & &asked, solver.last_model().unwrap());
        let context = format!("seed {seed}\n{}", text(&program));
        assert_eq!(&atoms_of(&program, last) & &asked, expected, "{context}");
        assert!(atoms_of(&program, last).is_subset(&all), "{context}");
        // A directive without atoms projects on truth, which counts.
        let is_on_truth = has_directives && project != Project::Shown && asked.is_empty();
        let count = expected.len() + usize::from(is_on_truth);
        assert_eq!(last.consequences(), Some((count, count)), "{context}");
        for atom in program.atoms() {
            let truth = Some(expected.contains(&atom));
            assert_eq!(
                last.is_consequence(&program, atom.positive()),
                truth,
                "{context}"
            );
            assert_eq!(
                last.is_consequence(&program, atom.negative()),
                Some(false),
                "{context}"
            );
            for estimate in &found {
                let known = estimate.is_consequence(&program, atom.positive());
                assert!(known.is_none() || known == truth, "{context}");
            }
        }
        for estimate in &found {
            let (known, possible) = estimate.consequences().unwrap();
            assert!((known..=possible).contains(&count), "{context}");
        }
    }
}

#[test]
fn a_hidden_atom_is_in_an_estimate_only_with_a_shown_one_that_it_equals() {
    use Enumeration::{Brave, Cautious};
    for (source, shown, enumeration, expected) in [
        ("a ; b. c :- a. c :- b.", "c", Cautious, "c"),
        ("a ; b. c :- a. c :- b.", "c", Brave, "c"),
        ("{a}. h :- a. n :- not a. {k}. :- not k.", "a", Brave, "a h"),
        ("{a}. h :- a. n :- not a. {k}. :- not k.", "a", Cautious, ""),
        ("f. g. {a}.", "a", Brave, "a"),
        ("f. g. {a}.", "g", Brave, "f g"),
    ] {
        let mut program = parse(source);
        let shown = atom(&program, shown);
        show_only(&mut program, |atom| atom == shown);
        let estimate = final_estimate(&program, enumeration, Project::No);
        assert_eq!(names(&program, &estimate), expected, "{source}");
    }
}

#[test]
fn projected_facts_are_counted_and_shown_facts_are_always_printed() {
    let mut program = parse("g. {a}. b :- a.");
    program.projection = Some(vec![atom(&program, "a")]);
    for facts in [0, 1] {
        program.projected_facts = facts;
        for (enumeration, atoms) in [(Enumeration::Brave, 1), (Enumeration::Cautious, 0)] {
            let estimate = final_estimate(&program, enumeration, Project::No);
            let shows = |name| estimate.shows(Some(atom(&program, name).positive()));
            assert_eq!(
                estimate.consequences(),
                Some((facts + atoms, facts + atoms))
            );
            assert_eq!((shows("g"), shows("b")), (true, atoms == 1));
            assert_eq!(estimate.holds_facts(), facts == 1);
        }
    }
}

#[test]
fn an_answer_set_has_its_true_shown_atoms_as_consequences() {
    let mut program = parse("a. h. {b}. :- b.");
    let hidden = atom(&program, "h");
    show_only(&mut program, |atom| atom != hidden);
    let model = final_estimate(&program, Enumeration::Models, Project::No);
    let found =
        ["a", "h", "b"].map(|name| model.is_consequence(&program, atom(&program, name).positive()));
    assert_eq!(found, [Some(true), Some(false), Some(false)]);
}

/// One free atom, which is shown as a row of a predicate or by a term.
fn free_atom(name: &str, negated: bool, is_row: bool) -> Program {
    let mut program = Program::default();
    let name = program.symbols.name(name);
    let atom = program.add_atom(AtomName::Hidden);
    if is_row {
        let mut predicate = Predicate::new(
            Signature {
                name,
                arity: 0,
                negated,
            },
            true,
        );
        let row = predicate.push(&[]);
        predicate.set_state(row, RowState::Open(atom));
        program.predicates.push(predicate);
        program.set_name(atom, AtomName::Row(PredicateId(0), row));
    } else {
        let term = program.symbols.function(name, negated, &[]);
        program.shown_terms.push(ShownTerm {
            term,
            condition: Some(atom.positive()),
        });
    }
    program
        .rules
        .push(HeadKind::Choice, &[atom], Body::Conjunction(&[]));
    program
}

#[test]
fn projection_on_what_is_shown_leaves_out_a_leading_underscore() {
    let count = |program: &Program, project| {
        let query = Query {
            project,
            ..Query::default()
        };
        answers(&mut loaded(program, Options::default()), program, query).len()
    };
    for is_row in [false, true] {
        for (name, negated, expected) in [("b_", false, 2), ("_b", false, 1), ("_b", true, 2)] {
            let mut program = free_atom(name, negated, is_row);
            assert_eq!(count(&program, Project::Auto), expected);
            let brave = final_estimate(&program, Enumeration::Brave, Project::Shown);
            assert_eq!(brave.consequences(), Some((1, 1)));
            assert_eq!(
                brave.is_consequence(&program, Atom::from_index(0).positive()),
                Some(true)
            );
            program.projection = Some(program.atoms().collect());
            assert_eq!(count(&program, Project::Shown), expected);
            assert_eq!(count(&program, Project::Auto), 2);
        }
    }
}
