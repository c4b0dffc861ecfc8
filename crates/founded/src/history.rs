//! What was done to a session's program, so that it can be ground again in another way.

use std::path::{Path, PathBuf};

use founded_ground::{Functions, Options, Part, Warning, parse_term};
use founded_program::{ExternalValue, SymbolView};

use crate::Error;
use crate::input::Input;
use crate::loader::Loader;

#[derive(PartialEq, Eq)]
pub enum Action {
    Define(String),
    Add(String),
    /// Source for a part with these parameters.
    AddToPart(String, Vec<String>, String),
    Load(PathBuf),
    Ground(Vec<String>),
    Assign(String, ExternalValue),
    CompleteStep,
}

impl Action {
    pub fn apply(
        &self,
        loader: &mut Loader,
        functions: Option<&mut Functions<'_>>,
    ) -> Result<(), Error> {
        match self {
            Self::Define(definition) => loader.grounder.define(&mut loader.program, definition)?,
            Self::Add(source) => loader.load_input(
                Path::new("<string>"),
                Input::Source(source.clone().into_bytes()),
            )?,
            Self::AddToPart(name, parameters, source) => {
                loader.admit("<block>", true)?;
                let parameters: Vec<&str> = parameters.iter().map(String::as_str).collect();
                loader
                    .grounder
                    .add(&mut loader.program, name, &parameters, source)?;
            }
            Self::Load(path) => {
                loader.load(path)?;
                loader.refuse_later_steps()?;
            }
            Self::Ground(parts) => ground(loader, parts, functions)?,
            Self::Assign(atom, value) => loader.assign_external(atom, *value)?,
            Self::CompleteStep => loader.complete_step(),
        }
        Ok(())
    }
}

fn ground(
    loader: &mut Loader,
    parts: &[String],
    functions: Option<&mut Functions<'_>>,
) -> Result<(), Error> {
    let symbols = &mut loader.program.symbols;
    let mut parsed = Vec::new();
    for part in parts {
        let symbol = parse_term(symbols, part)?;
        let SymbolView::Function {
            name,
            negated: false,
            arguments,
        } = symbols.view(symbol)
        else {
            return Err(Error::message(format!(
                "`{part}` is not a part such as `base` or `step(1)`"
            )));
        };
        parsed.push((symbols.text(name).to_owned(), arguments.to_vec()));
    }
    let parts: Vec<_> = parsed
        .iter()
        .map(|(name, arguments)| Part { name, arguments })
        .collect();
    Ok(loader
        .grounder
        .ground_with(&mut loader.program, &parts, functions)?)
}

#[derive(Default)]
pub struct History {
    actions: Vec<Action>,
    /// Something was done that cannot be done again.
    gap: Option<&'static str>,
}

impl History {
    pub fn record(&mut self, action: Action) {
        let is_repeated = action == Action::CompleteStep && self.actions.last() == Some(&action);
        if self.gap.is_none() && !is_repeated {
            self.actions.push(action);
        }
    }

    pub fn give_up(&mut self, cause: &'static str) {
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
        let mut actions = self.actions.iter().filter(|action| is_wanted(action));
        actions.try_for_each(|action| action.apply(&mut loader, None))?;
        Ok(loader)
    }

    pub fn replay(&self, options: Options) -> Result<Loader, Error> {
        let mut loader = self.repeat(options, |_| true)?;
        loader.complete_step();
        Ok(loader)
    }

    /// The source, not yet ground, for the analyses of `base`.
    pub fn reread(&self, options: Options) -> Result<Loader, Error> {
        let has_other_part = |action: &Action| matches!(action, Action::Ground(parts) if parts.iter().any(|part| part != "base"));
        if self.actions.iter().any(has_other_part) {
            return Err(Error::message(
                "an analysis takes the part `base` alone, and other parts have been ground",
            ));
        }
        if self
            .actions
            .iter()
            .any(|action| matches!(action, Action::Assign(..)))
        {
            return Err(Error::message(
                "an analysis takes the externals as the source declares them, and one has been assigned",
            ));
        }
        self.repeat(options, |action| {
            !matches!(action, Action::Ground(_) | Action::CompleteStep)
        })
    }
}
