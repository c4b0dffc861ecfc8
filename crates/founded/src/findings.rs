//! Analyses and explanations.

use std::fmt;

/// What `founded analyze` or `founded check` prints. `Display` gives the text.
#[derive(Clone, Debug)]
pub struct Analysis(pub(crate) founded_inspect::Analysis);

impl Analysis {
    /// The object that the command prints with `--json`.
    pub fn to_json(&self) -> String {
        self.0.to_json()
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// What `founded explain` prints. `Display` gives the text.
#[derive(Debug)]
pub struct Explanation(pub(crate) founded_inspect::Explanation);

impl Explanation {
    /// The object that `founded explain --json` prints.
    pub fn to_json(&self) -> String {
        self.0.to_json()
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
