//! The front end for IMP, in its brace syntax and its textbook syntax.
//!
//! [`parse()`] takes a source to a [`syntax`] tree. [`check()`] takes that to the core tree: it
//! resolves names, checks types, and spells out all that the core does not have.
//! [`Skimmed`] and [`InBatches`] do the same for a few functions at a time.
//!
//! # Invariants
//!
//! - Each gives a tree exactly if it has reported no error, and one mistake is one error.
//! - Diagnostics and trees do not depend on the number of threads.
//! - It knows nothing of the JVM. Validation starts from its output, so it is trusted.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

mod check;
mod dialects;
mod lint;
mod parse;
mod spelling;

pub use check::{Batch, Found, InBatches, Settled, Visible, check};
pub use lint::overwritten_arguments;
pub use parse::{Bodies, Skimmed, integers_of, parse, phrases, syntax, syntax_of};
pub use spelling::Spelled;
