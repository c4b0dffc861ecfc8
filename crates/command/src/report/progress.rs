//! The line that a long run shows on a terminal.

use std::time::Duration;

use founded_session::{Weight, one_line};

use super::gap::Gap;
use super::summary::LastCall;
use crate::current_rule;

pub const DELAY: Duration = Duration::from_secs(1);
pub const INTERVAL: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    Silent,
    Grounding,
    Solving,
}

impl Activity {
    pub(super) fn line(self, elapsed: Duration, call: &LastCall) -> Option<String> {
        let text = match self {
            Self::Silent => return None,
            Self::Grounding => {
                let (rule, instances) = (current_rule::get()?, current_rule::instances());
                format!(
                    "grounding, {instances} instances, {}:{}: {}",
                    rule.file, rule.line, rule.text
                )
            }
            Self::Solving if call.costs.is_empty() => format!("solving, {} models", call.models),
            Self::Solving => format!(
                "solving, {} models, {}",
                call.models,
                bounds(&call.lower.get(), &call.costs)
            ),
        };
        Some(format!("[{}s] {}", elapsed.as_secs(), one_line(&text, 160)))
    }
}

fn bounds(lower: &[Weight], costs: &[Weight]) -> String {
    match Gap::between(lower, costs) {
        Some(gap) => format!("gap {gap}, costs {costs:?}, lower bound {lower:?}"),
        None => format!("costs {costs:?}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_line_has_the_best_costs_the_lower_bound_and_the_gap() {
        let line = "gap 10 (25.0%), costs [-30], lower bound [-40]";
        assert_eq!(super::bounds(&[-40], &[-30]), line);
        assert_eq!(super::bounds(&[], &[3, 1]), "costs [3, 1]");
    }
}
