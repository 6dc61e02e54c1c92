//! Checks that a typed language is sound, from its grammar, typing rules and reductions.
//!
//! It takes the text of a `.lan` file and gives a [`Definition`]. Checking that gives a [`Verdict`],
//! and a [`Program`] can be run in it. The method is that of Cimini, Miller and Siek, "Extrinsically
//! Typed Operational Semantics for Functional Languages" (SLE 2020).
//!
//! # Invariants
//!
//! - A definition is called sound only if it keeps every rule in `discipline`.
//! - It is called unsound only with a well-typed program that goes wrong, which `search` finds.
//! - Work is bounded by counting it, so a verdict does not depend on the machine.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

#[cfg(test)]
mod brute_force;
mod choices;
mod definition;
mod discipline;
mod fuel;
mod print;
mod read;
mod run;
mod search;
mod step;
mod term;
mod typing;
mod verdict;

pub use definition::Definition;
pub use run::{Ending, Program};
pub use verdict::Verdict;
