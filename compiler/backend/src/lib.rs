//! The back end: from the core tree to JVM classes, with a certificate.
//!
//! Each function goes through [`hoist`], [`split`], [`contextualise`] and [`lower`], and comes out
//! as bytecode with nameless labels. `jvm-emit` assembles that. [`link`] puts the methods into
//! classes, with the [`runtime`] that they need. [`symbols`] says what everything is called there.
//!
//! # Invariants
//!
//! - Nothing here is trusted: the validator checks the bytes that come out.
//! - It does not know which front end made the tree, and it never changes the tree.
//! - Lowering goes through the typed writer, so a wrong stack, sort or label does not compile.
//! - Of the JVM's limits, only those in docs/limits.md reach the user.
//!
//! This crate is internal to `impc`, and promises nothing from one release to the next.

pub mod contextualise;
pub mod hoist;
pub mod link;
pub mod lower;
pub mod runtime;
pub mod split;
pub mod symbols;
