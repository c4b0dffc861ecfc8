//! Other ways to finish a join, for the keys that have far more rows than the planner expected.
//!
//! No fixed order suits `e(X,Y), e(Y,Z), e(Z,X)` on a graph with a hub. Where `Y` is the hub, the
//! few edges into `X` should come next, and elsewhere the few out of `Y`. So a scan knows its rivals,
//! and may hand the rest of the join to a plan that starts with the smallest. That is the idea of
//! generic join (Ngo, Ré and Rudra 2013), paid for only at heavy keys.

use founded_syntax::tree::Sign;

use super::{Action, Goal, Plan, Planner, Step, pattern};
use crate::rule::{Atom, Literal, Status};
use crate::store::{KeyPart, RelationId};
use crate::term::{Term, Variable};

/// A key is heavy if it has so many rows, and so many times more than a typical one.
const HEAVY_ROWS: f64 = 32.0;
const HEAVY_RATIO: f64 = 4.0;
/// Keys are skewed if a join can expect so many times the rows of a typical one.
const SKEW: f64 = 2.0;
/// The longest body that gets detours.
const LENGTH_LIMIT: usize = 32;

/// What it takes to plan the rest of a join anew.
#[derive(Debug)]
pub(crate) struct Detours {
    body: Vec<Literal>,
    given: Vec<Variable>,
    results: Vec<Variable>,
    is_constraint: bool,
    pub variables: usize,
    /// For each step, from its first heavy key on.
    pub forks: Vec<Option<Fork>>,
    /// The rows of all heavy keys so far, which pay for plans and indexes.
    pub credit: usize,
}

/// A scan and the rest of its join.
#[derive(Debug)]
pub(crate) struct Fork {
    body: Vec<Literal>,
    /// The step of each of those literals.
    pub places: Vec<usize>,
    given: Vec<Variable>,
    /// The estimated steps for each row of the scan.
    pub row_cost: f64,
    pub rivals: Vec<Rival>,
}

#[derive(Debug)]
pub(crate) struct Rival {
    /// An index into the fork's literals.
    pub literal: usize,
    pub relation: RelationId,
    pub parts: Vec<KeyPart>,
    pub key: Vec<Term>,
    estimated_row_cost: f64,
    /// The rows that it has started from, and the steps that they took without leading to a match.
    pub rows: u64,
    pub wasted: u64,
    /// Made when it first wins.
    pub plan: Option<Plan>,
}

impl Rival {
    /// The steps for each row: as estimated, or as seen if that is worse.
    pub fn row_cost(&self) -> f64 {
        let seen = self.wasted as f64 / self.rows.max(1) as f64;
        self.estimated_row_cost.max(seen)
    }
}

fn positive_atom(literal: &Literal) -> Option<&Atom> {
    match literal {
        Literal::Atom(Sign::Positive, atom) => Some(atom),
        _ => None,
    }
}

fn has_variable(literal: &Literal, test: impl Fn(Variable) -> bool) -> bool {
    let mut found = false;
    literal.visit_variables(&mut |variable| found |= test(variable));
    found
}

/// The positive atoms that could be scanned in place of the first literal. Each shares an unbound
/// variable with it, or has a bound one and leads to it through other literals.
fn rivals(rest: &[&Literal], bound: &[bool]) -> Vec<usize> {
    let mut is_near = vec![false; bound.len()];
    rest[0].visit_variables(&mut |variable| is_near[variable] = !bound[variable]);
    let (mut is_linked, mut waiting) = (is_near.clone(), rest[1..].to_vec());
    while let Some(place) = waiting
        .iter()
        .position(|literal| has_variable(literal, |variable| is_linked[variable]))
    {
        let literal = waiting.swap_remove(place);
        literal.visit_variables(&mut |variable| is_linked[variable] = !bound[variable]);
    }
    let rivals = (1..rest.len()).filter(|&index| {
        let has = |set: &[bool]| has_variable(rest[index], |variable| set[variable]);
        positive_atom(rest[index]).is_some() && (has(&is_near) || has(&is_linked) && has(bound))
    });
    rivals.collect()
}

