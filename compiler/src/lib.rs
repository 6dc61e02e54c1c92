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

mod build;
pub mod cli;
mod compile;
mod equiv;
mod inspect;
mod pipeline;
mod prove;
mod run;
mod timings;
mod verify;

pub use build::Build;
pub use compile::{check, compile};
#[doc(inline)]
pub use impc_base::{
    Diagnostic, Error, ErrorKind, ForEnd, Integers, Level, Options, OutputFile, Severity, Source,
    State, Syntax, Witnesses,
};
#[doc(inline)]
pub use impc_engines::{Fault, Outcome};
#[doc(inline)]
pub use impc_validate::Checks;
pub use pipeline::Pass;
pub use run::{Engine, RunOptions, run};
pub use timings::{Timing, Timings, compile_timed};
pub use verify::{Verified, verify};
