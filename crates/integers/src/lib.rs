//! Integer variables and their constraints, solved by lazy clause generation.
//! Internal to founded: nothing here is a stable interface.
//!
//! A [`Reader`] turns ground theory atoms into a [`System`], and [`Integers`] enforces that in a search.

mod assignment;
mod branch;
mod earliest;
mod encode;
mod error;
mod inequality;
mod overflow;
mod propagator;
mod read;
mod store;
mod sum;
mod system;
mod values;
mod view;

pub use assignment::Assignment;
pub use error::Error;
pub use propagator::{Goal, Integers};
pub use read::{Options, Reader, THEORY, constraint_text, first_integer_atom};
pub use sum::{Factors, Sum};
pub use system::{
    Condition, Constraint, Cost, LIMIT, Link, Place, Relation, Semantics, System, Variable,
};
