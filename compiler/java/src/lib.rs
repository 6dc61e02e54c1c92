//! The front end for a subset of Java: Middleweight Java, and the MiniJava of compiler courses.
//!
//! [`parse()`] takes a source to a syntax tree. [`check()`] takes that to the core tree: it makes the
//! table of classes, and then resolves names, checks types and follows the flow of each method on its
//! own. [`Skimmed`] and [`InBatches`] do the same for a few methods at a time. [`scope_graph`] says how
//! each name was resolved.
//!
//! # Invariants
//!
//! - javac 17 is the definition. What it rejects is rejected, and Java outside the subset is named.
//! - Each stage gives a tree exactly if it has reported no error, and one mistake is one error.
//! - Diagnostics and trees do not depend on the number of threads, or on batches.
//! - Validation starts from its output, so it is trusted.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

mod check;
mod classes;
mod library;
mod operator;
mod parse;
mod phrases;
mod problem;
pub mod scopes;
mod syntax;
mod text;
mod wording;

#[cfg(test)]
mod tests;

pub use check::{Bodies, InBatches, check, scope_graph};
pub use parse::{Skimmed, parse};
pub use phrases::phrases;
pub use syntax::Unit;
