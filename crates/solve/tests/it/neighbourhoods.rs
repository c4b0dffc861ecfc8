//! Neighbourhood search on many small programs side by side, so that a move frees only some.

use fastrand::Rng;
use founded_program::{Atom, AtomName, Body, Cost, HeadKind, Literal, Program};
use founded_reference::{Kind, Model, cases, costs, is_stable, stable_models};
use founded_solve::{Options, Query, Strategy};

use crate::{loaded, program};

const PRIORITIES: usize = 3;

struct Part {
    program: Program,
    /// The place of its first atom in the whole.
    offset: usize,
}

impl Part {
    fn atom(&self, atom: Atom) -> Atom {
        Atom::from_index(self.offset + atom.index())
    }

    fn literal(&self, literal: Literal) -> Literal {
        let atom = self.atom(literal.atom());
        if literal.is_positive() {
            atom.positive()
        } else {
            atom.negative()
        }
    }

    fn add_to(&self, whole: &mut Program) {
        self.program
            .atoms()
            .for_each(|_| _ = whole.add_atom(AtomName::Hidden));
        for rule in self.program.rules.iter() {
            let head = Vec::from_iter(rule.head.iter().map(|&atom| self.atom(atom)));
            let literals =
                &Vec::from_iter(rule.body.literals().iter().map(|&one| self.literal(one)));
            let body = match rule.body {
                Body::Conjunction(_) => Body::Conjunction(literals),
                Body::Sum { bound, weights, .. } => Body::Sum {
                    bound,
                    literals,
                    weights,
                },
            };
            whole.rules.push(rule.kind, &head, body);
        }
        whole
            .costs
            .extend(self.program.costs.iter().map(|cost| Cost {
                literal: cost.literal.map(|literal| self.literal(literal)),
                ..*cost
            }));
    }
}

/// Each part has a choice of stable models, and costs at every priority.
fn parts(seed: u64) -> (Program, Vec<Part>) {
    let (mut random, mut whole, mut parts) = (Rng::with_seed(seed), Program::default(), Vec::new());
    while parts.len() < 25 {
        let mut small = program(
            &[Kind::Normal, Kind::Disjunctive, Kind::Choice, Kind::Weights],
            random.u64(..),
        );
        let atoms = Vec::from_iter(small.atoms());
        small.rules.push(
            HeadKind::Choice,
            &atoms[..random.usize(..2)],
            Body::Conjunction(&[]),
        );
        small.costs = Vec::from_iter((0..2 * PRIORITIES).map(|index| Cost {
            priority: (index % PRIORITIES) as i64,
            weight: random.i64(-3..5),
            literal: Some(atoms[random.usize(..atoms.len())].positive()),
        }));
        if stable_models(&small).len() > 1 {
            let part = Part {
                program: small,
                offset: whole.atom_count(),
            };
            part.add_to(&mut whole);
            parts.push(part);
        }
    }
    (whole, parts)
}

/// Of the stable models that agree with these literals of the whole.
fn optimum(parts: &[Part], required: &[Literal]) -> Vec<i64> {
    let mut total = vec![0; PRIORITIES];
    for part in parts {
        let agrees = |model: &&Model| {
            let literal = |atom: Atom| {
                if model.contains(&atom) {
                    atom.negative()
                } else {
                    atom.positive()
                }
            };
            part.program
                .atoms()
                .all(|atom| !required.contains(&part.literal(literal(atom))))
        };
        let models = stable_models(&part.program);
        let best = models
            .iter()
            .filter(agrees)
            .map(|model| costs(&part.program, model))
            .min();
        total
            .iter_mut()
            .zip(best.unwrap())
            .for_each(|(total, cost)| *total += cost);
    }
    total
}

/// For each of these parts, a literal that some stable model has.
fn wishes(parts: &[Part], random: &mut Rng) -> Vec<Literal> {
    let wish = |part: &Part| {
        let model = random.choice(stable_models(&part.program)).unwrap();
        let atom = part.program.costs[PRIORITIES - 1].literal.unwrap().atom();
        part.literal(if model.contains(&atom) {
            atom.positive()
        } else {
            atom.negative()
        })
    };
    parts.iter().map(wish).collect()
}

#[test]
fn every_model_is_stable_and_keeps_the_assumptions_and_the_added_clauses() {
    for seed in cases(40) {
        let ((whole, parts), mut random) = (parts(seed), Rng::with_seed(!seed));
        let options = Options {
            more_steps: true,
            eager_neighbourhoods: true,
            threads: 1 + usize::from(seed % 5 == 0),
            // These make the first model a poor one.
            signs: founded_solve::Signs::Random,
            seed,
            ..Options::default()
        };
        let mut solver = loaded(&whole, options);
        for strategy in [
            Strategy::Neighbourhoods,
            Strategy::Auto,
            Strategy::Neighbourhoods,
        ] {
            let mut required = wishes(&parts[..5], &mut random);
            let assumptions = required.clone();
            solver.begin(
                &whole,
                &Query {
                    strategy,
                    assumptions,
                    ..Query::default()
                },
            );
            let mut found: Vec<Vec<i64>> = Vec::new();
            while let Some(model) = solver.next_model() {
                let mut total = vec![0; PRIORITIES];
                for part in &parts {
                    let atoms = part.program.atoms();
                    let atoms = Model::from_iter(
                        atoms.filter(|&atom| model.holds(part.atom(atom).positive())),
                    );
                    assert!(is_stable(&part.program, &atoms), "seed {seed}");
                    total
                        .iter_mut()
                        .zip(costs(&part.program, &atoms))
                        .for_each(|(total, cost)| *total += cost);
                }
                assert_eq!(model.costs(), total, "seed {seed}");
                assert!(
                    required.iter().all(|&literal| model.holds(literal)),
                    "seed {seed}"
                );
                found.push(total);
                if found.len() == 2 && seed % 2 == 1 {
                    required.extend(wishes(&parts[5..15], &mut random));
                    required[5..]
                        .iter()
                        .for_each(|&literal| solver.add_clause(&[literal]));
                }
            }
            assert!(found.is_sorted_by(|one, next| one > next), "seed {seed}");
            // A model from before the clauses may be better than any that they allow.
            let earlier = found[..found.len().min(2)].last().cloned();
            let expected = earlier
                .filter(|_| required.len() > 5)
                .into_iter()
                .chain([optimum(&parts, &required)])
                .min();
            assert_eq!(found.last(), expected.as_ref(), "seed {seed}");
        }
    }
}
