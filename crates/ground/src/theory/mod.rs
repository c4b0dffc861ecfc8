//! Theory atoms between the tree and the ground program: their definitions, and their compiled form.

mod definitions;
mod form;
mod operators;

pub(crate) use definitions::{AtomDefinition, Theories};
pub(crate) use form::{ElementForm, Instruction, TheoryForm};
pub(crate) use operators::{Operators, Pending};
