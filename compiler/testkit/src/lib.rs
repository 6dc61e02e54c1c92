//! What the tests of several crates share: random programs, a JVM that runs many of them, and the
//! Coq library as a program.
//!
//! It is only ever a development dependency, and is not published.

pub mod generator;
pub mod harness;
pub mod java_cases;
pub mod model;

use bumpalo_herd::Herd;
use impc_base::{Options, Source, Syntax};
use impc_core::Program;

/// The typed tree of `text`, which must be a valid program in IMP or else in the syntax that
/// `options` name. Its memory is never freed.
pub fn typed(text: &str, options: &Options) -> Program<'static> {
    typed_in(Box::leak(Box::new(Source::new("test.imp", text))), options, Box::leak(Box::default()))
}

fn typed_in<'a>(source: &'a Source, options: &Options, arenas: &'a Herd) -> Program<'a> {
    let found = &mut Vec::new();
    let program = match options.syntax {
        Some(Syntax::Java) => impc_java::parse(source, arenas, found)
            .and_then(|it| impc_java::check(&it, options, arenas, found)),
        Some(Syntax::Lambda) => impc_lambda::parse(source, arenas, found)
            .and_then(|it| impc_lambda::check(&it, arenas, found))
            .map(|it| impc_lambda::convert(&it, arenas)),
        _ => impc_imp::parse(source, options, arenas, found)
            .and_then(|it| impc_imp::check(&it, source, options, arenas, found)),
    };
    program.unwrap_or_else(|| panic!("{}", found[0].render(Some(source), false)))
}
