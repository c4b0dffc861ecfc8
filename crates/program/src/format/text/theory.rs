//! Writes theory atoms. Where source allows it, one stands in the rules in place of its hidden atom.
//! Any other is tied to its program atom by a rule.

use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{SUCH_THAT, Writer};
use crate::format::sink::Sink;
use crate::format::step::Step;
use crate::theory::{TheoryAtom, TheoryAtoms, TheoryTermId};
use crate::{Atom, AtomName, Body, HeadKind, Literal, Program};

const HEAD: u8 = 1;
const BODY: u8 = 2;
/// Source has no theory atom here, as in a choice or an aggregate.
const ELSEWHERE: u8 = 4;
/// A rule or an `#external` gives it its value.
const DEFINED: u8 = 8;

#[derive(Default)]
pub(super) struct Placement<'a> {
    pub inline: FxHashMap<Atom, &'a TheoryAtom>,
    /// By program atom of a theory atom.
    uses: FxHashMap<Atom, u8>,
}

impl<'a> Placement<'a> {
    /// The error names what source cannot express.
    pub fn new(program: &'a Program, step: &Step<'_>) -> Result<Self, &'static str> {
        let (mut placement, mut distinct) = (Self::default(), TheoryAtoms::default());
        for theory_atom in program.theory.atoms.iter() {
            let Some(atom) = theory_atom.atom else {
                continue;
            };
            if !theory_atom.is_built_in && distinct.find(theory_atom).is_some() {
                return Err("equal theory atoms that are not one atom, as those of two steps");
            }
            distinct.push(theory_atom.clone());
            let is_shared = placement.inline.insert(atom, theory_atom).is_some();
            let is_bare = !is_shared && program.name(atom) == AtomName::Hidden;
            placement
                .uses
                .insert(atom, if is_bare { 0 } else { ELSEWHERE });
        }
        if !placement.uses.is_empty() {
            placement.note_uses(program, step);
        }
        // Grounding the text again may drop the rules of an atom, which must not set it free.
        let uses = &placement.uses;
        let is_one_sided = |atom: &Atom| [HEAD | DEFINED, BODY].contains(&uses[atom]);
        placement.inline.retain(|atom, _| is_one_sided(atom));
        Ok(placement)
    }

    fn note(&mut self, atoms: impl IntoIterator<Item = Atom>, flags: u8) {
        for atom in atoms {
            self.uses.entry(atom).and_modify(|uses| *uses |= flags);
        }
    }

    fn note_literals<'l>(&mut self, literals: impl IntoIterator<Item = &'l Literal>, flags: u8) {
        self.note(literals.into_iter().map(|literal| literal.atom()), flags);
    }

    fn note_uses(&mut self, program: &Program, step: &Step<'_>) {
        for rule in step.rules() {
            let is_normal = rule.kind == HeadKind::Disjunction && rule.head.len() == 1;
            let head = if is_normal { HEAD } else { ELSEWHERE };
            self.note(rule.head.iter().copied(), head | DEFINED);
            match rule.body {
                Body::Conjunction(literals) => self.note_literals(literals, BODY),
                Body::Sum { literals, .. } => self.note_literals(literals, ELSEWHERE),
            }
        }
        self.note_literals(&program.assumptions, BODY);
        self.note_literals(step.costs.values().flatten().flat_map(|term| &term.0), BODY);
        self.note_literals(step.shown_terms.iter().flat_map(|one| &one.condition), BODY);
        self.note_literals(step.heuristics.iter().flat_map(|one| &one.condition), BODY);
        self.note_literals(step.edges.iter().flat_map(|one| &one.condition), BODY);
        self.note(step.externals.iter().map(|one| one.0), ELSEWHERE | DEFINED);
        self.note(step.heuristics.iter().map(|one| one.atom), ELSEWHERE);
        self.note(step.projection.into_iter().flatten().copied(), ELSEWHERE);
        for &id in &step.theory.elements {
            self.note_literals(program.theory.elements.get(id).condition, ELSEWHERE);
        }
    }
}

impl<W: Write> Writer<'_, W> {
    /// The directives, and the rules that tie atoms to their program atoms.
    pub(super) fn theory_statements(&mut self) -> io::Result<()> {
        let mut tied = FxHashSet::default();
        for theory_atom in self.program.theory.atoms.iter() {
            match theory_atom.atom {
                None => self.theory_atom(theory_atom),
                Some(atom) if self.theory.inline.contains_key(&atom) => continue,
                // Of several theory atoms for one free atom, the first gives it its value.
                Some(atom) if self.theory.uses[&atom] & DEFINED == 0 && tied.insert(atom) => {
                    self.atom(atom).text(":-");
                    self.theory_atom(theory_atom)
                }
                Some(atom) => {
                    self.theory_atom(theory_atom);
                    self.conjunction(":- ", &[atom.positive()])
                }
            };
            self.sink.text(".").end_line()?;
        }
        Ok(())
    }

    fn theory_term(&mut self, before: &str, id: TheoryTermId) {
        self.name.clear();
        let Program {
            theory, symbols, ..
        } = self.program;
        theory.terms.write(id, symbols, &mut self.name);
        self.sink.text(before).text(&self.name);
    }

    pub(super) fn theory_atom(&mut self, atom: &TheoryAtom) -> &mut Sink<W> {
        self.theory_term("&", atom.name);
        self.sink.text("{");
        for (index, &id) in atom.elements.iter().enumerate() {
            let element = self.program.theory.elements.get(id);
            self.sink.text(if index == 0 { "" } else { "; " });
            // Reading a built-in atom adds the terms that tell its elements apart.
            let written = if atom.is_built_in { 1 } else { usize::MAX };
            for (index, &term) in element.terms.iter().take(written).enumerate() {
                self.theory_term(if index == 0 { "" } else { "," }, term);
            }
            if element.terms.is_empty() && element.condition.is_empty() {
                self.sink.text(SUCH_THAT);
            }
            self.conjunction(SUCH_THAT, element.condition);
        }
        self.sink.text("}");
        if let Some((operator, right)) = atom.guard {
            let operator = self.program.symbols.text(operator);
            self.theory_term(if operator == "not" { " not " } else { operator }, right);
        }
        self.sink
    }
}
