//! Reads the theory statements of aspif. A statement may name terms and elements that follow it in
//! its step, so all of them wait for the step's end.

use std::io::Read;

use rustc_hash::{FxHashMap, FxHashSet};

use super::numbered::Numbered;
use super::{ReadError, aspif_integers};
use crate::theory::{
    Occurrence, SequenceKind, TheoryAtom, TheoryElement, TheoryElementId, TheoryTerm, TheoryTermId,
};
use crate::{Atom, Literal, Name, Program, Symbols};

/// The file's number for a term or an element.
type Id = i64;
const LARGEST: Id = u32::MAX as Id;

enum Term {
    Leaf(TheoryTerm<'static>),
    /// The name's term, or a negative code for a sequence.
    Compound(Id, Vec<Id>),
}

struct WaitingAtom {
    atom: Option<Atom>,
    name: Id,
    elements: Vec<Id>,
    guard: Option<(Id, Id)>,
    line: u64,
}

#[derive(Default)]
pub struct TheoryReader {
    /// This step's statements, with their lines.
    new_terms: FxHashMap<Id, (Term, u64)>,
    new_elements: FxHashMap<Id, (Vec<Id>, Vec<Literal>, u64)>,
    new_atoms: Vec<WaitingAtom>,
    /// The new terms and elements in the order of the file.
    order: [Vec<Id>; 2],
    /// A later step may use these, or give their numbers to others.
    terms: FxHashMap<Id, TheoryTermId>,
    elements: FxHashMap<Id, TheoryElementId>,
    externals: FxHashSet<Atom>,
    externals_read: usize,
}

fn malformed(line: u64, cause: String) -> ReadError {
    ReadError::Malformed { line, cause }
}

fn ids<R: Read>(input: &mut Numbered<R>, what: &str) -> Result<Vec<Id>, ReadError> {
    let count = input.scanner.count("the length of a list")?;
    (0..count)
        .map(|_| input.scanner.within(what, 0..=LARGEST))
        .collect()
}

impl TheoryReader {
    /// Reads what follows the 9.
    pub fn statement<R: Read>(
        &mut self,
        input: &mut Numbered<R>,
        program: &mut Program,
    ) -> Result<(), ReadError> {
        const TERM: &str = "a theory term";
        const KINDS: &str = "a theory statement type: 0, 1, 2, 4, 5 or 6";
        let (kind, line) = (input.scanner.within(KINDS, 0..=6)?, input.scanner.line());
        let count = self.order[0].len() + self.order[1].len() + self.new_atoms.len();
        if count >= Symbols::LIMIT || program.theory.is_full() || program.symbols.is_full() {
            let cause = format!("the program has more than {} terms", Symbols::LIMIT);
            return Err(malformed(line, cause));
        }
        let twice = |what, id| Err(malformed(line, format!("{what} {id} is defined twice")));
        match kind {
            0..=2 => {
                let id = input.scanner.within(TERM, 0..=LARGEST)?;
                let term = match kind {
                    0 => Term::Leaf(TheoryTerm::Number(input.scanner.integer("a number")?)),
                    1 => {
                        let length = input.scanner.count("the length of a name")?;
                        let text = input.scanner.text(length)?;
                        Term::Leaf(TheoryTerm::Symbol(program.symbols.name(&text)))
                    }
                    _ => {
                        let what = "a theory term, or -1, -2 or -3";
                        Term::Compound(input.scanner.within(what, -3..=LARGEST)?, ids(input, TERM)?)
                    }
                };
                if self.new_terms.insert(id, (term, line)).is_some() {
                    return twice("theory term", id);
                }
                self.order[0].push(id);
            }
            4 => {
                let id = input.scanner.within("a theory element", 0..=LARGEST)?;
                let terms = ids(input, TERM)?;
                let count = input.scanner.count("a number of literals")?;
                let condition = (0..count).map(|_| input.literal(program));
                let element = (terms, condition.collect::<Result<_, _>>()?, line);
                if self.new_elements.insert(id, element).is_some() {
                    return twice("theory element", id);
                }
                self.order[1].push(id);
            }
            5 | 6 => {
                let atom = input.atom_or_zero(program)?;
                let name = input.scanner.within(TERM, 0..=LARGEST)?;
                let elements = ids(input, "a theory element")?;
                let mut term = || input.scanner.within(TERM, 0..=LARGEST);
                let guard = (kind == 6).then(|| Ok::<_, ReadError>((term()?, term()?)));
                self.new_atoms.push(WaitingAtom {
                    atom,
                    name,
                    elements,
                    guard: guard.transpose()?,
                    line,
                });
            }
            _ => return Err(malformed(line, format!("expected {KINDS}, found {kind}"))),
        }
        Ok(())
    }

