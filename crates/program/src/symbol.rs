//! Ground terms, interned so that equal terms are equal 32-bit words.

use crate::memory::{GuardedVec, MakeRoom};
use crate::slots::{Slots, hash};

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

    /// Whether a table had it already when its [`Symbols::count`] was this.
    #[inline]
    pub fn is_among_first(self, count: usize) -> bool {
        self.0 & 1 == 0 || (self.0 as usize >> 1) < count
    }

    /// The inverse of [`Self::bits`].
    #[inline]
    pub fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// For hashing and packing.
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
    /// A function with at most two arguments keeps them here.
    Short {
        name: Name,
        negated: bool,
        arity: u8,
        arguments: [Symbol; 2],
    },
    Supremum,
}

impl Entry {
    #[inline]
    fn view<'a>(&'a self, arguments: &'a [Symbol]) -> SymbolView<'a> {
        match *self {
            Self::Short {
                name,
                negated,
                arity,
                ref arguments,
            } => SymbolView::Function {
                name,
                negated,
                arguments: &arguments[..usize::from(arity)],
            },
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

#[derive(Clone, Copy, Debug)]
struct Text {
    end: usize,
    opening: [u8; 16],
    /// The entries of the constant and of the string with this text, or 0.
    leaves: [u32; 2],
}

/// The first bytes and the length, which tell short texts apart without reading their characters.
#[inline]
fn opening(text: &str) -> [u8; 16] {
    let mut opening = [0; 16];
    let length = text.len().min(15);
    opening[..length].copy_from_slice(&text.as_bytes()[..length]);
    opening[15] = text.len().min(16) as u8;
    opening
}

/// Constants and strings are found through their text, without a second hash.
#[inline]
fn leaf(view: SymbolView<'_>) -> Option<(usize, usize)> {
    match view {
        SymbolView::Function {
            name,
            negated: false,
            arguments: [],
        } => Some((name.0 as usize, 0)),
        SymbolView::String(text) => Some((text.0 as usize, 1)),
        _ => None,
    }
}

#[derive(Clone, Debug)]
pub struct Symbols {
    characters: String,
    texts: Vec<Text>,
    text_index: Slots,
    entries: Vec<Entry>,
    entry_index: Slots,
    arguments: Vec<Symbol>,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Self {
            characters: String::new(),
            texts: Vec::new(),
            text_index: Slots::default(),
            entries: Vec::new(),
            entry_index: Slots::default(),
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

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The bytes that a copy takes.
    pub fn size_in_bytes(&self) -> usize {
        let texts = self.characters.len() + size_of_val(&self.texts[..]);
        let terms = size_of_val(&self.entries[..]) + size_of_val(&self.arguments[..]);
        texts + terms + self.text_index.size_in_bytes() + self.entry_index.size_in_bytes()
    }

    /// The name, if it has been made before.
    pub fn find_name(&self, text: &str) -> Option<Name> {
        self.find_hashed_name(text, hash(text), opening(text))
    }

    #[inline(always)]
    fn find_hashed_name(&self, text: &str, hash: u32, opening: [u8; 16]) -> Option<Name> {
        let same = |index: u32| {
            self.texts[index as usize].opening == opening
                && (text.len() < 16 || self.text(Name(index)) == text)
        };
        self.text_index.find(hash, same).map(Name)
    }

    pub fn name(&mut self, text: &str) -> Name {
        let (hash, opening) = (hash(text), opening(text));
        if let Some(name) = self.find_hashed_name(text, hash, opening) {
            return name;
        }
        let index = self.texts.len() as u32;
        self.characters.make_room(text.len());
        self.texts.make_room(1);
        self.characters.push_str(text);
        self.texts.push(Text {
            end: self.characters.len(),
            opening,
            leaves: [0; 2],
        });
        self.text_index.insert(hash, index);
        Name(index)
    }

    #[inline]
    pub fn text(&self, name: Name) -> &str {
        let index = name.0 as usize;
        let start = index
            .checked_sub(1)
            .map_or(0, |before| self.texts[before].end);
        &self.characters[start..self.texts[index].end]
    }

    /// The symbol, if it has been made before.
    #[inline]
    pub fn find(&self, view: SymbolView<'_>) -> Option<Symbol> {
        if let SymbolView::Integer(value) = view
            && let Some(symbol) = Symbol::from_small_integer(value)
        {
            return Some(symbol);
        }
        let index = match leaf(view) {
            Some((text, kind)) => Some(self.texts[text].leaves[kind]).filter(|&index| index > 0)?,
            None => {
                let same = |index: u32| self.entries[index as usize].view(&self.arguments) == view;
                self.entry_index.find(hash(view), same)?
            }
        };
        Some(Symbol(index << 1 | 1))
    }

    #[inline]
    pub fn intern(&mut self, view: SymbolView<'_>) -> Symbol {
        self.find(view).unwrap_or_else(|| self.insert(view))
    }

    fn insert(&mut self, view: SymbolView<'_>) -> Symbol {
        assert!(
            self.entries.len().max(self.arguments.len()) < 2 * Self::LIMIT,
            "the term limit was not checked"
        );
        let index = self.entries.len() as u32;
        self.entries.guarded_push(match view {
            SymbolView::Infimum => Entry::Infimum,
            SymbolView::Integer(value) => Entry::Integer(value),
            SymbolView::String(text) => Entry::String(text),
            SymbolView::Function {
                name,
                negated,
                arguments,
            } if arguments.len() <= 2 => Entry::Short {
                name,
                negated,
                arity: arguments.len() as u8,
                arguments: [0, 1]
                    .map(|index| arguments.get(index).copied().unwrap_or(Symbol::INFIMUM)),
            },
            SymbolView::Function {
                name,
                negated,
                arguments,
            } => {
                let first = self.arguments.len() as u32;
                self.arguments.guarded_extend(arguments);
                Entry::Function {
                    name,
                    negated,
                    first,
                    arity: arguments.len() as u32,
                }
            }
            SymbolView::Supremum => Entry::Supremum,
        });
        match leaf(view) {
            Some((text, kind)) => self.texts[text].leaves[kind] = index,
            None => self.entry_index.insert(hash(view), index),
        }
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

    /// The symbol's arguments, if it is a function of this signature.
    #[inline]
    pub fn arguments_of(&self, symbol: Symbol, signature: crate::Signature) -> Option<&[Symbol]> {
        let SymbolView::Function {
            name,
            negated,
            arguments,
        } = self.view(symbol)
        else {
            return None;
        };
        ((name, negated, arguments.len() as u32)
            == (signature.name, signature.negated, signature.arity))
            .then_some(arguments)
    }

    #[inline]
    pub fn view(&self, symbol: Symbol) -> SymbolView<'_> {
        match symbol.small_integer() {
            Some(value) => SymbolView::Integer(value),
            None => self.entries[symbol.0 as usize >> 1].view(&self.arguments),
        }
    }
}
