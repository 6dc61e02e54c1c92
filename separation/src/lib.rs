//! Separation algebras.

mod link;

pub use link::{Link, Step};
