//! A conjunction of literals compiled to a nested-loop join.
//!
//! A plan also holds the cursors of its steps, so running it allocates nothing.

mod detour;
mod estimate;
mod factor;
mod nested;
mod occupants;
mod order;
mod pattern;

use std::ops::Range;

use founded_program::{Symbol, Symbols, memory};
use founded_syntax::tree::{Comparison, Sign};

pub(crate) use detour::{Detours, Fork, Rival};
pub(crate) use factor::ELEMENT_COST;
pub(crate) use nested::{ElementPlan, MemoKey, NestedPlan};
use order::Choice;
pub(crate) use order::is_late;
pub(crate) use pattern::Pattern;

use crate::rule::{Atom, Literal, NestedKind, Status};
use crate::store::{RelationId, Store};
use crate::term::{Operation, Operator, Term, Variable};

/// Steps are named by their depth, which counts from 1. Going back to depth 0 ends the join.
#[derive(Debug)]
pub(crate) struct Plan {
    pub steps: Vec<Step>,
    pub nested: Vec<NestedPlan>,
    /// The last step whose next match can give another ground instance.
    pub resume: usize,
    /// The last step whose next match can change the results' values.
    pub settled: usize,
    /// `None` if no step has rivals.
    pub detours: Option<Box<Detours>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub action: Action,
    /// The index of its literal.
    pub literal: usize,
    /// The last step that can change this one's input: where to go if it has no match at all.
    pub cause: usize,
    /// The last step before this one that can match again.
    pub previous: usize,
    /// The rows that a positive atom may match.
    pub window: Range<u32>,
    pub cursor: Range<usize>,
    /// From so many rows for one key on, a scan is compared with its rivals.
    pub heavy: usize,
    /// The length of the ground body before this step.
    pub mark: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    Scan(Scan),
    Lookup(Sign, Atom),
    Compare(Comparison, Term, Term),
    Assign(Pattern, Term),
    /// With the values still to come.
    Range(Variable, Box<Operation>, Range<i128>),
    InRange(Variable, Box<Operation>),
    Call(Pattern, Box<Operation>, Vec<Symbol>),
    /// Matches each value that an aggregate may have. A later step tests that it has it.
    Values(usize, Pattern),
    Nested(usize),
    /// Gives the variables each tuple that the elements have, once.
    Occupants(usize, Vec<Variable>),
    Unknown,
}

#[derive(Clone, Debug)]
pub(crate) struct Scan {
    pub relation: RelationId,
    pub index: Option<usize>,
    pub key: Vec<Term>,
    /// Columns that are plain new variables.
    pub bindings: Vec<(usize, Variable)>,
    pub patterns: Vec<(usize, Pattern)>,
}

pub(crate) struct Planner<'a> {
    pub store: &'a mut Store,
    pub symbols: &'a Symbols,
    pub variables: usize,
    /// Whether atoms stand even if nothing derives them, and so cannot give values to variables.
    pub keeps_atoms: bool,
    /// Whether even decided atoms stay in ground bodies.
    pub is_verbatim: bool,
    /// See [`crate::Grounder::keep_first_numbering`].
    pub keeps_numbering: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Goal<'a> {
    /// The variables that have values at the start.
    pub given: &'a [Variable],
    /// The variables that are read after a match. Others need only one value.
    pub results: &'a [Variable],
    /// The literal to start with.
    pub first: Option<usize>,
    /// Whether the body is that of a constraint.
    pub is_constraint: bool,
}

