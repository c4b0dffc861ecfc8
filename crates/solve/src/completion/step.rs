//! The state that the passes over one step's rules share.

use std::ops::Range;
use std::sync::Arc;

use founded_cdcl::{Literal, Solver};
use founded_program::{Atom, Body, Cancel, ExternalValue, HeadKind, Program, Rule};

use super::{Completion, Definitions, Refusal};
use crate::{Options, ProgramLiteral};

/// What is known of an atom before search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Truth {
    Open,
    False,
    /// True in every answer set, but its support may still be circular.
    True,
    Fact,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct AtomState {
    pub truth: Truth,
    /// This step gives the atom its rules, so it must have support.
    pub completed: bool,
    /// It needs a variable of its own.
    pub distinct: bool,
    /// Its literal is its only rule's body, so no clause is needed for either.
    pub defined: bool,
}

/// No variable has this literal.
pub(super) fn unmapped() -> Literal {
    Literal::from_index(u32::MAX as usize)
}

pub(super) struct Step<'a> {
    pub program: &'a Program,
    pub solver: &'a mut Solver,
    pub definitions: &'a mut Definitions,
    pub cancel: &'a Cancel,
    pub rules: Range<usize>,
    /// The rules with a head that may still matter.
    pub live: Vec<u32>,
    pub states: Vec<AtomState>,
    pub literals: Vec<Literal>,
    /// An external of an earlier step gets rules in this one.
    pub defines_external: bool,
    pub scratch: Vec<Literal>,
}

impl<'a> Step<'a> {
    pub fn new(
        completion: &'a mut Completion,
        program: &'a Program,
        options: &Options,
        solver: &'a mut Solver,
        cancel: &'a Cancel,
    ) -> Result<Self, Refusal> {
        let Completion {
            definitions,
            atoms,
            externals,
            rules_read,
            externals_read,
            ..
        } = completion;
        let mut literals = Arc::unwrap_or_clone(std::mem::take(atoms));
        let old = literals.len();
        literals.resize(program.atom_count(), unmapped());
        let state = |index| AtomState {
            truth: Truth::Open,
            completed: index >= old,
            distinct: false,
            defined: false,
        };
        let mut states: Vec<AtomState> = (0..literals.len()).map(state).collect();

        let mut is_closed_by_rule = None;
        for &(atom, value) in &program.externals[*externals_read..] {
            if atom.index() >= old || externals.contains_key(&atom) {
                externals.insert(atom, value);
            } else if matches!(value, ExternalValue::Free | ExternalValue::True) {
                let closed = is_closed_by_rule.get_or_insert_with(|| head_atoms(program));
                if !closed[atom.index()] {
                    return Err(Refusal::NotModular);
                }
            }
        }
        let rules = *rules_read..program.rules.len();
        let (mut live, mut defines_external) = (Vec::new(), false);
        for index in rules.clone() {
            let head = program.rules.get(index).head;
            live.extend(head.first().map(|_| index as u32));
            for atom in head {
                let was_external = !externals.is_empty() && externals.remove(atom).is_some();
                if !std::mem::replace(&mut states[atom.index()].completed, true) {
                    if !was_external {
                        return Err(Refusal::NotModular);
                    }
                    defines_external = true;
                }
            }
        }
        externals.retain(|atom, value| {
            let is_false = *value == ExternalValue::Released
                || (*value == ExternalValue::False && !options.more_steps);
            states[atom.index()].completed = is_false;
            if *value == ExternalValue::True && !options.more_steps {
                states[atom.index()].truth = Truth::Fact;
            }
            options.more_steps && !is_false
        });
        if options.domain_heuristic {
            program
                .heuristics
                .iter()
                .for_each(|heuristic| states[heuristic.atom.index()].distinct = true);
        }
        Ok(Self {
            program,
            solver,
            definitions,
            cancel,
            rules,
            live,
            states,
            literals,
            defines_external,
            scratch: Vec::new(),
        })
    }

    pub fn into_literals(self) -> Vec<Literal> {
        self.literals
    }

    #[inline]
    pub fn poll(&self) -> Result<(), Refusal> {
        if self.cancel.is_raised() {
            Err(Refusal::Cancelled)
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn truth(&self, atom: Atom) -> Truth {
        self.states[atom.index()].truth
    }

    #[inline]
    pub fn value(&self, literal: ProgramLiteral) -> Option<bool> {
        match self.truth(literal.atom()) {
            Truth::Open => None,
            truth => Some((truth != Truth::False) == literal.is_positive()),
        }
    }

    /// Whether the rule holds and supports nothing, whatever the open atoms are.
    pub fn is_dead(&self, rule: Rule<'_>) -> bool {
        (rule.kind == HeadKind::Disjunction
            && rule
                .head
                .iter()
                .any(|&atom| self.truth(atom) == Truth::Fact))
            || !rule
                .body
                .holds(|literal| self.value(literal) != Some(false))
    }

    #[inline]
    pub fn literal(&self, literal: ProgramLiteral) -> Literal {
        self.literals[literal.atom().index()].signed(literal.is_positive())
    }

    pub fn body(&mut self, body: Body<'_>, offer: Option<Literal>) -> Literal {
        let mut literals = std::mem::take(&mut self.scratch);
        literals.clear();
        literals.extend(body.literals().iter().map(|&literal| self.literal(literal)));
        let defined = match body {
            Body::Conjunction(_) => {
                self.definitions
                    .conjunction_for(self.solver, &mut literals, offer)
            }
            Body::Sum { bound, weights, .. } => {
                let terms = literals
                    .iter()
                    .copied()
                    .zip(weights.iter().copied())
                    .collect();
                self.definitions.sum(self.solver, terms, bound)
            }
        };
        self.scratch = literals;
        defined
    }
}

fn head_atoms(program: &Program) -> Vec<bool> {
    let mut is_head = vec![false; program.atom_count()];
    program
        .rules
        .iter()
        .flat_map(|rule| rule.head)
        .for_each(|atom| is_head[atom.index()] = true);
    is_head
}
