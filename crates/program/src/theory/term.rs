//! Ground theory terms, interned so that equal terms have equal ids.

use rustc_hash::FxHashMap;

use crate::memory::{GuardedVec, MakeRoom};
use crate::slots::{Slots, hash};
use crate::{Name, Symbol, SymbolView, Symbols};

/// Ids are dense, and a term's is greater than those of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TheoryTermId(pub u32);

/// In the order of their codes in clingo's API. In aspif they are -1, -2 and -3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SequenceKind {
    Tuple,
    Set,
    List,
}

impl SequenceKind {
    pub const ALL: [Self; 3] = [Self::Tuple, Self::Set, Self::List];
}

/// Nothing in a theory term is evaluated: the theory says what its operators mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TheoryTerm<'a> {
    /// The grounder makes `-1` the operator `-` on the number 1. A ground file may have either.
    Number(i64),
    /// A constant, an operator, `#inf`, `#sup`, or a string with its quotes and escapes.
    Symbol(Name),
    /// Also an operator with its one or two operands.
    Function(Name, &'a [TheoryTermId]),
    Sequence(SequenceKind, &'a [TheoryTermId]),
}

impl<'a> TheoryTerm<'a> {
    pub fn arguments(self) -> &'a [TheoryTermId] {
        match self {
            Self::Number(_) | Self::Symbol(_) => &[],
            Self::Function(_, arguments) | Self::Sequence(_, arguments) => arguments,
        }
    }

    fn with_arguments(self, arguments: &[TheoryTermId]) -> TheoryTerm<'_> {
        match self {
            Self::Number(value) => TheoryTerm::Number(value),
            Self::Symbol(name) => TheoryTerm::Symbol(name),
            Self::Function(name, _) => TheoryTerm::Function(name, arguments),
            Self::Sequence(kind, _) => TheoryTerm::Sequence(kind, arguments),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct TheoryTerms {
    /// Each term without its arguments, and where those end.
    entries: Vec<(TheoryTerm<'static>, usize)>,
    arguments: Vec<TheoryTermId>,
    index: Slots,
    imported: FxHashMap<Symbol, TheoryTermId>,
}

impl TheoryTerms {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn get(&self, id: TheoryTermId) -> TheoryTerm<'_> {
        let index = id.0 as usize;
        let start = index.checked_sub(1).map_or(0, |last| self.entries[last].1);
        let (term, end) = self.entries[index];
        term.with_arguments(&self.arguments[start..end])
    }

    fn find(&self, term: TheoryTerm<'_>) -> Option<TheoryTermId> {
        let is_same = |index| self.get(TheoryTermId(index)) == term;
        self.index.find(hash(term), is_same).map(TheoryTermId)
    }

    pub fn intern(&mut self, term: TheoryTerm<'_>) -> TheoryTermId {
        if let Some(id) = self.find(term) {
            return id;
        }
        if let TheoryTerm::Function(name, _) = term {
            self.intern(TheoryTerm::Symbol(name));
        }
        let index = u32::try_from(self.entries.len()).expect("the term limit was not checked");
        self.entries.make_room(1);
        self.arguments.guarded_extend(term.arguments());
        self.entries
            .push((term.with_arguments(&[]), self.arguments.len()));
        self.index.insert(hash(term), index);
        TheoryTermId(index)
    }

    /// The name of a function or of a guard's operator as a term, which is how aspif refers to it.
    pub fn name_term(&self, name: Name) -> TheoryTermId {
        self.find(TheoryTerm::Symbol(name))
            .expect("a name is interned with its function or guard")
    }

    /// An ordinary term as a theory term. A sign becomes the operator `-`.
    pub fn import(&mut self, root: Symbol, symbols: &mut Symbols) -> TheoryTermId {
        if let Some(&id) = self.imported.get(&root) {
            return id;
        }
        let (mut stack, mut parts) = (vec![root], Vec::new());
        while let Some(&symbol) = stack.last() {
            let waiting = stack.len();
            parts.clear();
            if let SymbolView::Function { arguments, .. } = symbols.view(symbol) {
                for argument in arguments.iter().rev() {
                    match self.imported.get(argument) {
                        Some(&id) => parts.push(id),
                        None => stack.guarded_push(*argument),
                    }
                }
            }
            if stack.len() == waiting {
                parts.reverse();
                let id = self.import_root(symbol, &parts, symbols);
                self.imported.make_room(1);
                self.imported.insert(symbol, id);
                stack.pop();
            }
        }
        self.imported[&root]
    }

    fn import_root(
        &mut self,
        symbol: Symbol,
        parts: &[TheoryTermId],
        symbols: &mut Symbols,
    ) -> TheoryTermId {
        let (term, is_negated) = match symbols.view(symbol) {
            // The least integer has no opposite, and keeps its sign.
            SymbolView::Integer(value) => match value.checked_abs() {
                Some(size) => (TheoryTerm::Number(size), value < 0),
                None => (TheoryTerm::Number(value), false),
            },
            SymbolView::Function { name, negated, .. } => match (name, parts) {
                (Name::EMPTY, _) => (TheoryTerm::Sequence(SequenceKind::Tuple, parts), negated),
                (_, []) => (TheoryTerm::Symbol(name), negated),
                _ => (TheoryTerm::Function(name, parts), negated),
            },
            SymbolView::String(_) | SymbolView::Infimum | SymbolView::Supremum => {
                let text = symbols.to_text(symbol);
                (TheoryTerm::Symbol(symbols.name(&text)), false)
            }
        };
        let id = self.intern(term);
        match is_negated {
            true => self.intern(TheoryTerm::Function(symbols.name("-"), &[id])),
            false => id,
        }
    }
}
