//! Statements to flat, safe rules: constants replaced, pools multiplied out, intervals moved into
//! literals, and head aggregates split into choices and a constraint.

mod body;
mod bounds;
mod formula;
mod ground_rule;
mod head;
mod nested;
mod occupancy;
mod projection;
mod safety;
mod shift;
mod spelling;
mod symmetry;
mod terms;
mod theory;
mod theory_terms;

use founded_program::memory;
use founded_program::{Name, Origin, Program};
use founded_syntax::{Diagnostic, Reader, Span, tree};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Mode;
use crate::error::{MESSAGE_LIMIT, out_of_memory};
use crate::input::{Constants, KeptRule, Substitution, Written};
use crate::monitor::Monitor;
use crate::rule_list::RuleList;
use crate::store::{RelationId, Store};
use crate::term::{Term, Variable};
use crate::theory::Theories;

/// The most ways to combine the pools of one statement.
const POOL_LIMIT: usize = 1_000_000;
/// About what one of those ways takes while it is rewritten.
const ALTERNATIVE_BYTES: usize = 256;

/// What the rewriting of all statements in one call shares.
pub(crate) struct Rewriter<'a> {
    program: &'a mut Program,
    store: &'a mut Store,
    monitor: &'a mut Monitor,
    theories: &'a mut Theories,
    mode: Mode,
    /// Whether a variable that occurs once is projected away.
    pub projects: bool,
    projections: FxHashMap<(RelationId, Vec<Term>), RelationId>,
    reported: FxHashSet<(Origin, Span)>,
    rules: RuleList,
    reader: Reader,
    pub errors: Vec<Diagnostic>,
    lacks_memory: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum VariableKind {
    Named(Name),
    Anonymous(Span),
    Invented,
}

/// The rewriting of one statement.
struct Statement<'s, 'a> {
    shared: &'s mut Rewriter<'a>,
    constants: &'s Constants,
    written: &'s Written,
    variables: Vec<VariableKind>,
    by_name: FxHashMap<Name, Variable>,
    occurrences: Vec<(Name, Span)>,
    in_tuples: Vec<(Variable, Span)>,
    /// Tells apart the comparisons that a set counts.
    counted_comparisons: i64,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        program: &'a mut Program,
        store: &'a mut Store,
        monitor: &'a mut Monitor,
        theories: &'a mut Theories,
        mode: Mode,
    ) -> Self {
        Self {
            program,
            store,
            monitor,
            theories,
            mode,
            projects: mode == Mode::Simplify,
            projections: FxHashMap::default(),
            reported: FxHashSet::default(),
            rules: RuleList::default(),
            reader: Reader::default(),
            errors: Vec::new(),
            lacks_memory: false,
        }
    }

    /// The rules so far. Those that follow do not depend on them.
    pub fn take_rules(&mut self) -> RuleList {
        self.projections.clear();
        std::mem::take(&mut self.rules)
    }

    pub fn add(&mut self, rules: &[KeptRule], constants: &Constants) {
        let mut substitution = Substitution::new(constants);
        for KeptRule { written, tree } in rules {
            if self.monitor.cancel.is_raised() || self.lacks_memory {
                return;
            }
            let added = memory::catch(|| match tree {
                Some(rule) => self.add_tree(rule, written, constants),
                None => self.add_text(written, &mut substitution),
            });
            if let Err(cause) = added {
                (self.rules, self.lacks_memory) = (RuleList::default(), true);
                self.errors
                    .push(out_of_memory(cause).at(&written.source, written.span));
            }
        }
    }

    fn add_tree(&mut self, rule: &tree::Rule, written: &Written, constants: &Constants) {
        let shifted = self.shifted(rule);
        let mut statement = Statement {
            shared: self,
            constants,
            written,
            variables: Vec::new(),
            by_name: FxHashMap::default(),
            occurrences: Vec::new(),
            in_tuples: Vec::new(),
            counted_comparisons: 0,
        };
        statement.rule(shifted.as_ref().unwrap_or(rule));
    }
}

impl Statement<'_, '_> {
    fn new_variable(&mut self, kind: VariableKind) -> Variable {
        self.variables.push(kind);
        self.variables.len() - 1
    }

    /// Pools can make a million rules of one statement, so its rewriting must stop midway.
    fn is_cancelled(&self) -> bool {
        self.shared.monitor.cancel.is_raised()
    }

    /// For a loop that makes a copy for each item.
    fn until_cancelled<I: IntoIterator>(&self, items: I) -> impl Iterator<Item = I::Item> + use<I> {
        let cancel = self.shared.monitor.cancel.clone();
        items.into_iter().take_while(move |_| !cancel.is_raised())
    }

    /// Reports once for each place, however many rules the statement becomes.
    fn error(&mut self, span: Span, error: Diagnostic) {
        let shared = &mut *self.shared;
        if shared.errors.len() < MESSAGE_LIMIT
            && shared.reported.insert((self.written.origin, span))
        {
            shared.errors.push(error.at(&self.written.source, span));
        }
    }

    /// Every way to take one alternative for each item, with the last varying fastest.
    fn product<I, T: Clone>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut alternatives: impl FnMut(&mut Self, I) -> Vec<T>,
    ) -> Vec<Vec<T>> {
        let items = items.into_iter();
        let mut lists = vec![Vec::with_capacity(items.size_hint().0)];
        for item in items {
            let mut choices = alternatives(self, item);
            if let ([list], [_]) = (&mut lists[..], &choices[..]) {
                list.append(&mut choices);
            } else if let [choice] = &choices[..] {
                (self.until_cancelled(&mut lists)).for_each(|list| list.push(choice.clone()));
            } else if self.allows(lists.len(), choices.len()) {
                let extended = lists.iter().flat_map(|list| {
                    memory::expect(choices.len() * ALTERNATIVE_BYTES);
                    let extend = |choice| list.iter().chain([choice]).cloned().collect();
                    choices.iter().map(extend)
                });
                lists = self.until_cancelled(extended).collect();
            } else {
                return Vec::new();
            }
            if self.is_cancelled() {
                return Vec::new();
            }
        }
        lists
    }

    /// Whether so many alternatives may be combined.
    fn allows(&mut self, left: usize, right: usize) -> bool {
        let is_small = left.min(right) <= 1 || left.saturating_mul(right) <= POOL_LIMIT;
        if !is_small {
            let message = format!("the pools combine in more than {POOL_LIMIT} ways");
            let hint = "list the values as facts, and use variables here";
            self.error(self.written.span, Diagnostic::error(message).hint(hint));
        } else if left.max(right) > 1 {
            memory::expect(left * right * ALTERNATIVE_BYTES);
        }
        is_small
    }
}

/// Joins conjunctions into one.
fn flatten<T>(parts: Vec<Vec<T>>) -> Vec<T> {
    let mut all = Vec::with_capacity(parts.iter().map(Vec::len).sum());
    all.extend(parts.into_iter().flatten());
    all
}
