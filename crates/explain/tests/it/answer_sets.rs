use founded_explain::{Absence, Derivation, Failure, Index, Reason};
use founded_program::{Atom, HeadKind, Program};
use founded_reference::{Kind, Size, cases, generate, parse, stable_models, text};

fn for_each_answer_set(mut check: impl FnMut(&Program, &[bool])) {
    for seed in cases(1000) {
        let kind = Kind::RULES[seed as usize % Kind::RULES.len()];
        let program = generate(
            kind,
            Size {
                atoms: 6,
                rules: 10,
            },
            seed,
        );
        for model in stable_models(&program) {
            check(
                &program,
                &program
                    .atoms()
                    .map(|atom| model.contains(&atom))
                    .collect::<Vec<_>>(),
            );
        }
    }
}

#[test]
fn every_true_atom_follows_from_its_premises_without_a_circle() {
    for_each_answer_set(|program, model| {
        let index = Index::new(program);
        let derivation = Derivation::new(&index, model);
        let mut established = vec![false; model.len()];
        for _round in 0..model.len() {
            for atom in program.atoms() {
                let Some(step) = derivation.step(atom) else {
                    continue;
                };
                if let Some(rule) = step.reason.rule().map(|rule| index.rule(rule)) {
                    assert!(
                        rule.head.contains(&atom)
                            && rule.body.holds(|literal| step.premises.contains(&literal))
                    );
                    assert_eq!(
                        rule.kind == HeadKind::Choice,
                        matches!(step.reason, Reason::Choice(_))
                    );
                }
                established[atom.index()] =
                    step.premises
                        .iter()
                        .all(|literal| match literal.is_positive() {
                            true => established[literal.atom().index()],
                            false => !model[literal.atom().index()],
                        });
            }
        }
        assert_eq!(established, model, "{}", text(program));
    });
}

#[test]
fn every_rule_of_a_false_atom_fails_as_stated() {
    for_each_answer_set(|program, model| {
        let index = Index::new(program);
        let is_true = |atom: Atom| model[atom.index()];
        for atom in program.atoms().filter(|&atom| !is_true(atom)) {
            let failures = Absence::new(&index, model, atom).failures;
            for (number, rule) in program
                .rules
                .iter()
                .enumerate()
                .filter(|(_, rule)| rule.head.contains(&atom))
            {
                let applies = rule
                    .body
                    .holds(|literal| is_true(literal.atom()) == literal.is_positive());
                let stated = match failures
                    .iter()
                    .find(|failure| failure.0 == number)
                    .unwrap()
                    .1
                {
                    Failure::Literal(literal) => {
                        rule.body.literals().contains(&literal)
                            && is_true(literal.atom()) != literal.is_positive()
                    }
                    Failure::Sum => !applies,
                    Failure::NotChosen => applies && rule.kind == HeadKind::Choice,
                    Failure::OtherDisjunct(other) => {
                        applies && is_true(other) && rule.head.contains(&other)
                    }
                };
                assert!(stated, "{}", text(program));
            }
        }
    });
}

#[test]
fn a_loop_is_unfounded_unless_a_choice_could_start_it() {
    for (source, size) in [
        ("a :- b. b :- a. b :- c.", 2),
        ("a :- a.", 1),
        ("a :- b. b :- a. {b}.", 0),
        ("a :- b.", 0),
    ] {
        let program = parse(source);
        let absence = Absence::new(
            &Index::new(&program),
            &vec![false; program.atom_count()],
            Atom::from_index(0),
        );
        assert_eq!(absence.unfounded.len(), size, "{source}");
    }
}
