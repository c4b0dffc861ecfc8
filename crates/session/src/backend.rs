//! Ground statements that a caller adds without the grounder, over numbered atoms.

use founded_program::{
    Atom, AtomName, Body, Cost, Edge, ExternalValue, HeadKind, Heuristic, Literal, Modifier,
    Program, RowState, Rules, Weight,
};

use crate::numbering::Meaning;
use crate::symbol::import;
use crate::{Error, Loader, Session, SymbolValue};

/// A caller may number atoms itself, and skip up to so many numbers. Each takes memory.
const LARGEST_GAP: usize = 1 << 24;

impl Loader {
    /// Grounding has taken an old atom without rules for false, so that is a definition too.
    pub(crate) fn require_undefined(&mut self, atom: Atom) -> Result<(), Error> {
        if !self.grounder.atoms(&self.program).is_definable(atom) {
            let text = self.program.atom_text(atom);
            return Err(Error::message(format!(
                "redefinition of `{text}`, which belongs to an earlier step"
            )));
        }
        Ok(())
    }

    /// Lets later grounding simplify with an atom that has a rule without a body.
    pub(crate) fn mark_as_fact(&mut self, atom: Atom) {
        if let AtomName::Row(predicate, row) = self.program.name(atom) {
            self.program.predicates[predicate.0 as usize].set_state(row, RowState::Fact);
        }
    }
}

impl Session {
    /// The program, for a statement to be added.
    pub(crate) fn backend(&mut self) -> Result<&mut Program, Error> {
        self.require_idle()?;
        self.history.give_up("the backend's statements");
        let program = &mut self.loader.program;
        if program.rules.is_full() || program.atom_count() >= Atom::LIMIT / 2 {
            return Err(Error::message(format!(
                "the program has too many atoms, or more than {} rules",
                Rules::LIMIT
            )));
        }
        Ok(program)
    }

    /// Adds hidden atoms until the number has one. False if it had one.
    pub(crate) fn declare(&mut self, number: i64) -> Result<bool, Error> {
        self.numbering.cover(self.loader.program.atom_count());
        let missing = (number.unsigned_abs() as usize).saturating_sub(self.numbering.len());
        if missing > LARGEST_GAP {
            return Err(Error::message(format!(
                "{number} is not a literal of this program, and is too far past its last atom"
            )));
        }
        for _ in 0..missing {
            let atom = self.backend()?.add_atom(AtomName::Hidden);
            self.numbering.atom(atom);
        }
        Ok(missing > 0)
    }

    pub(crate) fn declared_literals(&mut self, numbers: &[i64]) -> Result<Vec<Literal>, Error> {
        for &number in numbers {
            self.declare(number)?;
        }
        self.literals(numbers)
    }

    /// `None` for a fact.
    pub(crate) fn numbered_atom(&mut self, number: i64) -> Result<Option<Atom>, Error> {
        self.declare(number)?;
        match self.numbering.meaning(number)? {
            _ if number < 0 => Err(Error::message(format!(
                "{number} is negative, and an atom is needed"
            ))),
            Meaning::Decided(_) => Ok(None),
            Meaning::Open(literal) => Ok(Some(literal.atom())),
        }
    }

    fn numbered_atoms(&mut self, numbers: &[i64]) -> Result<Vec<Atom>, Error> {
        let atoms = numbers.iter().map(|&number| self.numbered_atom(number));
        atoms.filter_map(Result::transpose).collect()
    }

    /// The atom with this name, which is new if nothing has made it, or a hidden atom.
    pub fn add_atom(&mut self, name: Option<&SymbolValue>) -> Result<i64, Error> {
        let program = self.backend()?;
        let Some(name) = name else {
            let atom = program.add_atom(AtomName::Hidden);
            return Ok(self.numbering.atom(atom));
        };
        let symbol = import(&mut program.symbols, name);
        let loader = &mut self.loader;
        if !loader.is_ground_input() || loader.atom(symbol).is_none() {
            loader.grounder.add_atom(&mut loader.program, symbol);
        }
        let entry = self.atoms().find(name);
        let entry = entry.ok_or_else(|| Error::message(format!("`{name}` is not an atom")))?;
        Ok(entry.literal)
    }

