//! The tests of the public interface.

mod compact;
mod composer;
mod compositions;
mod dump;
mod laws;
mod logic;
mod model;
mod writer;