/// Whether the step finishes a literal of the body. Other steps only find values for one.
fn is_final(step: &Step) -> bool {
    !matches!(step.action, Action::Values(..) | Action::Occupants(..))
}

impl Planner<'_> {
    /// Gives [`Step::heavy`] to the scans that have rivals.
    pub(super) fn allow_detours(&mut self, plan: &mut Plan, body: &[Literal], goal: Goal<'_>) {
        if self.keeps_numbering || !(2..=LENGTH_LIMIT).contains(&body.len()) {
            return;
        }
        let mut bound = self.bound(goal.given);
        for place in 0..plan.steps.len() {
            let literal = &body[plan.steps[place].literal];
            let is_forced = goal.first == Some(plan.steps[place].literal);
            // Without a bound variable a scan runs once, and the planner knows its size.
            if matches!(plan.steps[place].action, Action::Scan(_))
                && !is_forced
                && bound.contains(&true)
            {
                let rest = plan.steps[place..].iter().filter(|step| is_final(step));
                let rest = Vec::from_iter(rest.map(|step| &body[step.literal]));
                plan.steps[place].heavy = self.heavy_rows(&rest, &bound).unwrap_or(usize::MAX);
            }
            literal.bind(&mut bound);
        }
        if plan.steps.iter().any(|step| step.heavy < usize::MAX) {
            plan.detours = Some(Box::new(Detours {
                body: body.to_vec(),
                given: goal.given.to_vec(),
                results: goal.results.to_vec(),
                is_constraint: goal.is_constraint,
                variables: self.variables,
                forks: plan.steps.iter().map(|_| None).collect(),
                credit: 0,
            }));
        }
    }

    /// From how many rows on a rival may beat a scan of the first literal. `None` if none can.
    fn heavy_rows(&mut self, rest: &[&Literal], bound: &[bool]) -> Option<usize> {
        let atom = positive_atom(rest[0])?;
        let rows = f64::from(self.store[atom.relation].table.len());
        (atom.status != Status::Complete || rows >= HEAVY_ROWS).then_some(())?;
        let rivals = Some(rivals(rest, bound)).filter(|rivals| !rivals.is_empty())?;
        let mut typical = self.estimate_scan(atom, bound).0.typical;
        for rival in rivals {
            // The planner has passed it over for its own heavy keys.
            let rows = self.estimate_scan(positive_atom(rest[rival])?, bound).0;
            if rows.expected >= SKEW * rows.typical {
                typical = typical.min(rows.typical);
            }
        }
        Some((HEAVY_RATIO * typical).max(HEAVY_ROWS) as usize)
    }

    /// For the scan at this place among the steps.
    pub fn fork(&mut self, detours: &Detours, steps: &[Step], place: usize) -> Fork {
        let mut bound = self.bound(&detours.given);
        for step in &steps[..place] {
            detours.body[step.literal].bind(&mut bound);
        }
        let places = Vec::from_iter((place..steps.len()).filter(|&at| is_final(&steps[at])));
        let literals = places.iter().map(|&at| &detours.body[steps[at].literal]);
        let body = Vec::from_iter(literals.cloned());
        let rivals = rivals(&Vec::from_iter(&body), &bound).into_iter();
        let rivals = rivals.map(|literal| {
            let atom = positive_atom(&body[literal]).expect("rivals are positive atoms");
            let (parts, key) = pattern::key(&atom.arguments, &bound);
            Rival {
                literal,
                relation: atom.relation,
                parts,
                key: key.into_iter().cloned().collect(),
                estimated_row_cost: self.cost_after(&body, &bound, literal),
                rows: 0,
                wasted: 0,
                plan: None,
            }
        });
        Fork {
            rivals: rivals.collect(),
            row_cost: self.cost_after(&body, &bound, 0),
            given: Vec::from_iter((0..bound.len()).filter(|&variable| bound[variable])),
            places,
            body,
        }
    }

    /// The rest of the join at a fork, starting with this literal.
    pub fn detour(&mut self, detours: &Detours, fork: &Fork, first: usize) -> Plan {
        let goal = Goal {
            given: &fork.given,
            results: &detours.results,
            first: Some(first),
            is_constraint: detours.is_constraint,
        };
        self.plan(&fork.body, goal)
    }
}
