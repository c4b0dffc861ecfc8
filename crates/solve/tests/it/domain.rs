//! The domain modifier, and the enumeration of the models that are best on the domain atoms.

use founded_program::{Atom, Cancel, Cost, ExternalValue, Heuristic, Modifier, Program};
use founded_reference::{Kind, Model, cases, optimal_models, parse, stable_models, text};
use founded_solve::{
    AnswerSetSolver, AtomKinds, AtomModifier, DomainModifier, Optimisation, Options, Project,
    Query, Signs, Strategy,
};

use crate::{answers, atoms_of, loaded, options, program, sorted};

const SHOWN: AtomKinds = AtomKinds {
    cyclic: false,
    head_cyclic: false,
    disjunctive: false,
    minimised: false,
    shown: true,
};

/// Each domain atom with the value that is preferred for it.
type Domain = Vec<(Atom, Option<bool>)>;

fn directive(atom: Atom, modifier: Modifier, bias: i64) -> Heuristic {
    Heuristic {
        atom,
        modifier,
        bias,
        priority: 0,
        condition: Vec::new(),
    }
}

fn modified(modifier: AtomModifier, atoms: AtomKinds) -> Options {
    Options {
        domain_heuristic: true,
        domain_modifier: Some(DomainModifier { modifier, atoms }),
        ..Options::default()
    }
}

fn recording() -> Query {
    Query {
        record_domain: true,
        ..Query::default()
    }
}

fn values(domain: &Domain, model: &Model) -> Vec<bool> {
    domain
        .iter()
        .map(|entry| model.contains(&entry.0))
        .collect()
}

/// The values on the domain that no other model's beat.
fn best(domain: &Domain, models: &[Model]) -> Vec<Vec<bool>> {
    let mut all: Vec<_> = models.iter().map(|model| values(domain, model)).collect();
    all.sort();
    all.dedup();
    let beats = |one: &[bool], other: &[bool]| {
        let is_as_good = |at: usize| one[at] == other[at] || domain[at].1 == Some(one[at]);
        one != other && (0..domain.len()).all(is_as_good)
    };
    let is_best = |other: &&Vec<bool>| !all.iter().any(|one| beats(one, other));
    all.iter().filter(is_best).cloned().collect()
}

/// Gives the program a domain, through directives, the modifier or both.
fn steer(program: &mut Program, seed: u64, random: &mut fastrand::Rng) -> (Options, Domain) {
    let atoms: Vec<Atom> = program.atoms().collect();
    let is_shown = |_: &_| random.u8(..4) > 0;
    program.shown_terms.retain(is_shown);
    let (modifier, sign) = [
        (AtomModifier::False, Some(false)),
        (AtomModifier::True, Some(true)),
        (AtomModifier::Level, None),
    ][random.usize(..5) / 2];
    let has_modifier = random.bool();
    let mut domain = Domain::new();
    for &atom in &atoms {
        let mut shown = program.shown_terms.iter();
        let is_picked = has_modifier && shown.any(|term| term.condition == Some(atom.positive()));
        let (modifier, sign) = match random.usize(..if has_modifier { 16 } else { 6 }) {
            0..3 => (Modifier::False, Some(false)),
            3 => (Modifier::True, Some(true)),
            4 => (Modifier::Level, None),
            _ => {
                domain.extend(is_picked.then_some((atom, sign)));
                continue;
            }
        };
        let level = random.i64(1..4);
        program.heuristics.push(directive(atom, modifier, level));
        domain.push((atom, sign));
    }
    let options = Options {
        domain_heuristic: true,
        domain_modifier: has_modifier.then_some(DomainModifier {
            modifier,
            atoms: SHOWN,
        }),
        signs: [Signs::Auto, Signs::Positive, Signs::Random][random.usize(..3)],
        random_frequency: [0.0, 0.5][random.usize(..2)],
        more_steps: random.bool(),
        ..options(seed)
    };
    (options, domain)
}

