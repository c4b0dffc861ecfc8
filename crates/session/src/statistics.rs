//! The statistics of solve calls, under the keys that clingo's API has for them.

use std::time::Duration;

use founded_program::Weight;
use founded_solve::Statistics;

use crate::{CallSummary, Session};

#[derive(Clone, Debug, PartialEq)]
pub enum Statistic {
    Number(f64),
    List(Vec<f64>),
    Array(Vec<Statistic>),
    Map(Vec<(&'static str, Statistic)>),
}

/// The last call, and sums over all calls.
#[derive(Default)]
pub(crate) struct Ledger {
    pub calls: u64,
    last: CallSummary,
    /// The atoms and rules that the program had at the call before the last.
    earlier_size: (usize, usize),
    models: u64,
    optimal: u64,
    times: [Duration; 3],
}

impl CallSummary {
    /// The time in all, up to the first model, and without a model.
    fn times(&self) -> [Duration; 3] {
        let is_refuted = self.satisfiable() == Some(false);
        let refuting = if is_refuted {
            self.time
        } else {
            Duration::ZERO
        };
        [self.time, self.time_to_first_model, refuting]
    }

    fn optimal_models(&self) -> u64 {
        self.tally.optimal.max(self.outcome.optimum_proven.into())
    }
}

impl Ledger {
    pub fn record(&mut self, summary: &CallSummary) {
        self.calls += 1;
        self.models += summary.tally.models;
        self.optimal += summary.optimal_models();
        for (total, time) in self.times.iter_mut().zip(summary.times()) {
            *total += time;
        }
        self.earlier_size = (self.last.atoms, self.last.rules);
        self.last = summary.clone();
    }
}

fn count(value: u64) -> Statistic {
    Statistic::Number(value as f64)
}

/// The counts that founded has, and 0 under clingo's keys for which it has no counterpart.
fn counts(known: &[(&'static str, u64)], others: &'static str) -> Statistic {
    let others = others.split_whitespace().map(|key| (key, 0));
    let all = known.iter().copied().chain(others);
    Statistic::Map(all.map(|(key, value)| (key, count(value))).collect())
}

fn weights(values: &[Weight]) -> Statistic {
    Statistic::List(values.iter().map(|&value| value as f64).collect())
}

fn times([total, processor]: [Duration; 2], [solve, sat, unsat]: [Duration; 3]) -> Statistic {
    let keys = ["total", "cpu", "solve", "unsat", "sat"].into_iter();
    let times = [total, processor, solve, unsat, sat].map(|time| time.as_secs_f64());
    Statistic::Map(keys.zip(times.map(Statistic::Number)).collect())
}

fn with(map: Statistic, key: &'static str, value: Statistic) -> Statistic {
    let Statistic::Map(mut entries) = map else {
        unreachable!("it is given maps");
    };
    entries.push((key, value));
    Statistic::Map(entries)
}

/// What `--stats` adds to the search's counts.
fn extra(done: &Statistics, models: u64) -> Statistic {
    let known = [
        ("models", models),
        ("hcc_tests", done.stability_checks),
        ("lemmas", done.conflicts + done.loop_formulas),
        ("lemmas_conflict", done.conflicts),
        ("lemmas_loop", done.loop_formulas),
    ];
    let others = "domain_choices models_level hcc_partial lemmas_deleted distributed \
         distributed_sum_lbd integrated lits_learnt lemmas_binary lemmas_ternary cpu_time \
         integrated_imps integrated_jumps guiding_paths_lits guiding_paths splits lemmas_other \
         lits_conflict lits_loop lits_other";
    let jumps = "jumps jumps_bounded levels levels_bounded max max_executed max_bounded";
    with(counts(&known, others), "jumps", counts(&[], jumps))
}

/// `level` is that of `--stats`.
fn solving(done: &Statistics, models: u64, level: u64) -> Statistic {
    let known = [
        ("choices", done.choices),
        ("conflicts", done.conflicts),
        ("conflicts_analyzed", done.conflicts),
        ("restarts", done.restarts),
    ];
    let mut solvers = counts(&known, "restarts_last restarts_blocked");
    if level > 0 {
        solvers = with(solvers, "extra", extra(done, models));
    }
    // The threads' work is only known as a sum, so there is one entry.
    let each = (level > 1).then(|| ("solver", Statistic::Array(vec![solvers.clone()])));
    Statistic::Map([("solvers", solvers)].into_iter().chain(each).collect())
}

fn program((atoms, rules): (usize, usize), done: &Statistics) -> Statistic {
    let known = [
        ("atoms", atoms as u64),
        ("rules", rules as u64),
        ("sccs", done.components),
        ("sccs_non_hcf", done.head_cycle_components),
    ];
    counts(
        &known,
        "atoms_aux disjunctions disjunctions_non_hcf bodies bodies_tr sum_bodies sum_bodies_tr \
         count_bodies count_bodies_tr gammas ufs_nodes rules_normal rules_choice rules_minimize \
         rules_acyc rules_heuristic rules_tr rules_tr_normal rules_tr_choice rules_tr_minimize \
         rules_tr_acyc rules_tr_heuristic eqs eqs_atom eqs_body eqs_other",
    )
}

impl Session {
    /// Those of the last call, and with `--stats` also their sums. The caller gives the time on
    /// the clock and on the processor, for the last step and for the whole session.
    pub fn statistics(&self, step: [Duration; 2], whole: [Duration; 2]) -> Statistic {
        let (ledger, last) = (&self.ledger, &self.ledger.last);
        let level = self.settings.statistics.into();
        let models = |all, optimal| counts(&[("enumerated", all), ("optimal", optimal)], "");
        let result = last.satisfiable().map_or(0, |found| 2 - u64::from(found));
        let summary = vec![
            ("call", count(ledger.calls.saturating_sub(1))),
            ("result", count(result)),
            ("signal", count(0)),
            ("exhausted", count(last.outcome.exhausted.into())),
            ("costs", weights(&last.costs)),
            ("lower", weights(&last.outcome.lower)),
            ("concurrency", count(self.settings.threads as u64)),
            ("winner", count(last.outcome.winner as u64)),
            ("times", times(step, last.times())),
            ("models", models(last.tally.models, last.optimal_models())),
        ];
        let generator = counts(
            &[
                ("vars", last.totals.variables),
                ("constraints", last.totals.constraints),
                ("acyc_edges", self.program().edges.len() as u64),
            ],
            "vars_eliminated vars_frozen constraints_binary constraints_ternary complexity",
        );
        let (atoms, rules) = ledger.earlier_size;
        let added = (last.atoms - atoms, last.rules.saturating_sub(rules));
        let problem = vec![
            ("lp", program((last.atoms, last.rules), &last.totals)),
            ("lpStep", program(added, &last.totals)),
            ("generator", generator),
        ];
        let mut all = vec![
            ("problem", Statistic::Map(problem)),
            (
                "solving",
                solving(&last.statistics, last.tally.models, level),
            ),
            ("summary", Statistic::Map(summary)),
        ];
        if self.settings.statistics > 0 && ledger.calls > 0 {
            let sums = vec![
                ("times", times(whole, ledger.times)),
                ("models", models(ledger.models, ledger.optimal)),
                ("solving", solving(&last.totals, ledger.models, level)),
            ];
            all.push(("accu", Statistic::Map(sums)));
        }
        Statistic::Map(all)
    }
}
