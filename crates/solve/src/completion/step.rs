//! The state that the passes over one step's rules share.

use std::sync::Arc;

use founded_cdcl::{Literal, Solver};
use founded_program::{Atom, Body, Cancel, ExternalValue, HeadKind, Program, Rule};

use super::window::Window;
use super::{Completion, Definitions, Externals, Refusal};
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
    /// How many live rules have it in the head, up to 255.
    pub rules: u8,
    /// Whenever it is true one of its rules supports it, so no clause needs to say that.
    pub supports_itself: bool,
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
    /// The rules without a head, other than choices.
    pub constraints: Vec<u32>,
    /// The rules with a head that may still matter.
    pub live: Vec<u32>,
    /// From the first atom that the step adds or defines.
    pub states: Window<AtomState>,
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
            heuristics_read,
            ..
        } = completion;
        let mut literals = Arc::unwrap_or_clone(std::mem::take(atoms));
        let old = literals.len();
        literals.resize(program.atom_count(), unmapped());
        let released = read_externals(externals, program, *externals_read, old)?;

        let (mut live, mut constraints, mut first) = (Vec::new(), Vec::new(), old);
        for index in *rules_read..program.rules.len() {
            let Rule { head, kind, .. } = program.rules.get(index);
            if !head.is_empty() {
                live.push(index as u32);
            } else if kind == HeadKind::Disjunction {
                constraints.push(index as u32);
            }
            for &atom in head.iter().filter(|atom| atom.index() < old) {
                externals.value_mut(atom).ok_or(Refusal::NotModular)?;
                first = first.min(atom.index());
            }
        }
        let state = |completed| AtomState {
            truth: Truth::Open,
            completed,
            distinct: false,
            defined: false,
            rules: 0,
            supports_itself: false,
        };
        let mut states = Window {
            first,
            items: Vec::from_iter((first..literals.len()).map(|index| state(index >= old))),
            earlier: state(false),
        };
        let mut has_rule = states.with_value(false);
        if externals.reach(first) {
            for &index in &live {
                for atom in program.rules.get(index as usize).head {
                    has_rule[atom.index()] = true;
                    states[atom.index()].completed = true;
                }
            }
        }
        externals.retain_from(first.min(released), |atom, value| {
            if has_rule[atom.index()] {
                return false;
            }
            let is_false = value == ExternalValue::Released
                || (value == ExternalValue::False && !options.more_steps);
            if atom.index() >= first {
                let state = &mut states[atom.index()];
                state.completed = is_false;
                if value == ExternalValue::True && !options.more_steps {
                    state.truth = Truth::Fact;
                }
            } else if is_false {
                solver.add_clause(&[!literals[atom.index()]]);
                literals[atom.index()] = Literal::FALSE;
            }
            options.more_steps && !is_false
        });
        for heuristic in &program.heuristics[*heuristics_read..] {
            if options.domain_heuristic && heuristic.atom.index() >= first {
                states[heuristic.atom.index()].distinct = true;
            }
        }
        Ok(Self {
            program,
            solver,
            definitions,
            cancel,
            constraints,
            live,
            states,
            literals,
            defines_external: first < old,
            scratch: Vec::new(),
        })
    }

    /// The atoms that the step may change.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        (self.states.first..self.literals.len()).map(Atom::from_index)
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

/// Takes in the program's externals after the first `read`, where `old` atoms are of earlier steps.
/// Returns an index that no earlier atom which they release is below.
fn read_externals(
    externals: &mut Externals,
    program: &Program,
    read: usize,
    old: usize,
) -> Result<usize, Refusal> {
    let (mut new, mut released, mut is_closed_by_rule) = (Vec::new(), old, None);
    for &(atom, value) in &program.externals[read..] {
        if atom.index() >= old {
            new.push((atom, value));
        } else if let Some(known) = externals.value_mut(atom) {
            *known = value;
            if value == ExternalValue::Released {
                released = released.min(atom.index());
            }
        } else if matches!(value, ExternalValue::Free | ExternalValue::True) {
            let closed = is_closed_by_rule.get_or_insert_with(|| head_atoms(program));
            if !closed[atom.index()] {
                return Err(Refusal::NotModular);
            }
        }
    }
    externals.declare(new);
    Ok(released)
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
