//! Integer constraints.

mod examples;
mod generate;
mod properties;
