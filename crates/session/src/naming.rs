//! The one route from a name that a user gives to an atom of the loaded program.

use founded_ground::{parse_term, parse_terms};
use founded_program::{Atom, AtomName, Literal, RowState, Signature, Symbol, SymbolView, Symbols};

use crate::shown::{ShownIndex, term_spelt_as};
use crate::{Error, Loader};

/// A set as it is printed has braces, and as it is typed may lack them.
pub fn inside_braces(set: &str) -> Option<&str> {
    set.trim().strip_prefix('{')?.strip_suffix('}')
}

pub fn parse_set(symbols: &mut Symbols, flag: &str, set: &str) -> Result<Vec<Symbol>, Error> {
    Ok(parse_terms(
        symbols,
        flag,
        inside_braces(set).unwrap_or(set),
    )?)
}

pub fn require_atom(symbols: &Symbols, symbol: Symbol) -> Result<(), Error> {
    match symbols.view(symbol) {
        SymbolView::Function { name, .. } if !symbols.text(name).is_empty() => Ok(()),
        _ => Err(Error::message(format!(
            "`{}` is not an atom",
            symbols.to_text(symbol)
        ))),
    }
}

impl Loader {
    pub(crate) fn index_shown_terms(&mut self) {
        let is_ground_input = self.is_ground_input();
        self.shown.update(&mut self.program, is_ground_input);
    }

    /// The atom with this name. `None` if nothing derives it.
    pub fn atom(&mut self, name: Symbol) -> Option<RowState> {
        if !self.is_ground_input() {
            return self.grounder.lookup(&self.program, name);
        }
        self.index_shown_terms();
        let named = self.shown.atom(&self.program, name);
        named.or_else(|| self.unnamed_atom(name).map(RowState::Open))
    }

    /// Reads the `__aux(N)` that stands for a ground file's unnamed atom in messages.
    fn unnamed_atom(&self, name: Symbol) -> Option<Atom> {
        let signature = Signature {
            name: self.program.symbols.find_name("__aux")?,
            arity: 1,
            negated: false,
        };
        let number = self.program.symbols.arguments_of(name, signature)?[0].small_integer()?;
        let index = usize::try_from(number - 1).ok()?;
        let atom = (index < self.program.atom_count()).then(|| Atom::from_index(index))?;
        (self.program.name(atom) == AtomName::Hidden).then_some(atom)
    }

    /// The conditions under which `#show` or a ground file prints the term.
    pub fn conditions(&mut self, term: Symbol) -> Vec<Option<Literal>> {
        self.index_shown_terms();
        self.shown.conditions(&self.program, term)
    }

    /// Each term that `#show` or a ground file prints, once.
    pub fn shown_terms(&mut self) -> Vec<Symbol> {
        self.index_shown_terms();
        let terms = self.shown.terms.iter().copied().enumerate();
        terms
            .filter(|&(place, term)| self.shown.places(term).next() == Some(place))
            .map(|(_, term)| term)
            .collect()
    }

    /// A literal that never holds.
    pub fn never(&mut self) -> Literal {
        let atom = self
            .never
            .get_or_insert_with(|| self.program.add_atom(AtomName::Hidden));
        atom.positive()
    }

    /// A literal that holds when any of the conditions does. `None` if there are none.
    pub fn any_of(&mut self, conditions: &[Option<Literal>]) -> Option<Literal> {
        match *conditions {
            [] => None,
            [Some(only)] => Some(only),
            _ if conditions.contains(&None) => Some(!self.never()),
            _ => {
                let any = self.program.add_atom(AtomName::Hidden);
                conditions
                    .iter()
                    .for_each(|condition| self.program.rules.add(&[any], condition.as_slice()));
                Some(any.positive())
            }
        }
    }

    /// A literal that holds when the term is shown. `None` if it never is.
    pub fn shown_literal(&mut self, term: Symbol) -> Option<Literal> {
        let conditions = self.conditions(term);
        self.any_of(&conditions)
    }

    /// A literal that holds with the atom, even if grounding has decided it. `None` if nothing
    /// derives it. A ground file's name holds whenever it is printed.
    pub fn literal(&mut self, name: Symbol) -> Option<Literal> {
        if self.is_ground_input() {
            return self.shown_literal(name);
        }
        Some(match self.atom(name)? {
            RowState::Open(atom) => atom.positive(),
            RowState::Fact => !self.never(),
        })
    }

    /// The text of an atom in its normal form, and its state if the program knows it. A shown term
    /// passes for the named atom that is its one condition.
    pub fn lookup(&mut self, text: &str) -> Result<(String, Option<RowState>), Error> {
        let symbol = parse_term(&mut self.program.symbols, text)?;
        let text = self.program.symbols.to_text(symbol);
        if !self.is_ground_input()
            && let Some(state) = self.atom(symbol)
        {
            return Ok((text, Some(state)));
        }
        let state = match self.conditions(symbol)[..] {
            [] => require_atom(&self.program.symbols, symbol).map(|()| None)?,
            [Some(only)]
                if only.is_positive() && self.program.name(only.atom()) != AtomName::Hidden =>
            {
                Some(RowState::Open(only.atom()))
            }
            ref conditions if conditions.contains(&None) => Some(RowState::Fact),
            _ => {
                return Err(Error::message(format!(
                    "`{text}` is a term that #show prints, not an atom"
                )));
            }
        };
        Ok((text, state))
    }

    /// Makes strings of a ground file's names that source would misread, such as `p(1;2)`.
    pub fn quote_foreign_names(&mut self) {
        if !self.is_ground_input() {
            return;
        }
        self.shown = ShownIndex::default();
        let program = &mut self.program;
        let quoted = |symbols: &mut Symbols, name: Symbol| match term_spelt_as(symbols, name) {
            Some(_) => name,
            None => symbols.string(&symbols.to_text(name)),
        };
        for atom in program.atoms() {
            if let AtomName::Symbol(name) = program.name(atom) {
                let name = quoted(&mut program.symbols, name);
                program.set_name(atom, AtomName::Symbol(name));
            }
        }
        for shown in &mut program.shown_terms {
            shown.term = quoted(&mut program.symbols, shown.term);
        }
    }
}
