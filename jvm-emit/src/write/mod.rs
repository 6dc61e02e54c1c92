//! The two ways to write code, and the checked output that they share.

pub(crate) mod builder;
mod tape;
pub mod typed;
