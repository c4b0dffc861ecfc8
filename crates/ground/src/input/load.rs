//! Reads files and follows their includes.

use std::path::Path;
use std::sync::Arc;

use founded_program::memory::{self, GuardedVec, MakeRoom};
use founded_program::{Origin, Program, Signature};
use founded_syntax::tree::{self, Statement, StatementKind};
use founded_syntax::{Diagnostic, Item, Reader, Source, Span, Warning};

use super::{Facts, KeptRule, Script, Statements, Written, criteria, files};
use crate::Error;
use crate::error::MESSAGE_LIMIT;
use crate::monitor::Monitor;

pub(crate) struct SourceReader<'a> {
    pub input: &'a mut Statements,
    pub program: &'a mut Program,
    pub monitor: &'a mut Monitor,
    /// Whether facts and declarations get origins, as rules do.
    pub traces_facts: bool,
}

struct OpenSource {
    source: Arc<Source>,
    reader: Reader,
}

impl OpenSource {
    fn new(source: Arc<Source>) -> Self {
        Self {
            source,
            reader: Reader::default(),
        }
    }
}

impl SourceReader<'_> {
    fn base(&mut self) -> usize {
        let name = self.program.symbols.name("base");
        self.input.block(name, Vec::new())
    }

    /// `None` if the file has been read before.
    pub fn open(&mut self, path: &Path) -> Result<Option<Source>, Error> {
        let bytes = files::read_bytes(path)?;
        if !self.input.files.is_new(path) {
            return Ok(None);
        }
        self.decode(&path.to_string_lossy(), bytes).map(Some)
    }

    pub fn decode(&mut self, name: &str, bytes: Vec<u8>) -> Result<Source, Error> {
        let (source, is_recoded) = files::decoded(name, bytes)?;
        if is_recoded {
            self.monitor.warn_of_windows_1252(name);
        }
        Ok(source)
    }

    /// Adds a file's statements, or warns if it was not new.
    pub fn read_file(&mut self, name: &str, source: Option<Source>) -> Result<(), Error> {
        let Some(source) = source else {
            self.monitor.warn_of_file(files::skipped(name));
            return Ok(());
        };
        let base = self.base();
        self.read(source.into(), base)
    }

    /// Adds the source's statements to the block in which the last source ended.
    pub fn resume(&mut self, source: Arc<Source>) -> Result<(), Error> {
        let block = self.input.last_block.unwrap_or_else(|| self.base());
        self.read(source, block)
    }

    fn start(&mut self, source: Arc<Source>) -> OpenSource {
        if let Some(sources) = &mut self.input.sources {
            sources.push(source.clone());
        }
        let edited = self
            .input
            .edit
            .as_ref()
            .and_then(|edit| edit.apply(&source));
        OpenSource::new(edited.map_or(source, Arc::new))
    }

    /// Adds the source's statements, starting in the given block.
    pub fn read(&mut self, source: Arc<Source>, mut block: usize) -> Result<(), Error> {
        let mut errors = Vec::new();
        let mut open = vec![self.start(source)];
        while let Some(top) = open.last_mut()
            && errors.len() < MESSAGE_LIMIT
        {
            if self.monitor.cancel.is_raised() {
                return Err(Error::Cancelled);
            }
            let result = match top.reader.read(&top.source, &mut self.program.symbols) {
                Some(Item::Fact(signature, span)) => {
                    self.add_fact(block, signature, span, top);
                    continue;
                }
                Some(Item::GroundRule(span)) => {
                    memory::expect(memory::SMALL_BLOCK);
                    let written = self.written(top, span, false, true);
                    let rules = &mut self.input.blocks[block].rules;
                    rules.guarded_push(KeptRule {
                        written,
                        tree: None,
                    });
                    continue;
                }
                Some(Item::Statement(statement)) => {
                    memory::expect(4 * memory::SMALL_BLOCK);
                    self.add(*statement, &mut block, top)
                }
                Some(Item::Invalid(error)) => Err(error.into()),
                None => {
                    open.pop();
                    if !open.is_empty() {
                        block = self.base();
                    }
                    continue;
                }
            };
            match result {
                Ok(included) => open.extend(included.map(|source| self.start(source.into()))),
                Err(Error::Invalid(more)) => errors.extend(more),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
            }
        }
        self.input.last_block = Some(block);
        Error::check(errors)
    }

    #[inline]
    fn add_fact(&mut self, block: usize, signature: Signature, span: Span, top: &mut OpenSource) {
        let origin = self.traces_facts.then(|| self.origin(top, span));
        let block = &mut self.input.blocks[block];
        let index = match block.facts.last() {
            Some(last) if last.signature == signature => block.facts.len() - 1,
            _ => *block.fact_index.entry(signature).or_insert_with(|| {
                self.input.defined.insert(signature);
                block.facts.push(Facts::new(signature));
                block.facts.len() - 1
            }),
        };
        let facts = &mut block.facts[index];
        facts.origins.make_room(usize::from(origin.is_some()));
        facts.push(top.reader.arguments());
        facts.origins.extend(origin);
    }

    fn origin(&mut self, top: &mut OpenSource, span: Span) -> Origin {
        self.program
            .sources
            .guarded_push(top.reader.quote(&top.source, span));
        Origin(self.program.sources.len() as u32 - 1)
    }

    fn written(
        &mut self,
        top: &mut OpenSource,
        span: Span,
        has_variables: bool,
        is_plain: bool,
    ) -> Written {
        let origin = self.origin(top, span);
        let quote = &mut self.program.sources[origin.0 as usize];
        quote.is_plain = is_plain;
        Written {
            source: top.source.clone(),
            span,
            origin,
            has_variables,
            is_plain,
            line: quote.line,
            column: quote.column,
        }
    }

    /// Returns the source to read next, if the statement includes one.
    fn add(
        &mut self,
        statement: Statement,
        block: &mut usize,
        top: &mut OpenSource,
    ) -> Result<Option<Source>, Error> {
        let Statement {
            kind,
            span,
            mut has_variables,
        } = statement;
        self.input.has_variables |= has_variables;
        let can_be_reread = !has_variables
            && !self.input.rewrites_minimize
            && matches!(&kind, StatementKind::Rule(rule) if !rule.has_theory_atom());
        let rules = match kind {
            StatementKind::Rule(rule) => vec![rule],
            StatementKind::Optimize(rules) => rules,
            StatementKind::ProjectSignature(signature) => {
                has_variables = true;
                vec![project_all(signature, span)]
            }
            StatementKind::Script(language, code) => {
                return self.script(language, code, span, top).map(|()| None);
            }
            StatementKind::Include(name) => return self.include(&name, &top.source, span),
            other => {
                if self.traces_facts {
                    self.origin(top, span);
                }
                return self.declare(other, block, &top.source, span).map(|()| None);
            }
        };
        let is_plain = rules.iter().all(tree::Rule::is_plain);
        let written = self.written(top, span, has_variables, is_plain);
        for mut rule in rules {
            if self.input.rewrites_minimize {
                criteria::rewrite(&mut rule.head, &mut self.program.symbols, span);
            }
            self.input.shows_terms |= matches!(rule.head, tree::Head::Show(_));
            self.input.has_external_values |= matches!(rule.head, tree::Head::External(_, Some(_)));
            self.input.blocks[*block].rules.guarded_push(KeptRule {
                written: written.clone(),
                tree: (!can_be_reread).then(|| Box::new(rule)),
            });
        }
        Ok(None)
    }

    fn script(
        &mut self,
        language: Span,
        code: Span,
        whole: Span,
        top: &mut OpenSource,
    ) -> Result<(), Error> {
        let Some(scripts) = &mut self.input.scripts else {
            let error = Diagnostic::error("scripts are not supported here")
                .hint("`python -m founded` runs `#script (python)`");
            return Err(error
                .at(
                    &top.source,
                    Span {
                        end: language.end,
                        ..whole
                    },
                )
                .into());
        };
        let quote = top.reader.quote(&top.source, code);
        scripts.push(Script {
            language: top.source.slice(language).into(),
            file: quote.file,
            line: quote.line,
            code: quote.text.to_string(),
        });
        Ok(())
    }

    fn include(&mut self, name: &str, from: &Source, span: Span) -> Result<Option<Source>, Error> {
        let path = files::find_include(name, from);
        let source = self.open(&path).map_err(|error| match error {
            Error::Invalid(mut errors) => errors.remove(0).at(from, span).into(),
            Error::Cancelled => error,
        })?;
        if source.is_none() {
            self.monitor
                .warn(Warning::FileIncluded, from, span, || files::skipped(name));
        }
        Ok(source)
    }
}

/// `#project p/2.` as `#project p(_,_).`
fn project_all(signature: Signature, span: Span) -> tree::Rule {
    let Signature { name, negated, .. } = signature;
    let kind = tree::TermKind::Anonymous;
    let arguments = vec![vec![tree::Term { kind, span }; signature.arity as usize]];
    tree::Rule {
        head: tree::Head::Project(tree::Atom {
            name,
            negated,
            arguments,
            span,
        }),
        body: Vec::new(),
    }
}
