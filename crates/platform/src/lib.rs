//! What founded needs of an operating system. Internal to founded.
//!
//! On `wasm32-unknown-unknown`, the standard library's clock and threads panic, its files fail and
//! its streams discard what is written. Code that runs in a browser takes them from here.

#[cfg(not(target_family = "wasm"))]
mod native;
#[cfg(target_family = "wasm")]
mod wasm;

#[cfg(not(target_family = "wasm"))]
pub use native::*;
#[cfg(target_family = "wasm")]
pub use wasm::*;
