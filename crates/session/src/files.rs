//! A program in files, for work that reads it afresh, perhaps several times and in several ways.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use founded_ground::{Mode, Options, StoredFunctions};
use founded_program::Cancel;
use founded_verify::Digest;
use rustc_hash::FxHashMap;

use crate::input::Input;
use crate::loader::open;
use crate::{Error, Event, Loader, ScriptRunner, Settings};

pub struct Files {
    paths: Vec<PathBuf>,
    settings: Settings,
    listen: fn(Event<'_>),
    /// Source that came through a pipe, by its place among the paths.
    piped: RefCell<FxHashMap<usize, Vec<u8>>>,
    /// Whether the grounder is to keep the sources, for a digest.
    keeps_sources: bool,
    /// Whether ground rules are to have the numbers that proofs of version 1 name.
    keeps_numbering: bool,
    functions: Option<StoredFunctions>,
    /// Taken at the first reading, since a script runs once.
    runner: Cell<Option<ScriptRunner>>,
}

impl Files {
    /// Of the settings, only the constants and the warnings count. `-` is standard input.
    pub fn new(paths: Vec<PathBuf>, settings: Settings, listen: fn(Event<'_>)) -> Self {
        Self {
            paths,
            settings,
            listen,
            piped: RefCell::default(),
            keeps_sources: false,
            keeps_numbering: false,
            functions: None,
            runner: Cell::new(None),
        }
    }

    /// Without a runner, a script or an `@` function is an error.
    pub fn with_scripts(self, runner: Option<ScriptRunner>) -> Self {
        Self {
            functions: runner.as_ref().and_then(ScriptRunner::functions),
            runner: Cell::new(runner),
            ..self
        }
    }

    /// For checking a proof of version 1, which does not carry its ground program.
    pub fn with_first_numbering(self, keeps_numbering: bool) -> Self {
        Self {
            keeps_numbering,
            ..self
        }
    }

    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn remark(&self, text: &str) {
        (self.listen)(Event::Remark(text));
    }

    /// Reads the program without grounding it, and refuses one that is solved in steps. Warnings
    /// are reported unless the options silence them.
    pub fn read(&self, mut options: Options) -> Result<Loader, Error> {
        options.silenced.extend(&self.settings.silenced);
        let (mut loader, listen) = (Loader::new(options), self.listen);
        if self.keeps_sources {
            loader.grounder.keep_sources();
        }
        if self.keeps_numbering {
            loader.grounder.keep_first_numbering();
        }
        if self.functions.is_some() {
            loader.grounder.accept_scripts();
            loader.grounder.store_functions(self.functions.clone());
        }
        listen(Event::Grounding(&loader.grounder.progress()));
        loader.listener = Some(Box::new(move |event| {
            listen(event);
            Ok(())
        }));
        let loaded = self.load(&mut loader);
        loader.report_warnings();
        loaded?;
        loader.refuse_steps()?;
        if let Some(runner) = self.runner.take() {
            let scripts = loader.grounder.take_scripts();
            scripts
                .iter()
                .try_for_each(&*runner.run)
                .map_err(Error::message)?;
        }
        Ok(loader)
    }

    fn load(&self, loader: &mut Loader) -> Result<(), Error> {
        for constant in &self.settings.constants {
            loader.grounder.define(&mut loader.program, constant)?;
        }
        let mut piped = self.piped.borrow_mut();
        for (place, path) in self.paths.iter().enumerate() {
            let input = match piped.remove(&place) {
                Some(bytes) => Input::Source(bytes),
                None => open(path)?,
            };
            if let Input::Source(bytes) = &input {
                piped.insert(place, bytes.clone());
            }
            loader.load_input(path, input)?;
        }
        Ok(())
    }

    /// Reads the program and grounds its part `base`.
    pub fn ground_with(&self, options: Options) -> Result<Loader, Error> {
        let mut loader = self.read(options)?;
        let ground = loader.ground_base();
        loader.report_warnings();
        ground.map(|()| loader)
    }

    /// Grounds as for solving, and also gives the digest that a proof of these files would record.
    pub fn ground_with_digest(
        mut self,
        cancel: &Cancel,
    ) -> Result<(Loader, Option<Digest>), Error> {
        self.keeps_sources = true;
        let mut loader = self.ground(cancel)?;
        let digest = loader.take_digest(&self.settings.constants);
        Ok((loader, digest))
    }

    /// Grounds as for solving.
    pub fn ground(&self, cancel: &Cancel) -> Result<Loader, Error> {
        self.ground_with(Options {
            mode: Mode::Simplify,
            cancel: cancel.clone(),
            ..Options::default()
        })
    }
}