impl Planner<'_> {
    pub fn plan(&mut self, body: &[Literal], goal: Goal<'_>) -> Plan {
        memory::expect((1 + body.len()) * memory::SMALL_BLOCK);
        let bound = self.bound(goal.given);
        let (body, choices) = self.choose(body, &bound, goal.first);
        let mut plan = self.compile(&body, choices, bound, goal);
        self.allow_detours(&mut plan, &body, goal);
        plan
    }

    /// Counts one more join over the relations of the body.
    pub fn note_plan(&mut self, body: &[Literal]) {
        for literal in body {
            if let Literal::Atom(Sign::Positive, atom) = literal {
                let plans = &mut self.store[atom.relation].plans;
                *plans = plans.saturating_add(1);
            }
        }
    }

    fn bound(&self, given: &[Variable]) -> Vec<bool> {
        let mut bound = vec![false; self.variables];
        given.iter().for_each(|&variable| bound[variable] = true);
        bound
    }

    fn compile(
        &mut self,
        body: &[Literal],
        choices: Vec<Choice>,
        mut bound: Vec<bool>,
        goal: Goal<'_>,
    ) -> Plan {
        self.note_plan(body);
        let mut plan = Plan {
            steps: Vec::with_capacity(choices.len()),
            nested: Vec::new(),
            resume: 0,
            settled: 0,
            detours: None,
        };
        let is_nested = |literal: &&Literal| matches!(literal, Literal::Nested(_));
        let may_split = goal.is_constraint && body.iter().filter(is_nested).count() == 1;
        // For each variable, the last step whose next match can change it.
        let mut sources = vec![0; self.variables];
        // A detour runs for many values of the given variables.
        let mut enumerated = goal.given.to_vec();
        let mut assigned = Vec::new();
        let mut previous = 0;
        for (depth, choice) in (1..).zip(choices) {
            let (Choice::Literal(index) | Choice::Values(index)) = choice;
            let literal = &body[index];
            let (mut cause, mut fresh) = (0, Vec::new());
            literal.visit_variables(&mut |variable| {
                cause = cause.max(sources[variable]);
                fresh.extend((!bound[variable]).then_some(variable));
            });
            let action = match literal {
                Literal::Nested(nested) => {
                    let earlier = assigned.iter().find(|&&(other, _)| other == index);
                    let place = earlier.map_or(plan.nested.len(), |&(_, place)| place);
                    if place == plan.nested.len() {
                        plan.nested.push(NestedPlan::new(nested, self));
                        plan.nested[place].expect_values_after(&enumerated);
                    }
                    if let Choice::Values(_) = choice {
                        assigned.push((index, place));
                        Action::Values(
                            place,
                            Pattern::new(&nested.guards[0].1, &mut bound, self.symbols),
                        )
                    } else {
                        plan.nested[place].expect_test_after(&enumerated, may_split);
                        Action::Nested(place)
                    }
                }
                Literal::Occupants(offer) => self.list_occupants(offer, &bound, &mut plan.nested),
                _ => self.action(literal, &mut bound),
            };
            let repeats = match action {
                Action::Scan(_) | Action::Range(..) | Action::Call(..) => true,
                Action::Values(..) | Action::Occupants(..) => true,
                Action::Nested(_) => may_split,
                _ => false,
            };
            let source = if repeats { depth } else { cause };
            for &variable in &fresh {
                (bound[variable], sources[variable]) = (true, source);
            }
            if !self.is_closed(literal) {
                plan.resume = plan.resume.max(source);
            }
            plan.steps.push(Step {
                action,
                literal: index,
                cause,
                previous,
                window: 0..u32::MAX,
                cursor: 0..0,
                heavy: usize::MAX,
                mark: 0,
            });
            if repeats {
                previous = depth;
                enumerated.append(&mut fresh);
            }
        }
        plan.settled = goal
            .results
            .iter()
            .map(|&variable| sources[variable])
            .max()
            .unwrap_or(0);
        plan.resume = plan.resume.max(plan.settled);
        plan
    }

    /// Whether facts alone decide the literal, so that it leaves nothing in ground bodies.
    pub fn is_closed(&self, literal: &Literal) -> bool {
        let mut is_closed = !matches!(literal, Literal::Nested(nested) if matches!(nested.kind, NestedKind::Theory(_)));
        literal.visit_atoms(&mut |atom, _| {
            is_closed &= !self.is_verbatim
                && atom.status == Status::Complete
                && !self.store[atom.relation].has_open_rows;
        });
        is_closed
    }

    fn action(&mut self, literal: &Literal, bound: &mut [bool]) -> Action {
        let is_test = literal.is_bound(bound);
        match literal {
            Literal::Atom(sign, atom) if is_test => Action::Lookup(*sign, atom.clone()),
            Literal::Atom(_, atom) => Action::Scan(self.scan(atom, bound)),
            Literal::Compare(comparison, left, right) if is_test => {
                Action::Compare(*comparison, left.clone(), right.clone())
            }
            Literal::Compare(_, left, right) => {
                let (target, value) = if right.is_bound(bound) {
                    (left, right)
                } else {
                    (right, left)
                };
                Action::Assign(Pattern::new(target, bound, self.symbols), value.clone())
            }
            Literal::Member(variable, operation) => match operation.operator {
                Operator::Interval if is_test => Action::InRange(*variable, operation.clone()),
                Operator::Interval => Action::Range(*variable, operation.clone(), 0..0),
                _ => {
                    let pattern = Pattern::new(&Term::Variable(*variable), bound, self.symbols);
                    Action::Call(pattern, operation.clone(), Vec::new())
                }
            },
            Literal::Nested(_) | Literal::Occupants(_) | Literal::Unknown => Action::Unknown,
        }
    }

    fn scan(&mut self, atom: &Atom, bound: &mut [bool]) -> Scan {
        let (parts, key) = pattern::key(&atom.arguments, bound);
        let mut scan = Scan {
            relation: atom.relation,
            index: (!parts.is_empty()).then(|| self.store[atom.relation].index(parts)),
            key: key.into_iter().cloned().collect(),
            bindings: Vec::new(),
            patterns: Vec::new(),
        };
        let in_key = bound.to_vec();
        for (column, argument) in atom.arguments.iter().enumerate() {
            match Pattern::outside_key(argument, &in_key, bound, self.symbols) {
                Pattern::Any => {}
                Pattern::Bind(variable) => scan.bindings.push((column, variable)),
                pattern => scan.patterns.push((column, pattern)),
            }
        }
        scan
    }
}
