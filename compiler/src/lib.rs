//! A compiler from IMP to JVM class files.

mod certificate;
mod limits;
mod options;
mod parallel;
mod recursion;
mod tree;
