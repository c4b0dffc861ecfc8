//! Turns the facts that grounding has settled back into atoms with rules.

use founded_program::{AtomName, PredicateId, Program, RowState};

pub fn open_facts(program: &mut Program) {
    for index in 0..program.predicates.len() {
        open_facts_of(program, PredicateId(index as u32));
    }
}

pub fn open_facts_of(program: &mut Program, predicate: PredicateId) {
    program.set_origin(None);
    let index = predicate.0 as usize;
    for row in 0..program.predicates[index].rows() {
        if program.predicates[index].state(row) == RowState::Fact {
            let atom = program.add_atom(AtomName::Row(predicate, row));
            program.predicates[index].set_state(row, RowState::Open(atom));
            program.rules.add(&[atom], &[]);
        }
    }
}
