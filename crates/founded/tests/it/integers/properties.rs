//! The solver against brute force, and against encodings without integer constraints.

use std::collections::BTreeSet;
use std::sync::mpsc::channel;

use fastrand::Rng;
use founded_reference::cases;
use founded_session::{Cancel, Event, Optimisation, Project, Session, Settings, SymbolValue};

use super::generate::{Model, Problem};
use crate::founded;

/// Every model that is reported, with whether it is known to be optimal. The seed chooses among
/// wide and narrow domains, threads, the self-check, and one step or two.
fn solve(
    problem: &Problem,
    seed: u64,
    configure: impl FnOnce(&mut Settings),
) -> Vec<(Model, bool)> {
    let mut random = Rng::with_seed(!seed);
    let mut settings = Settings::default();
    (settings.models, settings.seed) = (Some(0), seed % 3);
    (settings.threads, settings.self_check) = (1 + random.usize(..8) / 7, random.u8(..4) == 0);
    settings.integers.minimised = problem.minimised.map(|variable| format!("x({variable})"));
    settings.integers.shifts_constraints = !problem.is_difference && random.bool();
    configure(&mut settings);
    let mut session = Session::new(settings, Cancel::default()).unwrap();
    let (sender, receiver) = channel();
    session.listen(Box::new(move |event| {
        if let Event::Model(program, model, ..) = event {
            let shown = founded_session::shown(program, |literal| model.holds(literal));
            let found = Model {
                costs: model.costs().to_vec(),
                atoms: Vec::from_iter((0..5).map(|atom| shown.contains(&format!("p({atom})")))),
                values: Vec::from_iter(model.assignment().unwrap().all().map(|pair| pair.1)),
            };
            sender.send((found, model.optimality_proven())).unwrap();
        }
        Ok(())
    }));
    let [first, second] = problem.text(random.bool());
    if random.u8(..3) > 0 {
        session.add("<test>", first + &second).unwrap();
        session.run(None).unwrap();
        return receiver.try_iter().collect();
    }
    let mut models = Vec::new();
    for (part, text) in [("first", first), ("second", second)] {
        session.add_to_part(part.into(), Vec::new(), text).unwrap();
        session
            .ground(vec![SymbolValue::constant(part)], None)
            .unwrap();
        let mut call = session.begin(&[]).unwrap();
        while call.search() {
            session.deliver(&mut call).unwrap();
        }
        session.end(call).unwrap();
        models = receiver.try_iter().collect();
    }
    models
}

fn sorted(models: impl IntoIterator<Item = (Model, bool)>) -> Vec<Model> {
    let mut models = Vec::from_iter(models.into_iter().map(|model| model.0));
    models.sort();
    models
}

fn for_each_problem(count: u64, optimises: bool, check: impl Fn(&Problem, u64, &str)) {
    for seed in cases(count) {
        let problem = Problem::new(&mut Rng::with_seed(seed), seed % 3 == 0, optimises);
        let text = problem.text(false).concat();
        check(&problem, seed, &format!("seed {seed}\n{text}"));
    }
}

#[test]
fn the_models_are_those_of_the_definition() {
    for_each_problem(400, false, |problem, seed, text| {
        assert_eq!(
            sorted(solve(problem, seed, |_| {})),
            problem.models(),
            "{text}"
        );
    });
}

#[test]
fn projection_gives_one_witness_for_each_answer_set() {
    for_each_problem(150, false, |problem, seed, text| {
        let expected = problem.models();
        let found = sorted(solve(problem, seed, |settings| {
            settings.project = Project::Auto
        }));
        assert!(found.iter().all(|model| expected.contains(model)), "{text}");
        let answers = BTreeSet::from_iter(expected.iter().map(|model| &model.atoms));
        assert!(found.iter().map(|model| &model.atoms).eq(answers), "{text}");
    });
}

#[test]
fn optimisation_descends_to_the_optimum() {
    for_each_problem(250, true, |problem, seed, text| {
        let strategy = ["auto", "lns"][seed as usize % 2];
        let found = solve(problem, seed, |settings| {
            settings.set("solver.opt_strategy", strategy).unwrap()
        });
        let expected = problem.models();
        assert!(
            found.iter().all(|model| expected.contains(&model.0)),
            "{text}"
        );
        assert!(
            found.is_sorted_by(|first, second| first.0.costs > second.0.costs),
            "{text}"
        );
        let best = expected.first().map(|model| &model.costs);
        assert_eq!(found.last().map(|model| &model.0.costs), best, "{text}");
    });
}

