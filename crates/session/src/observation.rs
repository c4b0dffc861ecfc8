//! The ground statements that the program gains, over the session's numbers, for an observer.
//!
//! A fact has no rule in the program. An observer is told of one, so that what it hears is a whole
//! program with the same answer sets.

use founded_program::format::{Cursor, Gains};
use founded_program::theory::{TheoryTerm, TheoryTermId};
use founded_program::{
    Body, ExternalValue, HeadKind, Modifier, PredicateId, Program, RowState, Symbol, Weight,
};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::numbering::Numbering;
use crate::symbol::Exporter;
use crate::{Error, Session, SymbolValue};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GroundStatement {
    /// Whether the head is a choice, the head, and the body.
    Rule(bool, Vec<i64>, Vec<i64>),
    /// The same, with the body's lower bound before its terms.
    WeightRule(bool, Vec<i64>, Weight, Vec<(i64, Weight)>),
    /// The priority and the terms.
    Minimize(i64, Vec<(i64, Weight)>),
    Project(Vec<i64>),
    /// With 0 for a fact.
    ShownAtom(SymbolValue, i64),
    ShownTerm(SymbolValue, Vec<i64>),
    External(i64, ExternalValue),
    Assume(Vec<i64>),
    /// The atom, modifier, bias, priority and condition.
    Heuristic(i64, Modifier, i64, u64, Vec<i64>),
    Edge(i64, i64, Vec<i64>),
    /// Theory terms and elements begin with their ids.
    TheoryNumber(u32, i64),
    TheoryName(u32, String),
    /// With the term that is its name, or with -1, -2 or -3 for a tuple, a set or a list.
    TheoryCompound(u32, i64, Vec<u32>),
    /// With its terms and its condition.
    TheoryElement(u32, Vec<u32>, Vec<i64>),
    /// The atom or 0, the name, the elements, and the guard's operator and right side.
    TheoryAtom(i64, u32, Vec<u32>, Option<(u32, u32)>),
}

/// How much of each of the program's lists has been observed.
#[derive(Default)]
pub(crate) struct Observed {
    numbers: usize,
    pub cursor: Cursor,
    assumptions: usize,
    pub nodes: NodeNumbers,
    /// By predicate: the rows that have numbers, and those that have been reported as shown.
    rows: Vec<(u32, u32)>,
}

/// The numbers under which the nodes of `#edge` are reported.
#[derive(Default)]
pub(crate) struct NodeNumbers {
    by_node: FxHashMap<u32, i64>,
    taken: FxHashSet<i64>,
}

impl NodeNumbers {
    /// A new node gets the wanted number, or else the next that is free.
    pub fn number(&mut self, node: u32, wanted: i64) -> i64 {
        *self.by_node.entry(node).or_insert_with(|| {
            let mut number = wanted;
            while !self.taken.insert(number) {
                number = number.wrapping_add(1);
            }
            number
        })
    }
}

/// One pass over what the program has gained.
struct Pass<'a> {
    program: &'a Program,
    gains: Gains<'a>,
    seen: &'a mut Observed,
    numbering: &'a mut Numbering,
    found: Vec<GroundStatement>,
}

impl Session {
    /// What has been added since the last call. Formulas wait for [`Self::end_observed_step`],
    /// which makes rules of them.
    pub fn observe(&mut self) -> Vec<GroundStatement> {
        self.loader.mixing.settle();
        self.loader.index_shown_terms();
        let (program, seen) = (&self.loader.program, self.observed.get_or_insert_default());
        let mut pass = Pass {
            program,
            gains: seen.cursor.advance(program),
            seen,
            numbering: &mut self.numbering,
            found: Vec::new(),
        };
        pass.observe_facts();
        pass.observe_rules();
        pass.observe_directives();
        pass.observe_theory();
        pass.observe_output(&mut self.exporter, &self.loader.shown.terms);
        pass.found
    }

    /// Whether a ground file has added atoms or rules since [`Self::observe`].
    pub fn has_unobserved(&self) -> bool {
        let program = &self.loader.program;
        self.observed.as_ref().is_some_and(|seen| {
            seen.cursor.rules < program.rules.len() || !self.numbering.covers(program.atom_count())
        })
    }

    /// For just before a solve call with these assumptions. It gives the rest of the step, and
    /// writes the step to the files that have been asked for.
    pub fn end_observed_step(&mut self, assumed: &[i64]) -> Result<Vec<GroundStatement>, Error> {
        self.perform(crate::history::Action::CompleteStep)?;
        self.write_step_files(assumed)?;
        let mut found = self.observe();
        found.extend((!assumed.is_empty()).then(|| GroundStatement::Assume(assumed.to_vec())));
        if let Some(seen) = self
            .observed
            .as_mut()
            .filter(|_| !self.loader.is_ground_input())
        {
            seen.assumptions = 0;
        }
        Ok(found)
    }

    /// From now on a solve call searches nothing, as observers take the solver's place.
    pub fn replace_solver(&mut self) {
        self.is_solver_replaced = true;
    }
}

