//! The core tree: what every front end makes, and what every later stage reads.
//!
//! A front end feeds a [`Builder`](build::Builder), one function at a time, and gets a [`Program`]. The tree is
//! small because front ends spell their languages out in it. A declaration is an assignment plus an
//! entry in [`Block::declares`], `x++` is `(x = x + 1) - 1`, `assert` is an `if`, and text,
//! unbounded integers, input and output are calls of a [`Builtin`]. Objects need a table of [`Classes`].
//!
//! # Invariants
//!
//! - It knows no written syntax and no JVM, and a tree does not say which front end made it.
//! - An ill-sorted expression cannot be built. [`check`] tests all else that a tree promises.
//! - A tree lives in arenas and is never rewritten. Later passes describe it from the side.
//! - Certificates name locals and sites by number. So a front end has to make them in the same
//!   order in every release, or stored builds would no longer verify.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

pub mod build;
mod builtin;
pub mod check;
mod class;
mod effect;
mod expr;
mod fold;
mod node;
mod operator;
mod outline;
mod program;
mod stmt;
mod types;
mod walk;

pub use builtin::{Builtin, Gives, Parameter, Signature};
pub use class::*;
pub use effect::Effect;
pub use expr::*;
pub use impc_base::source::Line;
pub use node::{Any, Node};
pub use operator::{Arithmetic, Comparison, Logic, Shift};
pub use outline::{FunctionValues, Heading, Outline};
pub use program::*;
pub use stmt::*;
pub use types::{FunctionType, SortKind, Type};
pub use walk::Subtree;
