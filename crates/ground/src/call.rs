//! One call to ground: from the parts asked for to the instantiator's run.

use founded_program::memory;
use founded_program::{Program, RowState, Signature, Symbol};
use founded_syntax::{Source, parse_ground_atoms};

use crate::functions::with_atoms;
use crate::input::{Block, Constants, Facts, KeptRule, Statements};
use crate::instantiate::Instantiator;
use crate::monitor::Monitor;
use crate::rewrite::Rewriter;
use crate::rule_list::RuleList;
use crate::store::Store;
use crate::world::World;
use crate::{Calls, Error, Mode, Part};

pub(crate) struct Call<'a, 'f> {
    pub input: &'a mut Statements,
    pub monitor: &'a mut Monitor,
    pub program: &'a mut Program,
    pub calls: Option<&'a mut Calls<'f>>,
    /// A candidate is judged by its atoms, so instances that differ in an unused variable may merge.
    pub is_relative: bool,
    pub shadow: &'a mut Option<Box<(World, Program)>>,
}

/// Blocks by index, each with the values of the constants and of its parameters.
type Instances = Vec<(usize, Constants)>;

/// Rewrites the rules that are not known to be safe, with one value for all parameters.
fn add_unchecked(rewriter: &mut Rewriter<'_>, block: &Block, constants: &Constants, value: Symbol) {
    if block.checked < block.rules.len() {
        let mut constants = constants.clone();
        constants.extend(block.parameters.iter().map(|&name| (name, Some(value))));
        rewriter.add(&block.rules[block.checked..], &constants);
    }
}

/// Statements without variables stay as written, whatever can be derived. Only a theory atom's
/// conditions need to know the facts.
fn needs_shadow(rule: &KeptRule) -> bool {
    rule.written.has_variables || (rule.tree.as_ref()).is_some_and(|rule| rule.has_theory_atom())
}

