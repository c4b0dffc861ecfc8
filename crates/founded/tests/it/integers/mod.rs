//! Integer constraints.

mod conditions;
mod examples;
mod generate;
mod properties;
