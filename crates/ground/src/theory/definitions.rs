//! The `#theory` definitions of a program, and the built-in ones that apply to all other names.

use std::sync::Arc;

use founded_program::{Name, Symbols};
use founded_syntax::tree::{StatementKind, TheoryAtomKind, TheoryDefinition};
use founded_syntax::{Diagnostic, Item, Reader, Source, Span};
use rustc_hash::FxHashMap;

use super::Operators;
use crate::Error;

/// A term definition, or the name of one that is missing. As in clingo, only using it is an error.
type Grammar = Result<Arc<Operators>, Name>;

#[derive(Debug)]
pub(crate) struct AtomDefinition {
    pub arity: usize,
    pub kind: TheoryAtomKind,
    pub elements: Grammar,
    /// The operators that a guard may have, and its right side.
    pub guard: Option<(Vec<Name>, Grammar)>,
    pub is_built_in: bool,
    pub source: Arc<Source>,
    pub span: Span,
}

#[derive(Debug, Default)]
struct Table {
    theories: FxHashMap<Name, (Arc<Source>, Span)>,
    /// One for each arity.
    atoms: FxHashMap<Name, Vec<Arc<AtomDefinition>>>,
}

fn defined_twice(what: &str, new: (&Source, Span), old: (&Source, Span)) -> Error {
    let error = Diagnostic::error(format!("this {what} is defined twice")).at(new.0, new.1);
    error.note("first defined here", old.0, old.1).into()
}

impl Table {
    /// A definition with an error adds nothing.
    fn add(
        &mut self,
        theory: &TheoryDefinition,
        (source, span): (&Arc<Source>, Span),
        is_built_in: bool,
    ) -> Result<(), Error> {
        if let Some(old) = self.theories.get(&theory.name) {
            return Err(defined_twice("theory", (source, span), (&old.0, old.1)));
        }
        let twice = |what, new, old| Err(defined_twice(what, (source, new), (source, old)));
        let mut terms = FxHashMap::default();
        for term in &theory.terms {
            let mut operators = Operators::default();
            for operator in &term.operators {
                if let Some(old) = operators.insert(operator) {
                    return twice("theory operator", operator.span, old.span);
                }
            }
            if let Some((_, old)) = terms.insert(term.name, (Arc::new(operators), term.span)) {
                return twice("theory term", term.span, old);
            }
        }
        let mut signatures = FxHashMap::default();
        for atom in &theory.atoms {
            if let Some(old) = signatures.insert((atom.name, atom.arity), atom.span) {
                return twice("theory atom", atom.span, old);
            }
            let mut others = self.atoms.get(&atom.name).into_iter().flatten();
            if let Some(old) = others.find(|old| old.arity == atom.arity as usize) {
                let old = (&*old.source, old.span);
                return Err(defined_twice("theory atom", (source, atom.span), old));
            }
        }
        let grammar = |name| terms.get(&name).map(|term| term.0.clone()).ok_or(name);
        for atom in &theory.atoms {
            let guard = atom.guard.clone().filter(|guard| !guard.0.is_empty());
            let definition = AtomDefinition {
                arity: atom.arity as usize,
                kind: atom.kind,
                elements: grammar(atom.elements),
                guard: guard.map(|(operators, term)| (operators, grammar(term))),
                is_built_in,
                source: source.clone(),
                span: atom.span,
            };
            let arities = self.atoms.entry(atom.name).or_default();
            arities.push(Arc::new(definition));
        }
        self.theories.insert(theory.name, (source.clone(), span));
        Ok(())
    }
}

#[derive(Debug, Default)]
pub(crate) struct Theories {
    own: Table,
    built_in: Table,
    /// The built-in definitions until an atom needs them, so that other programs pay nothing.
    pub unread_built_in: Option<&'static str>,
    pub shifts_constraints: bool,
    /// Whether an atom may stand in heads and bodies, and so close a loop that no predicate shows.
    pub may_close_loops: bool,
}

impl Theories {
    pub fn add(
        &mut self,
        theory: &TheoryDefinition,
        source: &Arc<Source>,
        span: Span,
    ) -> Result<(), Error> {
        self.own.add(theory, (source, span), false)?;
        let mut atoms = theory.atoms.iter();
        self.may_close_loops |= atoms.any(|atom| atom.kind == TheoryAtomKind::Any);
        Ok(())
    }

    /// The definitions of the atoms with this name.
    pub fn named(&mut self, name: Name, symbols: &mut Symbols) -> &[Arc<AtomDefinition>] {
        if !self.own.atoms.contains_key(&name)
            && let Some(text) = self.unread_built_in.take()
        {
            self.read_built_in(text, symbols);
        }
        let found = self.own.atoms.get(&name);
        found
            .or_else(|| self.built_in.atoms.get(&name))
            .map_or(&[], Vec::as_slice)
    }

    fn read_built_in(&mut self, text: &str, symbols: &mut Symbols) {
        let source = Source::new("<built-in>", text.to_owned()).map(Arc::new);
        let (source, mut reader) = (source.expect("it is short"), Reader::default());
        while let Some(item) = reader.read(&source, symbols) {
            if let Item::Statement(statement) = &item
                && let StatementKind::Theory(theory) = &statement.kind
                && let Ok(()) = self.built_in.add(theory, (&source, statement.span), true)
            {
                continue;
            }
            unreachable!("the built-in theories are valid definitions, unlike {item:?}");
        }
    }
}
