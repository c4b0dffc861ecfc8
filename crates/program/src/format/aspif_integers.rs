//! The names of the built-in theory atoms in aspif, which are those of clingo-dl and clingcon.

use crate::Program;
use crate::theory::{Occurrence, TheoryAtom, TheoryTerm};

/// The name in aspif, the name in source, and the occurrence. A comparison's name tells a head
/// from a body, which its rules might not.
pub const NAMES: [(&str, &str, Occurrence); 12] = [
    ("__diff_h", "diff", Occurrence::Head),
    ("__diff_b", "diff", Occurrence::Body),
    ("__sum_h", "sum", Occurrence::Head),
    ("__sum_b", "sum", Occurrence::Body),
    ("__nsum_h", "nsum", Occurrence::Head),
    ("__nsum_b", "nsum", Occurrence::Body),
    ("dom", "dom", Occurrence::Head),
    ("distinct", "distinct", Occurrence::Head),
    ("disjoint", "disjoint", Occurrence::Head),
    ("minimize", "minimize", Occurrence::Directive),
    ("maximize", "maximize", Occurrence::Directive),
    ("show", "show", Occurrence::Directive),
];
/// So many of them come first, and differ from their names in source.
pub const COMPARISONS: usize = 6;

fn name<'a>(program: &'a Program, atom: &TheoryAtom) -> Option<&'a str> {
    match program.theory.terms.get(atom.name) {
        TheoryTerm::Symbol(name) => Some(program.symbols.text(name)),
        _ => None,
    }
}

/// For a built-in comparison, its place among [`NAMES`].
pub fn renamed(program: &Program, atom: &TheoryAtom) -> Option<usize> {
    let own = (
        name(program, atom).filter(|_| atom.is_built_in)?,
        atom.occurrence,
    );
    (NAMES[..COMPARISONS].iter()).position(|entry| (entry.1, entry.2) == own)
}

/// Marks the built-in ones among a step's atoms. A name such as `show` may belong to another
/// theory, and is left to it if the step has other names and no comparison.
pub fn claim(program: &mut Program, atoms: &mut [TheoryAtom]) {
    let place = |atom: &TheoryAtom| {
        let (name, is_directive) = (name(program, atom)?, atom.atom.is_none());
        let place = NAMES.iter().position(|entry| entry.0 == name)?;
        (is_directive || NAMES[place].2 != Occurrence::Directive).then_some(place)
    };
    let places = Vec::from_iter(atoms.iter().map(place));
    if places.contains(&None) && places.iter().flatten().all(|&place| place >= COMPARISONS) {
        return;
    }
    for (atom, place) in atoms.iter_mut().zip(places) {
        if let Some((_, name, occurrence)) = place.map(|place| NAMES[place]) {
            let name = TheoryTerm::Symbol(program.symbols.name(name));
            (atom.name, atom.is_built_in) = (program.theory.terms.intern(name), true);
            atom.occurrence = atom.atom.map_or(Occurrence::Directive, |_| occurrence);
        }
    }
}
