//! What a run has found so far.

use std::time::Duration;

use founded_session::{CallSummary, LowerBound, Weight};

use crate::watch::Stop;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Unknown,
    Satisfiable,
    Unsatisfiable,
    Optimum,
}

impl Verdict {
    pub fn text(self) -> &'static str {
        match self {
            Self::Unknown => "UNKNOWN",
            Self::Satisfiable => "SATISFIABLE",
            Self::Unsatisfiable => "UNSATISFIABLE",
            Self::Optimum => "OPTIMUM FOUND",
        }
    }
}

/// The last solve call, which decides the result.
#[derive(Default)]
pub struct LastCall {
    pub start: Duration,
    pub models: u64,
    /// Models found once the optimum was known.
    pub optimal: u64,
    pub exhausted: bool,
    pub optimum_proven: bool,
    /// The last model's; empty without an objective.
    pub costs: Vec<Weight>,
    /// How many consequences are certain, and how many possible.
    pub consequences: Option<(usize, usize)>,
    pub last_model: Duration,
    /// What the costs are proven to be at least.
    pub lower: LowerBound,
    pub threads: usize,
    pub winner: usize,
}

pub enum Statistic {
    Count(u64),
    Flag(bool),
}

/// A line of `--stats`: its label in text, its path in JSON, and its value.
pub type StatisticsLine = (&'static str, &'static [&'static str], Statistic);

#[derive(Default)]
pub struct Summary {
    pub call: LastCall,
    pub calls: u64,
    pub models: u64,
    /// Whether each model improves on the last, so that the last one's costs are the result.
    pub minimising: bool,
    pub brave: bool,
    pub stop: Option<Stop>,
    pub total: Duration,
    pub solving: Duration,
    pub to_first_model: Duration,
    pub after_last_model: Duration,
    pub processor: Duration,
    pub statistics: Vec<StatisticsLine>,
}

impl Summary {
    pub fn verdict(&self) -> Verdict {
        match (self.call.models, self.call.exhausted) {
            (0, false) => Verdict::Unknown,
            (0, true) => Verdict::Unsatisfiable,
            _ if self.optimum_found() => Verdict::Optimum,
            _ => Verdict::Satisfiable,
        }
    }

    pub fn optimum_found(&self) -> bool {
        !self.call.costs.is_empty() && (self.call.exhausted || self.call.optimum_proven)
    }

    /// The lower bound of an optimisation that has not ended. A bound of 0 says little, so it is
    /// left out unless the run was cut short.
    pub fn open_lower_bound(&self) -> Option<Vec<Weight>> {
        let (call, lower) = (&self.call, self.call.lower.get());
        let is_open = self.minimising && !call.exhausted && !self.optimum_found();
        let is_cut_short = self.stop.is_some() && !call.costs.is_empty();
        (is_open && lower.iter().any(|&bound| bound != 0 || is_cut_short)).then_some(lower)
    }

    pub fn optimal_models(&self) -> u64 {
        self.call.optimal.max(self.optimum_found().into())
    }

    /// The name of the kind of consequences, and their bounds.
    pub fn consequences(&self) -> Option<(&'static str, (usize, usize))> {
        let (certain, possible) = self.call.consequences?;
        let settled = if self.brave { certain } else { possible };
        let bounds = if self.call.exhausted {
            (settled, settled)
        } else {
            (certain, possible)
        };
        Some((if self.brave { "Brave" } else { "Cautious" }, bounds))
    }

    /// The heading that clingo gives to a run that was cut short.
    pub fn stop_heading(&self) -> Option<&'static str> {
        self.stop.map(|stop| match stop {
            Stop::TimeLimit => "TIME LIMIT",
            Stop::Interrupt | Stop::MemoryLimit => "INTERRUPTED",
        })
    }

    /// clingo's: 10 for a model, plus 20 for an exhausted search, plus 1 for an interruption.
    pub fn exit_code(&self) -> u8 {
        10 * u8::from(self.call.models > 0)
            + 20 * u8::from(self.call.exhausted)
            + u8::from(self.stop.is_some())
    }
}

pub fn yes_or_unknown(yes: bool) -> &'static str {
    if yes { "yes" } else { "unknown" }
}

pub fn statistics(call: &CallSummary) -> Vec<StatisticsLine> {
    use Statistic::{Count, Flag};
    let counts = &call.totals;
    vec![
        ("Choices", &["Core", "Choices"], Count(counts.choices)),
        ("Conflicts", &["Core", "Conflicts"], Count(counts.conflicts)),
        ("Restarts", &["Core", "Restarts"], Count(counts.restarts)),
        (
            "Loop formulas",
            &["Core", "LoopFormulas"],
            Count(counts.loop_formulas),
        ),
        (
            "Stab. Tests",
            &["Core", "StabilityChecks"],
            Count(counts.stability_checks),
        ),
        (
            "SAT checks",
            &["Core", "SatChecks"],
            Count(counts.sat_checks),
        ),
        (
            "Rules",
            &["LP", "Rules", "Original"],
            Count(call.rules as u64),
        ),
        ("Atoms", &["LP", "Atoms"], Count(call.atoms as u64)),
        ("Tight", &["LP", "Tight"], Flag(counts.tight)),
        (
            "Variables",
            &["Problem", "Variables"],
            Count(counts.variables),
        ),
        (
            "Constraints",
            &["Problem", "Constraints", "Sum"],
            Count(counts.constraints),
        ),
    ]
}
