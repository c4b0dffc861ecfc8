//! Detours and occupants change the order of a join's instances, and nothing else. They are compared
//! with the plain nested loops that proofs of version 1 get.

use std::collections::BTreeSet;

use fastrand::Rng;
use founded_ground::{Mode, Part};
use founded_program::{Literal, Program};

use crate::load;

const VARIABLES: [&str; 4] = ["A", "B", "C", "D"];
const NODES: u32 = 150;

/// The facts and the rules, in the order of grounding. A body is a set.
fn instances(text: &str, is_plain: bool, threads: usize) -> Vec<String> {
    let (mut grounder, mut program) = load(text, Mode::Simplify).unwrap();
    if is_plain {
        grounder.keep_first_numbering();
    }
    grounder.set_threads(threads);
    grounder.ground(&mut program, &[Part::BASE]).unwrap();
    let name = |literal: &Literal| (literal.is_positive(), program.atom_text(literal.atom()));
    let rules = program.rules.iter().map(|rule| {
        let body = BTreeSet::from_iter(rule.body.literals().iter().map(name));
        let head = BTreeSet::from_iter(rule.head.iter().map(|&atom| program.atom_text(atom)));
        format!("{head:?} :- {body:?}")
    });
    facts(&program).chain(rules).collect()
}

fn facts(program: &Program) -> impl Iterator<Item = String> {
    let facts = program.shown().filter(|shown| shown.condition.is_none());
    facts.map(|shown| {
        let mut name = String::new();
        program.write_name(shown.name, &mut name);
        name
    })
}

/// A good part of the programs must be ground in another order, or the comparison would say nothing.
fn compare(generate: impl Fn(&mut Rng) -> String) {
    let scale = std::env::var("FOUNDED_CASES").map_or(1, |scale| scale.parse().unwrap());
    let (cases, mut reordered) = (40 * scale, 0);
    for seed in 0..cases {
        let text = generate(&mut Rng::with_seed(seed));
        let [plain, found] = [true, false].map(|is_plain| instances(&text, is_plain, 1));
        let rule = text.lines().last().unwrap();
        assert!(
            BTreeSet::from_iter(&plain) == BTreeSet::from_iter(&found),
            "{seed}: {rule}"
        );
        assert!(
            seed % 4 != 0 || instances(&text, false, 2) == found,
            "{seed}: {rule}"
        );
        reordered += u64::from(plain != found);
    }
    assert!(reordered * 4 >= cases, "only {reordered} were reordered");
}

/// Random edges, of which about two in three touch one of so many hubs.
fn edges(random: &mut Rng, name: &str, hubs: u32) -> String {
    let edges = (0..3 * NODES).map(|_| {
        let mut ends = [random.u32(..NODES), random.u32(..NODES)];
        if let Some(end) = ends.get_mut(random.usize(..3)).filter(|_| hubs > 0) {
            *end = random.u32(..hubs);
        }
        format!("{name}({},{}).", ends[0], ends[1])
    });
    edges.collect()
}

fn pick<'a>(random: &mut Rng, items: &[&'a str]) -> &'a str {
    items[random.usize(..items.len())]
}

/// A cycle through the variables, perhaps with a chord and a test.
fn cycle(random: &mut Rng, variables: &[&str], names: &[&str]) -> String {
    let length = variables.len();
    let sides = (0..length).map(|at| [at, (at + 1) % length]);
    let mut literals = Vec::new();
    for mut ends in sides.chain(random.bool().then_some([0, 2])) {
        random.shuffle(&mut ends);
        let [from, to] = ends.map(|end| variables[end]);
        literals.push(format!("{}({from},{to})", pick(random, names)));
    }
    let tests = [
        "A != C",
        "A < B",
        "not e(C,B)",
        "A+B != 2*C",
        "1 { f(C,A); f(B,0) }",
    ];
    literals.extend(random.bool().then(|| pick(random, &tests).to_owned()));
    // Otherwise the paths through a hub and back would be most of the instances.
    literals.extend((length == 4).then(|| "A != C, B != D".to_owned()));
    random.shuffle(&mut literals);
    literals.join(", ")
}

#[test]
fn detours_keep_the_instances() {
    compare(|random| {
        let variables = &VARIABLES[..random.usize(3..=4)];
        let (all, some) = (variables.join(","), pick(random, &["A", "B", "A,C", "0"]));
        let rule = match random.u8(..5) {
            0 => format!("h({some}) :- {}.", cycle(random, variables, &["e", "f"])),
            1 => format!("h({all}) :- {}.", cycle(random, variables, &["e", "o"])),
            2 => format!(
                "h({some}) :- {}.",
                cycle(random, &variables[..3], &["e", "o"])
            ),
            3 => format!("f(B,A) :- {}.", cycle(random, &variables[..3], &["e", "f"])),
            _ => {
                let condition = cycle(random, variables, &["e", "f"]);
                let condition = condition.replace("1 { f(C,A); f(B,0) }", "not f(C,A)");
                format!(
                    "h(A,N) :- A = 0..{NODES}, N = #count {{ {} : {condition} }}.",
                    &all[2..]
                )
            }
        };
        // An aggregate over a growing relation would make hidden atoms.
        let rule = rule.replace("f(C,A); f(B,0)", "e(C,A); e(B,0)");
        let facts = [edges(random, "e", 1), edges(random, "f", 2)].concat();
        format!("{facts} {{ o(X,Y) : e(Y,X) }}.\n{rule}")
    });
}

#[test]
fn occupants_keep_the_instances() {
    compare(|random| {
        let conditions = [
            "e(A,Z), f(Z,B)",
            "e(Z,A), e(Z,B), A != Z",
            "e(A,Z), f(B,Z+1), not e(Z,B)",
            "e(A,Z), e(Z,W), f(W,B), Z*W > 9",
            "e(A,Z), B = Z*2",
        ];
        let elements =
            (0..random.usize(1..3)).map(|_| format!("Z : {}", pick(random, &conditions)));
        let elements = Vec::from_iter(elements).join("; ");
        let aggregate = pick(
            random,
            &[
                "1 #count { ? }",
                "#sum { ? } > 70",
                "#min { ? } < 70",
                "N = #max { ? }, N != #inf, N < A+B",
                "N = #count { ? }, 2 <= N",
                "N = #count { ? }, N < 1, A = B+1",
                "#count { ? } != 1, A\\50 = B\\50",
            ],
        );
        let other = pick(
            random,
            &["A+1 < B*2", "not 3 { e(A,Y) }, A*B > 5", "o(A), B-A != 1"],
        );
        let facts = [edges(random, "e", 0), edges(random, "f", 0)].concat();
        let aggregate = aggregate.replace('?', &elements);
        format!(
            "{facts} v(0..{NODES}). {{ o(0..99) }}.\nh(A,B) :- v(A), v(B), {other}, {aggregate}."
        )
    });
}

#[test]
fn occupants_need_not_be_facts() {
    let text = "v(1..200). { e(1,2); e(2,3); e(3,200) }.
        h(X,Y) :- v(X), v(Y), X+1 < Y, 1 { e(X,Z) : e(Z,Y) }. #show h/2.";
    let (_, program) = crate::ground(text, Mode::Simplify).unwrap();
    assert_eq!(
        crate::answer_sets(&program).concat(),
        "h(1,3)h(1,3) h(2,200)h(2,200)"
    );
}