impl Call<'_, '_> {
    pub fn ground(
        &mut self,
        world: &mut World,
        parts: &[Part<'_>],
        mode: Mode,
    ) -> Result<(), Error> {
        let instances = self.resolve(world, parts)?;
        let mut rules = self.input.blocks.iter().flat_map(|block| &block.rules);
        if mode == Mode::Simplify || !rules.any(needs_shadow) {
            return self.run(world, &instances, mode, mode == Mode::Simplify, |_| {});
        }
        let mut shadow = self.shadow.take().unwrap_or_default();
        let (shadow_world, shadow_program) = &mut *shadow;
        shadow_world.functions.clone_from(&world.functions);
        let symbols = std::mem::take(&mut self.program.symbols);
        std::mem::swap(self.program, shadow_program);
        self.program.symbols = symbols;
        let result = memory::catch(|| {
            self.run(shadow_world, &instances, Mode::Simplify, false, |_| {})?;
            shadow_world.externals.discard_rules(self.program);
            Ok::<_, Error>(())
        });
        std::mem::swap(self.program, shadow_program);
        std::mem::swap(&mut self.program.symbols, &mut shadow_program.symbols);
        result??;
        let predicates = &shadow_program.predicates;
        let ids = predicates
            .iter()
            .map(|predicate| world.store.named(predicate.signature, self.program));
        let ids: Vec<_> = ids.collect();
        let result = self.run(world, &instances, mode, false, |instantiator| {
            for (predicate, id) in predicates.iter().zip(ids) {
                let is_fact = |row| predicate.state(row) == RowState::Fact;
                (0..predicate.rows()).all(|row| {
                    instantiator.add_candidate(id, predicate.arguments(row), is_fact(row))
                });
            }
        });
        *self.shadow = Some(shadow);
        result
    }

    pub fn ground_relative(
        &mut self,
        world: &mut World,
        candidate: &Source,
    ) -> Result<usize, Error> {
        let instances = self.resolve(world, &[Part::BASE])?;
        self.is_relative = true;
        let mut runs: Vec<Facts> = Vec::new();
        parse_ground_atoms(
            candidate,
            &mut self.program.symbols,
            |signature, arguments| {
                if runs.last().is_none_or(|run| run.signature != signature) {
                    runs.push(Facts::new(signature));
                }
                let last = runs.len() - 1;
                runs[last].push(arguments);
            },
        )?;
        let ids = runs
            .iter()
            .map(|run| world.store.named(run.signature, self.program));
        let ids: Vec<_> = ids.collect();
        // The rules bring further atoms.
        self.program
            .reserve_atoms(2 * runs.iter().map(|run| run.count).sum::<usize>());
        let mut atoms = 0;
        self.run(world, &instances, Mode::Verbatim, false, |instantiator| {
            for (run, id) in runs.into_iter().zip(ids) {
                instantiator.add_candidates(id, &run);
            }
            atoms = instantiator.end_candidate();
        })?;
        Ok(atoms)
    }

    pub fn resolve(&mut self, world: &mut World, parts: &[Part<'_>]) -> Result<Instances, Error> {
        let constants = self.constants(world)?;
        let mut instances = Vec::new();
        for part in parts {
            let name = self.program.symbols.name(part.name);
            for (index, block) in self.input.blocks.iter().enumerate() {
                if block.name == name && block.parameters.len() == part.arguments.len() {
                    let mut constants = constants.clone();
                    constants.extend(
                        block
                            .parameters
                            .iter()
                            .copied()
                            .zip(part.arguments.iter().copied().map(Some)),
                    );
                    instances.push((index, constants));
                }
            }
        }
        Ok(instances)
    }

    fn constants(&mut self, world: &mut World) -> Result<Constants, Error> {
        let (calls, definitions) = (self.calls.as_deref_mut(), &mut self.input.definitions);
        with_atoms(calls, world, self.program, |functions, symbols| {
            definitions.values(symbols, functions, self.monitor)
        })
    }

    /// Rewrites the instances' rules. Other blocks are only checked, so that errors show at once.
    pub fn rewrite(
        &mut self,
        world: &mut World,
        instances: &Instances,
        mode: Mode,
    ) -> Result<RuleList, Error> {
        let constants = self.constants(world)?;
        let store = &mut world.store;
        let any_value = self.program.symbols.integer(1);
        let theories = &mut self.input.theories;
        let mut rewriter = Rewriter::new(self.program, store, self.monitor, theories, mode);
        rewriter.projects |= self.is_relative;
        for (index, constants) in instances {
            let block = &mut self.input.blocks[*index];
            rewriter.add(&block.rules, constants);
            block.checked = block.rules.len();
        }
        let rules = rewriter.take_rules();
        for block in &mut self.input.blocks {
            add_unchecked(&mut rewriter, block, &constants, any_value);
            block.checked = block.rules.len();
        }
        let (others, errors) = (rewriter.take_rules(), rewriter.errors);
        Error::check(errors)?;
        if self.monitor.cancel.is_raised() {
            return Err(Error::Cancelled);
        }
        self.input.note_heads(&rules, store);
        self.input.note_heads(&others, store);
        Ok(rules)
    }

    /// The predicates that the rules not yet rewritten derive. Those rules stay unchecked.
    pub fn unchecked_heads(&mut self, world: &mut World) -> Result<Vec<Signature>, Error> {
        let constants = self.constants(world)?;
        let any_value = self.program.symbols.integer(1);
        let (mut store, mut scratch) = (Store::default(), Program::default());
        std::mem::swap(&mut self.program.symbols, &mut scratch.symbols);
        let (theories, mode) = (&mut self.input.theories, Mode::Verbatim);
        let mut rewriter = Rewriter::new(&mut scratch, &mut store, self.monitor, theories, mode);
        for block in &self.input.blocks {
            add_unchecked(&mut rewriter, block, &constants, any_value);
        }
        let (rules, errors) = (rewriter.take_rules(), rewriter.errors);
        std::mem::swap(&mut self.program.symbols, &mut scratch.symbols);
        Error::check(errors)?;
        if self.monitor.cancel.is_raised() {
            return Err(Error::Cancelled);
        }
        let derived = rules.derived.iter();
        Ok(derived.filter_map(|&id| store[id].signature).collect())
    }

    fn run(
        &mut self,
        world: &mut World,
        instances: &Instances,
        mode: Mode,
        consumes_facts: bool,
        seed: impl FnOnce(&mut Instantiator<'_, '_>),
    ) -> Result<(), Error> {
        let mut rules = self.rewrite(world, instances, mode)?;
        self.input.warn_of_undefined(
            &mut rules,
            &world.store,
            &self.program.symbols,
            self.monitor,
        );
        for facts in instances
            .iter()
            .flat_map(|instance| &self.input.blocks[instance.0].facts)
        {
            world.store.named(facts.signature, self.program);
        }
        for predicate in &mut self.program.predicates {
            predicate.shown = self
                .input
                .shown
                .as_ref()
                .is_none_or(|shown| shown.contains(&predicate.signature));
        }
        world.forget_false_atoms(self.program);
        world.theory_may_close_loops = self.input.theories.may_close_loops;
        let calls = self.calls.as_deref_mut();
        let instantiator = Instantiator::open(
            self.program,
            std::mem::take(world),
            self.monitor,
            calls,
            mode,
        );
        let result;
        (*world, result) = instantiator.complete(|instantiator| {
            seed(instantiator);
            for (index, constants) in instances {
                let block = &mut self.input.blocks[*index];
                block
                    .facts
                    .iter()
                    .for_each(|facts| instantiator.add_facts(facts, constants));
                // Without parameters, grounding the facts again would add nothing.
                if consumes_facts && block.parameters.is_empty() {
                    block.clear_facts();
                }
            }
            instantiator.ground(rules);
        });
        result
    }
}
