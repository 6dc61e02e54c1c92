//! The tests of the public interface. Those that need a JVM or Jasmin are ignored by default.

mod attributes;
mod class_writer;
mod declarations;
mod dynamic;
mod encoding;
mod errors;
mod examples;
mod hierarchy;
mod jasmin;
mod limits;
mod objects;
mod passes;
mod random;
mod rules;
mod scopes;
mod support;
mod typed;
mod widening;
mod witnesses;
