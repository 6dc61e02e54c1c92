//! The tests of the public interface.

mod compact;
mod compositions;
mod laws;
mod logic;
mod model;
mod writer;
