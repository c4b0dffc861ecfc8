//! A model that was found without the blocked clauses is restored to one of all constraints.

use fastrand::Rng;
use founded_cdcl::{Answer, Literal};

use crate::{
    Constraint, at, at_least, cases, clause, constraint, holds, literal, load, truth_table,
};

const INPUTS: usize = 6;
const GATES: usize = 6;

/// Conjunctions and disjunctions of earlier variables, as in a completion.
fn gates(random: &mut Rng) -> Vec<Constraint> {
    let any = |literals: Vec<Literal>| at_least(literals.into_iter().map(|one| (one, 1)), 1);
    let mut constraints = Vec::new();
    for index in INPUTS..INPUTS + GATES {
        let is_conjunction = random.bool();
        let output = at(index).signed(is_conjunction);
        let inputs = [(); 2].map(|()| literal(random, index));
        constraints.extend(inputs.map(|input| any(vec![!output, input])));
        constraints.push(any(vec![output, !inputs[0], !inputs[1]]));
    }
    constraints
}

#[test]
fn restored_models_satisfy_every_constraint() {
    let variables = INPUTS + GATES;
    for seed in 0..cases(4000) {
        let random = &mut Rng::with_seed(seed);
        let mut constraints = gates(random);
        constraints.extend((0..random.usize(8..20)).map(|_| clause(random, INPUTS, 3)));
        constraints.extend((0..random.usize(..6)).map(|_| constraint(random, variables)));
        let removable =
            Vec::from_iter((0..=variables).map(|index| index > 0 && random.u8(..5) > 0));
        let mut solver = load(variables, &constraints);
        solver.set_seed(seed);
        solver.allow_elimination(removable.clone(), true);
        solver.allow_blocked_clause_elimination();
        solver.simplify_eagerly();
        if solver.solve(&[]) == Answer::Unsatisfiable {
            assert!(
                truth_table(variables, &constraints, &[]).is_empty(),
                "seed {seed}"
            );
            continue;
        }
        let mut model = Vec::new();
        solver.copy_model(&mut model);
        let is_true = |literal: Literal| model[literal.index()];
        assert!(
            constraints.iter().all(|one| holds(one, is_true)),
            "seed {seed}"
        );
        let mut kept = (0..variables).filter(|index| !removable[index + 1]).map(at);
        assert!(
            kept.all(|literal| is_true(literal) == solver.is_true(literal)),
            "seed {seed}"
        );
    }
}
