//! Finds the heads of a rule whose aggregates or conditions depend on those heads.
//!
//! Such a rule cannot be written before its stratum is done. Until then each aggregate is replaced
//! by a gate: a hidden relation of the instances that may hold with the atoms derived so far.

use std::cmp::Ordering;

use founded_program::Symbol;
use founded_program::memory::MakeRoom;
use founded_syntax::Span;
use founded_syntax::tree::{AggregateFunction, Comparison, Sign};

use super::Instantiator;
use super::backlog::Backlog;
use super::query::Query;
use crate::binding::bind_all;
use crate::marker::end;
use crate::plan::NestedPlan;
use crate::rule::{Atom, Element, Head, HeadKind, Literal, Nested, NestedKind, Rule, Status};
use crate::store::RelationId;
use crate::term::{Term, Variable};

pub(super) struct Stages {
    gates: Vec<Gate>,
    discoveries: Vec<Query>,
}

struct Gate {
    nested: Box<Nested>,
    variables: usize,
    /// The variables whose values name an instance.
    key: Vec<Variable>,
    /// The instances that the rest of the body asks about, and the rule that finds them.
    asked: RelationId,
    asker: Query,
    seen: u32,
    /// They touch the instances that gain an element.
    watchers: Vec<Query>,
    backlog: Backlog,
    /// The instances that may hold, with the value if the aggregate assigns one.
    open: RelationId,
    assigns: bool,
    /// Whether an instance that is certain now stays so.
    is_lasting: bool,
    /// With the scale of the sizes that it assumed.
    plan: Option<(NestedPlan, u32)>,
}

impl Stages {
    pub fn has_backlog(&self) -> bool {
        self.gates.iter().any(|gate| !gate.backlog.is_empty())
    }
}

pub(super) fn needs_stages(rule: &Rule) -> bool {
    let nested = rule
        .body
        .iter()
        .filter(|literal| matches!(literal, Literal::Nested(_)));
    let conditions = rule.head.elements().iter().flat_map(Element::literals);
    !nested.chain(conditions).all(Literal::is_complete)
}

fn recursive_atom(relation: RelationId, variables: &[Variable]) -> Atom {
    let arguments = variables.iter().copied().map(Term::Variable).collect();
    Atom {
        status: Status::Recursive,
        ..Atom::new(relation, arguments, Span::default())
    }
}

fn possible(atoms: Vec<Atom>, is_definite: bool) -> Head {
    Head::new(HeadKind::Possible { is_definite }, atoms)
}

/// Whether more elements can never make the literal false.
fn is_lasting(nested: &Nested) -> bool {
    let mut conditions = nested
        .elements
        .iter()
        .flat_map(|element| &element.condition);
    let all_guards = |towards: Ordering| {
        let mut guards = nested.guards.iter();
        guards.all(|guard| guard.0.accepts(towards) && !guard.0.accepts(towards.reverse()))
    };
    conditions.all(|literal| literal.recursive_atom().is_none())
        || match nested.kind {
            NestedKind::Conditional | NestedKind::Theory(_) => false,
            NestedKind::Aggregate(_, AggregateFunction::Sum) => false,
            NestedKind::Aggregate(_, AggregateFunction::Min) => all_guards(Ordering::Less),
            NestedKind::Aggregate(..) => all_guards(Ordering::Greater),
        }
}

fn watchers(nested: &Nested, asked: &Atom, variables: usize) -> Vec<Query> {
    let mut bodies = Vec::new();
    let grows = |literals: &[Literal]| {
        literals
            .iter()
            .any(|literal| literal.recursive_atom().is_some())
    };
    for element in &nested.elements {
        if !matches!(nested.kind, NestedKind::Conditional) && grows(&element.condition) {
            bodies.push(element.condition.clone());
        }
        let consequents = element
            .consequents
            .iter()
            .filter(|consequent| grows(consequent));
        bodies.extend(consequents.map(|consequent| [&element.condition[..], consequent].concat()));
    }
    let queries = bodies.into_iter().map(|mut body| {
        body.insert(0, Literal::Atom(Sign::Positive, asked.clone()));
        Query::new(
            Head::new(HeadKind::Touch, vec![asked.clone()]),
            body,
            variables,
        )
    });
    queries.collect()
}

impl Instantiator<'_, '_> {
    pub(super) fn stage(&mut self, rule: &Rule) -> Stages {
        let (mut body, mut waiting) = (Vec::new(), Vec::new());
        for literal in &rule.body {
            match literal {
                Literal::Nested(_) if literal.is_complete() => body.push(literal.clone()),
                Literal::Nested(nested) if nested.is_positive() => waiting.push(literal.clone()),
                Literal::Nested(_) => body.push(Literal::Unknown),
                _ => body.push(literal.clone()),
            }
        }
        let variables = rule.variables + waiting.len();
        let mut gates = Vec::new();
        while !waiting.is_empty() {
            let value = rule.variables + gates.len();
            gates.push(self.gate(&mut body, &mut waiting, value, variables));
        }
        let mut discoveries = Vec::new();
        for element in rule.head.elements() {
            for (atom, ranges) in element.atoms.iter().zip(&element.consequents) {
                let body = [&body[..], &element.condition, ranges].concat();
                discoveries.push(Query::new(
                    possible(vec![atom.clone()], false),
                    body,
                    variables,
                ));
            }
        }
        let atoms: Vec<Atom> = rule.head.derived_outside_elements().cloned().collect();
        let is_definite = matches!(rule.head.kind, HeadKind::Disjunction) && atoms.len() == 1;
        discoveries.push(Query::new(possible(atoms, is_definite), body, variables));
        Stages { gates, discoveries }
    }

