//! Literals for atoms, conjunctions and sums. Equal definitions get the same literal, which is how
//! the proof's variables meet the formulas that the checker derives from the program.

use founded_program::Atom;
use rustc_hash::FxHashMap;

use crate::database::{Database, FALSE, Literal, TRUE, Term, normalise};
use crate::{Fault, require};

pub(crate) struct Definitions {
    pub database: Database,
    /// By atom, whose own variable is its index plus one: a literal that is known to be equivalent.
    replacements: Vec<Option<Literal>>,
    conjunctions: FxHashMap<Box<[Literal]>, Literal>,
    sums: FxHashMap<(Vec<Term>, i128), Literal>,
}

/// The same conjunction in the one form that it has as a key.
pub(crate) fn conjuncts(mut literals: Vec<Literal>) -> Vec<Literal> {
    literals.retain(|&literal| literal != TRUE);
    literals.sort_unstable();
    literals.dedup();
    if literals.contains(&FALSE) || literals.windows(2).any(|pair| pair[0] == !pair[1]) {
        vec![FALSE]
    } else {
        literals
    }
}

impl Definitions {
    pub fn new(atoms: usize) -> Self {
        let mut database = Database::new();
        (0..atoms).for_each(|_| _ = database.add_variable());
        Self {
            database,
            replacements: vec![None; atoms],
            conjunctions: FxHashMap::default(),
            sums: FxHashMap::default(),
        }
    }

    fn slot(&self, literal: Literal) -> Option<usize> {
        (literal.index() / 2)
            .checked_sub(1)
            .filter(|&atom| atom < self.replacements.len())
    }

    pub fn atom(&self, atom: Atom) -> Literal {
        let mut literal = Literal(2 * (atom.index() as u32 + 1));
        while let Some(replacement) = self.slot(literal).and_then(|atom| self.replacements[atom]) {
            literal = replacement.negated_if(literal.0 & 1 == 1);
        }
        literal
    }

    pub fn literal(&self, literal: founded_program::Literal) -> Literal {
        self.atom(literal.atom()).negated_if(!literal.is_positive())
    }

    /// Uses `new` for `old` from now on. Both must come from this type's methods since the last
    /// replacement, so that none leads in a circle, and the caller knows them to be equivalent.
    pub fn replace(&mut self, old: Literal, new: Literal) -> Result<(), Fault> {
        let atom = self.slot(old).ok_or("the atom has been replaced already")?;
        require(old.0 / 2 != new.0 / 2, "an atom cannot replace itself")?;
        self.replacements[atom] = Some(new.negated_if(old.0 & 1 == 1));
        Ok(())
    }

    pub fn find_conjunction(&self, conjuncts: &[Literal]) -> Option<Literal> {
        self.conjunctions.get(conjuncts).copied()
    }

    pub fn conjunction(&mut self, literals: Vec<Literal>) -> Literal {
        let mut literals = conjuncts(literals);
        if literals.len() < 2 {
            return literals.pop().unwrap_or(TRUE);
        }
        *self
            .conjunctions
            .entry(literals.into())
            .or_insert_with_key(|literals| {
                let defined = self.database.add_variable();
                literals
                    .iter()
                    .for_each(|&literal| self.database.add_clause(vec![!defined, literal]));
                self.database.add_clause(
                    literals
                        .iter()
                        .map(|&literal| !literal)
                        .chain([defined])
                        .collect(),
                );
                defined
            })
    }

    /// A literal for `Σ terms ≥ bound`.
    pub fn sum(&mut self, terms: Vec<Term>, bound: i128) -> Literal {
        let (terms, constant) = normalise(terms);
        let (bound, total) = (
            bound - constant,
            terms.iter().map(|term| term.1).sum::<i128>(),
        );
        if bound <= 0 || bound > total {
            return TRUE.negated_if(bound > total);
        }
        *self
            .sums
            .entry((terms, bound))
            .or_insert_with_key(|(terms, _)| {
                let defined = self.database.add_variable();
                self.database.add_constraint(defined, terms.clone(), bound);
                self.database.add_constraint(
                    !defined,
                    terms.iter().map(|term| (!term.0, term.1)).collect(),
                    total - bound + 1,
                );
                defined
            })
    }

    /// Adds `condition → Σ terms ≥ bound`, and returns the constraint's index.
    pub fn add_at_least(&mut self, condition: Literal, terms: Vec<Term>, bound: i128) -> usize {
        let (terms, constant) = normalise(terms);
        self.database
            .add_constraint(condition, terms, bound - constant)
    }
}