#[test]
fn exactly_the_best_models_are_found() {
    let mut pruned = 0;
    for seed in cases(8000) {
        let mut random = fastrand::Rng::with_seed(!seed);
        let mut program = program(&Kind::RULES, seed);
        let (options, domain) = steer(&mut program, seed, &mut random);
        let queries = if options.more_steps { 3 } else { 1 };
        let mut solver = loaded(&program, options);
        for _ in 0..queries {
            let atom = Atom::from_index(random.usize(..program.atom_count()));
            program.assumptions = [vec![], vec![], vec![atom.positive()], vec![atom.negative()]]
                [random.usize(..4)]
            .clone();
            let optimisation = [
                Optimisation::Ignore,
                Optimisation::AllOptimal,
                Optimisation::Optimum,
            ][random.usize(..3)];
            let query = Query {
                optimisation,
                strategy: [Strategy::Auto, Strategy::CoreGuided][random.usize(..2)],
                assumptions: program.assumptions.clone(),
                record_domain: random.u8(..4) > 0,
                ..Query::default()
            };
            let context = format!("seed {seed}, {domain:?}\n{}", text(&program));
            let mut found = answers(&mut solver, &program, query.clone());
            let optimises = optimisation != Optimisation::Ignore && !program.costs.is_empty();
            let models = match optimises {
                true => optimal_models(&program),
                false => stable_models(&program),
            };
            let mut expected = best(&domain, &models);
            if optimises && optimisation == Optimisation::Optimum {
                let last = found.last().map(|model| atoms_of(&program, model));
                assert_eq!(last.is_none(), models.is_empty(), "{context}");
                for last in last.iter().filter(|_| query.record_domain) {
                    assert!(models.contains(last), "{context}");
                    assert!(expected.contains(&values(&domain, last)), "{context}");
                }
                continue;
            }
            found.retain(|model| !optimises || model.optimality_proven());
            let found = sorted(&program, &found);
            if !solver.records_domain() {
                assert_eq!(found, models, "{context}");
                // Only a domain that is the same in all models may be passed over.
                expected.retain(|_| query.record_domain);
                let is_constant =
                    |model| expected.iter().all(|best| *best == values(&domain, model));
                assert!(models.iter().all(is_constant), "{context}");
                continue;
            }
            assert!(
                found.iter().all(|model| models.contains(model)),
                "{context}"
            );
            let mut found: Vec<_> = found.iter().map(|model| values(&domain, model)).collect();
            found.sort();
            assert_eq!(found, expected, "{context}");
            pruned += usize::from(found.len() < models.len());
        }
    }
    assert!(pruned > 500, "{pruned}");
}

fn names(program: &Program, solver: &mut AnswerSetSolver, query: Query) -> Vec<String> {
    let name = |model: &Model| model.iter().map(|&atom| program.atom_text(atom)).collect();
    let found = answers(solver, program, query);
    let mut names: Vec<String> = sorted(program, &found).iter().map(name).collect();
    names.sort();
    names
}

fn best_names(program: &Program, options: Options) -> Vec<String> {
    names(program, &mut loaded(program, options), recording())
}

#[test]
fn an_atom_and_its_negation_are_both_minimised() {
    let program = parse("{a}. {c}. b :- not a.");
    for kinds in [SHOWN, AtomKinds::default()] {
        let found = best_names(&program, modified(AtomModifier::False, kinds));
        assert_eq!(found, ["a", "b"]);
    }
}

#[test]
fn projection_counts_only_without_domain_atoms() {
    let mut program = parse("{a}. {b}. {c}. :- not a, not b, not c.");
    program.projection = Some(vec![Atom::from_index(0)]);
    for (modifier, count) in [(AtomModifier::False, 3), (AtomModifier::Negative, 2)] {
        let query = Query {
            project: Project::Auto,
            ..recording()
        };
        let mut solver = loaded(&program, modified(modifier, SHOWN));
        assert_eq!(answers(&mut solver, &program, query).len(), count);
    }
}