impl Pass<'_> {
    fn observe_facts(&mut self) {
        let Self {
            program,
            gains,
            seen,
            numbering,
            found,
        } = self;
        numbering.cover(program.atom_count());
        seen.rows.resize(program.predicates.len(), (0, 0));
        for ((index, predicate), rows) in (0..).zip(&program.predicates).zip(&mut seen.rows) {
            for row in std::mem::replace(&mut rows.0, predicate.rows())..predicate.rows() {
                match predicate.state(row) {
                    RowState::Fact => numbering.fact(PredicateId(index), row),
                    RowState::Open(atom) => numbering.row(PredicateId(index), row, atom),
                };
            }
        }
        // The fact that stands for truth itself is the condition of constant costs, and the
        // negation of an assumed atom that nothing derives.
        if gains
            .costs
            .iter()
            .any(|cost| cost.literal.is_none() && cost.weight != 0)
        {
            numbering.named_fact(None);
        }
        let facts = numbering.facts_after(std::mem::replace(&mut seen.numbers, numbering.len()));
        found.extend(facts.map(|fact| GroundStatement::Rule(false, vec![fact], Vec::new())));
    }

    fn observe_rules(&mut self) {
        let (rules, numbering) = (&self.program.rules, &mut self.numbering);
        for index in self.gains.rules.clone() {
            let rule = rules.get(index);
            let is_choice = rule.kind == HeadKind::Choice;
            let head = rule.head.iter().map(|&atom| numbering.atom(atom)).collect();
            let body = numbering.literals(rule.body.literals());
            self.found.push(match rule.body {
                Body::Conjunction(_) => GroundStatement::Rule(is_choice, head, body),
                Body::Sum { bound, weights, .. } => {
                    let terms = body.into_iter().zip(weights.iter().copied()).collect();
                    GroundStatement::WeightRule(is_choice, head, bound, terms)
                }
            });
        }
    }

    fn observe_directives(&mut self) {
        let Self {
            program,
            gains,
            seen,
            numbering,
            found,
        } = self;
        for &(atom, value) in &gains.externals {
            found.push(GroundStatement::External(numbering.atom(atom), value));
        }
        let mut levels = std::collections::BTreeMap::<_, Vec<_>>::new();
        for cost in gains.costs {
            levels
                .entry(cost.priority)
                .or_default()
                .extend(match cost.literal {
                    Some(literal) => Some((numbering.literal(literal), cost.weight)),
                    None => (cost.weight != 0).then(|| (numbering.named_fact(None), cost.weight)),
                });
        }
        let levels = levels.into_iter();
        found.extend(levels.map(|(priority, terms)| GroundStatement::Minimize(priority, terms)));
        if let Some(atoms) = gains.projection {
            let atoms = atoms.iter().map(|&atom| numbering.atom(atom));
            found.push(GroundStatement::Project(atoms.collect()));
        }
        for one in gains.heuristics {
            found.push(GroundStatement::Heuristic(
                numbering.atom(one.atom),
                one.modifier,
                one.bias,
                one.priority,
                numbering.literals(&one.condition),
            ));
        }
        for edge in gains.edges {
            let condition = numbering.literals(&edge.condition);
            let [from, to] = [edge.from, edge.to].map(|node| seen.nodes.number(node, node.into()));
            found.push(GroundStatement::Edge(from, to, condition));
        }
        let first = std::mem::replace(&mut seen.assumptions, program.assumptions.len());
        let assumed = program.assumptions.get(first..).unwrap_or_default();
        if !assumed.is_empty() {
            found.push(GroundStatement::Assume(numbering.literals(assumed)));
        }
    }

    fn observe_theory(&mut self) {
        let Self {
            program,
            gains,
            numbering,
            found,
            ..
        } = self;
        let (theory, step) = (&program.theory, &gains.theory);
        let ids = |terms: &[TheoryTermId]| terms.iter().map(|term| term.0).collect();
        found.extend(step.terms.iter().map(|&id| match theory.terms.get(id) {
            TheoryTerm::Number(value) => GroundStatement::TheoryNumber(id.0, value),
            TheoryTerm::Symbol(name) => {
                GroundStatement::TheoryName(id.0, program.symbols.text(name).to_owned())
            }
            TheoryTerm::Function(name, arguments) => {
                let name = theory.terms.name_term(name).0;
                GroundStatement::TheoryCompound(id.0, name.into(), ids(arguments))
            }
            TheoryTerm::Sequence(kind, arguments) => {
                GroundStatement::TheoryCompound(id.0, -1 - kind as i64, ids(arguments))
            }
        }));
        for &id in &step.elements {
            let element = theory.elements.get(id);
            let condition = numbering.literals(element.condition);
            found.push(GroundStatement::TheoryElement(
                id.0,
                ids(element.terms),
                condition,
            ));
        }
        for one in step.atoms {
            found.push(GroundStatement::TheoryAtom(
                one.atom.map_or(0, |atom| numbering.atom(atom)),
                one.name.0,
                one.elements.iter().map(|element| element.0).collect(),
                one.guard
                    .map(|(operator, right)| (theory.terms.name_term(operator).0, right.0)),
            ));
        }
    }

    /// `terms` has the term that each shown one is spelt as.
    fn observe_output(&mut self, exporter: &mut Exporter, terms: &[Symbol]) {
        let Self {
            program,
            gains,
            seen,
            numbering,
            found,
        } = self;
        let predicates = program.predicates.iter().zip(&mut seen.rows);
        for (predicate, rows) in predicates.filter(|(predicate, _)| predicate.shown) {
            for row in std::mem::replace(&mut rows.1, predicate.rows())..predicate.rows() {
                let (signature, arguments) = (predicate.signature, predicate.arguments(row));
                let symbol = exporter.atom(&program.symbols, signature, arguments);
                let condition = predicate.state(row).condition();
                let atom = condition.map_or(0, |literal| numbering.literal(literal));
                found.push(GroundStatement::ShownAtom(symbol, atom));
            }
        }
        let terms = &terms[program.shown_terms.len() - gains.shown_terms.len()..];
        for (shown, &term) in gains.shown_terms.iter().zip(terms) {
            let symbol = exporter.symbol(&program.symbols, term);
            let condition = numbering.literals(shown.condition.as_slice());
            found.push(GroundStatement::ShownTerm(symbol, condition));
        }
    }
}
