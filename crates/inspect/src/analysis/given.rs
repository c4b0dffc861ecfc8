//! The candidate that the user gives, completed with the atoms that a solver would not print.

use founded_loops::{Candidate, Derivation, Implications, choose_needed, complete, saturate};
use founded_program::{Atom, AtomName, Literal, Program, RowState, Symbol};
use founded_translate::open_facts;
use rustc_hash::{FxHashMap, FxHashSet};

use super::subject::Subject;
use crate::answer_sets;
use founded_session::{Error, Loader};

/// A term that `#show` prints under any of some conditions, and whether the candidate has it.
struct Term {
    text: String,
    conditions: Vec<Option<Literal>>,
    is_listed: bool,
}

pub struct Given {
    /// For each atom of the program.
    known: Vec<Option<bool>>,
    terms: Vec<Term>,
    /// Atoms with a listed name that something else may have printed. `known` has a guess for them.
    ambiguous: FxHashSet<Atom>,
    /// The atoms that `#show` hides are false unless listed.
    pub is_exact: bool,
    /// The listed atoms that grounding has not met.
    pub strangers: FxHashSet<Symbol>,
}

pub struct Outcome<'a> {
    pub candidate: Candidate<'a>,
    /// The named atoms that were added.
    pub completed: Vec<Atom>,
    pub violated: Option<usize>,
    pub derivation: Derivation,
    /// `None` for formulas that the candidate does not satisfy.
    pub unfounded: Option<Vec<Vec<Atom>>>,
    pub limit_reached: bool,
    /// Shown terms that are listed and do not hold, or the other way round.
    pub wrong_terms: Vec<String>,
    pub has_edge_cycle: bool,
}

impl Outcome<'_> {
    pub fn is_stable(&self) -> bool {
        self.violated.is_none()
            && self.unfounded.as_ref().is_some_and(Vec::is_empty)
            && !self.limit_reached
            && self.wrong_terms.is_empty()
            && !self.has_edge_cycle
    }
}

fn is_shown(program: &Program, atom: Atom, is_ground_input: bool) -> bool {
    match program.name(atom) {
        AtomName::Hidden => false,
        AtomName::Symbol(_) => is_ground_input,
        AtomName::Row(predicate, _) => program.predicates[predicate.0 as usize].shown,
    }
}

/// The shown terms, and for each symbol its place among them.
fn match_terms(loader: &mut Loader, symbols: &[Symbol]) -> (Vec<Term>, Vec<Option<usize>>) {
    let shown = loader.shown_terms();
    let places: FxHashMap<Symbol, usize> = shown.iter().copied().zip(0..).collect();
    let mut terms = Vec::from_iter(shown.into_iter().map(|term| Term {
        text: loader.program.symbols.to_text(term),
        conditions: loader.conditions(term),
        is_listed: false,
    }));
    let listed = Vec::from_iter(symbols.iter().map(|symbol| places.get(symbol).copied()));
    for &place in listed.iter().flatten() {
        terms[place].is_listed = true;
    }
    (terms, listed)
}

fn ambiguous_atoms(program: &Program, terms: &[Term], is_ground_input: bool) -> FxHashSet<Atom> {
    let mut atoms = FxHashSet::default();
    for term in terms {
        if term.is_listed && term.conditions.len() > 1 {
            let conditions = term.conditions.iter().flatten();
            atoms.extend(conditions.map(|literal| literal.atom()).filter(|&atom| {
                is_shown(program, atom, is_ground_input) && program.atom_text(atom) == term.text
            }));
        }
    }
    atoms
}

impl Given {
    /// After relative grounding, which puts the candidate's atoms first.
    pub fn first_atoms(program: &Program, count: usize) -> Self {
        let known =
            |atom: Atom| (program.name(atom) != AtomName::Hidden).then_some(atom.index() < count);
        Self {
            known: program.atoms().map(known).collect(),
            terms: Vec::new(),
            ambiguous: FxHashSet::default(),
            is_exact: true,
            strangers: FxHashSet::default(),
        }
    }

    /// A candidate that lists an atom which `#show` hides is taken to list them all. So is one that
    /// lists no term where no atom is hidden.
    pub fn new(subject: &mut Subject, symbols: &[Symbol], exact: bool) -> Result<Self, Error> {
        let is_ground_input = subject.loader.is_ground_input();
        let (mut terms, mut places) = match exact && !is_ground_input {
            true => (Vec::new(), vec![None; symbols.len()]),
            false => match_terms(&mut subject.loader, symbols),
        };
        // So that the candidate can lack a fact.
        open_facts(&mut subject.loader.program, |predicate| {
            exact || predicate.shown
        });
        let mut states = subject.find(symbols);
        let is_hidden = |state: &Option<RowState>| match *state {
            Some(RowState::Open(atom)) => !is_shown(subject.program(), atom, is_ground_input),
            Some(RowState::Fact) => true,
            None => false,
        };
        let mut pairs = states.iter().zip(&places);
        let lists_hidden = pairs.any(|(state, place)| is_hidden(state) && place.is_none());
        let lists_no_term =
            !is_ground_input && !terms.is_empty() && places.iter().all(Option::is_none);
        let is_exact =
            exact || lists_hidden || lists_no_term && subject.hidden_predicates()?.is_empty();
        if is_exact && !exact && !is_ground_input {
            open_facts(&mut subject.loader.program, |_| true);
            states = subject.find(symbols);
            terms.clear();
            places.fill(None);
        }
        let mut listed = Vec::with_capacity(symbols.len());
        let mut strangers = FxHashSet::default();
        for ((&symbol, state), place) in symbols.iter().zip(states).zip(places) {
            match (state, place) {
                (Some(RowState::Open(atom)), None) => listed.push(atom),
                (Some(RowState::Open(atom)), Some(place))
                    if is_shown(subject.program(), atom, is_ground_input) =>
                {
                    // The atom prints the same text. A ground file has it among the terms.
                    if !is_ground_input {
                        terms[place].conditions.push(Some(atom.positive()));
                    }
                    listed.push(atom)
                }
                (None, None) if strangers.insert(symbol) => {
                    subject.require_atom(symbol)?;
                    listed.push(subject.add_atom(symbol));
                }
                _ => {}
            }
        }
        let program = subject.program();
        let is_known = |atom| {
            is_shown(program, atom, is_ground_input)
                || (is_exact && (is_ground_input || program.name(atom) != AtomName::Hidden))
        };
        let mut known: Vec<Option<bool>> = program
            .atoms()
            .map(|atom| is_known(atom).then_some(false))
            .collect();
        listed
            .into_iter()
            .for_each(|atom| known[atom.index()] = Some(true));
        for term in terms
            .iter()
            .filter(|term| !term.is_listed || term.conditions.len() == 1)
        {
            for literal in term.conditions.iter().flatten() {
                known[literal.atom().index()]
                    .get_or_insert(literal.is_positive() == term.is_listed);
            }
        }
        Ok(Self {
            known,
            ambiguous: ambiguous_atoms(program, &terms, is_ground_input),
            terms,
            is_exact,
            strangers,
        })
    }

