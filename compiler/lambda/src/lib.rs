//! The front end for a typed lambda calculus, in the syntax of the checkers that go with Pierce's
//! *Types and Programming Languages*.
//!
//! [`parse()`] takes a source to a [`Program`], and [`check()`] finds its types. From there,
//! [`convert()`] erases them and turns closures into the classes of a core tree, and [`interpret()`]
//! runs the terms themselves. [`equiv`] looks for a context that tells two terms apart.
//!
//! # Invariants
//!
//! - Each pass gives a result exactly if it has reported no error.
//! - The checker always ends, and a program that it accepts never gets stuck.
//! - The interpreter and the conversion share no code, so each tests the other.
//! - It knows nothing of the JVM. Validation starts from its output, so it is trusted.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

mod check;
mod convert;
pub mod equiv;
mod interp;
mod limits;
mod parse;
mod syntax;
#[cfg(test)]
mod tests;
mod types;

pub use check::{Checked, check};
pub use convert::convert;
pub use interp::{Ending, interpret};
pub use parse::parse;
pub use syntax::Program;

/// The fault of a definition that raises `error`.
pub const UNCAUGHT: &str = "uncaught exception";