    /// `sum` is the body's lower bound and its weights.
    pub fn add_rule(
        &mut self,
        numbers: &[i64],
        is_choice: bool,
        body: &[i64],
        sum: Option<(Weight, &[Weight])>,
    ) -> Result<(), Error> {
        self.backend()?;
        let (head, literals) = (self.numbered_atoms(numbers)?, self.declared_literals(body)?);
        let is_satisfied_by_fact = head.len() < numbers.len() && !is_choice;
        if is_satisfied_by_fact {
            return Ok(());
        }
        head.iter()
            .try_for_each(|&atom| self.loader.require_undefined(atom))?;
        let body = match sum {
            None => Body::Conjunction(&literals),
            Some((bound, weights)) => {
                let total = weights.iter().try_fold(0, |total: Weight, &weight| {
                    total.checked_add(weight).filter(|_| weight >= 0)
                });
                if total.is_none() || weights.len() != literals.len() {
                    return Err(Error::message(
                        "a rule's weights must not be negative, and their total must fit in 64 bits",
                    ));
                }
                Body::Sum {
                    bound,
                    literals: &literals,
                    weights,
                }
            }
        };
        let program = &mut self.loader.program;
        let kind = match is_choice {
            true => HeadKind::Choice,
            false => HeadKind::Disjunction,
        };
        program.rules.push(kind, &head, body);
        if let ([atom], false, Body::Conjunction([])) = (&head[..], is_choice, body) {
            self.loader.mark_as_fact(*atom);
        }
        Ok(())
    }

    pub fn add_external(&mut self, atom: i64, value: ExternalValue) -> Result<(), Error> {
        let atom = self.numbered_atom(atom)?;
        let open = atom.filter(|&atom| self.loader.require_undefined(atom).is_ok());
        let externals = &mut self.backend()?.externals;
        externals.extend(open.map(|atom| (atom, value)));
        Ok(())
    }

    pub fn add_minimize(&mut self, priority: i64, terms: &[(i64, Weight)]) -> Result<(), Error> {
        self.backend()?;
        let (numbers, weights): (Vec<i64>, Vec<Weight>) = terms.iter().copied().unzip();
        let terms = self
            .declared_literals(&numbers)?
            .into_iter()
            .map(Some)
            .zip(weights);
        // The term without a weight declares the priority.
        let costs = [(None, 0)].into_iter().chain(terms);
        let costs = costs.map(|(literal, weight)| Cost {
            priority,
            weight,
            literal,
        });
        self.loader.program.costs.extend(costs);
        Ok(())
    }

    pub fn add_project(&mut self, atoms: &[i64]) -> Result<(), Error> {
        let open = self.numbered_atoms(atoms)?;
        let program = self.backend()?;
        program.projected_facts += atoms.len() - open.len();
        program.projection.get_or_insert_default().extend(open);
        Ok(())
    }

    /// The program, for statements to be taken back. No ground format can say that.
    fn retraction(&mut self, what: &str) -> Result<&mut Program, Error> {
        if self.settings.only_grounds || !self.step_files.is_empty() {
            return Err(Error::message(format!(
                "{what} cannot be removed from a program that is being written out"
            )));
        }
        self.backend()
    }

    /// Leaves a projection on no atoms.
    pub fn empty_projection(&mut self) -> Result<(), Error> {
        let program = self.retraction("the projection")?;
        (program.projection, program.projected_facts) = (Some(Vec::new()), 0);
        self.observed
            .iter_mut()
            .for_each(|seen| seen.cursor.projection = None);
        Ok(())
    }

    pub fn remove_objective(&mut self) -> Result<(), Error> {
        self.retraction("the objective")?;
        self.loader.grounder.remove_costs(&mut self.loader.program);
        self.solver
            .iter_mut()
            .for_each(|solver| solver.forget_user_costs());
        self.observed
            .iter_mut()
            .for_each(|seen| seen.cursor.costs = 0);
        Ok(())
    }

    /// They hold for the next search.
    pub fn add_assume(&mut self, literals: &[i64]) -> Result<(), Error> {
        self.backend()?;
        let literals = self.declared_literals(literals)?;
        self.loader.program.assumptions.extend(literals);
        Ok(())
    }

    pub fn add_heuristic(
        &mut self,
        atom: i64,
        modifier: Modifier,
        bias: i64,
        priority: u64,
        condition: &[i64],
    ) -> Result<(), Error> {
        self.backend()?;
        let condition = self.declared_literals(condition)?;
        let heuristic = self.numbered_atom(atom)?.map(|atom| Heuristic {
            atom,
            modifier,
            bias,
            priority,
            condition,
        });
        self.loader.program.heuristics.extend(heuristic);
        Ok(())
    }

    pub fn add_edge(&mut self, from: i64, to: i64, condition: &[i64]) -> Result<(), Error> {
        self.backend()?;
        let condition = self.declared_literals(condition)?;
        let loader = &mut self.loader;
        let [from, to] = [from, to].map(|number| {
            let node = loader.grounder.node(loader.program.symbols.integer(number));
            if let Some(seen) = &mut self.observed {
                seen.nodes.number(node, number);
            }
            node
        });
        loader.program.edges.push(Edge {
            from,
            to,
            condition,
        });
        Ok(())
    }

    /// Applies `#show` and classical negation to the atoms that were added.
    pub fn close_backend(&mut self) -> Result<(), Error> {
        self.ground(Vec::new(), None)
    }
}
