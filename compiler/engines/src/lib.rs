//! Three ways to run a program.
//!
//! [`interp`] walks the core tree, and is its definition. [`vm`] steps through assembled bytecode.
//! Both take their arguments, input, output and fuel from a [`Host`], and give an [`Outcome`].
//! The interpreter can also [trace](interp::trace) a run, and [explore](interp::explore) them all.
//! [`jvm`] hands class files to a real JVM.
//!
//! # Invariants
//!
//! - They share no evaluation code with each other or with the back end, so each checks the others.
//! - With a bound on fuel, the first two always end, and more fuel never changes a result.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

mod host;
pub mod interp;
pub mod jvm;
mod outcome;
mod state;
pub mod vm;

pub use host::{Arguments, Budget, Chooser, Host, Seeded};
pub use outcome::{Fault, Outcome};
pub use state::State;
