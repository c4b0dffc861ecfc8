//! Conditional literals. In a body `h : c` is the conjunction of the implications `c -> h`; in a
//! head it is the disjunction of `(c -> h) & not not c`.

use founded_program::memory::{self, GuardedVec};
use founded_program::{Atom, Literal};

use super::Looping;
use crate::marker::end;
use crate::writer::RuleWriter;

/// `condition -> alternatives`. Unless both sides loop, `not condition | alternatives` will do.
pub(crate) fn implication(
    writer: &mut RuleWriter<'_>,
    condition: &[Literal],
    alternatives: &mut Vec<Literal>,
    looping: Looping<'_>,
) -> Literal {
    if alternatives.is_empty() {
        let literal = writer.all_of(condition);
        return writer.negate(literal);
    }
    let loops = |literals: &[Literal]| {
        literals
            .iter()
            .any(|&literal| literal != end() && looping.contains(literal, writer))
    };
    let consequent = (loops(condition) && loops(alternatives)).then(|| writer.any_of(alternatives));
    for &literal in condition {
        alternatives.guarded_extend(&[writer.negate(literal), end()]);
    }
    let Some(consequent) = consequent else {
        return writer.any_of(alternatives);
    };
    let holds = writer.hidden_atom();
    writer.add_alternatives(holds, alternatives);
    let held = writer.negate_twice(consequent);
    // A smaller interpretation that drops the consequent keeps `holds`, or the whole condition.
    for &literal in condition {
        if looping.contains(literal, writer) {
            writer.program.rules.add(&[literal.atom(), holds], &[held]);
        }
    }
    holds.positive()
}

/// An atom that stands in a head for `(condition -> atoms) & not not condition`.
pub(crate) fn disjunct(
    writer: &mut RuleWriter<'_>,
    atoms: &[Atom],
    condition: Option<Literal>,
) -> Atom {
    let holds = writer.hidden_atom();
    let premises: Vec<_> = [holds.positive()].into_iter().chain(condition).collect();
    memory::expect(size_of_val(atoms));
    let body: Vec<_> = atoms
        .iter()
        .map(|atom| atom.positive())
        .chain(condition)
        .collect();
    let rules = &mut writer.program.rules;
    atoms.iter().for_each(|&atom| rules.add(&[atom], &premises));
    rules.add(&[holds], &body);
    if let Some(condition) = condition {
        rules.add(&[], &[holds.positive(), !condition]);
    }
    holds
}
