//! Ground statements that a caller adds without the grounder.

use founded_program::{
    Atom, AtomName, Body, Cost, Edge, HeadKind, Heuristic, Literal, Modifier, Program, RowState,
    Rules, Weight,
};

use super::atoms::external_value;
use super::{Control, number};
use crate::Error;

impl Control {
    fn program(&mut self) -> Result<&mut Program, Error> {
        self.require_idle()?;
        self.session.history.give_up("the backend's statements");
        let program = &mut self.session.loader.program;
        if program.rules.is_full() || program.atom_count() >= Atom::LIMIT / 2 {
            return Err(Error::message(format!(
                "the program has too many atoms, or more than {} rules",
                Rules::LIMIT
            )));
        }
        Ok(program)
    }

    pub fn add_atom(&mut self, name: Option<&str>) -> Result<i64, Error> {
        let program = self.program()?;
        let Some(name) = name else {
            return Ok(number(program.add_atom(AtomName::Hidden).positive()));
        };
        let symbol = self.term(name)?;
        let loader = &mut self.session.loader;
        let state = loader.grounder.add_atom(&mut loader.program, symbol);
        let state = state.ok_or_else(|| Error::message(format!("`{name}` is not an atom")))?;
        Ok(self.literal_of(state))
    }

    /// `sum` is the body's lower bound and its weights.
    pub fn add_rule(
        &mut self,
        head: &[i64],
        is_choice: bool,
        body: &[i64],
        sum: Option<(Weight, Vec<Weight>)>,
    ) -> Result<(), Error> {
        let literals = self.literals(body)?;
        let mut head = head
            .iter()
            .map(|&atom| self.atom(atom))
            .collect::<Result<Vec<_>, _>>()?;
        if head.contains(&self.truth) && !is_choice {
            return self.program().map(drop);
        }
        head.retain(|&atom| atom != self.truth);
        head.iter()
            .try_for_each(|&atom| self.require_undefined(atom))?;
        let body = match &sum {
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
                    bound: *bound,
                    literals: &literals,
                    weights,
                }
            }
        };
        let program = self.program()?;
        let kind = if is_choice {
            HeadKind::Choice
        } else {
            HeadKind::Disjunction
        };
        program.rules.push(kind, &head, body);
        if let ([atom], false, Body::Conjunction([])) = (&head[..], is_choice, body)
            && let AtomName::Row(predicate, row) = program.name(*atom)
        {
            program.predicates[predicate.0 as usize].set_state(row, RowState::Fact);
        }
        Ok(())
    }

    /// Grounding has taken an old atom without rules for false, so that is a definition too.
    fn require_undefined(&mut self, atom: Atom) -> Result<(), Error> {
        self.read_externals();
        let loader = &self.session.loader;
        if loader.grounder.is_defined(atom)
            || (loader.grounder.is_old(atom) && !self.is_external(atom))
        {
            let text = loader.program.atom_text(atom);
            return Err(Error::message(format!(
                "redefinition of `{text}`, which belongs to an earlier step"
            )));
        }
        Ok(())
    }

    pub fn add_external(&mut self, atom: i64, value: &str) -> Result<(), Error> {
        let (atom, value) = (self.atom(atom)?, external_value(value)?);
        let is_open = self.require_undefined(atom).is_ok() && atom != self.truth;
        self.program()?
            .externals
            .extend(is_open.then_some((atom, value)));
        Ok(())
    }

    pub fn add_minimize(&mut self, priority: i64, terms: &[(i64, Weight)]) -> Result<(), Error> {
        let mut costs = vec![Cost {
            priority,
            weight: 0,
            literal: None,
        }];
        for &(literal, weight) in terms {
            costs.push(Cost {
                priority,
                weight,
                literal: Some(self.literal(literal)?),
            });
        }
        self.program()?.costs.extend(costs);
        Ok(())
    }

    pub fn add_project(&mut self, atoms: &[i64]) -> Result<(), Error> {
        let atoms = atoms
            .iter()
            .map(|&atom| self.atom(atom))
            .collect::<Result<Vec<_>, _>>()?;
        self.program()?
            .projection
            .get_or_insert_default()
            .extend(atoms);
        Ok(())
    }

    /// They hold for the next search.
    pub fn add_assume(&mut self, literals: &[i64]) -> Result<(), Error> {
        let literals = self.literals(literals)?;
        self.program()?.assumptions.extend(literals);
        Ok(())
    }

    pub fn add_heuristic(
        &mut self,
        atom: i64,
        modifier: &str,
        bias: i64,
        priority: u64,
        condition: &[i64],
    ) -> Result<(), Error> {
        use Modifier::{Factor, False, Init, Level, Sign, True};
        let found = [Level, Sign, Factor, Init, True, False]
            .into_iter()
            .find(|one| one.keyword() == modifier);
        let heuristic = Heuristic {
            atom: self.atom(atom)?,
            modifier: found
                .ok_or_else(|| Error::message(format!("`{modifier}` is not a modifier")))?,
            bias,
            priority,
            condition: self.literals(condition)?,
        };
        self.program()?.heuristics.push(heuristic);
        Ok(())
    }

    pub fn add_edge(&mut self, from: i64, to: i64, condition: &[i64]) -> Result<(), Error> {
        let condition: Vec<Literal> = self.literals(condition)?;
        self.program()?;
        let loader = &mut self.session.loader;
        let [from, to] =
            [from, to].map(|node| loader.grounder.node(loader.program.symbols.integer(node)));
        loader.program.edges.push(Edge {
            from,
            to,
            condition,
        });
        Ok(())
    }

    /// Applies `#show` and classical negation to the atoms that were added.
    pub fn close_backend(&mut self) -> Result<(), Error> {
        self.ground(Vec::new(), None, None)
    }
}
