//! A machine-checked theorem for a build.
//!
//! From a core tree, the bytes of its classes and their certificate, a [`Build`] writes a Coq file
//! whose theorem is that the classes are equivalent to the tree and never stuck. Its proof only runs the
//! checker of the library in `coq/`, which is proved sound once and for all. The library is
//! embedded: a [`Library`] is a compiled copy that checks such files, and a [`Project`] is a copy
//! that `make` checks.
//!
//! # Invariants
//!
//! - It decides nothing: Coq does. So it takes classes that do not match their source, too.
//! - It cannot import the back end or `jvm-emit`, and takes from the validator only the format of
//!   certificates and the names of declared classes.
//! - The tree and the bytes are copied as they are, but for the numbers of members. Only the hints
//!   are computed, and those are not trusted.
//! - What a user wrote reaches Coq only as data, never as a name, a comment or a command.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

mod classes;
mod coq;
mod failure;
mod hints;
mod library;
mod project;
mod sources;
mod term;
mod theorem;
mod tree;

pub use coq::Coq;
pub use failure::Failure;
pub use library::{Library, Progress};
pub use project::Project;
pub use term::Term;
pub use theorem::{Build, Uncovered};
