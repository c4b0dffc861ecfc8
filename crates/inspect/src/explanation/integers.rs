//! Integer constraints in explanations, where they stand as atoms that are named by their text.

use founded_program::{AtomName, Program};
use founded_session::constraint_text;

/// Once named, a constraint is no auxiliary atom, so the rules that impose it can be blamed.
pub fn name_constraints(program: &mut Program) {
    for place in 0..program.theory.atoms.len() {
        let constraint = &program.theory.atoms[place];
        if let Some(atom) = constraint.atom.filter(|_| constraint.is_built_in) {
            let text = constraint_text(program, place);
            let name = program.symbols.constant(&text);
            program.set_name(atom, AtomName::Symbol(name));
        }
    }
}

pub fn is_constraint(name: &str) -> bool {
    name.starts_with('&')
}
