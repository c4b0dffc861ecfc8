//! Numbers, bounds and comparisons that are off by one.

use std::ops::Range;

use founded_syntax::Span;
use founded_syntax::tree::Comparison;

use super::change::{Changes, range};
use super::outline::{Content, Kind, Leaf, Place};
use super::punctuation::operators;

/// The rarity of a wrong number, by where it stands.
const BOUND: f64 = 3.0;
const IN_RULE: f64 = 4.5;
const IN_FACT: f64 = 5.5;
/// Of `n` for `n+1`, in a bound and elsewhere.
const LOST_OFFSET: [f64; 2] = [4.5, 7.0];
/// Of `<` for `<=`, of `<` for `>`, and of any other wrong operator.
const STRICTNESS: f64 = 3.8;
const REVERSED: f64 = 5.0;
const OPERATOR: f64 = 6.5;

impl Changes<'_> {
    pub(super) fn shift_numbers(&mut self) {
        for leaf in &self.outline.leaves {
            self.shift_leaf(leaf);
        }
        for &[whole, left, right] in &self.outline.offsets {
            let cause = format!("`{}` is off by one", self.slice(whole));
            if self.slice(right) == "1" {
                self.replace(range(whole), self.slice(left), IN_RULE, cause);
            }
            let between = left.end as usize..right.start as usize;
            let sign = match &self.text[between.clone()] {
                plus if plus.contains('+') => plus.replace('+', "-"),
                minus => minus.replace('-', "+"),
            };
            let cause = format!("`{}` has the wrong sign", self.slice(whole));
            self.replace(between, &sign, REVERSED + 0.5, cause);
        }
    }

    fn shift_leaf(&mut self, leaf: &Leaf) {
        let written = self.slice(leaf.span);
        let (is_bound, what) = match leaf.place {
            _ if self.outline.kind == Kind::Constant => (true, "the value "),
            Place::IntervalStart => (true, "the interval's start "),
            Place::IntervalEnd => (true, "the interval's end "),
            Place::Guard => (true, "the bound "),
            _ => (false, ""),
        };
        let cause = || format!("{what}`{written}` is off by one");
        let is_named_number = match leaf.content {
            Content::Value(value) => {
                if let Some(number) = value.small_integer() {
                    let rarity = match leaf.place {
                        Place::IntervalStart => BOUND + 0.5,
                        _ if is_bound => BOUND,
                        Place::Compared | Place::Offset => BOUND + 0.7,
                        // A lone number, as in `steps(9).`, is a bound too.
                        _ if self.is_lone_number(leaf) => BOUND + 0.5,
                        _ if self.outline.kind == Kind::Fact => IN_FACT,
                        _ => IN_RULE,
                    };
                    for new in [number + 1, number - 1] {
                        self.replace(range(leaf.span), &new.to_string(), rarity, cause());
                    }
                    return;
                }
                self.habits.census.resolve(value).small_integer().is_some()
            }
            Content::Variable(_) => leaf.slot.is_none_or(|slot| {
                let mut values = self.habits.domains.values(slot);
                values.next().is_some_and(|v| v.small_integer().is_some())
            }),
            _ => false,
        };
        let is_whole = !matches!(leaf.place, Place::Operand | Place::Defined);
        let is_tuple = leaf.place == Place::Argument && leaf.slot.is_none();
        if is_named_number && is_whole && !is_tuple {
            for offset in ["+1", "-1"] {
                let (at, rarity) = (leaf.span.end as usize, LOST_OFFSET[usize::from(!is_bound)]);
                self.replace(at..at, offset, rarity, cause());
            }
        }
    }

    fn is_lone_number(&self, leaf: &Leaf) -> bool {
        let is_alone = |slot| self.habits.census.written(slot).next().is_none();
        self.outline.kind == Kind::Fact
            && self.outline.leaves.len() == 1
            && leaf.slot.is_some_and(is_alone)
    }

    /// An aggregate's operator, with its bound if that is a single word.
    fn with_guard(&self, operator: &Range<usize>) -> Span {
        let own = Span {
            start: operator.start as u32,
            end: operator.end as u32,
        };
        let guards = self
            .outline
            .leaves
            .iter()
            .filter(|leaf| leaf.place == Place::Guard);
        let mut both = guards.map(|leaf| match leaf.span.start < own.start {
            true => (leaf.span.end..own.start, leaf.span.to(own)),
            false => (own.end..leaf.span.start, own.to(leaf.span)),
        });
        both.find(|(gap, _)| gap.len() <= 1)
            .map_or(own, |(_, span)| span)
    }

    pub(super) fn shift_comparisons(&mut self) {
        use Comparison::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
        if self.outline.kind == Kind::Constant {
            return;
        }
        let all = [
            (Less, "<"),
            (LessEqual, "<="),
            (Greater, ">"),
            (GreaterEqual, ">="),
            (Equal, "="),
            (NotEqual, "!="),
        ];
        for (at, old) in operators(self.text) {
            let mut comparisons = self.outline.comparisons.iter();
            let sides = comparisons
                .find(|sides| sides.0.end as usize <= at.start && at.end <= sides.2.start as usize);
            let written = match sides {
                Some(sides) => self.slice(sides.0.to(sides.2)),
                None => self.slice(self.with_guard(&at)),
            };
            for (new, text) in all.into_iter().filter(|new| new.0 != old) {
                let is_strictness = (old as u8 ^ new as u8) == Equal as u8;
                let (rarity, fault) = if is_strictness {
                    (STRICTNESS, "is off by one")
                } else if new == old.negated() || new == old.mirrored() {
                    (REVERSED, "is the wrong way round")
                } else {
                    (OPERATOR, "has the wrong operator")
                };
                self.replace(at.clone(), text, rarity, format!("`{written}` {fault}"));
            }
        }
    }
}
