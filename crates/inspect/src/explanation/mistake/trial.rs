//! Grounds and solves the program with one statement changed.

use founded_ground::{Edit, Options};
use founded_program::{AtomName, Cancel, HeadKind, Literal, Program, RowState, Rules, SourceRule};
use founded_session::{Error, Loader};
use founded_solve::{AnswerSetSolver, Optimisation, Query};

use crate::answer_sets;
use crate::explanation::Ground;
use crate::explanation::activity::Activity;
use crate::explanation::data::Statement;

/// The conflicts that a question about a repaired program may take.
const CONFLICTS: u64 = 300;
/// The most that health adds to a score.
pub const BEST_HEALTH: f64 = 6.0;

pub enum Verdict {
    /// There is an answer set, and this is how healthy the program is.
    Repairs(f64),
    Fails,
    OutOfTime,
}

pub struct Trial<'a, 'g> {
    pub ground: &'a mut Ground<'g>,
    pub statement: &'a Statement,
    pub cancel: &'a Cancel,
}

impl Trial<'_, '_> {
    fn ground(&mut self, text: &str) -> Result<Loader, Error> {
        let statement = SourceRule {
            file: self.statement.file.as_str().into(),
            line: self.statement.line,
            column: self.statement.column,
            text: self.statement.text.as_str().into(),
            is_plain: false,
        };
        let text = text.to_owned();
        (self.ground)(Options {
            cancel: self.cancel.clone(),
            edit: Some(Edit { statement, text }),
            ..Options::default()
        })
    }

    /// `before` is that of the unchanged program.
    pub fn run(mut self, text: &str, is_constraint: bool, before: &Activity) -> Verdict {
        match self.health(text, is_constraint, before) {
            Ok(Some(health)) => Verdict::Repairs(health),
            Err(error) if error.is_cancelled() => Verdict::OutOfTime,
            Ok(None) | Err(_) => Verdict::Fails,
        }
    }

    /// Many changes give an answer set by putting rules out of use, or by allowing one in which
    /// nothing is chosen. The change that undoes the mistake tends to bring rules into use, and
    /// leaves a constraint something to forbid. A puzzle is meant to have one solution.
    fn health(
        &mut self,
        text: &str,
        is_constraint: bool,
        before: &Activity,
    ) -> Result<Option<f64>, Error> {
        let mut loader = self.ground(text)?;
        let after = Activity::of(&loader);
        let program = &mut loader.program;
        let has_choices = !program.rules.is_empty();
        let violated = is_constraint.then(|| self.name_violation(program));
        let respected = Vec::from_iter(violated.map(|literal| !literal));
        let mut solver = answer_sets::solver(program, self.cancel)?;
        if answer_sets::answer_set(&mut solver, program, respected.clone())?.is_none() {
            return Ok(None);
        }
        let growth = f64::from(after.atoms.cmp(&before.atoms) as i8) / 2.0;
        let (before, after) = (&before.live, after.live);
        let is_other = |rule: &str| rule != self.statement.text && !text.contains(rule);
        let is_live = after.iter().any(|rule| text.contains(&**rule));
        let was_live = before.contains(&*self.statement.text);
        let gained = after.difference(before).filter(|rule| is_other(rule));
        let gained = gained.count() + usize::from(is_live && !was_live);
        let lost = before.difference(&after).filter(|rule| is_other(rule));
        let lost = lost.count() + usize::from(was_live && !is_live);
        let mut health = growth + (1.5 * gained as f64).min(4.0) - (1.7 * lost as f64).min(7.0);
        if let Some(violated) = violated
            && count(&mut solver, program, vec![violated], 1) == Some(0)
        {
            // A constraint that only checks the facts forbids nothing when they are right.
            health -= if was_live { 2.5 } else { 0.7 };
        }
        if program.costs.is_empty()
            && let Some(nothing) = nothing_chosen(program)
            && count(
                &mut solver,
                program,
                [respected.clone(), nothing].concat(),
                1,
            ) == Some(1)
        {
            health -= 1.5;
        }
        if has_choices && count(&mut solver, program, respected, 2) == Some(1) {
            health += 1.5;
        }
        Ok(Some(health))
    }

