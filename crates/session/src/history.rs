//! What was done to a session's program, so that it can be ground again in another way.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use founded_ground::{Calls, Options, Part, Warning};
use founded_program::{ExternalValue, RowState};
use founded_syntax::Source;

use crate::input::Input;
use crate::recall::Recall;
use crate::symbol::import;
use crate::{Error, Loader, SymbolValue};

#[derive(PartialEq, Eq)]
pub(crate) enum Action {
    Define(String),
    /// Source under a name for messages.
    Add(&'static str, String),
    /// Source for a part with these parameters.
    AddToPart(String, Vec<String>, String),
    /// A statement that came as nodes.
    AddBuilt(Arc<Source>),
    Load(PathBuf),
    Ground(Vec<SymbolValue>),
    Assign(SymbolValue, ExternalValue),
    CompleteStep,
}

impl Action {
    pub fn apply(&self, loader: &mut Loader, calls: Option<&mut Calls<'_>>) -> Result<(), Error> {
        match self {
            Self::Define(definition) => loader.grounder.define(&mut loader.program, definition)?,
            Self::Add(name, source) => {
                loader.load_input(Path::new(name), Input::Source(source.clone().into_bytes()))?
            }
            Self::AddToPart(name, parameters, source) => {
                loader.admit("<block>", true)?;
                let parameters: Vec<&str> = parameters.iter().map(String::as_str).collect();
                loader
                    .grounder
                    .add(&mut loader.program, name, &parameters, source)?;
            }
            Self::AddBuilt(source) => {
                loader.admit(&source.name, true)?;
                loader
                    .grounder
                    .add_built(&mut loader.program, source.clone())?;
            }
            Self::Load(path) => loader.load(path)?,
            Self::Ground(parts) => ground(loader, parts, calls)?,
            Self::Assign(name, value) => {
                let name = import(&mut loader.program.symbols, name);
                if let Some(RowState::Open(atom)) = loader.atom(name) {
                    loader.program.externals.push((atom, *value));
                }
            }
            Self::CompleteStep => loader.complete_step(),
        }
        Ok(())
    }
}

fn ground(
    loader: &mut Loader,
    parts: &[SymbolValue],
    calls: Option<&mut Calls<'_>>,
) -> Result<(), Error> {
    let mut imported = Vec::new();
    for part in parts {
        let name = part.name().filter(|_| !part.is_negated()).ok_or_else(|| {
            Error::message(format!(
                "`{part}` is not a part such as `base` or `step(1)`"
            ))
        })?;
        let arguments = part.arguments().iter();
        let arguments = arguments.map(|value| import(&mut loader.program.symbols, value));
        imported.push((name, Vec::from_iter(arguments)));
    }
    let parts = imported.iter();
    let parts = Vec::from_iter(parts.map(|(name, arguments)| Part { name, arguments }));
    Ok(loader
        .grounder
        .ground_calling(&mut loader.program, &parts, calls)?)
}

#[derive(Default)]
pub struct History {
    actions: Vec<Action>,
    /// Something was done that cannot be done again.
    gap: Option<&'static str>,
    pub(crate) recall: Recall,
}

impl History {
    pub(crate) fn record(&mut self, action: Action) {
        let is_repeated = action == Action::CompleteStep && self.actions.last() == Some(&action);
        if self.gap.is_none() && !is_repeated {
            self.actions.push(action);
        }
    }

    pub(crate) fn give_up(&mut self, cause: &'static str) {
        (self.actions, self.gap) = (Vec::new(), Some(cause));
    }

    fn repeat(
        &self,
        options: Options,
        is_wanted: impl Fn(&Action) -> bool,
    ) -> Result<Loader, Error> {
        if let Some(cause) = self.gap {
            return Err(Error::message(format!(
                "this grounds the source again, which cannot repeat {cause}"
            )));
        }
        let mut loader = Loader::new(Options {
            silenced: Warning::ALL.to_vec(),
            ..options
        });
        loader.grounder.accept_scripts();
        loader.grounder.store_functions(self.recall.functions());
        let mut actions = self.actions.iter().filter(|action| is_wanted(action));
        actions.try_for_each(|action| action.apply(&mut loader, None))?;
        Ok(loader)
    }

    /// The ground program once more.
    pub fn replay(&self, options: Options) -> Result<Loader, Error> {
        let mut loader = self.repeat(options, |_| true)?;
        loader.complete_step();
        Ok(loader)
    }

    /// The source, not yet ground, for the analyses of `base`.
    pub fn reread(&self, options: Options) -> Result<Loader, Error> {
        let base = SymbolValue::constant("base");
        for action in &self.actions {
            let obstacle = match action {
                Action::Ground(parts) if parts.iter().any(|part| *part != base) => {
                    "the part `base` alone, and other parts have been ground"
                }
                Action::Assign(..) => {
                    "the externals as the source declares them, and one has been assigned"
                }
                _ => continue,
            };
            return Err(Error::message(format!("an analysis takes {obstacle}")));
        }
        self.repeat(options, |action| {
            !matches!(action, Action::Ground(_) | Action::CompleteStep)
        })
    }
}