#[test]
fn all_optimal_models_are_listed() {
    for_each_problem(150, true, |problem, seed, text| {
        let mut expected = problem.models();
        let best = expected.first().map(|model| model.costs.clone());
        expected.retain(|model| Some(&model.costs) == best.as_ref());
        let found = solve(problem, seed, |settings| {
            settings.optimisation = Optimisation::AllOptimal
        });
        assert_eq!(
            sorted(found.into_iter().filter(|model| model.1)),
            expected,
            "{text}"
        );
    });
}

#[test]
fn a_bound_keeps_the_models_within_it() {
    for_each_problem(100, true, |problem, seed, text| {
        let mut expected = problem.models();
        let bound = expected
            .get(expected.len() / 3)
            .map_or(vec![0], |model| model.costs.clone());
        expected.retain(|model| model.costs <= bound);
        let found = solve(problem, seed, |settings| {
            (settings.optimisation, settings.bound) = (Optimisation::Enumerate, bound);
        });
        assert_eq!(sorted(found), expected, "{text}");
    });
}

/// These are large enough for dives and neighbourhoods to meet conflicts among the integers.
#[test]
fn all_strategies_agree_on_weak_constraints_beside_integers() {
    for seed in cases(40) {
        let mut random = Rng::with_seed(seed);
        let mut program = String::from("{ p(0..19) }. &dom{ 0..30 } = x(I) :- I = 0..5.");
        for atom in 0..20 {
            let [first, second, third] = [(); 3].map(|()| random.u8(..6));
            let (bound, weight) = (random.i8(-25..-5), random.u8(1..9));
            let (most, priority) = (random.u8(10..40), random.u64(..=seed % 2));
            program += &format!(
                "&sum{{ x({first}); -x({second}); -x({third}) }} <= {bound} :- p({atom}).
                 &sum{{ x({second}); x({third}) }} <= {most} :- not p({atom}).
                 :~ not p({atom}). [{weight}@{priority},{atom}]\n"
            );
        }
        let [bound, cores, neighbourhoods] = ["bb", "usc", "lns"].map(|strategy| {
            let flags = format!("--outf=2 -q --self-check --opt-strategy={strategy}");
            let json = founded(&flags, &program).json();
            assert_eq!(json["Result"], "OPTIMUM FOUND", "{program}");
            json["Models"]["Costs"].clone()
        });
        assert!(bound == cores && bound == neighbourhoods, "{program}");
    }
}

/// These are hard enough for learning, restarts and simplification, which the others rarely reach.
#[test]
fn shops_have_the_optimum_of_an_encoding_with_a_time_for_each_atom() {
    const PAIRS: &str = "clash(A,B) :- task(A,M,_), task(B,M,_), A != B. #show.";
    const PLAIN: &str = "
        late(A,0) :- task(A,_,_). late(B,T+D) :- late(A,T), task(A,_,D), before(A,B), T < 60.
        :- late(A,T), task(A,_,D), T+D > 60. busy(1..T+D) :- late(A,T), task(A,_,D).
        #minimize{ 1,T : busy(T) }.";
    const ORDER: &str = "
        { before(A,B); before(B,A) } = 1 :- clash(A,B), A < B.
        before((J,S),(J,S+1)) :- task((J,S+1),_,_), task((J,S),_,_).";
    const DIFFERENCES: &str = "
        &diff{ A-B } <= -D :- before(A,B), task(A,_,D).
        &diff{ A } >= 0 :- task(A,_,_). &diff{ A-end } <= -D :- task(A,_,D).";
    const DISJOINT: &str = "
        &disjoint{ A@D : task(A,M,D) } :- task(_,M,_). &dom{ 0..60 } = A :- task(A,_,_).
        &sum{ (J,S); D } <= (J,S+1) :- task((J,S),_,D), task((J,S+1),_,_).
        &sum{ 2*A; 2*D; -slack } <= end :- task(A,_,D). &sum{ slack } = end. &minimize{ end }.";
    for seed in cases(6) {
        let (mut random, mut facts) = (Rng::with_seed(seed), String::from(PAIRS));
        for job in 0..6 {
            let mut machines = [0, 1, 2, 3];
            random.shuffle(&mut machines);
            for (step, machine) in machines.into_iter().enumerate() {
                facts += &format!(" task(({job},{step}),{machine},{}).", random.u8(1..6));
            }
        }
        let optimum = |flags: &str, rules: &[&str]| {
            let json = founded(
                &format!("--outf=2 -q {flags}"),
                facts.clone() + &rules.concat(),
            )
            .json();
            assert_eq!(json["Result"], "OPTIMUM FOUND", "{facts}");
            json["Models"]["Costs"].clone()
        };
        let expected = optimum("", &[ORDER, PLAIN]);
        let flags = "--minimize-variable=end --self-check";
        assert_eq!(optimum(flags, &[ORDER, DIFFERENCES]), expected, "{facts}");
        assert_eq!(optimum("--self-check", &[DISJOINT]), expected, "{facts}");
    }
}