    /// Adds the step's atoms. One that `is_closed` by an earlier step cannot become free.
    pub fn end_step(
        &mut self,
        program: &mut Program,
        is_closed: impl Fn(Atom) -> bool,
    ) -> Result<(), ReadError> {
        let [terms, elements] = std::mem::take(&mut self.order);
        for id in &terms {
            self.terms.remove(id);
        }
        for id in terms {
            self.resolve(id, program)?;
        }
        for id in elements {
            let (terms, condition, line) = &self.new_elements[&id];
            let element = TheoryElement {
                terms: &self.all_terms(terms, *line)?,
                condition,
            };
            self.elements
                .insert(id, program.theory.elements.intern(element));
        }
        self.new_elements = FxHashMap::default();
        let waiting = std::mem::take(&mut self.new_atoms).into_iter();
        let atoms = waiting.map(|waiting| self.atom(&waiting, program));
        let mut atoms = atoms.collect::<Result<Vec<_>, _>>()?;
        aspif_integers::claim(program, &mut atoms);
        for atom in atoms {
            let in_body = atom.atom.filter(|_| atom.occurrence == Occurrence::Body);
            program.theory.add_atom(atom);
            let declared = &program.externals[self.externals_read..];
            self.externals.extend(declared.iter().map(|entry| entry.0));
            self.externals_read = program.externals.len();
            let is_free = |atom: &Atom| !is_closed(*atom) && !self.externals.contains(atom);
            if let Some(atom) = in_body.filter(is_free) {
                program.externals.push_implied(atom);
            }
        }
        Ok(())
    }

    /// Interns the term after its parts. A term on the stack is neither new nor known, so a cycle
    /// shows as a term without a definition.
    fn resolve(&mut self, root: Id, program: &mut Program) -> Result<(), ReadError> {
        let mut open = |id| self.new_terms.remove(&id).map(|term| (id, term, 0));
        let mut stack = Vec::from_iter(open(root));
        while let Some((id, (term, line), next)) = stack.last_mut() {
            let resolved = match term {
                Term::Leaf(leaf) => program.theory.terms.intern(*leaf),
                Term::Compound(head, arguments) if *next <= arguments.len() => {
                    let part = *arguments.get(*next).unwrap_or(head);
                    *next += 1;
                    stack.extend(self.new_terms.remove(&part).map(|term| (part, term, 0)));
                    continue;
                }
                Term::Compound(head, arguments) => {
                    let arguments = self.all_terms(arguments, *line)?;
                    let term = match usize::try_from(-1 - *head) {
                        Ok(kind) => TheoryTerm::Sequence(SequenceKind::ALL[kind], &arguments),
                        _ => TheoryTerm::Function(self.name(*head, *line, program)?, &arguments),
                    };
                    program.theory.terms.intern(term)
                }
            };
            self.terms.insert(*id, resolved);
            stack.pop();
        }
        Ok(())
    }

    fn term(&self, id: Id, line: u64) -> Result<TheoryTermId, ReadError> {
        let cause = || format!("theory term {id} is not defined, or contains itself");
        let found = self.terms.get(&id).copied();
        found.ok_or_else(|| malformed(line, cause()))
    }

    fn all_terms(&self, ids: &[Id], line: u64) -> Result<Vec<TheoryTermId>, ReadError> {
        ids.iter().map(|&id| self.term(id, line)).collect()
    }

    fn name(&self, id: Id, line: u64, program: &Program) -> Result<Name, ReadError> {
        match program.theory.terms.get(self.term(id, line)?) {
            TheoryTerm::Symbol(name) => Ok(name),
            _ => Err(malformed(line, format!("theory term {id} is not a name"))),
        }
    }

    fn atom(&self, waiting: &WaitingAtom, program: &Program) -> Result<TheoryAtom, ReadError> {
        let line = waiting.line;
        let elements = waiting.elements.iter().map(|id| {
            let found = self.elements.get(id).copied();
            found.ok_or_else(|| malformed(line, format!("theory element {id} is not defined")))
        });
        let elements = elements.collect::<Result<Vec<_>, _>>()?;
        let guard = match waiting.guard {
            Some((operator, right)) => {
                Some((self.name(operator, line, program)?, self.term(right, line)?))
            }
            None => None,
        };
        let atom = TheoryAtom::new(self.term(waiting.name, line)?, &elements, guard);
        Ok(atom.standing_for(waiting.atom))
    }
}
