//! How odd a statement looks beside the rest of its program.
//!
//! Oddness is a rough negative log-probability, so 1 is a factor of e. Only differences count: a
//! change is plausible if it leaves a statement less odd than it was.

use std::iter::Sum;

use founded_program::{Name, Signature, Symbol, Symbols};
use rustc_hash::FxHashMap;

use super::census::{Census, Feature, Sort, Uses, Word, pairs, stem, words};
use super::domains::Domains;
use super::outline::{Content, Kind, Leaf, Outline, Place, Role, Slot};
use super::shape::{self, ABSURD};

/// For what the grounder would refuse.
const UNSAFE: f64 = 30.0;

/// The program's habits. The census must not count the statement that is judged.
pub struct Habits {
    pub census: Census,
    pub domains: Domains,
    usual_counts: FxHashMap<Slot, i32>,
    /// The oddness of a word that nothing derives. It is less where many are optional inputs.
    undefined: f64,
    /// The same for a predicate that nothing reads.
    unread: f64,
    /// How many statements write `;` for `,` in their bodies.
    pub semicolons: usize,
}

fn surprise(count: i32, total: i32) -> f64 {
    -((f64::from(count) + 0.3) / (f64::from(total) + 1.0)).ln()
}

impl Habits {
    pub fn new(census: Census, domains: Domains, semicolons: usize) -> Self {
        let words = census.words.iter();
        let undefined = words.filter(|(word, uses)| match word {
            Word::Constant(name) if census.constants.contains_key(name) => false,
            _ => uses.derived == 0 && uses.read > 0,
        });
        let unread = census.words.iter().filter(|(word, uses)| {
            matches!(word, Word::Predicate(_)) && uses.derived > 0 && uses.read == 0
        });
        Self {
            unread: (4.5 - 0.6 * (unread.count().max(1) as f64).ln()).max(3.0),
            undefined: (6.0 - 1.2 * (undefined.count().max(1) as f64).ln()).max(2.5),
            usual_counts: census.usual_counts(),
            census,
            domains,
            semicolons,
        }
    }

    pub fn oddness(&self, text: &str, outline: &Outline, symbols: &Symbols) -> f64 {
        let is_fact = outline.kind == Kind::Fact;
        let leaves = outline.leaves.iter();
        let variables = outline.variables().into_iter();
        let is_repeated = self.census.has_statement(text);
        self.of_words(outline, symbols)
            + f64::sum(leaves.map(|leaf| self.of_leaf(leaf, is_fact, symbols)))
            + f64::sum(variables.map(|name| self.of_variable(name, outline)))
            + f64::sum(pairs(outline).map(|pair| self.of_pair(pair)))
            + shape::oddness(text, outline)
            + if is_repeated { ABSURD } else { 0.0 }
    }

    /// Facts refer to each other by repeating arguments.
    pub fn of_pair(&self, pair: [Symbol; 2]) -> f64 {
        if self.census.has_pair(pair) {
            -1.2
        } else {
            0.0
        }
    }

    /// The oddness of a predicate without rules, which `#defined` takes away.
    pub fn of_undefined(&self, predicate: Signature) -> f64 {
        let word = Word::Predicate(predicate);
        self.of_uses(word, self.census.uses(word))
    }

    /// A word should be both derived and read.
    fn of_uses(&self, word: Word, uses: Uses) -> f64 {
        match (word, uses.derived, uses.read) {
            (_, 0, 0) => 0.0,
            (Word::Predicate(_), 0, _) => self.undefined,
            (Word::Predicate(_), _, 0) => self.unread,
            (Word::Predicate(_), ..) => 1.5,
            (Word::Constant(name), ..) if self.census.constants.contains_key(&name) => 1.5,
            (_, 0, _) => self.undefined - 0.5,
            (_, 1, 0) => 3.0,
            _ => 1.5,
        }
    }