    /// Moves one of the waiting literals into the body, as a gate.
    fn gate(
        &mut self,
        body: &mut Vec<Literal>,
        waiting: &mut Vec<Literal>,
        value: Variable,
        variables: usize,
    ) -> Gate {
        let symbols = &self.writer.program.symbols;
        let mut bound = vec![false; variables];
        let is_evaluated = bind_all(body, &mut bound, symbols);
        let tested = waiting.iter().position(|literal| literal.is_bound(&bound));
        let ready = || {
            waiting
                .iter()
                .position(|literal| literal.is_ready(&bound, symbols))
        };
        let literal = waiting.remove(tested.or_else(ready).expect("the rule is safe"));
        let mut key = Vec::new();
        literal.visit_variables(&mut |variable| key.extend(bound[variable].then_some(variable)));
        key.sort_unstable();
        key.dedup();
        let Literal::Nested(nested) = literal else {
            unreachable!("only nested literals wait");
        };
        let assigns = tested.is_none();
        let columns = [
            &key[..],
            Vec::from_iter(assigns.then_some(value)).as_slice(),
        ]
        .concat();
        let (asked, open) = (
            self.tables.world.store.hidden(key.len()),
            self.tables.world.store.hidden(columns.len()),
        );
        let asked_atom = recursive_atom(asked, &key);
        let context = body
            .iter()
            .zip(is_evaluated)
            .filter(|pair| pair.1)
            .map(|pair| pair.0.clone());
        let asker = Query::new(
            possible(vec![asked_atom.clone()], false),
            context.collect(),
            variables,
        );
        body.push(Literal::Atom(
            Sign::Positive,
            recursive_atom(open, &columns),
        ));
        if assigns {
            let target = nested.guards[0].1.clone();
            body.push(Literal::Compare(
                Comparison::Equal,
                target,
                Term::Variable(value),
            ));
        }
        Gate {
            watchers: watchers(&nested, &asked_atom, variables),
            is_lasting: is_lasting(&nested),
            nested,
            variables,
            key,
            asked,
            asker,
            seen: 0,
            backlog: Backlog::default(),
            open,
            assigns,
            plan: None,
        }
    }

    /// If `is_idle`, it also works off the backlog, until an instance may newly hold.
    pub(super) fn discover(&mut self, stages: &mut Stages, is_idle: bool) {
        for gate in &mut stages.gates {
            self.run(&mut gate.asker);
            for watcher in &mut gate.watchers {
                self.run(watcher);
            }
            let mut rows = std::mem::take(&mut self.touched);
            let asked = self.tables[gate.asked].table.len();
            rows.make_room((asked - gate.seen) as usize);
            rows.extend(std::mem::replace(&mut gate.seen, asked)..asked);
            rows.sort_unstable();
            rows.dedup();
            rows.retain(|&row| gate.backlog.touch(row));
            if !rows.is_empty() || is_idle {
                self.update(gate, &rows, is_idle);
            }
            rows.clear();
            self.touched = rows;
        }
        for query in &mut stages.discoveries {
            self.run(query);
        }
    }

    /// Evaluates the instances with these rows again.
    fn update(&mut self, gate: &mut Gate, rows: &[u32], is_idle: bool) {
        let mut scale = 0;
        let store = &self.tables.world.store;
        gate.nested.visit_atoms(&mut |atom, _| {
            scale += (store[atom.relation].table.len() + 1).ilog2() / 2
        });
        let kept = gate
            .plan
            .take()
            .filter(|kept| kept.1 == scale)
            .map(|kept| kept.0);
        let mut plan = kept
            .unwrap_or_else(|| NestedPlan::new(&gate.nested, &mut self.planner(gate.variables)));
        let mut outcomes: Vec<(Option<Symbol>, bool)> = Vec::new();
        plan.forget_elements();
        let (mut rows, before) = (rows.iter().copied(), self.tables.rows);
        while self.tick() {
            let goes_on = is_idle && self.tables.rows == before;
            let Some(row) = rows.next().or_else(|| goes_on.then(|| gate.backlog.pop())?) else {
                break;
            };
            self.load_key(gate, row);
            match self.state(gate.open).filter(|_| !gate.assigns) {
                Some(founded_program::RowState::Open(_)) if gate.is_lasting => {}
                Some(_) => continue,
                None => {}
            }
            let steps = self.meter.steps();
            if gate.assigns {
                let (values, is_certain) = self.possible_values(&mut plan);
                outcomes.make_room(values.len());
                outcomes.extend(
                    plan.values[values]
                        .iter()
                        .map(|&value| (Some(value), is_certain)),
                );
            } else {
                let answers = self.answers(&mut plan);
                outcomes.extend(
                    plan.answers[answers]
                        .first()
                        .map(|&first| (None, first == end())),
                );
            }
            gate.backlog
                .note_evaluation(row, self.meter.steps() - steps);
            for (value, is_certain) in outcomes.drain(..) {
                self.load_key(gate, row);
                self.instance.arguments.extend(value);
                if is_certain && gate.is_lasting {
                    self.derive_fact(gate.open);
                } else {
                    self.open_row(gate.open);
                }
            }
        }
        gate.plan = Some((plan, scale));
    }

    fn load_key(&mut self, gate: &Gate, row: u32) {
        let key = self.tables[gate.asked].table.rows.arguments(row);
        self.instance.arguments.clear();
        self.instance.arguments.extend(key);
        for (&variable, &value) in gate.key.iter().zip(key) {
            self.instance.values[variable] = value;
        }
    }
}
