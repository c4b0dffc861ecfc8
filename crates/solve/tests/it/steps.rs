use founded_program::{Atom, Cancel, ExternalValue, Rules};
use founded_reference::{Kind, cases, optimal_models, stable_models, text};
use founded_solve::{AnswerSetSolver, Optimisation, Options, Query};

use crate::{answers, options, program, sorted};

/// Rules arrive in the order of their last head atom, and the atoms still to come are external. So
/// most steps are modular, and some close a loop or add to an earlier atom's rules.
#[test]
fn a_growing_program_has_the_models_of_the_whole_at_each_step() {
    for seed in cases(2000) {
        let whole = program(&Kind::RULES, seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let mut part = whole.clone();
        part.rules = Rules::default();
        let mut solver = AnswerSetSolver::new(
            Options {
                more_steps: true,
                ..options(seed)
            },
            Cancel::default(),
        );
        let atoms: Vec<Atom> = whole.atoms().collect();
        for (step, batch) in atoms.chunks(3).enumerate() {
            for rule in whole.rules.iter() {
                if rule
                    .head
                    .iter()
                    .max()
                    .map_or(step == 1, |last| batch.contains(last))
                {
                    part.rules.push(rule.kind, rule.head, rule.body);
                }
            }
            for &atom in &atoms[3 * step + batch.len()..] {
                part.externals.push((
                    atom,
                    [
                        ExternalValue::Free,
                        ExternalValue::True,
                        ExternalValue::False,
                    ][random.usize(..3)],
                ));
            }
            solver.update(&mut part).unwrap();
            let assumed = (0..random.usize(..3)).map(|_| atoms[random.usize(..atoms.len())]);
            part.assumptions = assumed
                .map(|atom| {
                    if (seed + step as u64).is_multiple_of(2) {
                        atom.positive()
                    } else {
                        atom.negative()
                    }
                })
                .collect();
            let context = format!("seed {seed}, step {step}\n{}", text(&part));

            let query = Query {
                optimisation: Optimisation::AllOptimal,
                assumptions: part.assumptions.clone(),
                ..Query::default()
            };
            let found = answers(&mut solver, &part, query.clone());
            let optimal = found
                .iter()
                .filter(|model| model.optimality_proven() || model.costs().is_empty());
            assert_eq!(sorted(&part, optimal), optimal_models(&part), "{context}");
            let found = answers(
                &mut solver,
                &part,
                Query {
                    optimisation: Optimisation::Ignore,
                    ..query
                },
            );
            assert_eq!(sorted(&part, &found), stable_models(&part), "{context}");
            if found.is_empty() {
                part.assumptions = solver.outcome().core;
                assert!(stable_models(&part).is_empty(), "{context}");
            }
        }
    }
}
