//! Arguments that are missing, surplus or swapped.

use founded_program::Signature;

use super::census::Word;
use super::change::{Changes, range};
use super::outline::{Application, Kind, Role, Slot};
use crate::analysis::findings::counted;

const MISSING: f64 = 1.5;
const SURPLUS: f64 = 3.5;
/// Added if the other statements use the arity as it stands, beside another.
const OVERLOADED: f64 = 4.0;
const SWAPPED: f64 = 3.5;
/// The most values that are tried for a missing argument.
const VALUES: usize = 24;
/// Past this arity, only neighbours are swapped.
const WIDE: usize = 6;

impl Changes<'_> {
    /// The application's signature with another arity, if the program uses that.
    fn with_arity(&self, application: &Application, arity: usize) -> Option<Signature> {
        let signature = Signature {
            arity: arity as u32,
            ..application.signature
        };
        let word = match application.is_atom {
            true => Word::Predicate(signature),
            false => Word::Function(signature),
        };
        let mut own = self.outline.applications.iter();
        let is_used = self.habits.census.uses(word).total() > 0
            || own.any(|other| Word::of_application(other) == word);
        is_used.then_some(signature)
    }

    fn overloading(&self, application: &Application) -> f64 {
        let uses = self.habits.census.uses(Word::of_application(application));
        OVERLOADED * f64::from(uses.total().min(2)) / 2.0
    }

    fn arity_cause(&self, application: &Application, meant: Signature) -> String {
        let name = match self.symbols.text(meant.name) {
            "" => "the tuple".to_owned(),
            name => format!("`{name}`"),
        };
        let here = counted(application.arguments.len(), "argument");
        format!("{name} has {here} here and {} elsewhere", meant.arity)
    }

    pub(super) fn mend_arities(&mut self) {
        for application in &self.outline.applications {
            let arity = application.arguments.len();
            if let Some(meant) = self.with_arity(application, arity + 1) {
                (0..=arity).for_each(|index| self.insert_argument(application, meant, index));
            }
            let fewer = arity.checked_sub(1);
            if let Some(meant) = fewer.and_then(|arity| self.with_arity(application, arity)) {
                (0..arity).for_each(|index| self.drop_argument(application, meant, index));
            }
        }
    }

    fn drop_argument(&mut self, application: &Application, meant: Signature, index: usize) {
        let (arguments, cause) = (&application.arguments, self.arity_cause(application, meant));
        let dropped = match (index, arguments.len()) {
            (_, 1) => {
                let bracket = self.slice(application.span).find('(').unwrap_or(0);
                application.span.start as usize + bracket..application.span.end as usize
            }
            (0, _) => arguments[0].start as usize..arguments[1].start as usize,
            _ => arguments[index - 1].end as usize..arguments[index].end as usize,
        };
        self.replace(dropped, "", SURPLUS + self.overloading(application), cause);
    }

    fn insert_argument(&mut self, application: &Application, meant: Signature, index: usize) {
        let (slot, habits) = (Slot(meant, index), self.habits);
        let variables = self.outline.variables().into_iter();
        let mut terms = Vec::from_iter(variables.map(|name| self.symbols.text(name).to_owned()));
        terms.extend((application.role != Role::Derived).then(|| "_".to_owned()));
        let mut values = Vec::from_iter(habits.census.written(slot));
        if self.outline.kind == Kind::Fact {
            values = super::missing::plausible_values(habits, slot, self.symbols)
                .into_iter()
                .map(|(value, _)| value)
                .collect();
        }
        let values = values.into_iter().take(VALUES);
        terms.extend(values.map(|value| self.symbols.to_text(value)));
        let mut all = self.outline.applications.iter();
        let comma = if all.any(|one| self.slice(one.span).contains(", ")) {
            ", "
        } else {
            ","
        };
        let arguments = &application.arguments;
        let rarity = MISSING + self.overloading(application) + 0.3 * (terms.len() as f64).ln();
        for term in terms {
            let (at, new) = match (arguments.get(index), arguments.last()) {
                (Some(next), _) => (next.start, format!("{term}{comma}")),
                (None, Some(last)) => (last.end, format!("{comma}{term}")),
                (None, None) => (application.span.end, format!("({term})")),
            };
            let cause = self.arity_cause(application, meant);
            self.replace(at as usize..at as usize, &new, rarity, cause);
        }
    }

    pub(super) fn swap_arguments(&mut self) {
        for application in &self.outline.applications {
            let arguments = &application.arguments;
            let reach = if arguments.len() > WIDE { 1 } else { WIDE };
            for (index, &first) in arguments.iter().enumerate() {
                for (gap, &second) in arguments[index + 1..].iter().take(reach).enumerate() {
                    let (left, right) = (self.slice(first), self.slice(second));
                    let between = &self.text[first.end as usize..second.start as usize];
                    let whole = self.slice(application.span);
                    let cause = format!("`{left}` and `{right}` are swapped in `{whole}`");
                    let rarity = SWAPPED + if gap > 0 { 0.5 } else { 0.0 };
                    let new = [right, between, left].concat();
                    self.replace(range(first.to(second)), &new, rarity, cause);
                }
            }
        }
    }
}