    fn of_words(&self, outline: &Outline, symbols: &Symbols) -> f64 {
        let mut with = FxHashMap::default();
        for (word, role) in words(outline, symbols) {
            let uses = with.entry(word).or_insert_with(|| self.census.uses(word));
            uses.note(role, 1);
        }
        let added = |(word, uses)| {
            let without = self.census.uses(word);
            // Of two spellings, the commoner is likelier to be meant.
            let fame = 0.3 * f64::from(without.total().min(8) + 1).ln();
            self.of_uses(word, uses) - self.of_uses(word, without) - fame
        };
        with.into_iter().map(added).sum()
    }

    fn of_leaf(&self, leaf: &Leaf, is_fact: bool, symbols: &Symbols) -> f64 {
        let census = &self.census;
        match (leaf.content, leaf.slot) {
            (Content::Value(value), _) if leaf.place != Place::Argument => {
                let is_short =
                    leaf.place == Place::IntervalEnd && self.ends_early(value, leaf.slot);
                self.of_operand(value, leaf.place, symbols) + if is_short { 2.0 } else { 0.0 }
            }
            (Content::Value(value), Some(slot)) if is_fact => {
                self.of_datum(slot, census.resolve(value), symbols)
            }
            (Content::Value(value), Some(slot)) => {
                self.of_argument(slot, census.resolve(value), leaf.role, symbols)
            }
            (Content::Function(name), Some(slot)) => self.of_sort(slot, Sort::Function(name)),
            // People give the same argument the same name in rule after rule.
            (Content::Variable(name), Some(slot)) => {
                let total = census.at(slot, Feature::AnyVariable);
                let features = [Feature::Variable(name), stem(name, symbols)];
                let costs = features.map(|feature| surprise(census.at(slot, feature), total));
                0.35 * (costs[0] + costs[1])
            }
            (Content::Anonymous, _) if leaf.role == Role::Derived => UNSAFE,
            (Content::Anonymous, _) => 1.2,
            _ => 0.0,
        }
    }

    /// Whether other statements speak of the number after an interval's end, as `edge(1,4)` does
    /// beside `node(1..3)`.
    fn ends_early(&self, end: Symbol, slot: Option<Slot>) -> bool {
        let next = end
            .small_integer()
            .and_then(|end| Symbol::from_small_integer(end + 1));
        next.zip(slot)
            .is_some_and(|(next, slot)| self.is_asked_for(slot, next))
    }

    fn is_asked_for(&self, slot: Slot, value: Symbol) -> bool {
        self.census.at(slot, Feature::Value(value)) > 0 || self.is_written_nearby(slot, value)
    }

    fn of_operand(&self, written: Symbol, place: Place, symbols: &Symbols) -> f64 {
        let value = self.census.resolve(written);
        match (place, written.small_integer()) {
            (Place::Compared | Place::Defined, None) => 0.0,
            (_, None) if Sort::of(value, symbols) == Sort::Number => 0.0,
            (_, None) => 3.0,
            (Place::Offset, Some(1)) | (Place::IntervalStart, Some(0 | 1)) => 0.0,
            (Place::Offset, Some(0)) => ABSURD,
            (Place::Offset | Place::IntervalStart, _) => 2.0,
            (Place::IntervalEnd, _) if !self.census.ends_an_interval(value) => 0.8,
            (Place::Compared | Place::Operand, Some(..0)) => 1.5,
            (Place::Compared, Some(2..)) => 0.5,
            _ => 0.0,
        }
    }

    fn of_sort(&self, slot: Slot, sort: Sort) -> f64 {
        let counts =
            |slot| [Feature::Sort(sort), Feature::AnySort].map(|f| self.census.at(slot, f));
        let [mut same, mut all] = counts(slot);
        if all == 0 {
            for [more_same, more] in self.census.neighbours(slot).map(counts) {
                (same, all) = (same + more_same.min(2), all + more.min(2));
            }
        }
        surprise(same, all).min(ABSURD)
    }

    fn is_written_nearby(&self, slot: Slot, value: Symbol) -> bool {
        let mut neighbours = self.census.neighbours(slot);
        neighbours.any(|other| self.census.at(other, Feature::Value(value)) > 0)
    }

