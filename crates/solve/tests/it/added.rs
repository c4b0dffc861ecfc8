//! A propagator of the caller's own, beside the built-in ones.

use founded_cdcl::{Conflict, Literal, Propagator};
use founded_program::{Atom, Cancel};
use founded_reference::{Kind, cases, stable_models, text};
use founded_solve::{AddedPropagator, AnswerSetSolver, Optimisation, Options, Query};

use crate::{answers, options, program, sorted};

/// An even number of the atoms is true. It follows the trail, so it relies on `unchanged`.
#[derive(Clone, Default)]
struct Parity {
    atoms: Vec<Atom>,
    literals: Vec<Literal>,
    read: Vec<Literal>,
    only_checks: bool,
}

impl Propagator for Parity {
    fn propagate(
        &mut self,
        solver: &mut founded_cdcl::Solver,
        unchanged: usize,
    ) -> Result<(), Conflict> {
        self.read.truncate(unchanged);
        self.read.extend(&solver.trail()[self.read.len()..]);
        assert_eq!(self.read, solver.trail());
        let is_total = self
            .literals
            .iter()
            .all(|&literal| solver.value(literal).is_some());
        if is_total && !self.only_checks {
            self.check(solver)
        } else {
            Ok(())
        }
    }

    fn check(&mut self, solver: &mut founded_cdcl::Solver) -> Result<(), Conflict> {
        let literals = self.literals.iter().copied();
        if literals
            .clone()
            .filter(|&literal| solver.is_true(literal))
            .count()
            % 2
            == 0
        {
            return Ok(());
        }
        let mut clause =
            Vec::from_iter(literals.map(|literal| literal.signed(solver.is_false(literal))));
        clause.sort_unstable();
        clause.dedup();
        Err(solver.reject(&clause, false))
    }

    fn for_each_literal(&self, visit: &mut dyn FnMut(Literal)) {
        self.literals.iter().copied().for_each(visit);
    }
}

impl AddedPropagator for Parity {
    fn attach(
        &mut self,
        _: &mut founded_cdcl::Solver,
        literal_of: &dyn Fn(founded_program::Literal) -> Literal,
        is_fresh: bool,
    ) {
        if is_fresh {
            self.literals = self
                .atoms
                .iter()
                .map(|atom| literal_of(atom.positive()))
                .collect();
        }
    }

    fn fork(&self, _: usize) -> Box<dyn AddedPropagator> {
        Box::new(self.clone())
    }
}

#[test]
fn added_propagators_filter_the_models_in_every_engine_and_after_a_fresh_start() {
    for seed in cases(2000) {
        let mut program = program(&Kind::RULES, seed);
        let mut random = fastrand::Rng::with_seed(seed);
        let mut expected = stable_models(&program);
        let context = format!("seed {seed}\n{}", text(&program));
        let more_steps = random.bool();
        let mut solver = AnswerSetSolver::new(
            Options {
                more_steps,
                ..options(seed)
            },
            Cancel::default(),
        );
        for _ in 0..2 {
            let atoms = Vec::from_iter(program.atoms().filter(|_| random.bool()));
            expected
                .retain(|model| atoms.iter().filter(|atom| model.contains(atom)).count() % 2 == 0);
            let only_checks = random.bool();
            solver.add_propagator(Box::new(Parity {
                atoms,
                only_checks,
                ..Parity::default()
            }));
        }
        if more_steps {
            solver.update(&mut program).unwrap();
            solver.configure(options(seed + 7));
        }
        solver.update(&mut program).unwrap();
        let query = Query {
            optimisation: Optimisation::Ignore,
            ..Query::default()
        };
        let found = answers(&mut solver, &program, query);
        assert_eq!(sorted(&program, &found), expected, "{context}");
    }
}
