//! Turns a query into a job: its assumptions, objective, projection and limits.

use std::sync::{Arc, OnceLock};

use founded_cdcl::{Limits, Literal, Propagator};
use founded_program::Program;

use super::AnswerSetSolver;
use crate::job::Job;
use crate::model::Legend;
use crate::neighbourhood::{NeighbourhoodSearch, Pace};
use crate::optimise::{
    Dives, Level, LowerBound, MANY_PRIORITIES, Optimiser, ceiling, prefer_low_costs, within_bounds,
};
use crate::{EngineKind, Enumeration, Model, Optimisation, Outcome, Query, Strategy};

impl AnswerSetSolver {
    pub fn begin(&mut self, program: &Program, query: &Query) {
        self.end_query();
        self.engine.meter.begin_query();
        if self.is_incomplete {
            return;
        }
        let done = self.engine.solver.statistics();
        let after = |done: u64, limit: Option<u64>| {
            limit.map_or(u64::MAX, |limit| done.saturating_add(limit))
        };
        self.engine.limits = Limits {
            conflicts: after(self.engine.conflicts(), query.conflict_limit),
            restarts: after(done.restarts, query.restart_limit),
            ticks: u64::MAX,
        };

        let levels = if query.optimisation == Optimisation::Ignore {
            Vec::new()
        } else {
            self.levels.clone()
        };
        let optimises = !levels.is_empty() && query.optimisation != Optimisation::Enumerate;
        if optimises {
            prefer_low_costs(&mut self.engine, &levels, true);
        }
        let consequences = (query.enumeration != Enumeration::Models).then(|| {
            self.consequences(
                program,
                query.project,
                query.enumeration == Enumeration::Brave,
            )
        });
        let wanted = query
            .models
            .unwrap_or(u64::from(!optimises && consequences.is_none()));
        let mut assumptions = self.assume(query, if optimises { &[] } else { &levels });
        if let Some(user) = &self.engine.propagators.user {
            assumptions.insert(0, user.guard());
        }
        self.engine.solver.return_to_default_signs();
        if query.record_domain && consequences.is_none() {
            self.begin_recording(program, &mut assumptions);
        }
        // Cores assume more than the bound, so the last model might not be minimal among the optima.
        let needs_minimal_optimum =
            self.records_domain() && query.optimisation == Optimisation::Optimum;
        // Another program gives no cores.
        let is_external =
            matches!(&self.options.engine, EngineKind::Assat { command } if !command.is_empty());
        let strategy = if is_external || needs_minimal_optimum {
            Strategy::BranchAndBound
        } else {
            query.strategy
        };
        let mut projected = self.projection(program, query.project);
        projected = projected.or_else(|| self.difference_projection());
        let propagators = &self.engine.propagators;
        let has_integers = propagators.integers.is_some();
        let is_plain = !optimises
            && consequences.is_none()
            && self.threads() < 2
            && self.engine.is_native()
            && !self.records_domain()
            && propagators.user.is_none()
            && propagators.added.is_empty();
        if query.branch_on_atoms && is_plain && !has_integers {
            projected.get_or_insert_with(|| self.atom_projection());
        }
        let keeps_trail = is_plain && !has_integers && self.options.more_steps;
        if !keeps_trail {
            self.engine.solver.propagate_root();
        }
        // A copy of the engine has neither a delegate nor the state of the user's propagators.
        let searches_neighbourhoods = optimises
            && matches!(strategy, Strategy::Auto | Strategy::Neighbourhoods)
            && self.engine.is_native()
            && !self.engine.has_user_propagators()
            && self.engine.propagators.added.is_empty()
            && !self.records_domain();
        if !self.options.more_steps {
            let enumerates = if optimises {
                query.optimisation == Optimisation::AllOptimal
            } else {
                wanted != 1
            };
            let terms = levels
                .iter()
                .flat_map(|level| &level.terms)
                .map(|term| term.0);
            self.engine.reserve(terms.clone());
            let guesses = Arc::clone(&self.guesses);
            let guesses = guesses.literals().filter(|_| searches_neighbourhoods);
            let keep_atoms = enumerates || consequences.is_some() || self.options.chooses_signs();
            self.allow_elimination(
                terms.chain(assumptions.iter().copied()).chain(guesses),
                keep_atoms,
            );
            // Neighbourhoods need their fixed choices to settle the atoms that follow from them.
            if !keep_atoms && !optimises {
                self.engine.solver.allow_blocked_clause_elimination();
            }
        }
        let will_enumerate =
            query.optimisation == Optimisation::AllOptimal || consequences.is_some();
        let lower = LowerBound::new(if optimises { &levels } else { &[] });
        // With a copy to return to, each optimum can be a fact and not one more assumption.
        if optimises && levels.len() >= MANY_PRIORITIES && self.can_return_to_copy() {
            self.checkpoint = Some(self.engine.copy().into());
        }
        // The user's order of decisions gives way to the cores that the user asks for. Among many
        // priorities it also does after the first model, as it might need a model for each.
        let leads = strategy == Strategy::CoreGuided || !self.options.steers();
        let may_dive = (leads || (levels.len() >= MANY_PRIORITIES && !self.records_domain()))
            && !is_external
            && !self.engine.has_user_propagators()
            && levels.iter().all(|level| level.goal.is_none());
        self.job = Some(Job {
            optimiser: optimises.then(|| {
                Optimiser::new(
                    strategy,
                    // A dive that fails delays the first model. With one priority it saves too little.
                    Dives::new(may_dive, leads && levels.len() > 1),
                    !self.options.more_steps || self.checkpoint.is_some(),
                    will_enumerate,
                    lower.clone(),
                )
            }),
            neighbourhoods: searches_neighbourhoods.then(|| {
                let pace = match strategy {
                    Strategy::Neighbourhoods => Pace::Preferred,
                    _ if self.options.eager_neighbourhoods => Pace::Eager,
                    _ => Pace::Usual,
                };
                NeighbourhoodSearch::new(&self.engine, Arc::clone(&self.guesses), &lower, pace)
            }),
            lower,
            ceiling: ceiling(&levels, &query.bound),
            projected,
            wanted: if wanted == 0 { u64::MAX } else { wanted },
            model: Model {
                atoms: Arc::clone(&self.completion.atoms),
                legend: Arc::new(Legend {
                    priorities: levels.iter().map(|level| level.priority).collect(),
                    project: query.project,
                    is_asked: OnceLock::new(),
                }),
                ..Model::default()
            },
            outcome: Outcome::default(),
            has_model: false,
            is_at_model: false,
            is_paused: false,
            is_plain,
            keeps_trail,
            core: Vec::new(),
            assumptions,
            levels,
            consequences,
        });
    }

