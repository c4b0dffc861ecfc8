//! Loop formulas, from source pointers and from the stability check.

mod bounding;
mod component;
mod loop_formula;
mod shrinking;
mod sources;
mod stability;
mod support_graph;
mod tester;
mod unfounded;

pub(crate) use component::{Component, ComponentRule};
pub(crate) use loop_formula::{Condition, LoopFormula};
pub(super) use sources::Sources;
pub(super) use stability::Stability;
