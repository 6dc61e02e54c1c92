//! The tests of the public interface. Those that need a JVM or Jasmin are ignored by default.

mod class_writer;
mod declarations;
mod encoding;
mod examples;
mod jasmin;
mod limits;
mod passes;
mod random;
mod rules;
mod support;
mod typed;
mod widening;
mod witnesses;