    /// Whether a later query could, and would have to, start from a copy of the engine as it is now.
    fn can_return_to_copy(&self) -> bool {
        self.options.more_steps && self.engine.is_native() && !self.user.is_used()
    }

    /// Variables other than atoms are functions of the atoms, so without them the models stay distinct.
    fn allow_elimination(&mut self, needed: impl Iterator<Item = Literal>, keep_atoms: bool) {
        let mut removable = vec![true; self.engine.solver.variable_count()];
        let mut keep = |literal: Literal| removable[literal.variable().index()] = false;
        needed.for_each(&mut keep);
        self.engine.propagators.for_each_literal(&mut keep);
        if keep_atoms {
            self.completion.atoms.iter().copied().for_each(keep);
        }
        self.engine.solver.allow_elimination(removable, !keep_atoms);
    }

    /// The query's assumptions, the values of the externals, and the bound on these levels.
    pub(super) fn assume(&mut self, query: &Query, levels: &[Level]) -> Vec<Literal> {
        let completion = &mut self.completion;
        let externals = completion.externals.assumed();
        let mut assumptions = Vec::from_iter(externals.map(|literal| completion.literal(literal)));
        if !levels.is_empty() && !query.bound.is_empty() {
            let definitions = &mut completion.definitions;
            let within = within_bounds(levels, &query.bound, definitions, &mut self.engine);
            assumptions.push(within);
        }
        assumptions.extend(
            query
                .assumptions
                .iter()
                .map(|&literal| completion.literal(literal)),
        );
        assumptions.retain(|&literal| literal != Literal::TRUE);
        self.assumptions.clone_from(&query.assumptions);
        assumptions
    }
}
