//! The line that a long run shows on a terminal.

use std::time::Duration;

use founded_session::one_line;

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
            Self::Solving => format!("solving, {} models, costs {:?}", call.models, call.costs),
        };
        Some(format!("[{}s] {}", elapsed.as_secs(), one_line(&text, 160)))
    }
}
