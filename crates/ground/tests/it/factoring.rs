//! Only large rules are factored, so these programs are judged by their least models.

use founded_ground::Mode;
use founded_program::{HeadKind, Program};
use founded_reference::Model;

use crate::{ground, shown};

/// What follows from choosing the atoms with these names. Only chosen atoms occur negated.
fn consequences(program: &Program, chosen: &[String]) -> String {
    let choices = program
        .rules
        .iter()
        .filter(|rule| rule.kind == HeadKind::Choice)
        .flat_map(|rule| rule.head);
    let mut holds = vec![false; program.atom_count()];
    choices.for_each(|&atom| holds[atom.index()] = chosen.contains(&program.atom_text(atom)));
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for rule in program
            .rules
            .iter()
            .filter(|rule| rule.kind != HeadKind::Choice)
        {
            if rule
                .body
                .holds(|literal| holds[literal.atom().index()] == literal.is_positive())
            {
                changed |= !std::mem::replace(&mut holds[rule.head[0].index()], true);
            }
        }
    }
    let model: Model = program.atoms().filter(|atom| holds[atom.index()]).collect();
    shown(program, &model)
}

#[test]
fn factored_rules_are_smaller_and_mean_the_same() {
    let mut random = fastrand::Rng::with_seed(1);
    let comparisons =
        ["<", "<=", ">", ">=", "!="].map(|test| format!("h(T,Y) :- a(X,T), b(Y,T), X {test} Y."));
    let others = [
        "h(T) :- a(X,T), a(Y,T), X != Y.",
        "h(T) :- a(X,T), not b(X,T), b(Y,T), not a(Y,T).",
        "h(Y) :- a(X,T), b(Y,T), X+T > Y-9.",
    ];
    for rule in comparisons.iter().map(String::as_str).chain(others) {
        let text = format!("v(#inf;#sup;1..150). {{a(X,1..2); b(X,1..2)}} :- v(X). {rule}");
        let [small, plain] =
            [Mode::Simplify, Mode::Verbatim].map(|mode| ground(&text, mode).unwrap().1);
        assert!(small.rules.len() * 4 < plain.rules.len(), "{rule}");
        for count in (0..24).map(|round| 1 + round / 2) {
            let chosen: Vec<_> = (0..count)
                .map(|_| {
                    let value = ["#inf", "#sup", "1", "2", "3", "70", "150"][random.usize(..7)];
                    format!(
                        "{}({value},{})",
                        ["a", "b"][random.usize(..2)],
                        random.u8(1..3)
                    )
                })
                .collect();
            assert_eq!(
                consequences(&small, &chosen),
                consequences(&plain, &chosen),
                "{rule}"
            );
        }
    }
}

#[test]
fn a_closure_of_facts_is_evaluated_outright() {
    let text = "e(X,X+1) :- X = 1..399. p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), e(Y,Z).
        n(N) :- N = #count{ X,Y : p(X,Y) }. #show n/1.";
    let (_, program) = ground(text, Mode::Simplify).unwrap();
    assert_eq!(
        (program.rules.len(), shown(&program, &Model::new())),
        (0, "n(79800)".to_owned())
    );
}
