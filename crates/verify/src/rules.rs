//! What the program says about every answer set: it satisfies each rule, each of its atoms is
//! supported, and it satisfies the loop formula of every set of atoms (Lee 2005).

use std::collections::BTreeMap;

use founded_program::graph::Lists;
use founded_program::{Atom, Body, ExternalValue, HeadKind, Program, Rule};

use crate::database::{FALSE, Literal, TRUE, Term};
use crate::definitions::{Definitions, conjuncts};
use crate::{Fault, require};

/// What one loop formula has added to the database.
#[derive(Default)]
struct Lemma {
    variables: Vec<Literal>,
    clauses: Vec<Vec<Literal>>,
    constraints: Vec<usize>,
}

pub(crate) struct Rules<'a> {
    pub program: &'a Program,
    /// By atom, the rules that have it in the head.
    rules_of: Lists<u32>,
    /// By atom: `Free` and `True` need no support.
    pub externals: Vec<ExternalValue>,
    is_member: Vec<bool>,
    lemmas: Vec<Lemma>,
    /// Variables of forgotten lemmas. The proof cannot name them, so nothing mentions them.
    spare: Vec<Literal>,
}

/// The terms of a sum, less the positive atoms that are `left_out`.
pub(crate) fn terms(
    definitions: &Definitions,
    literals: &[founded_program::Literal],
    weights: &[i64],
    left_out: impl Fn(Atom) -> bool,
) -> Vec<Term> {
    let kept = literals
        .iter()
        .zip(weights)
        .filter(|(literal, _)| !(literal.is_positive() && left_out(literal.atom())));
    kept.map(|(&literal, &weight)| (definitions.literal(literal), weight.into()))
        .collect()
}

fn body(definitions: &mut Definitions, body: Body<'_>) -> Literal {
    match body {
        Body::Conjunction(literals) => definitions.conjunction(
            literals
                .iter()
                .map(|&literal| definitions.literal(literal))
                .collect(),
        ),
        Body::Sum {
            bound,
            literals,
            weights,
        } => definitions.sum(
            terms(definitions, literals, weights, |_| false),
            bound.into(),
        ),
    }
}

/// The complements of a disjunction's atoms that are not `excepted` and may be true, in order.
fn others_false(
    definitions: &Definitions,
    rule: Rule<'_>,
    excepted: impl Fn(Atom) -> bool,
) -> Vec<Literal> {
    let others = rule
        .head
        .iter()
        .filter(|&&atom| rule.kind == HeadKind::Disjunction && !excepted(atom));
    let mut literals: Vec<Literal> = others
        .map(|&atom| !definitions.atom(atom))
        .filter(|&literal| literal != TRUE)
        .collect();
    literals.sort_unstable();
    literals.dedup();
    literals
}

impl<'a> Rules<'a> {
    pub fn new(program: &'a Program) -> Self {
        let heads = (0..)
            .zip(program.rules.iter())
            .flat_map(|(index, rule)| rule.head.iter().map(move |atom| (atom.index(), index)));
        let rules_of = Lists::group(program.atom_count(), heads);
        let mut externals = vec![ExternalValue::False; program.atom_count()];
        for &(atom, value) in program
            .externals
            .iter()
            .filter(|external| rules_of[external.0.index()].is_empty())
        {
            externals[atom.index()] = value;
        }
        Self {
            program,
            rules_of,
            externals,
            is_member: vec![false; program.atom_count()],
            lemmas: Vec::new(),
            spare: Vec::new(),
        }
    }

    pub fn needs_support(&self, atom: Atom) -> bool {
        !matches!(
            self.externals[atom.index()],
            ExternalValue::Free | ExternalValue::True
        )
    }

    /// A conjunction is spelt out in a constraint's clause, or else if `is_spelt_out`.
    pub fn clause(
        &self,
        definitions: &mut Definitions,
        index: usize,
        is_spelt_out: bool,
    ) -> Result<Vec<Literal>, Fault> {
        let rule = self.program.rules.get(index);
        require(
            rule.kind == HeadKind::Disjunction,
            "a choice rule is not a clause",
        )?;
        let mut clause: Vec<Literal> = others_false(definitions, rule, |_| false)
            .iter()
            .map(|&literal| !literal)
            .collect();
        match rule.body {
            Body::Conjunction(literals) if clause.is_empty() || is_spelt_out => clause.extend(
                literals
                    .iter()
                    .map(|&literal| !definitions.literal(literal)),
            ),
            _ => clause.push(!body(definitions, rule.body)),
        }
        Ok(clause)
    }

