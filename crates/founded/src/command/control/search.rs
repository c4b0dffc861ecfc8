//! One search at a time: begin it, take its answers, end it.

use founded_program::{Atom, AtomName, Literal, PredicateId, RowState, Weight};
use founded_solve::{Enumeration, Model, Query};
use rustc_hash::FxHashSet;

use super::{Control, number};
use crate::Error;
use crate::command::report::lock;
use crate::command::solve;
use crate::history::Action;
use crate::loader::name_text;

/// An answer set, or an estimate of the consequences. It stays valid as the program grows.
pub struct Answer {
    model: Model,
    /// How far the program had grown: its atoms, shown terms, and rows by predicate.
    atoms: usize,
    terms: usize,
    rows: Vec<u32>,
}

#[derive(Default)]
pub struct Verdict {
    pub exhausted: bool,
    pub interrupted: bool,
    pub optimum_proven: bool,
    pub core: Vec<i64>,
}

impl Answer {
    pub fn costs(&self) -> &[Weight] {
        self.model.costs()
    }

    pub fn optimality_proven(&self) -> bool {
        self.model.optimality_proven()
    }

    fn holds(&self, literal: Literal) -> bool {
        match literal.atom().index() < self.atoms {
            true => self.model.holds(literal),
            false => !literal.is_positive(),
        }
    }
}

impl Control {
    fn query(&mut self, assumptions: &[i64]) -> Result<Query, Error> {
        self.require_idle()?;
        let assumptions = self.literals(assumptions)?;
        self.session.perform(Action::CompleteStep, None)?;
        let program = &mut self.session.loader.program;
        self.session.solver.update(program)?;
        let mut query = solve::query(program, &self.arguments.search);
        query.assumptions.extend(assumptions);
        Ok(query)
    }

    pub fn begin(&mut self, assumptions: &[i64]) -> Result<(), Error> {
        let query = self.query(assumptions)?;
        let loader = &mut self.session.loader;
        self.session.solver.begin(&loader.program, &query);
        if !loader.is_ground_input() {
            loader.program.assumptions.clear();
        }
        self.report
            .iter()
            .for_each(|report| lock(report).begin_call());
        self.is_searching = true;
        Ok(())
    }

    /// Searches for some milliseconds at most, and tells whether the next answer needs no more.
    pub fn search_briefly(&mut self) -> bool {
        const TICKS: u64 = 200_000;
        self.session.solver.search_briefly(TICKS)
    }

    /// `None` at the end of the search.
    pub fn next_answer(&mut self) -> Result<Option<Answer>, Error> {
        let program = &self.session.loader.program;
        let found = self
            .is_searching
            .then(|| self.session.solver.next_model().cloned());
        let Some(model) = found.flatten() else {
            return Ok(None);
        };
        if let Some(mut report) = self.report.as_deref().map(lock) {
            report.model(program, &model)?;
            // What the script prints must keep its place.
            report.tick()?;
        }
        if self.arguments.search.stops_at(model.costs()) {
            self.session.solver.stop();
        }
        Ok(Some(Answer {
            model,
            atoms: program.atom_count(),
            terms: program.shown_terms.len(),
            rows: program
                .predicates
                .iter()
                .map(|predicate| predicate.rows())
                .collect(),
        }))
    }

    pub fn end(&mut self) -> Result<Verdict, Error> {
        if !std::mem::take(&mut self.is_searching) {
            return Ok(Verdict::default());
        }
        let outcome = self.session.solver.outcome();
        self.session.solver.stop();
        if let Some(report) = &self.report {
            let program = &self.session.loader.program;
            let mut report = lock(report);
            // The script may go on, so even an interrupted call is closed.
            report.end_call(
                program,
                &founded_solve::Outcome {
                    interrupted: false,
                    ..outcome.clone()
                },
            )?;
            report.tick()?;
            if self.arguments.printing.wants_statistics() {
                report.summary.statistics = solve::statistics(
                    &self.session.solver,
                    program.rules.len(),
                    program.atom_count(),
                );
            }
        }
        outcome.failure.map_or(Ok(()), Err)?;
        Ok(Verdict {
            exhausted: outcome.exhausted,
            interrupted: outcome.interrupted,
            optimum_proven: outcome.optimum_proven,
            core: outcome.core.into_iter().map(number).collect(),
        })
    }

    /// `brave`, `cautious` or `models`.
    pub fn enumeration(&self) -> &'static str {
        match self.arguments.search.enum_mode {
            Enumeration::Models => "models",
            Enumeration::Brave => "brave",
            Enumeration::Cautious => "cautious",
        }
    }

    /// The highest first.
    pub fn priorities(&self) -> Vec<i64> {
        let costs = self.session.loader.program.costs.iter();
        let priorities = std::collections::BTreeSet::from_iter(costs.map(|cost| cost.priority));
        priorities.into_iter().rev().collect()
    }

    pub fn is_true(&self, answer: &Answer, literal: i64) -> Result<bool, Error> {
        Ok(answer.holds(self.literal(literal)?))
    }

    /// The atoms, shown terms or both kinds of shown items that have the given value.
    pub fn symbols(
        &self,
        answer: &Answer,
        [atoms, terms, shown]: [bool; 3],
        value: bool,
    ) -> Vec<String> {
        let (program, grounder) = (&self.session.loader.program, &self.session.loader.grounder);
        let mut texts = Vec::new();
        let predicates = (0..)
            .map(PredicateId)
            .zip(&program.predicates)
            .zip(&answer.rows);
        for ((id, predicate), &end) in
            predicates.filter(|entry| atoms || (shown && entry.0.1.shown))
        {
            let rows = grounder.rows(program, id).take_while(|&row| row < end);
            let rows = rows.filter(|&row| match predicate.state(row) {
                RowState::Fact => value,
                RowState::Open(atom) => answer.holds(atom.positive()) == value,
            });
            texts.extend(rows.map(|row| name_text(program, AtomName::Row(id, row))));
        }
        let mut seen = FxHashSet::default();
        for item in program.shown_terms[..answer.terms]
            .iter()
            .filter(|_| terms || shown)
        {
            if item.condition.is_none_or(|literal| answer.holds(literal)) == value
                && seen.insert(item.term)
            {
                texts.push(program.symbols.to_text(item.term));
            }
        }
        texts
    }

    /// Choices, conflicts, restarts, variables, constraints, atoms and rules.
    pub fn counts(&self) -> [u64; 7] {
        let (done, program) = (
            self.session.solver.statistics(),
            &self.session.loader.program,
        );
        let [atoms, rules] =
            [program.atom_count(), program.rules.len()].map(|count| count as u64 - 1);
        [
            done.choices,
            done.conflicts,
            done.restarts,
            done.variables,
            done.constraints,
            atoms,
            rules,
        ]
    }

    /// Cuts the search under these assumptions into up to `count` disjoint parts.
    pub fn cubes(&mut self, assumptions: &[i64], count: usize) -> Result<Vec<Vec<i64>>, Error> {
        let query = self.query(assumptions)?;
        let program = &self.session.loader.program;
        let atoms: Vec<Atom> = program.atoms().collect();
        let cubes = self.session.solver.cubes(program, &query, &atoms, count);
        Ok(cubes
            .into_iter()
            .map(|cube| cube.into_iter().map(number).collect())
            .collect())
    }
}
