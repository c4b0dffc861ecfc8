//! Integer constraints.

mod conditions;
mod examples;
mod generate;
mod overflow;
mod properties;
