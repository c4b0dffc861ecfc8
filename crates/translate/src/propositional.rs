//! Programs to classical theories: the completion, and the program with its loop formulas.

use founded_loops::support::{self, Style, Without};
use founded_loops::{
    Cancelled, Circuit, Dependencies, Head, Implications, Loops, Signal, elementary,
};
use founded_program::{Atom, Cancel};

use crate::Refusal;
use crate::refusal::require_nested;

/// The most sets of two or more atoms that are considered for loop formulas.
pub const SET_LIMIT: usize = 100_000;

/// The most atoms and connectives in all those sets and their formulas.
pub const SIZE_LIMIT: usize = 20_000_000;

/// `left -> right`, or `left <-> right`.
#[derive(Clone, Copy, Debug)]
pub struct Assertion {
    pub left: Signal,
    pub right: Signal,
    pub both_ways: bool,
}

/// The sets that get a loop formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sets {
    Elementary,
    Loops,
    All,
}

#[derive(Clone, Debug)]
pub struct Propositional {
    pub circuit: Circuit,
    pub atoms: Vec<Atom>,
    pub assertions: Vec<Assertion>,
    /// The other inputs, ascending: each with the atom whose rank it is a digit of, and which.
    pub digits: Vec<(Signal, Atom, usize)>,
}

impl Propositional {
    /// The accepted statements as classical implications. A choice says nothing classically.
    pub(crate) fn of_statements(
        implications: &Implications,
        accept: impl Fn(usize) -> bool,
    ) -> Self {
        let mut result = Self {
            circuit: implications.circuit().clone(),
            atoms: implications.atoms().collect(),
            assertions: Vec::new(),
            digits: Vec::new(),
        };
        for (index, statement) in implications.statements().iter().enumerate() {
            if statement.head != Head::Choice && accept(index) {
                let head = result.circuit.or(support::disjuncts(implications, index));
                result.assert(statement.body, head);
            }
        }
        result
    }

    pub(crate) fn assert(&mut self, left: Signal, right: Signal) {
        self.assertions.push(Assertion {
            left,
            right,
            both_ways: false,
        });
    }

    /// For each of the atom's statements, that its head is false without the atom.
    pub(crate) fn needs(&mut self, implications: &Implications, atom: Atom) -> Vec<Signal> {
        let needs = implications.statements_for(atom).map(|statement| {
            let mut others: Vec<Signal> = support::disjuncts(implications, statement).collect();
            others.retain(|&disjunct| disjunct != Signal::of_atom(atom));
            if let Head::Nested(_) = implications.statements()[statement].head {
                others = support::star(
                    implications,
                    &others,
                    &mut self.circuit,
                    &mut Without(&[atom]),
                );
            }
            self.circuit.and(others.into_iter().map(|other| !other))
        });
        needs.collect()
    }

    /// Some body holds together with its statement's need.
    pub(crate) fn support(&mut self, bodies: &[Signal], needs: &[Signal]) -> Signal {
        let supports = bodies
            .iter()
            .zip(needs)
            .map(|(&body, &need)| self.circuit.and([body, need]));
        let supports: Vec<Signal> = supports.collect();
        self.circuit.or(supports)
    }

    /// Clark's completion, and T where heads have several atoms. Its models are the supported ones.
    pub fn completion(implications: &Implications, cancel: &Cancel) -> Result<Self, Refusal> {
        require_nested(implications)?;
        let is_definition = |index: usize| {
            implications.head_atoms(index).len() == 1
                && !matches!(implications.statements()[index].head, Head::Nested(_))
        };
        let is_clark = (0..implications.statements().len())
            .all(|index| is_definition(index) || implications.head_atoms(index).is_empty());
        let mut result =
            Self::of_statements(implications, |index| !(is_clark && is_definition(index)));
        for atom in implications.atoms() {
            Cancelled::check(cancel)?;
            let needs = result.needs(implications, atom);
            let right = result.support(&bodies(implications, atom), &needs);
            let left = Signal::of_atom(atom);
            result.assertions.push(Assertion {
                left,
                right,
                both_ways: is_clark,
            });
        }
        Ok(result)
    }

    /// Lee's theories. A formula's NES leaves out the statements that the set has no head atom of,
    /// since the program asserts those anyway.
    pub fn loop_formulas(
        implications: &Implications,
        sets: Sets,
        style: Style,
        cancel: &Cancel,
    ) -> Result<Self, Refusal> {
        if sets == Sets::Elementary && !implications.is_canonical() {
            return Err(Refusal::NotCanonical);
        }
        let mut result = Self::of_statements(implications, |_| true);
        let graph = Dependencies::new(implications);
        let atoms = result.atoms.clone();
        let all: Box<dyn Iterator<Item = Result<Vec<Atom>, Cancelled>>> = match sets {
            Sets::All if atoms.len() > SET_LIMIT.ilog2() as usize => {
                return Err(Refusal::TooManySets);
            }
            Sets::All => Box::new((1..1u32 << atoms.len()).map(|bits| {
                let members = (0..atoms.len()).filter(|place| bits >> place & 1 == 1);
                Cancelled::check(cancel).map(|()| members.map(|place| atoms[place]).collect())
            })),
            Sets::Loops | Sets::Elementary => Box::new(Loops::new(&graph, cancel)),
        };
        let (mut count, mut size) = (0, 0);
        for set in all {
            let (set, before) = (set?, result.circuit.size());
            if sets != Sets::Elementary || elementary::is_elementary(implications, &set, cancel)? {
                let left = support::antecedent(&set, style, &mut result.circuit);
                let right = support::external_support(implications, &set, &mut result.circuit);
                result.assert(left, right);
            }
            if set.len() > 1 {
                count += 1;
                size += set.len() + result.circuit.size() - before;
            }
            if count > SET_LIMIT {
                return Err(Refusal::TooManySets);
            } else if size > SIZE_LIMIT {
                return Err(Refusal::TooLarge);
            }
        }
        Ok(result)
    }
}

pub(crate) fn bodies(implications: &Implications, atom: Atom) -> Vec<Signal> {
    implications
        .statements_for(atom)
        .map(|index| implications.statements()[index].body)
        .collect()
}