    fn of_argument(&self, slot: Slot, value: Symbol, role: Role, symbols: &Symbols) -> f64 {
        let is_written = self.census.at(slot, Feature::Value(value)) > 0;
        let novelty = match self.domains.has(slot, value) {
            Some(false) if role != Role::Derived => self.undefined / 2.0,
            _ if is_written => 0.0,
            _ if self.is_written_nearby(slot, value) => 0.4,
            Some(true) if role != Role::Derived => 0.4,
            _ => 1.2,
        };
        novelty + self.of_sort(slot, Sort::of(value, symbols))
    }

    /// An argument of a fact. A column of keys should not repeat, a column of categories should,
    /// and a run of numbers should have no gap.
    pub fn of_datum(&self, slot: Slot, value: Symbol, symbols: &Symbols) -> f64 {
        let at = |feature| self.census.at(slot, feature);
        let (total, distinct) = (at(Feature::AnyDatum), at(Feature::DistinctDatum));
        let count = at(Feature::Datum(value));
        let sort = self.of_sort(slot, Sort::of(value, symbols));
        if count > 0 {
            let balance = match self.usual_counts.get(&slot) {
                Some(&usual) if count < usual => -0.5,
                Some(_) => 1.3,
                None => 0.3,
            };
            return sort + balance + surprise(total - distinct, total).min(3.0);
        }
        let has = |step: i64| {
            let next = value.small_integer().map(|number| number + step);
            let next = next.and_then(Symbol::from_small_integer);
            next.is_some_and(|next| at(Feature::Value(next)) > 0)
        };

        let joins = |value| {
            let mut neighbours = self.census.neighbours(slot);
            neighbours.any(|other| self.domains.has(other, value) == Some(true))
        };
        let is_name = Sort::of(value, symbols) != Sort::Number;
        let mut column = self.census.written(slot).take(12).peekable();
        let novelty = match (has(-1), has(1)) {
            (true, true) => -0.5,
            _ if self.is_asked_for(slot, value) => 0.4,
            (true, _) | (_, true) => 1.0,
            _ if joins(value) => 1.0,
            // The column's other names join with something, and this one would have no effect.
            _ if is_name && column.peek().is_some() && column.all(joins) => 3.5,
            _ => 2.0,
        };
        sort + novelty + surprise(distinct, total)
    }

    fn of_variable(&self, name: Name, outline: &Outline) -> f64 {
        let all = outline.occurrences(name);
        if !all
            .clone()
            .any(|leaf| matches!(leaf.role, Role::Needed | Role::Read))
        {
            let is_local = outline.kind == Kind::Directive;
            return if is_local { 0.0 } else { UNSAFE };
        }
        if all.clone().count() == 1 {
            return 2.0;
        }
        let placed = Vec::from_iter(all.filter(|leaf| leaf.slot.is_some()).take(12));
        let nearest = placed.iter().filter_map(|leaf| {
            let others = placed.iter().filter(|other| other.span != leaf.span);
            others
                .map(|other| self.of_link(leaf, other))
                .reduce(f64::min)
        });
        nearest.sum::<f64>() / 2.0
    }

    /// One variable in two slots.
    fn of_link(&self, left: &Leaf, right: &Leaf) -> f64 {
        let (Some(from), Some(to)) = (left.slot, right.slot) else {
            return 0.0;
        };
        let mut neighbours = self.census.neighbours(from);
        let distance = if from == to || self.census.is_linked(from, to) {
            0.0
        } else if neighbours.any(|between| self.census.is_linked(to, between)) {
            0.6
        } else {
            1.4
        };
        // A head's domain comes from the very statement that is judged, so it proves nothing.
        let is_join = |leaf: &Leaf| leaf.role != Role::Derived && leaf.place == Place::Argument;
        let never_meets = is_join(left) && is_join(right) && self.domains.are_disjoint(from, to);
        distance + if never_meets { 3.5 } else { 0.0 }
    }
}
