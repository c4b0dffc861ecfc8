//! The ground program that is explained, and the translation of its parts into the user's terms.

use std::collections::BTreeSet;
use std::time::Duration;

use founded_explain::Index;
use founded_ground::Mode;
use founded_program::{
    Atom, AtomName, Cancel, Literal, Origin, Program, RowState, Signature, Symbols,
};
use rustc_hash::FxHashMap;

use super::Ground;
use super::activity::Activity;
use super::data::{Instance, Statement};
use crate::answer_sets;
use crate::budget::Stopwatch;
use founded_session::Error;
use founded_session::{Loader, name_text, shown};

/// Grounding for explanations simplifies nothing, so that facts keep their part in every story.
pub struct Case {
    pub loader: Loader,
    /// The shown atoms of the answer set that `founded` prints first.
    pub first: Option<Vec<String>>,
    pub start: Stopwatch,
    /// How long it took to find that, from reading the program.
    pub solving_time: Duration,
    pub idle: BTreeSet<Statement>,
    pub activity: Activity,
}

impl Case {
    pub fn new(ground: &mut Ground<'_>, cancel: &Cancel) -> Result<Self, Error> {
        let start = Stopwatch::start();
        let mut ground = |mode| {
            ground(founded_ground::Options {
                mode,
                cancel: cancel.clone(),
                ..Default::default()
            })
        };
        let mut usual = ground(Mode::Simplify)?;
        usual.refuse_foreign_theory_atoms("explanations")?;
        let rules = usual.is_ground_input().then(|| usual.program.rules.clone());
        let activity = Activity::of(&usual);
        let first = answer_sets::first_answer_set(&mut usual, cancel)?;
        let first = first.map(|model| shown(&usual.program, |literal| model.holds(literal)));
        let (solving_time, idle) = (start.elapsed(), idle_statements(&usual));
        let mut loader = if let Some(rules) = rules {
            usual.program.rules = rules;
            usual
        } else {
            drop(usual);
            let mut loader = ground(Mode::Verbatim)?;
            for &(atom, pattern) in loader.grounder.unmatched_patterns() {
                loader.program.set_name(atom, AtomName::Symbol(pattern));
            }
            loader
        };
        super::integers::name_constraints(&mut loader.program);
        Ok(Self {
            loader,
            first,
            start,
            solving_time,
            idle,
            activity,
        })
    }

    /// An answer set that shows just these atoms. Those of them that it does not show, it holds.
    pub fn answer_set(
        &mut self,
        atoms: &[String],
        cancel: &Cancel,
    ) -> Result<Option<Vec<bool>>, Error> {
        let program = &mut self.loader.program;
        let mut conditions: FxHashMap<&str, Vec<Option<Literal>>> =
            atoms.iter().map(|atom| (&**atom, Vec::new())).collect();
        let mut assumptions = Vec::new();
        for shown in program.shown() {
            match (
                conditions.get_mut(&*name_text(program, shown.name)),
                shown.condition,
            ) {
                (Some(conditions), condition) => conditions.push(condition),
                (None, Some(literal)) => assumptions.push(!literal),
                (None, None) => return Ok(None),
            }
        }
        for atom in atoms {
            match self.loader.any_of(&conditions[&**atom]) {
                Some(literal) => assumptions.push(literal),
                None => match self.loader.lookup(atom)?.1 {
                    None => return Ok(None),
                    Some(RowState::Fact) => {}
                    Some(RowState::Open(atom)) => assumptions.push(atom.positive()),
                },
            }
        }
        let program = &mut self.loader.program;
        let model = answer_sets::any_answer_set(program, assumptions, cancel)?;
        Ok(model.map(|model| {
            program
                .atoms()
                .map(|atom| model.holds(atom.positive()))
                .collect()
        }))
    }
}

/// The rules with a head whose body has no instance. A constraint without one is merely satisfied.
fn idle_statements(loader: &Loader) -> BTreeSet<Statement> {
    let idle = loader
        .grounder
        .profile()
        .into_iter()
        .filter(|rule| !rule.applies);
    let idle = idle.map(|rule| statement(&loader.program, rule.origin));
    idle.filter(|statement| !statement.text.starts_with([':', '#']))
        .collect()
}

pub fn predicate_name(signature: Signature, symbols: &Symbols) -> String {
    let sign = if signature.negated { "-" } else { "" };
    format!("{sign}{}", symbols.text(signature.name))
}

pub fn signature_text(signature: Signature, symbols: &Symbols) -> String {
    format!("{}/{}", predicate_name(signature, symbols), signature.arity)
}

pub fn names(program: &Program, atoms: &[Atom]) -> Vec<String> {
    atoms.iter().map(|&atom| program.atom_text(atom)).collect()
}

pub fn sorted_names(program: &Program, atoms: &[Atom]) -> Vec<String> {
    let mut names = names(program, atoms);
    names.sort_unstable();
    names
}

pub fn statement(program: &Program, origin: Origin) -> Statement {
    let source = &program.sources[origin.0 as usize];
    Statement {
        file: source.file.to_string(),
        line: source.line,
        column: source.column,
        text: source.text.to_string(),
    }
}

pub fn instance(index: &Index<'_>, rule: usize) -> Instance {
    let origin = index.program.rule_origins.origin(rule);
    Instance {
        source: origin.map(|origin| statement(index.program, origin)),
        instance: Some(index.rule_text(rule)),
    }
}
