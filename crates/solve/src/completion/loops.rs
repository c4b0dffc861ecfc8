//! Hands the rules of cyclic components to the unfounded-set search and the stability check.

use founded_cdcl::Literal;
use founded_program::{Atom, Body, HeadKind, Rule};

use super::components::Dependencies;
use super::step::Step;
use crate::proof::ProofWriter;
use crate::propagators::{Component, ComponentRule, Condition, LoopPropagator};

pub(super) struct LoopBuilder<'a> {
    dependencies: &'a Dependencies,
    propagator: &'a mut LoopPropagator,
    /// By atom: its node in the support graph, and its place in a component with a head cycle.
    nodes: Vec<u32>,
    places: Vec<u32>,
    components: Vec<Option<Component>>,
    heads: Vec<(usize, usize)>,
    internal: Vec<u32>,
}

impl<'a> LoopBuilder<'a> {
    pub fn new(
        step: &Step<'_>,
        dependencies: &'a Dependencies,
        propagator: &'a mut LoopPropagator,
    ) -> Self {
        let mut components: Vec<_> = dependencies
            .has_head_cycle
            .iter()
            .map(|cycle| cycle.then(Component::default))
            .collect();
        let (mut nodes, mut places) = (Vec::new(), Vec::new());
        for atom in step.atoms() {
            let Some(component) = dependencies.component(atom) else {
                continue;
            };
            let literal = step.literals[atom.index()];
            nodes.resize(atom.index(), 0);
            nodes.push(
                propagator
                    .sources
                    .graph
                    .add_node(literal, Some(atom), component as u32),
            );
            if let Some(component) = &mut components[component] {
                places.resize(atom.index(), 0);
                places.push(component.atoms.len() as u32);
                component.atoms.push((atom, literal));
            }
        }
        propagator.components += components.len() as u64;
        Self {
            dependencies,
            propagator,
            nodes,
            places,
            components,
            heads: Vec::new(),
            internal: Vec::new(),
        }
    }

    pub fn finish(self, step: &mut Step<'_>) {
        // A proof's loop formulas are those of the program as it stands.
        let may_rewrite = step.solver.proof::<ProofWriter>().is_none();
        let components = self.components.into_iter().flatten();
        self.propagator.stability.extend(components, may_rewrite);
    }

    /// The head has no repeated or false atom, and `body` is the literal of the rule's body.
    pub fn add_rule(&mut self, step: &mut Step<'_>, rule: Rule<'_>, body: Literal) {
        let mut heads = std::mem::take(&mut self.heads);
        heads.clear();
        heads.extend(
            rule.head
                .iter()
                .enumerate()
                .filter_map(|(place, &atom)| Some((self.dependencies.component(atom)?, place))),
        );
        heads.sort_unstable();
        let is_disjunctive = rule.kind == HeadKind::Disjunction && rule.head.len() > 1;
        let mut shifted = None;
        for group in heads.chunk_by(|first, second| first.0 == second.0) {
            let component = group[0].0;
            let head = group.iter().map(|&(_, place)| rule.head[place]);
            let has_head_cycle = self.components[component].is_some();
            if is_disjunctive && !has_head_cycle {
                let shifted = shifted.get_or_insert_with(|| step.shifted_bodies(body, rule.head));
                for &(_, place) in group {
                    self.add_supports(
                        step,
                        rule.body,
                        component,
                        [rule.head[place]].into_iter(),
                        (body, shifted[place]),
                    );
                }
                continue;
            }
            let support = if !is_disjunctive {
                body
            } else if step.solver.proof::<ProofWriter>().is_some() {
                // The checker could not connect a partly shifted body with its loop formula.
                body
            } else {
                step.shifted_body(body, self.outside(rule, component))
            };
            self.add_supports(step, rule.body, component, head.clone(), (body, support));
            if has_head_cycle {
                self.add_to_component(step, rule, component, head, body);
            }
        }
        self.heads = heads;
    }

    fn outside(&self, rule: Rule<'_>, component: usize) -> impl Iterator<Item = Atom> {
        let head = if rule.kind == HeadKind::Disjunction {
            rule.head
        } else {
            &[]
        };
        head.iter()
            .copied()
            .filter(move |&atom| self.dependencies.component(atom) != Some(component))
    }

    /// The body's literals, with `numbers` for the positive atoms of the component.
    fn conditions<'b>(
        &'b self,
        step: &'b Step<'_>,
        body: Body<'b>,
        component: usize,
        numbers: &'b [u32],
    ) -> impl Iterator<Item = Condition> {
        body.literals()
            .iter()
            .enumerate()
            .map(move |(index, &literal)| {
                let is_internal = literal.is_positive()
                    && self.dependencies.component(literal.atom()) == Some(component);
                Condition {
                    literal: step.literal(literal),
                    weight: if let Body::Sum { weights, .. } = body {
                        weights[index]
                    } else {
                        1
                    },
                    internal: is_internal.then(|| numbers[literal.atom().index()]),
                }
            })
    }

    fn add_supports(
        &mut self,
        step: &mut Step<'_>,
        body: Body<'_>,
        component: usize,
        head: impl ExactSizeIterator<Item = Atom>,
        (body_literal, support): (Literal, Literal),
    ) {
        let mut internal = std::mem::take(&mut self.internal);
        internal.clear();
        internal.extend(
            self.conditions(step, body, component, &self.nodes)
                .filter_map(|condition| condition.internal),
        );
        internal.sort_unstable();
        internal.dedup();
        if let (Body::Sum { bound, .. }, false) = (body, internal.is_empty()) {
            let conditions: Vec<_> = self
                .conditions(step, body, component, &self.nodes)
                .collect();
            internal = vec![self.propagator.sources.graph.add_sum(
                body_literal,
                bound,
                &conditions,
                component as u32,
            )];
        } else if head.len() > 2 && internal.len() > 2 {
            // A node for the body keeps the graph linear in the size of the rule.
            let node = self
                .propagator
                .sources
                .graph
                .add_node(body_literal, None, component as u32);
            self.propagator
                .sources
                .graph
                .add_support(node, body_literal, &internal);
            internal = vec![node];
        }
        if support != body_literal {
            // Source pointers rely on this implication, which elimination could make indirect.
            for &node in &internal {
                step.solver
                    .add_implied_clause(&[!support, self.propagator.sources.graph.literal(node)]);
            }
        }
        for atom in head {
            self.propagator
                .sources
                .graph
                .add_support(self.nodes[atom.index()], support, &internal);
        }
        self.internal = internal;
    }

    fn add_to_component(
        &mut self,
        step: &Step<'_>,
        rule: Rule<'_>,
        component: usize,
        head: impl Iterator<Item = Atom>,
        body: Literal,
    ) {
        let added = ComponentRule {
            is_choice: rule.kind == HeadKind::Choice,
            head: head.map(|atom| self.places[atom.index()]).collect(),
            outside: self
                .outside(rule, component)
                .map(|atom| step.literals[atom.index()])
                .collect(),
            body,
            bound: if let Body::Sum { bound, .. } = rule.body {
                Some(bound)
            } else {
                None
            },
            conditions: self
                .conditions(step, rule.body, component, &self.places)
                .collect(),
        };
        if let Some(component) = &mut self.components[component] {
            component.rules.push(added);
        }
    }
}
