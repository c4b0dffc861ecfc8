//! The limits on atoms, rules and terms, and the rules that plainly pass them.

use founded_program::{Rules, Symbols};

use super::Instantiator;
use crate::marker::ATOM_LIMIT;
use crate::plan::{Action, Plan, Step};
use crate::rule::{Head, HeadKind};
use crate::store::Table;
use crate::term::{Term, Variable};
use crate::writer::RuleWriter;

const ROWS: &str = "atoms and facts";

/// The limit that the program has reached, if any, and what it limits.
pub(super) fn reached(writer: &RuleWriter<'_>, rows: u64) -> Option<(u64, &'static str)> {
    let program = &writer.program;
    if writer.has_too_many_atoms() {
        Some((ATOM_LIMIT as u64, "atoms"))
    } else if program.rules.is_full() || program.formulas.nodes().len() >= Rules::LIMIT {
        Some((Rules::LIMIT as u64, "ground rules, or literals in them"))
    } else if program.symbols.is_full() || program.theory.is_full() {
        Some((Symbols::LIMIT as u64, "terms"))
    } else {
        (rows >= Table::LIMIT).then_some((Table::LIMIT, ROWS))
    }
}

impl Instantiator<'_, '_> {
    /// A rule whose head lists a whole product of intervals and relations is refused before it has
    /// filled the memory.
    pub(super) fn refuse_too_many(&mut self, head: &Head, plan: &Plan) {
        let [atom] = &head.atoms[..] else { return };
        let is_defined = |term: &Term| matches!(term, Term::Variable(_) | Term::Value(_));
        if !atom.arguments.iter().all(is_defined) {
            return;
        }
        let is_listed = |variable| atom.arguments.contains(&Term::Variable(variable));
        let count = plan.steps.iter().try_fold(1u128, |count, step| {
            Some(count.saturating_mul(self.listed_matches(step, &is_listed)?))
        });
        let is_fact = matches!(head.kind, HeadKind::Disjunction) && !self.writer.is_verbatim;
        match count {
            Some(count) if !is_fact && count > ATOM_LIMIT as u128 => {
                self.meter.exceed(ATOM_LIMIT as u64, "atoms")
            }
            Some(count) if count > Table::LIMIT.into() => self.meter.exceed(Table::LIMIT, ROWS),
            _ => {}
        }
    }

    /// How often a step matches, if no other step affects that and the head tells the matches apart.
    fn listed_matches(
        &mut self,
        step: &Step,
        is_listed: &dyn Fn(Variable) -> bool,
    ) -> Option<u128> {
        match &step.action {
            Action::Range(variable, interval, _) => {
                let is_fixed = interval.operands.iter().all(|end| end.value().is_some());
                (is_fixed && is_listed(*variable)).then(|| {
                    let range = self.interval(interval).unwrap_or_default();
                    (range.end - range.start).max(0) as u128
                })
            }
            Action::Scan(scan) => {
                let table = &self.tables[scan.relation].table;
                let listed = scan.bindings.iter().filter(|binding| is_listed(binding.1));
                let is_whole = listed.count() == table.rows.signature.arity as usize;
                let rows = table.clip(&step.window);
                (is_whole && !table.has_dead_rows()).then_some(rows.len() as u128)
            }
            _ => None,
        }
    }
}
