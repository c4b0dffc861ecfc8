//! Explanations in the user's terms. The field names are the keys of `founded explain --json`.

use serde::Serialize;

#[derive(Debug, Default, Serialize)]
pub struct Findings {
    /// Whether the program has an answer set.
    pub satisfiable: bool,
    /// The answer in one sentence, unless there is nothing to explain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub summary: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflict: Option<Conflict>,
    #[serde(flatten)]
    pub atom: Option<AtomFindings>,
}

#[derive(Debug, Serialize)]
pub struct AtomFindings {
    pub atom: String,
    pub answer_set: Vec<String>,
    pub holds: bool,
    #[serde(flatten)]
    pub account: Account,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Account {
    /// The atom's step comes first, and each atom has one.
    Present { derivation: Vec<Step> },
    Absent {
        /// Whether it is an external atom, which has no rules.
        external: bool,
        failures: Vec<Failure>,
        unfounded_set: Vec<String>,
        /// Whether some answer set has the atom; `None` if the search was stopped.
        possible: Option<bool>,
        witness: Option<Vec<String>>,
        /// What may have been meant, if the program does not have the atom.
        near: Option<String>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Statement {
    pub file: String,
    pub line: u32,
    pub column: u32,
    pub text: String,
}

#[derive(Debug, Serialize)]
pub struct Conflict {
    pub minimal: bool,
    pub rules: Vec<Culprit>,
    pub causes: Vec<Cause>,
    /// The likeliest first.
    pub suspects: Vec<Suspect>,
}

#[derive(Debug, Serialize)]
pub struct Suspect {
    #[serde(flatten)]
    pub source: Statement,
    pub reason: Suspicion,
    /// What may be wrong, as a clause that can follow "because".
    pub cause: String,
    /// With this text in the statement's place, the program has an answer set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub edit: Option<String>,
    /// The predicate that lacks a rule or a fact.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lacks: Option<String>,
    /// With this fact added, the program has an answer set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fact: Option<String>,
    /// Its share of the odds of all suspects.
    #[serde(skip)]
    pub share: f64,
    /// No other suspect comes near it.
    #[serde(skip)]
    pub is_plain: bool,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Suspicion {
    Edit,
    /// It may have a known mistake, but no one edit is likely enough to offer.
    Doubtful,
    MissingFact,
    NoBaseCase,
    Undefined,
    NeverApplies,
    Critical,
    LacksSupport,
    InConflict,
}

#[derive(Debug, Serialize)]
pub struct Culprit {
    pub kind: CulpritKind,
    /// Ground input has no source.
    #[serde(flatten)]
    pub source: Option<Statement>,
    pub instances: Vec<String>,
    #[serde(skip)]
    pub critical: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum CulpritKind {
    Constraint,
    Rule,
    Fact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum StepKind {
    Rule,
    Fact,
    Choice,
    Disjunction,
    HeadCycle,
    External,
    IntegerConstraint,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Cause {
    OddLoop {
        atoms: Vec<String>,
    },
    CircularSupport {
        atoms: Vec<String>,
        rules: Vec<Instance>,
    },

    Underivable {
        atoms: Vec<String>,
        /// Where the chains of rules that lead to them break.
        failures: Vec<Failure>,
    },
}

#[derive(Debug, Serialize)]
pub struct Instance {
    #[serde(flatten)]
    pub source: Option<Statement>,
    /// The ground rule, if there is one.
    pub instance: Option<String>,
}

#[derive(Debug, Serialize)]
pub struct Step {
    pub atom: String,
    pub kind: StepKind,
    #[serde(flatten)]
    pub rule: Option<Instance>,
    /// Atoms with steps of their own.
    pub premises: Vec<String>,
    /// The negative literals that hold.
    pub negations: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct Failure {
    #[serde(flatten)]
    pub rule: Instance,
    #[serde(flatten)]
    pub reason: Reason,
}

#[derive(Debug, Serialize)]
#[serde(tag = "reason", rename_all = "snake_case")]
pub enum Reason {
    FalseLiteral {
        literal: String,
    },
    /// The rule has no ground instance for the atom, and no one literal was found to blame.
    NoInstance,
    /// Each positive literal can hold, but never the whole body.
    Contradictory,
    NotChosen,
    OtherDisjunct {
        literal: String,
    },
}
