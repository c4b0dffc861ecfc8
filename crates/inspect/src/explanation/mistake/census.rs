//! How often the program's text uses each name, and what it puts into each argument.
//!
//! A statement can be taken out, so that it is judged by the others alone.

use std::hash::BuildHasher;

use founded_program::{Name, Signature, Symbol, SymbolView, Symbols};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::outline::{Application, Content, Kind, Leaf, Outline, Place, Role, Slot};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Word {
    Predicate(Signature),
    Function(Signature),
    /// A symbolic constant or a string.
    Constant(Symbol),
}

impl Word {
    pub fn of_application(application: &Application) -> Self {
        match application.is_atom {
            true => Self::Predicate(application.signature),
            false => Self::Function(application.signature),
        }
    }

    pub fn of_leaf(leaf: &Leaf, symbols: &Symbols) -> Option<Self> {
        match leaf.content {
            Content::Value(value) if Sort::of(value, symbols) != Sort::Number => {
                Some(Self::Constant(value))
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Uses {
    pub derived: i32,
    pub read: i32,
}

impl Uses {
    pub fn note(&mut self, role: Role, step: i32) {
        match role {
            Role::Derived => self.derived += step,
            _ => self.read += step,
        }
    }

    pub fn total(self) -> i32 {
        self.derived + self.read
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Number,
    String,
    Constant,
    Function(Name),
}

impl Sort {
    pub fn of(value: Symbol, symbols: &Symbols) -> Self {
        match symbols.view(value) {
            SymbolView::String(_) => Self::String,
            SymbolView::Function { arguments: [], .. } => Self::Constant,
            SymbolView::Function { name, .. } => Self::Function(name),
            _ => Self::Number,
        }
    }
}

/// Something that is counted for each slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    Value(Symbol),
    Sort(Sort),
    AnySort,
    Variable(Name),
    /// The hash of a variable's name without its digits and primes.
    Stem(u64),
    AnyVariable,
    /// In facts alone.
    Datum(Symbol),
    AnyDatum,
    DistinctDatum,
}

pub fn stem(variable: Name, symbols: &Symbols) -> Feature {
    let name = symbols.text(variable);
    Feature::Stem(FxBuildHasher.hash_one(name.trim_end_matches(|c: char| !c.is_alphabetic())))
}

fn fingerprint(text: &str) -> u64 {
    FxBuildHasher.hash_one(String::from_iter(text.split_whitespace()))
}

#[derive(Default)]
pub struct Census {
    pub words: FxHashMap<Word, Uses>,
    features: FxHashMap<(Slot, Feature), i32>,
    /// How many statements have one variable in both slots.
    links: FxHashMap<Slot, FxHashMap<Slot, i32>>,
    /// Each value that is written in the slot, in the order of the text.
    written: FxHashMap<Slot, Vec<Symbol>>,
    /// The numbers that end intervals.
    ends: FxHashMap<Symbol, i32>,
    /// Names that are neighbouring arguments of a fact.
    pairs: FxHashMap<[Symbol; 2], i32>,
    statements: FxHashMap<u64, i32>,
    /// The values of `#const` and `-c`.
    pub constants: FxHashMap<Symbol, Symbol>,
}

impl Census {
    /// Counts the statement in with a step of 1, and out with -1.
    pub fn count(&mut self, text: &str, outline: &Outline, step: i32, symbols: &Symbols) {
        *self.statements.entry(fingerprint(text)).or_default() += step;
        for (word, role) in words(outline, symbols) {
            self.words.entry(word).or_default().note(role, step);
        }
        for leaf in &outline.leaves {
            if let (Content::Value(value), Place::IntervalEnd) = (leaf.content, leaf.place) {
                *self.ends.entry(value).or_default() += step;
            }
            if let Some(slot) = leaf.slot {
                self.count_leaf(leaf, slot, outline.kind == Kind::Fact, step, symbols);
            }
        }
        for pair in pairs(outline) {
            *self.pairs.entry(pair).or_default() += step;
        }
        for variable in outline.variables() {
            let slots = outline.occurrences(variable).filter_map(|leaf| leaf.slot);
            for from in slots.clone() {
                let links = self.links.entry(from).or_default();
                for to in slots.clone().filter(|&to| to != from) {
                    *links.entry(to).or_default() += step;
                }
            }
        }
    }

    fn count_leaf(&mut self, leaf: &Leaf, slot: Slot, is_fact: bool, step: i32, symbols: &Symbols) {
        let sort = match leaf.content {
            Content::Anonymous => return,
            Content::Variable(name) => {
                let stem = stem(name, symbols);
                for feature in [Feature::Variable(name), stem, Feature::AnyVariable] {
                    self.add(slot, feature, step);
                }
                return;
            }
            Content::Function(name) => Sort::Function(name),
            Content::Value(value) => {
                let value = self.resolve(value);
                if !self.features.contains_key(&(slot, Feature::Value(value))) {
                    self.written.entry(slot).or_default().push(value);
                }
                self.add(slot, Feature::Value(value), step);
                if is_fact && leaf.place == Place::Argument {
                    self.add(slot, Feature::AnyDatum, step);
                    if self.add(slot, Feature::Datum(value), step) == step.max(0) {
                        self.add(slot, Feature::DistinctDatum, step);
                    }
                }
                Sort::of(value, symbols)
            }
        };
        self.add(slot, Feature::Sort(sort), step);
        self.add(slot, Feature::AnySort, step);
    }

    /// Returns the new count.
    fn add(&mut self, slot: Slot, feature: Feature, step: i32) -> i32 {
        let count = self.features.entry((slot, feature)).or_default();
        *count += step;
        *count
    }

    pub fn resolve(&self, value: Symbol) -> Symbol {
        self.constants.get(&value).copied().unwrap_or(value)
    }

    pub fn uses(&self, word: Word) -> Uses {
        self.words.get(&word).copied().unwrap_or_default()
    }

    pub fn at(&self, slot: Slot, feature: Feature) -> i32 {
        self.features.get(&(slot, feature)).copied().unwrap_or(0)
    }

    pub fn is_linked(&self, from: Slot, to: Slot) -> bool {
        let count = self.links.get(&from).and_then(|links| links.get(&to));
        count.is_some_and(|&count| count > 0)
    }

    pub fn neighbours(&self, slot: Slot) -> impl Iterator<Item = Slot> + Clone {
        let links = self.links.get(&slot).into_iter().flatten();
        links.filter(|link| *link.1 > 0).map(|link| *link.0)
    }

    pub fn written(&self, slot: Slot) -> impl Iterator<Item = Symbol> + Clone {
        let values = self.written.get(&slot).into_iter().flatten().copied();
        values.filter(move |&value| self.at(slot, Feature::Value(value)) > 0)
    }

    pub fn ends_an_interval(&self, value: Symbol) -> bool {
        self.ends.get(&value).is_some_and(|&count| count > 0)
    }

    pub fn has_pair(&self, pair: [Symbol; 2]) -> bool {
        self.pairs.get(&pair).is_some_and(|&count| count > 0)
    }

    pub fn has_statement(&self, text: &str) -> bool {
        let count = self.statements.get(&fingerprint(text));
        count.is_some_and(|&count| count > 0)
    }

    /// For each slot in which nearly all values have the same number of facts, and more than one,
    /// that number.
    pub fn usual_counts(&self) -> FxHashMap<Slot, i32> {
        let usual = self.written.iter().filter_map(|(&slot, values)| {
            let counts = values.iter().map(|&v| self.at(slot, Feature::Datum(v)));
            let mut counts = Vec::from_iter(counts.filter(|&count| count > 0));
            counts.sort_unstable();
            let run = counts.chunk_by(i32::eq).max_by_key(|run| run.len())?;
            let others = counts.len() - run.len();
            let is_clear = run.len() > 2 * others && others <= 2 + run.len() / 10 && run[0] > 1;
            is_clear.then_some((slot, run[0]))
        });
        usual.collect()
    }
}

pub fn words(outline: &Outline, symbols: &Symbols) -> impl Iterator<Item = (Word, Role)> {
    let applications = outline.applications.iter();
    let leaves = outline.leaves.iter();
    let applications = applications.map(|one| (Word::of_application(one), one.role));
    applications.chain(leaves.filter_map(|leaf| Some((Word::of_leaf(leaf, symbols)?, leaf.role))))
}

pub fn pairs(outline: &Outline) -> impl Iterator<Item = [Symbol; 2]> {
    let leaves = outline
        .leaves
        .windows(2)
        .filter(|_| outline.kind == Kind::Fact);
    leaves.filter_map(|pair| {
        let (Content::Value(first), Content::Value(second)) = (pair[0].content, pair[1].content)
        else {
            return None;
        };
        let (Slot(signature, index), next) = (pair[0].slot?, pair[1].slot?);
        let are_names = first.small_integer().or(second.small_integer()).is_none();
        (are_names && next == Slot(signature, index + 1)).then_some([first, second])
    })
}
