//! The atoms that a program may guess, with their arguments. They are noted while the rules and
//! names are at hand, long before a neighbourhood is needed.

use founded_cdcl::Literal;
use founded_program::graph::Lists;
use founded_program::{Atom, AtomName, HeadKind, Name, Program, Symbol, SymbolView};
use rustc_hash::FxHashMap;

use crate::completion::Completion;

/// A constant at one place of a predicate, such as the day in `shift(Nurse,Day)`.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub place: u32,
    pub constant: u32,
}

/// Why an atom is taken for a guess.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    None,
    /// It is negated in a rule's body, so it may be guessed as in `a :- not b. b :- not a.`
    Negated,
    /// It heads a choice rule or a disjunction.
    Chosen,
}

#[derive(Clone, Default)]
pub(crate) struct Guesses {
    pub(super) literals: Vec<(Literal, Evidence)>,
    pub(super) arguments: Lists<Argument>,
    /// By name, arity, position, and position within a compound argument.
    places: FxHashMap<(Name, usize, usize, usize), u32>,
    /// By atom.
    evidence: Vec<Evidence>,
    rules_read: usize,
}

impl Guesses {
    /// Reads the rules that the program has gained.
    pub fn extend(&mut self, program: &Program, completion: &Completion) {
        self.evidence.resize(program.atom_count(), Evidence::None);
        for index in self.rules_read..program.rules.len() {
            let rule = program.rules.get(index);
            if rule.kind == HeadKind::Choice || rule.head.len() > 1 {
                for &atom in rule.head {
                    self.note(atom, Evidence::Chosen, program, completion);
                }
            } else if !rule.head.is_empty() {
                for literal in rule.body.literals() {
                    if !literal.is_positive() {
                        self.note(literal.atom(), Evidence::Negated, program, completion);
                    }
                }
            }
        }
        self.rules_read = program.rules.len();
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.literals.iter().map(|guess| guess.0)
    }

    fn note(&mut self, atom: Atom, evidence: Evidence, program: &Program, completion: &Completion) {
        if self.evidence[atom.index()] >= evidence {
            return;
        }
        self.evidence[atom.index()] = evidence;
        let literal = completion.literal(atom.positive());
        if literal.constant().is_some() {
            return;
        }
        let parts = |symbol: Symbol| match program.symbols.view(symbol) {
            SymbolView::Function {
                name, arguments, ..
            } => (name, arguments),
            _ => (Name::EMPTY, &[][..]),
        };
        let (name, arguments) = match program.name(atom) {
            AtomName::Hidden => (Name::EMPTY, &[][..]),
            AtomName::Symbol(symbol) => parts(symbol),
            AtomName::Row(predicate, row) => {
                let predicate = &program.predicates[predicate.0 as usize];
                (predicate.signature.name, predicate.arguments(row))
            }
        };
        let constants = arguments.iter().enumerate().flat_map(|(position, whole)| {
            let inner = Some(parts(*whole).1).filter(|inner| inner.len() > 1);
            let all = [whole].into_iter().chain(inner.unwrap_or_default());
            all.enumerate()
                .map(move |(part, constant)| ((name, arguments.len(), position, part), constant))
        });
        self.arguments.push(constants.map(|(place, constant)| {
            let next = self.places.len() as u32;
            Argument {
                place: *self.places.entry(place).or_insert(next),
                constant: constant.bits(),
            }
        }));
        self.literals.push((literal, evidence));
    }
}
