//! What every other crate stands on: source text, diagnostics, options, limits, threads and signals.
//!
//! It takes bytes and gives a [`Source`], and it turns spans of that into messages.
//!
//! # Invariants
//!
//! - It knows no language, and of the JVM only its limits.
//! - A [`Source`] is valid UTF-8, and every offset into one that is compiled fits in 32 bits.
//! - Work that goes through [`workers`] gives its results in order, however many threads did it.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.
//! `impc` passes on the types at this crate's root, without the methods that are hidden from docs.

pub mod diagnostic;
mod error;
pub mod limits;
pub mod names;
mod options;
mod output_file;
mod read;
pub mod recursion;
pub mod signals;
pub mod source;
pub mod workers;

pub use diagnostic::{Diagnostic, Severity};
pub use error::{Error, ErrorKind};
pub use options::{ForEnd, Integers, Level, Options, State, Syntax, Witnesses};
pub use output_file::OutputFile;
pub use source::Source;
