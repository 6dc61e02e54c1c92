//! A compiler from IMP to JVM class files.

mod certificate;
mod check;
mod diagnostic;
mod limits;
mod options;
mod parallel;
mod parse;
mod recursion;
mod source;
mod tree;

pub use diagnostic::{Diagnostic, Severity};
pub use source::Source;
