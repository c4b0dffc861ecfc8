//! Everything that has been read, sorted into program parts.

mod constants;
mod criteria;
mod declare;
mod edit;
pub mod files;
mod load;
mod substitution;
mod undefined;

use std::sync::Arc;

use founded_program::memory::GuardedVec;
use founded_program::{Name, Origin, Signature, SourceRule, Symbol, Symbols};
use founded_syntax::{Source, Span, tree};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use constants::{Constants, Definitions};
pub use edit::Edit;
pub(crate) use files::source;
pub(crate) use load::SourceReader;
pub(crate) use substitution::Substitution;

use crate::Error;
use crate::theory::Theories;

/// A statement's place in its source.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub source: Arc<Source>,
    pub span: Span,
    pub origin: Origin,
    pub has_variables: bool,
    pub is_plain: bool,
    pub line: u32,
    pub column: u32,
}

impl Written {
    pub fn quote(&self) -> SourceRule {
        SourceRule {
            file: self.source.name.clone(),
            line: self.line,
            column: self.column,
            text: self.source.excerpt(self.span),
            is_plain: self.is_plain,
        }
    }
}

#[derive(Debug)]
pub(crate) struct KeptRule {
    pub written: Written,
    /// `None` for a rule without variables and theory atoms. A file may have millions, and a tree
    /// takes many times the memory of its text.
    pub tree: Option<Box<tree::Rule>>,
}

/// The code of a `#script`, and the line on which it starts.
#[derive(Clone, Debug)]
pub struct Script {
    pub language: String,
    pub file: Arc<str>,
    pub line: u32,
    pub code: String,
}

/// The plain facts of one predicate in one block, before constants are replaced.
#[derive(Debug)]
pub(crate) struct Facts {
    pub signature: Signature,
    pub count: usize,
    pub arguments: Vec<Symbol>,
    /// Empty unless facts are kept as rules.
    pub origins: Vec<Origin>,
}

impl Facts {
    pub fn new(signature: Signature) -> Self {
        Self {
            signature,
            count: 0,
            arguments: Vec::new(),
            origins: Vec::new(),
        }
    }

    #[inline]
    pub fn push(&mut self, arguments: &[Symbol]) {
        self.arguments.guarded_extend(arguments);
        self.count += 1;
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Symbol]> {
        let arity = self.signature.arity as usize;
        (0..self.count).map(move |row| &self.arguments[row * arity..][..arity])
    }
}

/// The statements under all `#program` lines with one name and the same parameters.
#[derive(Debug)]
pub(crate) struct Block {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub rules: Vec<KeptRule>,
    /// How many of the rules are known to be safe.
    pub checked: usize,
    pub facts: Vec<Facts>,
    fact_index: FxHashMap<Signature, usize>,
}

impl Block {
    pub fn clear_facts(&mut self) {
        self.facts.clear();
        self.fact_index.clear();
    }
}

#[derive(Debug, Default)]
pub(crate) struct Statements {
    pub blocks: Vec<Block>,
    block_index: FxHashMap<(Name, Vec<Name>), usize>,
    /// The block in which the last source ended.
    last_block: Option<usize>,
    pub definitions: Definitions,
    pub theories: Theories,
    /// `None` until a `#show` names predicates, or hides them all.
    pub shown: Option<FxHashSet<Signature>>,
    /// `#show` signatures that have not been compared with the heads yet.
    unchecked_shows: Vec<(Signature, Arc<Source>, Span)>,
    /// The predicates of facts, heads and `#defined`.
    pub defined: FxHashSet<Signature>,
    pub files: files::OpenedFiles,
    pub is_incremental: bool,
    pub has_variables: bool,
    pub shows_terms: bool,
    /// Whether an `#external` states its value.
    pub has_external_values: bool,
    pub rewrites_minimize: bool,
    /// `None` unless somebody will run them.
    pub scripts: Option<Vec<Script>>,
    pub edit: Option<Edit>,
    /// The sources in the order of reading. `None` unless somebody will take them.
    pub sources: Option<Vec<Arc<Source>>>,
}

impl Statements {
    /// The index of the block, which is added if it is new.
    pub fn block(&mut self, name: Name, parameters: Vec<Name>) -> usize {
        let entry = self.block_index.entry((name, parameters.clone()));
        *entry.or_insert_with(|| {
            self.blocks.push(Block {
                name,
                parameters,
                rules: Vec::new(),
                checked: 0,
                facts: Vec::new(),
                fact_index: FxHashMap::default(),
            });
            self.blocks.len() - 1
        })
    }
}

/// Reads and evaluates one term without variables.
pub fn parse_term(symbols: &mut Symbols, text: &str) -> Result<Symbol, Error> {
    let source = source("<term>", text.to_owned())?;
    let term = founded_syntax::parse_term(&source, symbols)?;
    constants::evaluate(&term, &source, symbols)
}

/// Reads terms as solvers print them, separated by blanks, commas or full stops.
pub fn parse_terms(symbols: &mut Symbols, name: &str, text: &str) -> Result<Vec<Symbol>, Error> {
    let source = source(name, text.to_owned())?;
    Ok(founded_syntax::parse_ground_terms(&source, symbols)?)
}
