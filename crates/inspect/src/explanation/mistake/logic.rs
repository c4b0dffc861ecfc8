//! Connectives that do not mean what was meant, and negations that were lost or added.

use super::census::Word;
use super::change::Changes;
use super::outline::{Content, Kind, Role};
use super::punctuation::{Part, parts};

const MISREAD: f64 = 1.0;
/// Of a pool in a positive literal, where it does mean "or" and is seldom wrong.
const MISREAD_POOL: f64 = 4.0;
/// Of `p(a;b).` for a disjunction. Such facts are everywhere, and nearly always right.
const MISREAD_FACT: f64 = 8.0;
const SURPLUS_NOT: f64 = 4.5;
const LOST_NOT: f64 = 5.5;
const LOST_INEQUALITY: f64 = 2.5;

impl Changes<'_> {
    pub(super) fn mend_separators(&mut self) {
        if !matches!(self.outline.kind, Kind::Constant | Kind::Directive) {
            let [head, body] = parts(self.text);
            self.split_body(&body);
            self.split_head(&head);
            for part in &body {
                let cause = "a pool in a body makes one rule for each alternative";
                let literal = &self.text[part.range.clone()];
                let is_negative = literal.starts_with("not ") || literal.contains("!=");
                self.spread_pool(
                    part,
                    ", ",
                    if is_negative { MISREAD } else { MISREAD_POOL },
                    cause,
                );
            }
            if let [only] = &head[..] {
                let cause = "a pool in a head derives all its alternatives, not one of them";
                self.spread_pool(only, "; ", MISREAD_FACT, cause);
            }
        }
    }

    /// `h :- a; b.` becomes `h :- a. h :- b.`
    fn split_body(&mut self, body: &[Part]) {
        let text = self.text;
        let is_cut = |part: &Part| part.separator == b';' && !part.has_condition;
        let cuts = Vec::from_iter((0..body.len()).filter(|&index| is_cut(&body[index])));
        let (Some(&first), Some(&last)) = (cuts.first(), cuts.last()) else {
            return;
        };
        let between = |from: usize, to: usize| body[from].range.start..body[to].range.end;
        // Who writes `;` in other bodies as well knows what it means.
        let habit = 2.5 * self.habits.semicolons.saturating_sub(1).min(2) as f64;
        // The alternatives lie between the parts `from` and `to`, and the rest is common to them.
        let mut split = |from: usize, cuts: &[usize], to: usize, rarity: f64| {
            let starts = [from].into_iter().chain(cuts.iter().map(|cut| cut + 1));
            let ends = cuts.iter().copied().chain([to]);
            let (before, after) = (&text[..body[from].range.start], &text[body[to].range.end..]);
            let rules = starts.zip(ends);
            let rules =
                rules.map(|(a, b)| [before, text[between(a, b)].trim_end(), after].concat());
            let cause = "`;` in a body means \"and\", not \"or\"";
            self.regroup(
                0..text.len(),
                &Vec::from_iter(rules).join(" "),
                rarity + habit,
                cause,
            );
        };
        split(0, &cuts, body.len() - 1, MISREAD);
        split(first, &cuts, last + 1, MISREAD + 0.5);
        for &cut in cuts.iter().filter(|_| cuts.len() > 1) {
            split(0, &[cut], body.len() - 1, MISREAD + 1.0);
            split(cut, &[cut], cut + 1, MISREAD + 1.5);
        }
    }

    /// `a, b :- c.` becomes `a :- c. b :- c.`
    fn split_head(&mut self, head: &[Part]) {
        if let [first, .., last] = head
            && first.separator == b','
        {
            let (text, body) = (self.text, &self.text[last.range.end..]);
            let gap = if body == "." { "" } else { " " };
            let rules = head.iter().map(|part| text[part.range.clone()].trim_end());
            let rules = Vec::from_iter(rules.map(|head| [head, gap, body].concat()));
            let cause = "`,` in a head means \"or\", not \"and\"";
            self.regroup(0..text.len(), &rules.join(" "), MISREAD + 1.0, cause);
        }
    }

    /// `not p(a;b)` becomes `not p(a), not p(b)`.
    fn spread_pool(&mut self, part: &Part, separator: &str, rarity: f64, cause: &str) {
        if let [first, .., last] = &part.pool[..]
            && !part.has_condition
        {
            let text = self.text;
            let (before, after) = (
                &text[part.range.start..first.start],
                &text[last.end..part.range.end],
            );
            let literals = part.pool.iter();
            let literals = literals.map(|one| [before, text[one.clone()].trim(), after].concat());
            let new = Vec::from_iter(literals).join(separator);
            self.regroup(part.range.clone(), &new, rarity, cause);
        }
    }

    pub(super) fn negate_atoms(&mut self) {
        // Nearly any negation in a constraint gives an answer set, which shows little.
        let cheap = if self.outline.kind == Kind::Constraint {
            1.0
        } else {
            0.0
        };
        for atom in self.outline.premises() {
            let (start, written) = (atom.span.start as usize, self.slice(atom.span));
            let is_derived = self.habits.census.uses(Word::of_application(atom)).derived > 0;
            if atom.signature.negated && atom.role != Role::Negated && !is_derived {
                let cause = format!(
                    "`{written}` holds only where it is derived, unlike a literal with `not`"
                );
                self.replace(start..start + 1, "not ", MISREAD, cause);
            }
            match self.text[..start].trim_end().strip_suffix("not") {
                Some(before) if atom.role == Role::Negated => {
                    let cause = format!("`{written}` should not be negated");
                    self.replace(before.len()..start, "", SURPLUS_NOT + cheap, cause);
                }
                _ => {
                    // A `not` before an atom that never holds only strikes it out, and one before the
                    // rule's own predicate makes an odd loop.
                    let is_own = self
                        .outline
                        .predicates(Role::Derived)
                        .any(|own| own == atom.signature);
                    let is_void = !self.habits.domains.has_atoms(atom.signature);
                    let rarity =
                        LOST_NOT + cheap + 3.0 * f64::from(u8::from(is_own) + u8::from(is_void));
                    self.replace(
                        start..start,
                        "not ",
                        rarity,
                        format!("`{written}` lacks a `not`"),
                    );
                }
            }
        }
    }

    /// `:- p(X), p(Y).` gains `X != Y`.
    pub(super) fn separate_variables(&mut self) {
        let outline = self.outline;
        let is_compared = |name| outline.occurrences(name).any(|leaf| leaf.slot.is_none());
        let needed = outline.leaves.iter().filter_map(|leaf| match leaf.content {
            Content::Variable(name) if leaf.role == Role::Needed => Some((name, leaf.slot?)),
            _ => None,
        });
        let needed = Vec::from_iter(needed.filter(|one| !is_compared(one.0)));
        for (index, &(first, slot)) in needed.iter().enumerate() {
            let others = needed[index + 1..].iter();
            for &(second, _) in others.filter(|other| other.1 == slot && other.0 != first) {
                let [first, second] = [first, second].map(|name| self.symbols.text(name));
                let cause = format!("nothing keeps `{first}` and `{second}` from being equal");
                let rarity = LOST_INEQUALITY
                    + if outline.kind == Kind::Constraint {
                        0.0
                    } else {
                        1.5
                    };
                let end = self.text.len() - 1;
                self.replace(end..end, &format!(", {first} != {second}"), rarity, cause);
            }
        }
    }
}
