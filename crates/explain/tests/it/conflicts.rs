use founded_explain::{Cause, Conflict, DeadEnd, Index, find_conflict};
use founded_program::{Atom, Cancel, HeadKind, Origin, Program, Provenance, Rules, SourceRule};
use founded_reference::{Kind, Size, cases, generate, parse, stable_models, text};

fn conflict(program: &Program) -> Option<Conflict> {
    find_conflict(&Index::new(program), &[], &Cancel::default())
}

/// By the definition: whether an answer set remains once every other rule is relaxed.
fn is_satisfiable(program: &Program, strict: impl Fn(usize) -> bool) -> bool {
    let mut relaxed = program.clone();
    relaxed.rules = Rules::default();
    for (number, rule) in program.rules.iter().enumerate() {
        let kind = if strict(number) {
            rule.kind
        } else {
            HeadKind::Choice
        };
        relaxed.rules.push(kind, rule.head, rule.body);
    }
    !stable_models(&relaxed).is_empty()
}

/// Pretends that each three rules are the instances of one statement.
fn give_sources(program: &mut Program) {
    program.rule_origins = Provenance::default();
    for first in (0..program.rules.len()).step_by(3) {
        program
            .rule_origins
            .begin(first, Some(Origin(first as u32 / 3)));
        program.sources.push(SourceRule {
            file: "test".into(),
            line: 1,
            column: 1,
            text: "".into(),
            is_plain: false,
        });
    }
}

#[test]
fn a_conflict_has_no_answer_set_and_is_minimal() {
    let mut conflicts = 0;
    for seed in cases(1500) {
        let kind = Kind::RULES[seed as usize / 2 % Kind::RULES.len()];
        let mut program = generate(
            kind,
            Size {
                atoms: 5,
                rules: 12,
            },
            seed,
        );
        let width = if seed % 2 == 0 { 1 } else { 3 };
        if width == 3 {
            give_sources(&mut program);
        }
        let found = conflict(&program);
        assert_eq!(
            found.is_none(),
            is_satisfiable(&program, |_| true),
            "{}",
            text(&program)
        );
        let Some(found) = found else { continue };
        conflicts += 1;
        assert!(found.minimal);
        let index = Index::new(&program);
        let defines = |rule| matches!(index.rule(rule).head, head @ [_, ..] if head.iter().all(|&atom| index.is_auxiliary(atom)));
        let instances: Vec<_> = found
            .culprits
            .iter()
            .flat_map(|culprit| culprit.instances.clone())
            .collect();
        assert!(
            !is_satisfiable(&program, |rule| defines(rule) || instances.contains(&rule)),
            "{}",
            text(&program)
        );
        for spared in &instances {
            let others = |rule: usize| {
                rule / width != spared / width
                    && instances.iter().any(|kept| kept / width == rule / width)
            };
            assert!(
                is_satisfiable(&program, |rule| defines(rule) || others(rule)),
                "{}",
                text(&program)
            );
        }
    }
    assert!(conflicts > 100);
}

fn check(source: &str, expected_rules: &str, expected_causes: &str) {
    let program = parse(source);
    let (index, found) = (Index::new(&program), conflict(&program).unwrap());
    let rules = found.culprits.iter().flat_map(|culprit| &culprit.instances);
    assert_eq!(
        rules
            .map(|&rule| index.rule_text(rule))
            .collect::<Vec<_>>()
            .join(" "),
        expected_rules
    );
    let names = |atoms: &[Atom]| {
        atoms
            .iter()
            .map(|&atom| program.atom_text(atom))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let causes = found.causes.iter().map(|cause| match cause {
        Cause::OddLoop(atoms) => format!("odd {}", names(atoms)),

        Cause::CircularSupport { atoms, .. } => format!("circular {}", names(atoms)),
        Cause::Underivable { atoms, dead_ends } => {
            let ends = dead_ends.iter().map(|end| match *end {
                DeadEnd::NoRule(atom) => format!(" lacking {}", program.atom_text(atom)),
                DeadEnd::Blocked(rule) => format!(" blocked at {}", index.rule_text(rule)),
            });
            format!("underivable {}{}", names(atoms), ends.collect::<String>())
        }
    });
    assert_eq!(causes.collect::<Vec<_>>().join(", "), expected_causes);
}

#[test]
fn support_is_never_taken_away() {
    check("a. :- not a. b. c :- b. :- c.", "b. c :- b. :- c.", "");
}

#[test]
fn odd_loops_are_named_and_even_ones_are_not() {
    check("q. p :- not p.", "p :- not p.", "odd p");
    check(
        "p :- not q. q :- r. r :- p.",
        "p :- not q. q :- r. r :- p.",
        "odd p q r",
    );
    check(
        "p :- not q. q :- not p. :- p. :- q. ",
        "q :- not p. :- p. :- q.",
        "",
    );
}

#[test]
fn circular_support_is_told_from_no_support() {
    check(
        "x :- y. y :- x. a :- b. b :- a. :- not a.",
        ":- not a.",
        "circular a b",
    );
    check("a :- b. :- not a.", ":- not a.", "underivable a lacking b");
    check(
        "{c}. {b} :- c, not c. a :- b. :- not a.",
        ":- not a.",
        "underivable a blocked at { b } :- c, not c.",
    );
}

#[test]
fn a_cancelled_search_gives_a_conflict_that_is_not_called_minimal() {
    let (program, cancel) = (parse("a. b. :- a."), Cancel::default());
    cancel.raise();
    let found = find_conflict(&Index::new(&program), &[], &cancel).unwrap();
    assert!(!found.minimal);
    assert!(!is_satisfiable(&program, |rule| found
        .culprits
        .iter()
        .any(|culprit| culprit.instances == [rule])));
}
