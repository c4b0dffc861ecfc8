//! Reads a ground program's built-in theory atoms, step by step.

mod atoms;
mod terms;
mod text;

use std::sync::Arc;

use founded_program::theory::{Occurrence, TheoryAtom, TheoryTerm};
use founded_program::{Program, Symbol, SymbolView, Symbols};
use rustc_hash::FxHashSet;

use crate::assignment::Legend;
use crate::{Condition, Constraint, Cost, Error, LIMIT, Link, Place, Relation, Semantics};
use crate::{Sum, System, Variable};
use atoms::{Shown, Statement};
use terms::{Evaluator, Names, OVERFLOW, Read};
pub use text::constraint_text;

/// The definitions for the grounder.
pub const THEORY: &str = include_str!("theory.lp");

/// The constants of all differences may add up to this. No path is then long enough to meet the
/// limits of the variables, so these have no effect.
const DIFFERENCE_LIMIT: u64 = 1 << 62;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// By default [`Semantics::Difference`], unless there is a range or an atom other than `&diff`.
    pub semantics: Option<Semantics>,
    /// The range of every variable.
    pub least: Option<i64>,
    pub most: Option<i64>,
    /// A variable that is minimised before all else, and the most that it may be.
    pub minimised: Option<(Symbol, Option<i64>)>,
}

#[derive(Clone)]
pub struct Reader {
    options: Options,
    semantics: Semantics,
    system: System,
    known: Names,
    /// `None` shows all.
    shown: Option<FxHashSet<Shown>>,
    /// The variables by their names.
    sorted: Vec<Variable>,
    legend: Arc<Legend>,
    atoms_read: usize,
    difference_total: u64,
}

/// The place of the first theory atom that is about integers.
pub fn first_integer_atom(program: &Program) -> Place {
    (program.theory.atoms.iter()).position(|atom| atom.is_built_in)
}

fn name_of<'a>(program: &'a Program, atom: &TheoryAtom) -> &'a str {
    match program.theory.terms.get(atom.name) {
        TheoryTerm::Symbol(name) | TheoryTerm::Function(name, _) => program.symbols.text(name),
        TheoryTerm::Number(_) | TheoryTerm::Sequence(..) => "",
    }
}

impl Reader {
    /// `None` if neither the program nor the options have to do with integers.
    pub fn new(options: Options, program: &Program) -> Option<Self> {
        first_integer_atom(program).or(options.minimised.map(|_| 0))?;
        let has_range = options.least.or(options.most).is_some();
        let semantics = options.semantics.unwrap_or_else(|| {
            match has_range || has_more_than_differences(program, 0) {
                true => Semantics::Linear,
                false => Semantics::Difference,
            }
        });
        let variables = Vec::new();
        Some(Self {
            options,
            semantics,
            system: System::default(),
            known: Names::default(),
            shown: None,
            sorted: Vec::new(),
            legend: Arc::new(Legend {
                semantics,
                variables,
            }),
            atoms_read: 0,
            difference_total: 0,
        })
    }

    /// Whether what the program has gained calls for the other semantics, and so for a new reader.
    pub fn is_outgrown(&self, program: &Program) -> bool {
        self.options.semantics.is_none()
            && self.semantics == Semantics::Difference
            && has_more_than_differences(program, self.atoms_read)
    }