    /// Literals of which one is true if the atom is. Disjunctions with the same head share one.
    /// Also says whether, conversely, each of them implies the atom.
    pub fn supports(
        &self,
        definitions: &mut Definitions,
        atom: Atom,
    ) -> Result<(Vec<Literal>, bool), Fault> {
        require(
            self.needs_support(atom),
            "an external atom needs no support",
        )?;
        let (mut supports, mut is_exact) = (Vec::new(), true);
        let mut disjunctions: BTreeMap<Vec<Literal>, Vec<Literal>> = BTreeMap::new();
        for rule in self.rules_of[atom.index()]
            .iter()
            .map(|&index| self.program.rules.get(index as usize))
        {
            let others = others_false(definitions, rule, |other| other == atom);
            match if others.contains(&FALSE) {
                FALSE
            } else {
                body(definitions, rule.body)
            } {
                FALSE => continue,
                body if others.is_empty() => supports.push(body),
                body => disjunctions.entry(others).or_default().push(!body),
            }
            is_exact &= rule.kind == HeadKind::Disjunction;
        }
        for (mut others, no_body) in disjunctions {
            others.push(!definitions.conjunction(no_body));
            supports.push(definitions.conjunction(others));
        }
        Ok((supports, is_exact))
    }

    /// If an atom of the set is true, a rule supports the set from outside.
    pub fn add_loop_formula(
        &mut self,
        definitions: &mut Definitions,
        atoms: &[Atom],
    ) -> Result<(), Fault> {
        require(
            atoms.iter().all(|&atom| self.needs_support(atom)),
            "an external atom needs no support",
        )?;
        atoms
            .iter()
            .for_each(|atom| self.is_member[atom.index()] = true);
        let is_member = |atom: Atom| self.is_member[atom.index()];
        let mut lemma = Lemma::default();
        let mut variable = |definitions: &mut Definitions| {
            let variable = self
                .spare
                .pop()
                .unwrap_or_else(|| definitions.database.add_variable());
            lemma.variables.push(variable);
            variable
        };
        let some_atom = variable(definitions);
        lemma.clauses.extend(
            atoms
                .iter()
                .map(|&atom| vec![!definitions.atom(atom), some_atom]),
        );
        let mut supports = vec![!some_atom];
        let mut rules: Vec<u32> = atoms
            .iter()
            .flat_map(|atom| &self.rules_of[atom.index()])
            .copied()
            .collect();
        rules.sort_unstable();
        rules.dedup();
        for rule in rules
            .into_iter()
            .map(|index| self.program.rules.get(index as usize))
        {
            let is_internal = rule.body.positive_atoms().any(is_member);
            if is_internal && matches!(rule.body, Body::Conjunction(_)) {
                continue;
            }
            let mut conditions = others_false(definitions, rule, is_member);
            conditions.push(if conditions.contains(&FALSE) {
                FALSE
            } else {
                body(definitions, rule.body)
            });
            let mut conditions = conjuncts(conditions);
            if conditions == [FALSE] {
                continue;
            }
            if conditions.len() < 2 && !is_internal {
                supports.push(conditions.pop().unwrap_or(TRUE));
                continue;
            }
            let support = variable(definitions);
            conditions.extend(definitions.find_conjunction(&conditions));
            lemma.clauses.extend(
                conditions
                    .iter()
                    .map(|&condition| vec![!support, condition]),
            );
            if let (
                Body::Sum {
                    bound,
                    literals,
                    weights,
                },
                true,
            ) = (rule.body, is_internal)
            {
                let external = terms(definitions, literals, weights, is_member);
                lemma
                    .constraints
                    .push(definitions.add_at_least(support, external, bound.into()));
            }
            supports.push(support);
        }
        atoms
            .iter()
            .for_each(|atom| self.is_member[atom.index()] = false);
        lemma.clauses.push(supports);
        lemma
            .clauses
            .iter()
            .for_each(|clause| definitions.database.add_clause(clause.clone()));
        self.lemmas.push(lemma);
        Ok(())
    }

    pub fn forget_loop_formula(&mut self, definitions: &mut Definitions) -> Result<(), Fault> {
        let lemma = self
            .lemmas
            .pop()
            .ok_or("there is no loop formula to forget")?;
        let database = &mut definitions.database;
        // A clause that was never stored has a true literal, so it constrains nothing either.
        lemma
            .clauses
            .into_iter()
            .for_each(|clause| database.delete_clause(clause));
        lemma
            .constraints
            .into_iter()
            .for_each(|constraint| database.delete_constraint(constraint));
        self.spare.extend(
            lemma
                .variables
                .into_iter()
                .filter(|&variable| !database.is_assigned(variable)),
        );
        Ok(())
    }
}
