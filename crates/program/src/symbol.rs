//! Ground terms, interned so that equal terms are equal 32-bit words.

use std::cmp::Ordering;
use std::fmt::Write;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// An interned identifier or string. Tuples are functions with [`Name::EMPTY`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

impl Name {
    pub const EMPTY: Self = Self(0);
}

/// An even word is a small integer times two; an odd one indexes the table of [`Symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub const INFIMUM: Self = Self(1);
    pub const SUPREMUM: Self = Self(3);

    /// The integer, if it is small enough to need no table.
    #[inline]
    pub fn from_small_integer(value: i64) -> Option<Self> {
        (-(1 << 30)..1 << 30)
            .contains(&value)
            .then_some(Self((value as u32) << 1))
    }

    #[inline]
    pub fn small_integer(self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(i64::from(self.0 as i32 >> 1))
    }

    /// For hashing.
    #[inline]
    pub fn bits(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolView<'a> {
    Infimum,
    Integer(i64),
    String(Name),
    Function {
        name: Name,
        negated: bool,
        arguments: &'a [Symbol],
    },
    Supremum,
}

#[derive(Clone, Copy, Debug)]
enum Entry {
    Infimum,
    Integer(i64),
    String(Name),
    Function {
        name: Name,
        negated: bool,
        first: u32,
        arity: u32,
    },
    Supremum,
}

impl Entry {
    #[inline]
    fn view(self, arguments: &[Symbol]) -> SymbolView<'_> {
        match self {
            Self::Infimum => SymbolView::Infimum,
            Self::Integer(value) => SymbolView::Integer(value),
            Self::String(text) => SymbolView::String(text),
            Self::Function {
                name,
                negated,
                first,
                arity,
            } => SymbolView::Function {
                name,
                negated,
                arguments: &arguments[first as usize..][..arity as usize],
            },
            Self::Supremum => SymbolView::Supremum,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Symbols {
    texts: Vec<Box<str>>,
    text_index: HashTable<u32>,
    entries: Vec<Entry>,
    entry_index: HashTable<u32>,
    arguments: Vec<Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Self {
            texts: Vec::new(),
            text_index: HashTable::new(),
            entries: Vec::new(),
            entry_index: HashTable::new(),
            arguments: Vec::new(),
        };
        symbols.name("");
        symbols.intern(SymbolView::Infimum);
        symbols.intern(SymbolView::Supremum);
        symbols
    }
}

impl Symbols {
    /// The most terms, or arguments of terms. It leaves room for the instance that crosses it.
    pub const LIMIT: usize = 1 << 30;

    /// Producers poll this and stop with an error that names the source.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.entries
            .len()
            .max(self.arguments.len())
            .max(self.texts.len())
            >= Self::LIMIT
    }

    pub fn name(&mut self, text: &str) -> Name {
        let Self {
            texts, text_index, ..
        } = self;
        let entry = text_index.entry(
            FxBuildHasher.hash_one(text),
            |&index| *texts[index as usize] == *text,
            |&index| FxBuildHasher.hash_one(&*texts[index as usize]),
        );
        let entry = entry.or_insert_with(|| {
            texts.push(text.into());
            (texts.len() - 1) as u32
        });
        Name(*entry.get())
    }

    #[inline]
    pub fn text(&self, name: Name) -> &str {
        &self.texts[name.0 as usize]
    }

    /// The symbol, if it has been made before.
    #[inline]
    pub fn find(&self, view: SymbolView<'_>) -> Option<Symbol> {
        if let SymbolView::Integer(value) = view
            && let Some(symbol) = Symbol::from_small_integer(value)
        {
            return Some(symbol);
        }
        let same = |&index: &u32| self.entries[index as usize].view(&self.arguments) == view;
        let index = self.entry_index.find(FxBuildHasher.hash_one(view), same)?;
        Some(Symbol(index << 1 | 1))
    }

    #[inline]
    pub fn intern(&mut self, view: SymbolView<'_>) -> Symbol {
        self.find(view).unwrap_or_else(|| self.insert(view))
    }

    fn insert(&mut self, view: SymbolView<'_>) -> Symbol {
        let Self {
            entries,
            entry_index,
            arguments: store,
            ..
        } = self;
        assert!(
            entries.len().max(store.len()) < 2 * Self::LIMIT,
            "the term limit was not checked"
        );
        let index = entries.len() as u32;
        entries.push(match view {
            SymbolView::Infimum => Entry::Infimum,
            SymbolView::Integer(value) => Entry::Integer(value),
            SymbolView::String(text) => Entry::String(text),
            SymbolView::Function {
                name,
                negated,
                arguments,
            } => {
                let first = store.len() as u32;
                store.extend_from_slice(arguments);
                Entry::Function {
                    name,
                    negated,
                    first,
                    arity: arguments.len() as u32,
                }
            }
            SymbolView::Supremum => Entry::Supremum,
        });
        entry_index.insert_unique(FxBuildHasher.hash_one(view), index, |&index| {
            FxBuildHasher.hash_one(entries[index as usize].view(store))
        });
        Symbol(index << 1 | 1)
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Symbol {
        Symbol::from_small_integer(value).unwrap_or_else(|| self.intern(SymbolView::Integer(value)))
    }

    pub fn string(&mut self, text: &str) -> Symbol {
        let name = self.name(text);
        self.intern(SymbolView::String(name))
    }

    /// A function without arguments. Its name is printed as it stands, whatever it holds.
    pub fn constant(&mut self, text: &str) -> Symbol {
        let name = self.name(text);
        self.function(name, false, &[])
    }

    #[inline]
    pub fn function(&mut self, name: Name, negated: bool, arguments: &[Symbol]) -> Symbol {
        self.intern(SymbolView::Function {
            name,
            negated,
            arguments,
        })
    }

    #[inline]
    pub fn view(&self, symbol: Symbol) -> SymbolView<'_> {
        match symbol.small_integer() {
            Some(value) => SymbolView::Integer(value),
            None => self.entries[symbol.0 as usize >> 1].view(&self.arguments),
        }
    }

