//! Misspelt and mistaken names.

use founded_program::{Name, Signature};

use super::census::Word;
use super::change::{Changes, range};
use super::outline::{Application, Content, Kind, Place, Role};
use crate::explanation::spelling::{distance, strangeness};

/// The most other names that are tried in one place.
const ALTERNATIVES: usize = 10;
/// A name that the other statements use more often than this is taken to be spelt right.
const RARE: i32 = 3;
/// The rarity of writing one name for another that is not like it.
const MIX_UP: f64 = 6.0;

/// The rarity of writing `written` for `meant`, if it passes for a typing error.
fn typing_error(written: &str, meant: &str) -> Option<f64> {
    let distance = distance(written, meant)?;
    let letters = |name: &str| name.replace(|c: char| c.is_ascii_digit(), "");
    // Names such as `x` and `y`, or `room1` and `room2`, are close without any mistake.
    let is_short = written.len().max(meant.len()) <= 2 && written.len() == meant.len();
    let is_series = is_short || letters(written) == letters(meant);
    let strangeness = (strangeness(meant) as f64 - strangeness(written) as f64).clamp(-1.0, 1.0);
    Some(1.5 * distance as f64 + 0.6 * strangeness + if is_series { 3.5 } else { 0.0 })
}

impl Changes<'_> {
    /// Proposes the nearest of the `known` names, and all of the `fitting` ones if they are few.
    fn rename(&mut self, at: std::ops::Range<usize>, known: &[&str], fitting: &[&str]) {
        let written = &self.text[at.clone()];
        let near = known.iter().chain(fitting);
        let near = near.filter_map(|&name| Some((typing_error(written, name)?, name)));
        let mut near = Vec::from_iter(near);
        near.sort_by(|left, right| left.0.total_cmp(&right.0).then(left.1.cmp(right.1)));
        near.dedup();
        for (rarity, name) in near.into_iter().take(ALTERNATIVES) {
            let cause = match rarity < 4.3 {
                true => format!("`{written}` is a misspelling of `{name}`"),
                false => format!("`{written}` stands where `{name}` was meant"),
            };
            self.replace(at.clone(), name, rarity, cause);
        }
        if fitting.len() <= ALTERNATIVES {
            for name in fitting.iter().filter(|&&name| name != written) {
                let cause = format!("`{written}` stands where `{name}` was meant");
                self.replace(
                    at.clone(),
                    name,
                    MIX_UP + (fitting.len() as f64).ln(),
                    cause,
                );
            }
        }
    }

    pub(super) fn rename_applications(&mut self) {
        let (census, symbols) = (&self.habits.census, self.symbols);
        let named = self.outline.applications.iter();
        for application in named.filter(|one| one.signature.name != Name::EMPTY) {
            let uses = census.uses(Word::of_application(application));
            let is_stray = uses.derived == 0 || uses.read == 0;
            if !is_stray && uses.total() > RARE {
                continue;
            }
            let (mut known, mut fitting) = (Vec::new(), Vec::new());
            let own = self.outline.applications.iter();
            let own = own.map(Word::of_application);
            for word in census.words.keys().copied().chain(own) {
                let Some(other) = alternative(application, word) else {
                    continue;
                };
                known.push(symbols.text(other.name));
                // A predicate that lacks a rule or a reader may be the other half of this one.
                let others = census.uses(word);
                let is_other_half = match application.role {
                    Role::Derived => uses.read == 0 && others.derived == 0 && others.read > 0,
                    _ => uses.derived == 0 && others.read == 0 && others.derived > 0,
                };
                fitting.extend(is_other_half.then(|| symbols.text(other.name)));
            }
            let name = symbols.text(application.signature.name);
            if let Some(offset) = self.slice(application.span).find(name) {
                let start = application.span.start as usize + offset;
                self.rename(start..start + name.len(), &known, &fitting);
            }
        }
    }

    pub(super) fn rename_constants(&mut self) {
        let (census, symbols) = (&self.habits.census, self.symbols);
        for leaf in &self.outline.leaves {
            let Some(word) = Word::of_leaf(leaf, symbols) else {
                continue;
            };
            let written = self.slice(leaf.span);
            let is_called = self.text[leaf.span.end as usize..]
                .trim_start()
                .starts_with('{');
            if leaf.place == Place::Guard && written == "count" && is_called {
                let cause = "`count` without `#` is a lower bound, not an aggregate".to_owned();
                self.replace(range(leaf.span), "", 0.0, cause);
            }
            let uses = census.uses(word);
            let is_rare = uses.total() <= RARE || uses.derived == 0 || leaf.place == Place::Defined;
            let own = self.outline.leaves.iter();
            let own = own.filter_map(|leaf| Word::of_leaf(leaf, symbols));
            let words = census.words.keys().copied().chain(own);
            let known = words.take_while(|_| is_rare).filter_map(|word| match word {
                Word::Constant(value) => Some(symbols.to_text(value)),
                _ => None,
            });
            let known = Vec::from_iter(known);
            let fitting = leaf.slot.into_iter().flat_map(|slot| census.written(slot));
            let fitting = fitting.take(ALTERNATIVES + 1);
            let fitting = Vec::from_iter(fitting.map(|value| symbols.to_text(value)));
            let [known, fitting] =
                [&known, &fitting].map(|names| Vec::from_iter(names.iter().map(String::as_str)));
            self.rename(range(leaf.span), &known, &fitting);
        }
    }

    /// Also a constant that was meant as a variable, as `x` for `X`.
    pub(super) fn rename_variables(&mut self) {
        if self.outline.kind == Kind::Fact {
            return;
        }
        let variables = self.outline.variables().into_iter();
        let names = Vec::from_iter(variables.map(|name| self.symbols.text(name)));
        for leaf in &self.outline.leaves {
            let written = self.slice(leaf.span);
            match leaf.content {
                Content::Variable(name) if self.outline.occurrences(name).count() == 1 => {
                    self.rename(range(leaf.span), &[], &names);
                }
                Content::Variable(_) if names.len() <= ALTERNATIVES => {
                    for name in names.iter().filter(|&&name| name != written) {
                        let cause = format!("`{written}` stands where `{name}` was meant");
                        let rarity = MIX_UP + (names.len() as f64).ln();
                        self.replace(range(leaf.span), name, rarity, cause);
                    }
                }
                Content::Value(_) => {
                    for name in names.iter().filter(|n| n.eq_ignore_ascii_case(written)) {
                        let cause = format!("`{written}` is a constant, not the variable `{name}`");
                        self.replace(range(leaf.span), name, 3.0, cause);
                    }
                }
                _ => {}
            }
        }
    }
}

/// The word's signature, if only its name differs from the application's.
fn alternative(application: &Application, word: Word) -> Option<Signature> {
    let other = match (word, application.is_atom) {
        (Word::Predicate(other), true) | (Word::Function(other), false) => other,
        _ => return None,
    };
    let own = application.signature;
    let is_alike = (other.arity, other.negated) == (own.arity, own.negated);
    (is_alike && other.name != own.name && other.name != Name::EMPTY).then_some(other)
}