    /// Judges the candidate. If any answer set agrees with it, that is the one judged.
    pub fn check<'a>(
        &self,
        subject: &Subject,
        implications: &'a Implications,
        limit: usize,
    ) -> Result<Outcome<'a>, Error> {
        let program = subject.program();
        let candidate = |is_true: &dyn Fn(Atom) -> bool| {
            Candidate::new(
                implications,
                implications.atoms().filter(|&atom| is_true(atom)),
            )
        };
        if implications
            .atoms()
            .all(|atom| self.settled(atom).is_some())
        {
            let listed = candidate(&|atom| self.known[atom.index()] == Some(true));
            return self.judge(subject, implications, limit, listed);
        }
        let mut known = self.known.clone();
        choose_needed(program, &mut known);
        let derived = complete(program, &known);
        let guess = || candidate(&|atom| derived[atom.index()]);
        let is_model = |candidate: &Candidate<'_>| candidate.violated().next().is_none();
        let saturated = || {
            let values = saturate(program, &known, &derived)?;
            Some(candidate(&|atom| values[atom.index()])).filter(is_model)
        };
        if let Some(first) = Some(guess()).filter(is_model).or_else(saturated) {
            let first = self.judge(subject, implications, 0, first)?;
            if first.is_stable() {
                return Ok(first);
            }
        }
        let mut constrained = self.constrain(program.clone(), implications);
        let found =
            match answer_sets::any_answer_set(&mut constrained, Vec::new(), &subject.cancel)? {
                Some(model) => candidate(&|atom| model.holds(atom.positive())),
                None => guess(),
            };
        drop(constrained);
        self.judge(subject, implications, limit, found)
    }

    fn settled(&self, atom: Atom) -> Option<bool> {
        self.known[atom.index()].filter(|_| !self.ambiguous.contains(&atom))
    }

    fn constrain(&self, mut program: Program, implications: &Implications) -> Program {
        for atom in implications.atoms() {
            if let Some(value) = self.settled(atom) {
                program.rules.add(
                    &[],
                    &[if value {
                        atom.negative()
                    } else {
                        atom.positive()
                    }],
                );
            }
        }
        for term in &self.terms {
            if !term.is_listed {
                term.conditions
                    .iter()
                    .for_each(|condition| program.rules.add(&[], condition.as_slice()));
            } else if let Some(all_fail) = term
                .conditions
                .iter()
                .map(|condition| condition.map(|l| !l))
                .collect::<Option<Vec<_>>>()
            {
                program.rules.add(&[], &all_fail);
            }
        }
        program
    }

    fn judge<'a>(
        &self,
        subject: &Subject,
        implications: &'a Implications,
        limit: usize,
        candidate: Candidate<'a>,
    ) -> Result<Outcome<'a>, Error> {
        let program = subject.program();
        let violated = candidate.violated().next();
        let derivation = candidate.derive();
        let search = || {
            candidate.minimal_unfounded(
                &derivation.remainder,
                limit.saturating_add(1),
                &subject.cancel,
            )
        };
        let mut unfounded = (violated.is_none() || implications.has_plain_heads())
            .then(search)
            .transpose()?;
        let limit_reached = unfounded.as_ref().is_some_and(|sets| sets.len() > limit);
        unfounded.iter_mut().for_each(|sets| sets.truncate(limit));
        let holds = |condition: &Option<Literal>| {
            condition.is_none_or(|literal| candidate.holds(implications.signal(literal)))
        };
        let wrong_terms = self
            .terms
            .iter()
            .filter(|term| term.conditions.iter().any(holds) != term.is_listed);
        let is_added = |&atom: &Atom| {
            !self.is_exact
                && matches!(program.name(atom), AtomName::Row(..))
                && !is_shown(program, atom, false)
        };
        Ok(Outcome {
            completed: candidate.atoms().iter().copied().filter(is_added).collect(),
            wrong_terms: wrong_terms.map(|term| term.text.clone()).collect(),
            has_edge_cycle: !candidate.cyclic_edges(&program.edges).is_empty(),
            violated,
            derivation,
            unfounded,
            limit_reached,
            candidate,
        })
    }
}