#[test]
fn the_modifier_picks_its_kinds() {
    // Each of x, y, z and w switches on the atoms of one kind.
    let mut program = parse(
        "{w}. {x}. a :- x. a :- b. b :- a.
         {y}. c :- y. c :- d. d :- e. e :- c. {z}. d; e :- z.",
    );
    program.costs.push(Cost {
        priority: 0,
        weight: -1,
        literal: Some(Atom::from_index(0).positive()),
    });
    let none = AtomKinds::default();
    let first = |modifier, kinds| {
        let mut solver = loaded(&program, modified(modifier, kinds));
        let query = Query {
            optimisation: Optimisation::Ignore,
            ..Query::default()
        };
        solver.begin(&program, &query);
        let model = atoms_of(&program, solver.next_model().unwrap());
        let names = model.iter().map(|&atom| program.atom_text(atom));
        names
            .filter(|name| "wad".contains(name))
            .collect::<String>()
    };
    let cyclic = AtomKinds {
        cyclic: true,
        ..none
    };
    let head_cyclic = AtomKinds {
        head_cyclic: true,
        ..none
    };
    let disjunctive = AtomKinds {
        disjunctive: true,
        ..none
    };
    let minimised = AtomKinds {
        minimised: true,
        ..none
    };
    assert_eq!(first(AtomModifier::True, cyclic), "ad");
    assert_eq!(first(AtomModifier::True, head_cyclic), "d");
    assert_eq!(first(AtomModifier::True, disjunctive), "d");
    assert_eq!(first(AtomModifier::False, minimised), "w");
    assert_eq!(first(AtomModifier::Positive, none), "wad");
    assert_eq!(first(AtomModifier::Negative, SHOWN), "");
}

#[test]
fn directives_follow_steps_and_externals() {
    let mut program = parse("{a}. {b}. :- e, not e.");
    let [a, b, e] = [0, 1, 2].map(Atom::from_index);
    program.shown_terms.truncate(2);
    program.externals.push((e, ExternalValue::True));
    let options = Options {
        more_steps: true,
        ..modified(AtomModifier::False, SHOWN)
    };
    let mut solver = AnswerSetSolver::new(options, Cancel::default());
    let mut step = |program: &mut Program| {
        solver.update(program).unwrap();
        names(program, &mut solver, recording())
    };
    assert_eq!(step(&mut program), ["e"]);
    program.heuristics.push(directive(a, Modifier::Sign, 1));
    assert_eq!(step(&mut program), ["ae"]);
    program.heuristics.push(Heuristic {
        condition: vec![e.positive()],
        ..directive(b, Modifier::True, 1)
    });
    assert_eq!(step(&mut program), ["abe"]);
    program.externals.push((e, ExternalValue::False));
    assert_eq!(step(&mut program), ["a", "ab"]);
}

#[test]
fn no_conditional_directive_spoils_minimality() {
    let mut program = parse("{a}. {b}. {c}. :- c, not b.");
    let [a, b, c] = [0, 1, 2].map(Atom::from_index);
    program.heuristics = vec![
        directive(a, Modifier::False, 2),
        directive(b, Modifier::False, 1),
        Heuristic {
            condition: vec![a.negative()],
            ..directive(c, Modifier::True, 9)
        },
    ];
    let options = Options {
        domain_heuristic: true,
        ..Options::default()
    };
    assert_eq!(best_names(&program, options), [""]);
}

/// Enough models for restarts, reductions and simplification, and enough atoms for several words.
#[test]
fn thousands_of_minimal_models_come_once_each() {
    let mut source = String::new();
    for pair in 0..12 {
        source += &format!("{{l{pair}; r{pair}}}. :- not l{pair}, not r{pair}.");
        for copy in 0..6 {
            source += &format!("{{c{pair}x{copy}}}. :- l{pair}, not c{pair}x{copy}.");
        }
    }
    let program = parse(&source);
    for more_steps in [false, true] {
        let options = Options {
            more_steps,
            ..modified(AtomModifier::False, SHOWN)
        };
        let mut found = best_names(&program, options);
        assert_eq!(found.len(), 1 << 12);
        assert!(
            found
                .iter()
                .all(|name| name.matches(['l', 'r']).count() == 12)
        );
        found.dedup();
        assert_eq!(found.len(), 1 << 12);
    }
}