    pub fn semantics(&self) -> Semantics {
        self.semantics
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    /// The ends of every variable's range, where the options give them.
    pub fn given_range(&self) -> [Option<i64>; 2] {
        [self.options.least, self.options.most].map(|end| Some(end?.clamp(-LIMIT, LIMIT)))
    }

    pub(crate) fn legend(&self) -> Arc<Legend> {
        Arc::clone(&self.legend)
    }

    /// Reads the new atoms. One that is faulty stays unread, so every later call fails too.
    pub fn read(&mut self, program: &mut Program) -> Result<(), Error> {
        let first = self.atoms_read;
        if let Some((name, most)) = self.options.minimised.take() {
            self.minimise_first(program, name, most);
        }
        for place in first..program.theory.atoms.len() {
            if program.theory.atoms[place].is_built_in {
                let read = self.read_atom(program, place);
                read.map_err(|cause| Error::new(Some(place), cause))?;
            }
            self.atoms_read = place + 1;
        }
        if self.atoms_read > first || self.sorted.len() < self.system.names.len() {
            self.update_legend(&program.symbols);
        }
        Ok(())
    }

    fn minimise_first(&mut self, program: &mut Program, name: Symbol, most: Option<i64>) {
        let (terms, symbols) = (&program.theory.terms, &mut program.symbols);
        let sum = Sum::of_variable(self.evaluator(terms, symbols).variable(name));
        self.system.constraints.extend(most.map(|most| {
            let constant = most.saturating_neg();
            Constraint {
                link: Link::Always,
                condition: Condition::Compare(
                    Sum {
                        constant,
                        ..sum.clone()
                    },
                    Relation::AtMost,
                ),
                place: None,
            }
        }));
        self.system.costs.push(Cost {
            priority: i64::MAX,
            sum,
            place: None,
        });
    }

    fn evaluator<'a>(
        &'a mut self,
        terms: &'a founded_program::theory::TheoryTerms,
        symbols: &'a mut Symbols,
    ) -> Evaluator<'a> {
        Evaluator {
            terms,
            symbols,
            known: &mut self.known,
            names: &mut self.system.names,
            reads_numbers_in_strings: self.semantics == Semantics::Difference,
        }
    }

    fn read_atom(&mut self, program: &mut Program, place: usize) -> Read<()> {
        let atom = &program.theory.atoms[place];
        let name = name_of(program, atom).to_owned();
        let is_difference = self.semantics == Semantics::Difference;
        if is_difference && name != "diff" {
            return Err(format!(
                "`&{name}` is not a difference constraint, and only those were asked for"
            ));
        }
        let mut evaluator = self.evaluator(&program.theory.terms, &mut program.symbols);
        let place = Some(place);
        match evaluator.statement(&name, atom, &program.theory.elements)? {
            Statement::Condition(condition) => {
                if let (Condition::Compare(sum, _), true) = (&condition, is_difference) {
                    let total = self
                        .difference_total
                        .checked_add(sum.constant.unsigned_abs() + 1);
                    let total = total.filter(|&total| total <= DIFFERENCE_LIMIT);
                    self.difference_total = total.ok_or(OVERFLOW)?;
                }
                let link = match (atom.atom, atom.occurrence, &condition) {
                    (None, ..) => Link::Always,
                    (Some(atom), Occurrence::Body, Condition::Compare(..)) => {
                        Link::Equivalent(atom)
                    }
                    (Some(atom), ..) => Link::Implied(atom),
                };
                self.system.constraints.push(Constraint {
                    link,
                    condition,
                    place,
                });
            }
            Statement::Costs(costs) => {
                let costs = costs.into_iter().map(|(priority, sum)| Cost {
                    priority,
                    sum,
                    place,
                });
                self.system.costs.extend(costs);
            }
            Statement::Show(shown) => self.shown.get_or_insert_default().extend(shown),
        }
        Ok(())
    }

    fn update_legend(&mut self, symbols: &Symbols) {
        let (names, sorted) = (&self.system.names, &mut self.sorted);
        sorted.extend((sorted.len() as u32..names.len() as u32).map(Variable));
        sorted.sort_by(|left, right| symbols.compare(names[left.index()], names[right.index()]));
        let entry = |&variable: &Variable| {
            let symbol = names[variable.index()];
            let is_shown = self.shown.as_ref().is_none_or(|shown| {
                shown.contains(&Shown::Variable(variable))
                    || matches!(symbols.view(symbol), SymbolView::Function { name, arguments, .. }
                        if shown.contains(&Shown::Signature(name, arguments.len() as i64)))
            });
            (symbol, variable, is_shown)
        };
        self.legend = Arc::new(Legend {
            semantics: self.semantics,
            variables: sorted.iter().map(entry).collect(),
        });
    }
}

fn has_more_than_differences(program: &Program, first: usize) -> bool {
    let mut atoms = program.theory.atoms[first..].iter();
    atoms.any(|atom| atom.is_built_in && name_of(program, atom) != "diff")
}
