//! What the tests of several crates share: random programs, a JVM that runs many of them, and the
//! Coq library as a program.
//!
//! It is only ever a development dependency, and is not published.

pub mod generator;
pub mod harness;
pub mod java_cases;
pub mod model;

use bumpalo_herd::Herd;
use impc_base::{Options, Source};
use impc_core::Program;
use impc_imp::{check, parse};

/// The typed tree of `text`, which must be a valid program. Its memory is never freed.
pub fn typed(text: &str, options: &Options) -> Program<'static> {
    typed_in(Box::leak(Box::new(Source::new("test.imp", text))), options, Box::leak(Box::default()))
}

fn typed_in<'a>(source: &'a Source, options: &Options, arenas: &'a Herd) -> Program<'a> {
    let mut diagnostics = Vec::new();
    let program = parse(source, options, arenas, &mut diagnostics)
        .and_then(|program| check(&program, source, options, arenas, &mut diagnostics));
    program.unwrap_or_else(|| panic!("{}", diagnostics[0].render(Some(source), false)))
}
