//! Code whose labels have no names.

pub mod algebra;
pub mod code;
pub mod dump;
pub mod logic;
pub mod writer;
