//! Why a program has no answer set, and why an atom is or is not in one.

mod activity;
mod atom;
mod case;
mod conflict;
mod data;
mod integers;
mod matcher;
mod mistake;
mod near_miss;
mod spelling;
mod text;

use std::fmt;
use std::hash::Hash;
use std::time::Duration;

use founded_ground::{Mode, Options, Warning};
use founded_program::Cancel;
use founded_session::{Error, Files, Loader, Session, parse_set};
use rustc_hash::FxHashMap;

pub(crate) use self::spelling::without_comments;

use self::case::Case;
use self::conflict::conflict;
use self::data::{Account, AtomFindings, Conflict, Findings};
use crate::budget::within;

/// Unless the request sets a budget, the searches for a conflict and its mistake end when the whole
/// explanation has taken this long, plus so many times what the program itself took.
const BASE_TIME: Duration = Duration::from_millis(1500);
const TIME_FACTOR: u32 = 7;
/// The part of that time in which the conflict is to be found.
const CONFLICT_SHARE: f64 = 0.7;

/// Reads and grounds the program from its start.
type Ground<'a> = dyn FnMut(Options) -> Result<Loader, Error> + 'a;

/// Without an atom, or without an answer set, the conflict is explained.
#[derive(Clone, Copy, Default)]
pub struct Question<'a> {
    pub atom: Option<&'a str>,
    /// What the answer set shows in which the atom is explained. By default it is the first.
    pub model: Option<&'a str>,
    /// The processor time for a conflict and its mistake.
    pub budget: Option<Duration>,
}

/// What `founded explain` prints. `Display` gives the text.
#[derive(Debug)]
pub struct Explanation(Findings);

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&text::text(&self.0, false))
    }
}

impl Explanation {
    /// The object that `founded explain --json` prints.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.0).expect("the findings are plain data")
    }

    /// The text with nothing cut or folded.
    pub fn to_whole_text(&self) -> String {
        text::text(&self.0, true)
    }

    /// Explains the atom in the session's first answer set, or else why there is none.
    pub fn of_session(session: &Session, atom: Option<&str>) -> Result<Self, Error> {
        let (history, integers) = (session.history()?, &session.settings().integers);
        let limits = integers.least.or(integers.most).is_some() || integers.minimised.is_some();
        founded_session::settings::refuse(
            (true, "an explanation"),
            &[(limits, "`--min-int`, `--max-int` or `--minimize-variable`")],
        )?;
        let question = Question {
            atom,
            ..Question::default()
        };
        Self::new(
            &mut |options| history.replay(options),
            question,
            session.cancel(),
        )
    }

    /// `founded explain`. It calls `on_ground` once a stop would still leave a conflict to print.
    pub fn of_files(
        files: &Files,
        question: Question<'_>,
        cancel: &Cancel,
        on_ground: impl Fn(),
    ) -> Result<Self, Error> {
        let mut ground = |mut options: Options| {
            let is_verbatim = options.mode == Mode::Verbatim;
            if is_verbatim || options.edit.is_some() {
                options.silenced = Warning::ALL.to_vec();
            }
            let mut loader = files.ground_with(options)?;
            loader.complete_step();
            if is_verbatim || loader.is_ground_input() {
                on_ground();
            }
            Ok(loader)
        };
        Self::new(&mut ground, question, cancel)
    }

    fn new(
        ground: &mut Ground<'_>,
        question: Question<'_>,
        cancel: &Cancel,
    ) -> Result<Self, Error> {
        let mut case = Case::new(ground, cancel)?;
        let mut findings = Findings {
            satisfiable: case.first.is_some(),
            ..Findings::default()
        };
        let atom = question
            .atom
            .map(|atom| case.loader.lookup(atom))
            .transpose()?;
        match (case.first.take(), atom) {
            (None, _) => findings.conflict = diagnose(ground, &mut case, question.budget, cancel)?,
            (Some(_), None) => {}
            (Some(first), Some((atom, state))) => {
                let answer_set = match question.model {
                    None => first,
                    Some(model) => {
                        let symbols = &mut case.loader.program.symbols;
                        let terms = parse_set(symbols, "--model", model)?;
                        terms.iter().map(|&term| symbols.to_text(term)).collect()
                    }
                };
                let model = case.answer_set(&answer_set, cancel)?.ok_or_else(|| {
                    Error::message("no answer set shows exactly the atoms of `--model`")
                })?;
                let obstacle = &mut findings.conflict;
                let account = atom::account(&mut case, &model, (&atom, state), obstacle, cancel)?;
                findings.atom = Some(AtomFindings {
                    holds: matches!(account, Account::Present { .. }),
                    atom,
                    answer_set,
                    account,
                });
            }
        }
        findings.summary = text::summary(&findings);
        Ok(Self(findings))
    }
}

/// The conflict of a program without answer sets, and its suspects.
fn diagnose(
    ground: &mut Ground<'_>,
    case: &mut Case,
    budget: Option<Duration>,
    cancel: &Cancel,
) -> Result<Option<Conflict>, Error> {
    let deadline = budget.unwrap_or(BASE_TIME + TIME_FACTOR * case.solving_time);
    // Grounding without simplification may have taken it all, and a conflict is still needed.
    let left = deadline
        .saturating_sub(case.start.elapsed())
        .max(deadline / 2);
    let mut found = within(left.mul_f64(CONFLICT_SHARE), cancel, |cancel| {
        conflict(&mut case.loader, &[], cancel)
    })?;
    if let Some(conflict) = &mut found {
        conflict.suspects = mistake::suspects(ground, case, conflict, deadline, cancel);
    }
    Ok(found)
}

/// Groups the items with equal keys, in the order of their first. One without a key stays alone.
fn together<T, K: Hash + Eq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(T) -> Option<K>,
) -> Vec<Vec<T>>
where
    T: Copy,
{
    let (mut groups, mut places) = (Vec::<Vec<T>>::new(), FxHashMap::default());
    for item in items {
        let next = groups.len();
        let place = key(item).map_or(next, |key| *places.entry(key).or_insert(next));
        groups.resize_with(next.max(place + 1), Vec::new);
        groups[place].push(item);
    }
    groups
}
