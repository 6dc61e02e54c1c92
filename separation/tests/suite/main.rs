//! The tests of the public interface.

mod compact;
mod compositions;
mod dump;
mod laws;
mod logic;
mod model;
mod writer;
