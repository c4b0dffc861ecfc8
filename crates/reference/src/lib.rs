//! The definitions, tried on every set of atoms, and random programs to try them on.
//!
//! Only tests use this crate. It is slow on purpose and shares no code with what it judges.

mod generate;
mod notation;
mod semantics;

pub use generate::{Kind, Size, cases, generate};
pub use notation::{parse, text};
pub use semantics::{
    Model, costs, is_model, is_stable, is_supported, optimal_models, satisfies_reduct,
    stable_models, subsets, supported_models,
};
