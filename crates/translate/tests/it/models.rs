//! Enumerates the models of translations, which have too many atoms for the reference.

use founded_cdcl::{Answer, Literal, Solver};
use founded_loops::{Candidate, Hidden, Implications};
use founded_program::{Atom, Cancel, Program};
use founded_reference::Model;
use founded_translate::{Clauses, Propositional};

pub fn load(clauses: &Clauses) -> (Solver, impl Fn(i32) -> Literal + use<>) {
    let mut solver = Solver::new();
    let variables: Vec<_> = (0..clauses.variables)
        .map(|_| solver.add_variable())
        .collect();
    let literal =
        move |number: i32| variables[number.unsigned_abs() as usize - 1].literal(number > 0);
    for clause in clauses.clauses.iter() {
        solver.add_clause(&Vec::from_iter(
            clause.iter().map(|&number| literal(number)),
        ));
    }
    (solver, literal)
}

/// The true atoms of every model, sorted, with repetitions.
pub fn of_clauses(clauses: &Clauses) -> Vec<Model> {
    let (mut solver, literal) = load(clauses);
    let mut models = Vec::new();
    while solver.solve(&[]) == Answer::Satisfiable {
        let atoms = (1..)
            .zip(&clauses.atoms)
            .filter(|pair| solver.is_true(literal(pair.0)));
        models.push(atoms.map(|pair| *pair.1).collect());
        let all = (1..=clauses.variables).map(&literal);
        let other: Vec<Literal> = all
            .map(|literal| literal.signed(!solver.is_true(literal)))
            .collect();
        solver.add_clause(&other);
    }
    models.sort();
    models
}

/// The stable models of a program without formulas, cut to its first atoms, with repetitions.
pub fn of_program(program: &Program, atoms: usize) -> Vec<Model> {
    assert!(program.formulas.asserted.is_empty());
    let mut models = if program.atom_count() <= 10 {
        founded_reference::stable_models(program)
    } else {
        let (implications, cancel) = (Implications::new(program, Hidden::Atoms), Cancel::default());
        let mut supported = of_clauses(&Clauses::new(
            Propositional::completion(&implications, &cancel).unwrap(),
        ));
        supported.retain(|model| {
            let candidate = Candidate::new(&implications, model.iter().copied());
            candidate.cyclic_edges(&program.edges).is_empty()
                && candidate.minimal_unfounded(&candidate.derive().remainder, 1, &cancel)
                    == Ok(vec![])
        });
        supported
    };
    models
        .iter_mut()
        .for_each(|model| model.retain(|atom: &Atom| atom.index() < atoms));
    models.sort();
    models
}
