//! The part of a growing program that a writer has not seen yet.

use std::collections::BTreeMap;
use std::ops::Range;

use super::WriteError;
use super::cursor::Cursor;
use super::early::Early;
use super::theory_step::TheoryStep;
use crate::{
    Atom, Edge, ExternalValue, Heuristic, Literal, PredicateId, Program, Rule, Shown, ShownTerm,
    Weight,
};

/// How much of each list has been written.
#[derive(Default)]
pub struct Written {
    cursor: Cursor,
    rows: Vec<u32>,
    pub early: Early,
}

pub struct Step<'a> {
    program: &'a Program,
    rules: Range<usize>,
    rows: Vec<(PredicateId, Range<u32>)>,
    pub shown_terms: &'a [ShownTerm],
    /// By rising priority. No literal means a constant.
    pub costs: BTreeMap<i64, Vec<(Option<Literal>, Weight)>>,
    /// Without those that theory atoms imply.
    pub externals: Vec<(Atom, ExternalValue)>,
    pub projection: Option<&'a [Atom]>,
    pub heuristics: &'a [Heuristic],
    pub edges: &'a [Edge],
    pub theory: TheoryStep<'a>,
    pub early: Early,
}

impl Written {
    pub fn advance<'a>(
        &mut self,
        program: &'a Program,
        format: &'static str,
    ) -> Result<Step<'a>, WriteError> {
        if !program.formulas.asserted.is_empty() {
            let what = "formulas that have not been translated to rules";
            return Err(WriteError::Unsupported { format, what });
        }
        let gains = self.cursor.advance(program);
        let mut costs = BTreeMap::<_, Vec<_>>::new();
        for cost in gains.costs {
            let level = costs.entry(cost.priority).or_default();
            level.extend((cost.weight != 0).then_some((cost.literal, cost.weight)));
        }
        self.rows.resize(program.predicates.len(), 0);
        let predicates = (0..).zip(&program.predicates).zip(&mut self.rows);
        let rows = predicates
            .filter(|((_, predicate), seen)| **seen < predicate.shown_rows())
            .map(|((index, predicate), seen)| {
                let first = std::mem::replace(seen, predicate.shown_rows());
                (PredicateId(index), first..predicate.shown_rows())
            });
        Ok(Step {
            program,
            rules: gains.rules,
            rows: rows.collect(),
            shown_terms: gains.shown_terms,
            costs,
            externals: gains.externals,
            projection: gains.projection,
            heuristics: gains.heuristics,
            edges: gains.edges,
            theory: gains.theory,
            early: std::mem::take(&mut self.early),
        })
    }
}

impl<'a> Step<'a> {
    pub fn rules(&self) -> impl Iterator<Item = Rule<'a>> + Clone + use<'a> {
        let rules = &self.program.rules;
        self.rules.clone().map(|index| rules.get(index))
    }

    pub fn unwritten_rules(&self) -> impl Iterator<Item = Rule<'a>> + use<'a> {
        self.rules().skip(self.early.rules)
    }

    /// The shown atoms that have not been written early, then the shown terms.
    pub fn shown(&self) -> impl Iterator<Item = Shown> {
        self.program
            .shown_among(self.rows.iter().cloned(), self.shown_terms)
            .filter(|shown| !self.early.has_fact(shown.name))
    }
}
