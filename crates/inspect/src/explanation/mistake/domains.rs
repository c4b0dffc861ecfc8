//! The values that grounding finds for each argument.

use founded_program::{Program, RowState, Signature, Symbol, SymbolView};
use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::Slot;

/// The most rows of one predicate that are read. Its domains are otherwise left unknown.
const ROWS: u32 = 200_000;

#[derive(Default)]
pub struct Domains {
    values: FxHashMap<Slot, FxHashSet<Symbol>>,
    /// The predicates that have an atom.
    inhabited: FxHashSet<Signature>,
}

impl Domains {
    /// `derivable` tells which atoms count.
    pub fn new(program: &Program, derivable: &[bool]) -> Self {
        let (mut domains, mut functions) = (Self::default(), Vec::new());
        for predicate in &program.predicates {
            let rows = (0..predicate.rows()).filter(|&row| match predicate.state(row) {
                RowState::Fact => true,
                RowState::Open(atom) => derivable[atom.index()],
            });
            domains
                .inhabited
                .extend(rows.clone().next().map(|_| predicate.signature));
            for row in rows.take_while(|_| predicate.rows() <= ROWS) {
                domains.add(
                    predicate.signature,
                    predicate.arguments(row),
                    &mut functions,
                );
            }
        }
        while let Some(value) = functions.pop() {
            if let SymbolView::Function {
                name, arguments, ..
            } = program.symbols.view(value)
            {
                let signature = Signature {
                    name,
                    arity: arguments.len() as u32,
                    negated: false,
                };
                domains.add(signature, arguments, &mut functions);
            }
        }
        domains
    }

    fn add(&mut self, signature: Signature, arguments: &[Symbol], new: &mut Vec<Symbol>) {
        for (index, &value) in arguments.iter().enumerate() {
            let values = self.values.entry(Slot(signature, index)).or_default();
            if values.insert(value) && value.small_integer().is_none() {
                new.push(value);
            }
        }
    }

    pub fn has_atoms(&self, predicate: Signature) -> bool {
        self.inhabited.contains(&predicate)
    }

    pub fn values(&self, slot: Slot) -> impl Iterator<Item = Symbol> {
        self.values.get(&slot).into_iter().flatten().copied()
    }

    /// `None` if the slot has no known values.
    pub fn has(&self, slot: Slot, value: Symbol) -> Option<bool> {
        self.values.get(&slot).map(|values| values.contains(&value))
    }

    /// Whether both have values and none in common, as far as a sample shows.
    pub fn are_disjoint(&self, left: Slot, right: Slot) -> bool {
        let (Some(left), Some(right)) = (self.values.get(&left), self.values.get(&right)) else {
            return false;
        };
        let (few, many) = match left.len() <= right.len() {
            true => (left, right),
            false => (right, left),
        };
        !few.iter().take(200).any(|value| many.contains(value))
    }
}
