//! A compiler from IMP to JVM class files that checks every build against its source.
//!
//! ```
//! use impc::{Options, Source};
//!
//! let source = Source::new("answer.imp", "println(6 * 7);");
//! let build = impc::compile(&source, &Options::default())?;
//! let class = &build.class_files()[0];
//! assert_eq!(class.name, "Answer.class");
//! assert_eq!(class.bytes[..4], [0xCA, 0xFE, 0xBA, 0xBE]);
//!
//! let source = Source::new("wrong.imp", "int x = true;");
//! let error = impc::compile(&source, &Options::default()).unwrap_err();
//! for diagnostic in error.diagnostics() {
//!     eprintln!("{}", diagnostic.render(Some(&source), false));
//! }
//! assert_eq!(error.diagnostics()[0].line(), Some(1));
//! # Ok::<(), impc::Error>(())
//! ```
//!
//! The back end is two crates that know nothing of IMP: [`jvm_emit`] writes typed bytecode and class
//! files, on top of the nameless labels of [`separation`].

mod certificate;
mod check;
pub mod cli;
mod diagnostic;
mod engine;
mod error;
#[cfg(test)]
mod generator;
mod hoist;
mod inspect;
mod limits;
mod link;
mod lower;
mod options;
mod output;
mod parallel;
mod parse;
mod pipeline;
mod recursion;
mod runtime;
mod source;
mod split;
mod symbols;
mod timings;
mod tree;
mod validate;
mod verify;

pub use diagnostic::{Diagnostic, Severity};
pub use engine::{Engine, Fault, Outcome, RunOptions, run};
pub use error::{Error, ErrorKind};
pub use options::{Integers, Level, Options, State, Syntax};
pub use output::{Build, OutputFile, check, compile};
pub use pipeline::Pass;
pub use source::Source;
pub use timings::{Timing, Timings, compile_timed};
pub use validate::Checks;
pub use verify::{Verified, verify};
