//! A rule that can be run again and again, and finds each instance once.

use smallvec::SmallVec;

use super::Instantiator;
use crate::plan::{ElementPlan, Goal, Plan};
use crate::rule::{Head, HeadKind, Literal};
use crate::store::RelationId;
use crate::writer::Phase;

pub(super) struct Query {
    head: Head,
    body: Vec<Literal>,
    variables: usize,
    /// Empty if the rule is run whole.
    recursive: Vec<Recursion>,
    /// For a rule that is run whole.
    compiled: Option<Compiled>,
    /// Whether a run without a match has to be repeated.
    is_waiting: bool,
    is_done: bool,
}

/// A positive literal whose relation is growing.
struct Recursion {
    literal: usize,
    relation: RelationId,
    /// The rows that earlier runs have joined.
    seen: u32,
    /// The plan that starts from the rows not seen, and the scale of the sizes that it assumed.
    compiled: Option<(Compiled, u32)>,
}

struct Compiled {
    plan: Plan,
    elements: Vec<ElementPlan>,
}

impl Query {
    /// For when nothing that the body reads can still grow.
    pub fn once(head: Head, body: Vec<Literal>, variables: usize) -> Self {
        Self {
            head,
            body,
            variables,
            recursive: Vec::new(),
            compiled: None,
            is_waiting: false,
            is_done: false,
        }
    }

    pub fn new(head: Head, body: Vec<Literal>, variables: usize) -> Self {
        let mut query = Self::once(head, body, variables);
        let mut is_ground = true;
        for (literal, found) in query.body.iter().enumerate() {
            found.visit_variables(&mut |_| is_ground = false);
            query
                .recursive
                .extend(found.recursive_atom().map(|atom| Recursion {
                    literal,
                    relation: atom.relation,
                    seen: 0,
                    compiled: None,
                }));
        }
        if let HeadKind::Projection { is_complete } = &mut query.head.kind {
            *is_complete = query.recursive.is_empty();
        }
        // With one instance at most, one plan will do however long the body is.
        if is_ground {
            query.is_waiting = !query.recursive.is_empty();
            query.recursive = Vec::new();
        }
        query
    }

    /// Whether no further run can find an instance.
    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// A rule whose body is never written must not leave atoms behind.
    pub fn phase(&self) -> Phase {
        match self.head.kind {
            HeadKind::Occupancy => Phase::Discovery,
            _ => Phase::Direct,
        }
    }
}

impl Instantiator<'_, '_> {
    fn compile(&mut self, query: &Query, first: Option<usize>) -> Compiled {
        let mut globals = Vec::new();
        for literal in &query.body {
            literal.visit_variables(&mut |variable| globals.push(variable));
        }
        let results = query.head.variables();
        let goal = Goal {
            given: &[],
            results: &results,
            first,
            is_constraint: matches!(
                (&query.head.kind, &query.head.atoms[..]),
                (HeadKind::Disjunction, [])
            ),
        };
        let mut planner = self.planner(query.variables);
        let elements = query.head.elements().iter();
        Compiled {
            elements: elements
                .map(|element| ElementPlan::new(element, &globals, &mut planner))
                .collect(),
            plan: planner.plan(&query.body, goal),
        }
    }

    fn execute(&mut self, head: &Head, compiled: &mut Compiled) {
        if head.derived_atoms().next().is_some() {
            self.refuse_too_many(head, &compiled.plan);
        }
        let (Compiled { plan, elements }, before) = (compiled, self.meter.instances);
        match self.outer_loop(plan) {
            Some(outer) => self.join_in_slices(head, plan, elements, outer),
            // Detours call it too, which would otherwise keep it out of the loop.
            None => self.join(
                plan,
                #[inline(always)]
                |this| this.emit(head, elements),
            ),
        }
        self.end_run(head, before);
    }

    /// Writes what has waited for the end of a join, which began after so many instances.
    pub(super) fn end_run(&mut self, head: &Head, before: u64) {
        let is_helper = matches!(
            head.kind,
            HeadKind::Projection { .. }
                | HeadKind::Possible { .. }
                | HeadKind::Touch
                | HeadKind::Occupancy
        );
        if let Some(written) = self
            .meter
            .written
            .as_ref()
            .filter(|_| !is_helper && self.meter.instances > before)
        {
            self.meter.monitor.entry(written.origin).applies = true;
        }
        self.writer.flush_choices();
        if let Some(atom) = head.atoms.first() {
            self.flush_facts(atom.relation);
        }
    }

    pub(super) fn run(&mut self, query: &mut Query) {
        if !query.recursive.is_empty() {
            return self.run_on_new_rows(query);
        }
        if query.is_done {
            return;
        }
        if !query.is_waiting
            && !matches!(query.head.kind, HeadKind::Occupancy)
            && let Some(bodies) = self.factor(&query.head, &query.body, query.variables)
        {
            for body in bodies {
                self.run(&mut Query::once(query.head.clone(), body, query.variables));
            }
            query.is_done = true;
            return;
        }
        let mut compiled = query
            .compiled
            .take()
            .unwrap_or_else(|| self.compile(query, None));
        let before = self.meter.instances;
        self.execute(&query.head, &mut compiled);
        query.is_done = !query.is_waiting || self.meter.instances > before;
        query.compiled = (!query.is_done).then_some(compiled);
    }

    /// Semi-naive evaluation: an instance belongs to the first literal that matches a new row.
    fn run_on_new_rows(&mut self, query: &mut Query) {
        let sizes = query
            .recursive
            .iter()
            .map(|recursion| self.tables[recursion.relation].table.len());
        let sizes: SmallVec<[u32; 8]> = sizes.collect();
        if sizes.contains(&0) {
            return;
        }
        let scale = sizes.iter().map(|size| size.ilog2() / 2).sum();
        for (delta, &size) in sizes.iter().enumerate() {
            let Recursion { literal, seen, .. } = query.recursive[delta];
            if size > seen {
                let kept = query.recursive[delta]
                    .compiled
                    .take()
                    .filter(|kept| kept.1 == scale);
                let mut compiled =
                    kept.map_or_else(|| self.compile(query, Some(literal)), |kept| kept.0);
                for step in &mut compiled.plan.steps {
                    let recursive = &query.recursive;
                    if let Ok(other) =
                        recursive.binary_search_by_key(&step.literal, |one| one.literal)
                    {
                        step.window = match other.cmp(&delta) {
                            std::cmp::Ordering::Less => 0..recursive[other].seen,
                            std::cmp::Ordering::Equal => seen..size,
                            std::cmp::Ordering::Greater => 0..sizes[other],
                        };
                    }
                }
                self.execute(&query.head, &mut compiled);
                query.recursive[delta].compiled = Some((compiled, scale));
            }
            if seen == 0 {
                break;
            }
        }
        for (recursion, size) in query.recursive.iter_mut().zip(sizes) {
            recursion.seen = size;
        }
    }
}
