//! Sizes at which recursion would overflow the stack, and quadratic work would never end.

use founded_loops::elementary::is_elementary;
use founded_loops::{Candidate, Dependencies, Hidden, Implications, Loops, hef};
use founded_program::{Atom, AtomName, Cancel, FormulaNode, Program};

const COUNT: usize = 200_000;

fn with_atoms() -> (Program, Vec<Atom>) {
    let mut program = Program::default();
    let atoms = (0..COUNT)
        .map(|_| program.add_atom(AtomName::Hidden))
        .collect();
    (program, atoms)
}

#[test]
fn a_long_cycle() {
    let cancel = Cancel::default();
    for step in [1, COUNT - 1] {
        let (mut program, atoms) = with_atoms();
        for (index, &atom) in atoms.iter().enumerate() {
            program
                .rules
                .add(&[atom], &[atoms[(index + step) % COUNT].positive()]);
        }
        program.rules.add(&[atoms[0], atoms[COUNT / 2]], &[]);
        let implications = Implications::new(&program, Hidden::Atoms);
        let graph = Dependencies::new(&implications);
        assert_eq!(graph.cycle().as_ref(), Some(&atoms));
        assert_eq!(Loops::new(&graph, &cancel).count(), COUNT + 1);
        assert_eq!(is_elementary(&implications, &atoms, &cancel), Ok(true));
        assert!(
            hef::witness(&implications, &graph.components()[0], &cancel)
                .unwrap()
                .is_some()
        );
        let candidate = Candidate::new(&implications, atoms.clone());
        assert_eq!(
            candidate.minimal_unfounded(&candidate.derive().remainder, 9, &cancel),
            Ok(vec![])
        );
    }
}

#[test]
fn a_deep_head() {
    let (mut program, atoms) = with_atoms();
    let formulas = &mut program.formulas;
    let mut head = formulas.add(FormulaNode::Atom(atoms[0]));
    for &atom in &atoms[1..] {
        let leaf = formulas.add(FormulaNode::Atom(atom));
        let gate = if atom.index() % 2 == 0 {
            FormulaNode::Or
        } else {
            FormulaNode::And
        };
        head = formulas.add(gate(leaf, head));
    }
    formulas.asserted.push(head);
    let implications = Implications::new(&program, Hidden::Atoms);
    assert!(Dependencies::new(&implications).components().is_empty());
    let candidate = Candidate::new(
        &implications,
        atoms
            .into_iter()
            .filter(|atom| atom.index() % 2 == 1 || atom.index() == 0),
    );
    assert!(candidate.violated().next().is_none() && candidate.derive().remainder.is_empty());
}

#[test]
fn an_unfounded_star() {
    let (mut program, atoms) = with_atoms();
    for &atom in &atoms[1..] {
        program.rules.add(&[atom], &[atoms[0].positive()]);
        program.rules.add(&[atoms[0]], &[atom.positive()]);
    }
    let implications = Implications::new(&program, Hidden::Atoms);
    let candidate = Candidate::new(&implications, atoms.clone());
    assert_eq!(
        candidate.minimal_unfounded(&candidate.derive().remainder, 9, &Cancel::default()),
        Ok(vec![atoms])
    );
}
