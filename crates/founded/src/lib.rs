//! founded is an answer set programming system that runs clingo's programs.
//!
//! A [`Session`] holds a program. Add source, ground it, and iterate over its answer sets:
//!
//! ```
//! use founded::{Query, Session};
//!
//! let mut session = Session::new();
//! session.add("{ colour(red; green) } = 1. warm :- colour(red).")?;
//! session.ground(&["base"])?;
//! let mut warm = Vec::new();
//! for model in session.solve(&Query::new())? {
//!     warm.push(model?.contains("warm"));
//! }
//! warm.sort();
//! assert_eq!(warm, [false, true]);
//! # Ok::<(), founded::Error>(())
//! ```
//!
//! Atoms and terms are passed in source syntax, and come back as [`Symbol`]s.

#![warn(missing_docs)]

mod error;
mod findings;
mod models;
mod session;
mod symbol;

pub use error::Error;
pub use findings::{Analysis, Explanation};
pub use models::{Model, Models, Query};
pub use session::{Canceller, Session};
pub use symbol::Symbol;