    /// The term order: `#inf`, integers, constants, strings, compound terms, `#sup`.
    #[inline]
    pub fn compare(&self, left: Symbol, right: Symbol) -> Ordering {
        match (left.small_integer(), right.small_integer()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_interned(left, right),
        }
    }

    fn compare_interned(&self, mut left: Symbol, mut right: Symbol) -> Ordering {
        use SymbolView::{Function, Infimum, Integer, String, Supremum};
        let rank = |view: SymbolView<'_>| match view {
            Infimum => 0,
            Integer(_) => 1,
            Function { arguments: [], .. } => 2,
            String(_) => 3,
            Function { .. } => 4,
            Supremum => 5,
        };
        // Equal terms are equal words, so the first arguments that differ decide.
        while left != right {
            let (first, second) = (self.view(left), self.view(right));
            let order = rank(first)
                .cmp(&rank(second))
                .then_with(|| match (first, second) {
                    (Integer(first), Integer(second)) => first.cmp(&second),
                    (String(first), String(second)) => self.text(first).cmp(self.text(second)),
                    (
                        Function {
                            name,
                            negated,
                            arguments,
                        },
                        Function {
                            name: other_name,
                            negated: other_negated,
                            arguments: others,
                        },
                    ) => {
                        if let Some((&first, &second)) =
                            arguments.iter().zip(others).find(|(a, b)| a != b)
                        {
                            (left, right) = (first, second);
                        }
                        (negated, arguments.len(), self.text(name)).cmp(&(
                            other_negated,
                            others.len(),
                            self.text(other_name),
                        ))
                    }
                    _ => Ordering::Equal,
                });
            if order.is_ne() {
                return order;
            }
        }
        Ordering::Equal
    }

    /// Appends the term in source syntax.
    pub fn write(&self, symbol: Symbol, out: &mut String) {
        if let Some(open) = self.write_start(self.view(symbol), out) {
            self.write_arguments(open, out);
        }
    }

    /// Appends a function term or an atom that need not be interned.
    pub fn write_function(
        &self,
        name: Name,
        negated: bool,
        arguments: &[Symbol],
        out: &mut String,
    ) {
        if let Some(open) = self.write_start(
            SymbolView::Function {
                name,
                negated,
                arguments,
            },
            out,
        ) {
            self.write_arguments(open, out);
        }
    }

    pub fn to_text(&self, symbol: Symbol) -> String {
        let mut text = String::new();
        self.write(symbol, &mut text);
        text
    }

    /// Writes the term up to its first argument, or whole if it has none.
    fn write_start<'a>(&self, view: SymbolView<'a>, out: &mut String) -> Option<OpenTerm<'a>> {
        match view {
            SymbolView::Infimum => out.push_str("#inf"),
            SymbolView::Supremum => out.push_str("#sup"),
            SymbolView::Integer(value) => write!(out, "{value}").expect("a string takes any text"),
            SymbolView::String(text) => write_quoted(self.text(text), out),
            SymbolView::Function {
                name,
                negated,
                arguments,
            } => {
                if negated {
                    out.push('-');
                }
                out.push_str(self.text(name));
                if name == Name::EMPTY || !arguments.is_empty() {
                    out.push('(');
                    let closing = if name == Name::EMPTY && arguments.len() == 1 {
                        ",)"
                    } else {
                        ")"
                    };
                    return Some(OpenTerm {
                        arguments,
                        next: 0,
                        closing,
                    });
                }
            }
        }
        None
    }

    fn write_arguments<'a>(&'a self, mut open: OpenTerm<'a>, out: &mut String) {
        let mut outer = Vec::new();
        loop {
            if let Some(&argument) = open.arguments.get(open.next) {
                if open.next > 0 {
                    out.push(',');
                }
                open.next += 1;
                if let Some(inner) = self.write_start(self.view(argument), out) {
                    outer.push(std::mem::replace(&mut open, inner));
                }
            } else {
                out.push_str(open.closing);
                let Some(parent) = outer.pop() else { return };
                open = parent;
            }
        }
    }
}

struct OpenTerm<'a> {
    arguments: &'a [Symbol],
    next: usize,
    closing: &'static str,
}

fn write_quoted(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            '\n' => out.push_str("\\n"),
            other => out.push(other),
        }
    }
    out.push('"');
}
