//! What the earlier steps of an aspif file have settled, and so what a later one may still say.
//!
//! A step closes all its atoms but the externals. As in clasp, that includes the unused numbers below
//! its highest. The reader adds nothing that would change a closed atom, so the solver, the checker
//! and the writers need not know where a step ended.

use crate::{Atom, Body, ExternalValue, HeadKind, Literal, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    /// It has no rule and is not external, so it is false once its step has ended.
    Undefined,
    External,
    Fact,
    Defined,
}

#[derive(Default)]
pub struct EarlierSteps {
    /// By atom, its number in the file, or 0.
    numbers: Vec<u32>,
    /// By atom, as of the last step's end.
    statuses: Vec<Status>,
    highest_number: u32,
    rules_read: usize,
    externals_read: usize,
    costs_read: usize,
    shown_terms_read: usize,
}

impl EarlierSteps {
    pub fn set_number(&mut self, atom: Atom, number: u32) {
        self.numbers
            .resize(self.numbers.len().max(atom.index() + 1), 0);
        self.numbers[atom.index()] = number;
    }

    pub fn number(&self, atom: Atom) -> u32 {
        self.numbers.get(atom.index()).copied().unwrap_or(0)
    }

    fn status(&self, atom: Atom) -> Status {
        let status = self.statuses.get(atom.index());
        status.copied().unwrap_or(Status::Undefined)
    }

    /// Whether the atom can neither get a rule nor become external.
    pub fn is_closed(&self, atom: Atom) -> bool {
        (1..=self.highest_number).contains(&self.number(atom))
            && self.status(atom) != Status::External
    }

    /// The value that the literal has in every later step, if that is plain.
    fn value(&self, literal: Literal) -> Option<bool> {
        match self.status(literal.atom()) {
            Status::Fact => Some(literal.is_positive()),
            Status::Undefined if self.is_closed(literal.atom()) => Some(!literal.is_positive()),
            _ => None,
        }
    }

    /// Takes the closed atoms out of a rule's head, and tells whether the rule still says anything.
    /// Facts and false atoms keep their values. Any other closed atom is redefined, and is the error.
    pub fn admit(
        &self,
        kind: HeadKind,
        head: &mut Vec<Atom>,
        body: Body<'_>,
    ) -> Result<bool, Atom> {
        if self.highest_number == 0 {
            return Ok(true);
        }
        let is_disjunction = kind == HeadKind::Disjunction;
        let is_fact = |atom: &Atom| self.status(*atom) == Status::Fact;
        if is_disjunction && head.iter().any(is_fact)
            || !body.holds(|literal| self.value(literal) != Some(false))
        {
            return Ok(false);
        }
        head.retain(|atom| self.value(atom.positive()).is_none());
        match head.iter().find(|&&atom| self.is_closed(atom)) {
            Some(&atom) => Err(atom),
            None => Ok(is_disjunction || !head.is_empty()),
        }
    }

    pub fn end_step(&mut self, program: &Program) {
        self.statuses
            .resize(program.atom_count(), Status::Undefined);
        let mut highest = self.highest_number;
        for &(atom, value) in &program.externals[self.externals_read..] {
            highest = highest.max(self.number(atom));
            // An atom that is released and given a rule in one step is not false.
            if value != ExternalValue::Released {
                self.statuses[atom.index()] = Status::External;
            }
        }
        for rule in (self.rules_read..program.rules.len()).map(|index| program.rules.get(index)) {
            let is_fact = rule.kind == HeadKind::Disjunction
                && rule.head.len() == 1
                && rule.body.holds(|literal| self.value(literal) == Some(true));
            for &atom in rule.head {
                match &mut self.statuses[atom.index()] {
                    Status::Fact => {}
                    status if is_fact => *status = Status::Fact,
                    status => *status = Status::Defined,
                }
            }
            let body = rule.body.literals().iter().map(|literal| literal.atom());
            let atoms = rule.head.iter().copied().chain(body);
            highest = atoms.map(|atom| self.number(atom)).fold(highest, u32::max);
        }
        for &(atom, value) in &program.externals[self.externals_read..] {
            if value == ExternalValue::Released && self.status(atom) == Status::External {
                self.statuses[atom.index()] = Status::Undefined;
            }
        }
        let costs = program.costs[self.costs_read..].iter();
        let shown = program.shown_terms[self.shown_terms_read..].iter();
        self.highest_number = costs
            .filter_map(|cost| cost.literal)
            .chain(shown.filter_map(|shown| shown.condition))
            .map(|literal| self.number(literal.atom()))
            .fold(highest, u32::max);
        (self.rules_read, self.externals_read) = (program.rules.len(), program.externals.len());
        (self.costs_read, self.shown_terms_read) = (program.costs.len(), program.shown_terms.len());
    }
}
