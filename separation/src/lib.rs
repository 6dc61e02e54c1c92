#![doc = include_str!("../README.md")]

pub mod algebra;
pub mod code;
pub mod dump;
pub mod logic;
pub mod writer;