    /// Makes the changed constraint derive a new atom.
    fn name_violation(&self, program: &mut Program) -> Literal {
        let (violated, mut rules) = (program.add_atom(AtomName::Hidden), Rules::default());
        let own = self.statement;
        let mut sources = program.sources.iter();
        let origin = sources.position(|source| {
            (source.line, source.column, &*source.file) == (own.line, own.column, &own.file)
        });
        for (index, rule) in program.rules.iter().enumerate() {
            let is_own = || program.rule_origins.origin(index).map(|own| own.0 as usize) == origin;
            match rule.head.is_empty() && rule.kind == HeadKind::Disjunction && is_own() {
                true => rules.push(rule.kind, &[violated], rule.body),
                false => rules.push(rule.kind, rule.head, rule.body),
            }
        }
        program.rules = rules;
        violated.positive()
    }

    /// The first few of the facts that each give an answer set when added alone. One grounding with
    /// a choice among them all is far cheaper than one for each.
    pub fn helpful_facts(mut self, facts: &[&str], most: usize) -> Vec<usize> {
        let mut text = format!(
            "{} {{ __fact(1..{}) }} = 1.",
            self.statement.text,
            facts.len()
        );
        for (fact, number) in facts.iter().zip(1..) {
            text += &format!(" {fact} :- __fact({number}).");
        }
        let mut found = Vec::new();
        // Whatever was found before the time ran out still counts.
        _ = self.choose_facts(&text, facts.len(), most, &mut found);
        found
    }

    fn choose_facts(
        &mut self,
        text: &str,
        total: usize,
        most: usize,
        found: &mut Vec<usize>,
    ) -> Result<(), Error> {
        let mut loader = self.ground(text)?;
        let mut choices = Vec::new();
        for number in 1..=total {
            let Some(RowState::Open(atom)) = loader.lookup(&format!("__fact({number})"))?.1 else {
                return Ok(());
            };
            choices.push(atom);
        }
        let program = &mut loader.program;
        let mut solver = answer_sets::solver(program, self.cancel)?;
        // Each search looks only before the last find, so the likeliest fact is reached.
        let mut limit = total;
        while found.len() < most {
            let later = choices[limit..].iter().map(|atom| atom.negative());
            let Some(model) = answer_sets::answer_set(&mut solver, program, later.collect())?
            else {
                break;
            };
            let chosen = choices.iter().position(|atom| model.holds(atom.positive()));
            limit = chosen.unwrap_or(0);
            found.insert(0, limit);
        }
        Ok(())
    }
}

/// Assumes that no choice rule picks an atom. `None` if there are none.
fn nothing_chosen(program: &Program) -> Option<Vec<Literal>> {
    let choices = program
        .rules
        .iter()
        .filter(|rule| rule.kind == HeadKind::Choice);
    let mut atoms = Vec::from_iter(choices.flat_map(|rule| rule.head).copied());
    atoms.sort_unstable();
    atoms.dedup();
    (!atoms.is_empty()).then(|| atoms.iter().map(|atom| atom.negative()).collect())
}

/// The number of answer sets, up to `most`. `None` if a short search does not tell.
fn count(
    solver: &mut AnswerSetSolver,
    program: &Program,
    assumptions: Vec<Literal>,
    most: u64,
) -> Option<u64> {
    let query = Query {
        models: Some(most),
        optimisation: Optimisation::Ignore,
        conflict_limit: Some(CONFLICTS),
        assumptions,
        ..Query::default()
    };
    solver.begin(program, &query);
    let mut found = 0;
    while found < most && solver.next_model().is_some() {
        found += 1;
    }
    (found == most || solver.outcome().exhausted).then_some(found)
}
