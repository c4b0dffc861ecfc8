//! The line that a long run shows on a terminal.

use std::time::Duration;

use founded_ground::Progress;

use super::summary::Call;
use crate::line::one_line;

pub const DELAY: Duration = Duration::from_secs(1);
pub const INTERVAL: Duration = Duration::from_millis(200);

#[derive(Clone)]
pub enum Activity {
    Silent,
    Grounding(Progress),
    Solving,
}

impl Activity {
    pub(super) fn line(&self, elapsed: Duration, call: &Call) -> Option<String> {
        let text = match self {
            Self::Silent => return None,
            Self::Grounding(progress) => {
                let (rule, instances) = (progress.current()?, progress.instances());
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
