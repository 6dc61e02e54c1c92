//! What the tests of several crates share: random programs, and a JVM that runs many of them.
//!
//! It is only ever a development dependency, and is not published.

pub mod generator;
pub mod harness;

use impc_base::{Options, Source};
use impc_core::Program;
use impc_imp::{check, parse};

/// The typed tree of `text`, which must be a valid program. Its memory is never freed.
pub fn typed(text: &str, options: &Options) -> Program<'static> {
    let source = Box::leak(Box::new(Source::new("test.imp", text)));
    let (arenas, mut diagnostics) = (Box::leak(Box::default()), Vec::new());
    let program = parse(source, options, arenas, &mut diagnostics)
        .and_then(|program| check(&program, source, options, arenas, &mut diagnostics));
    program.unwrap_or_else(|| panic!("{}", diagnostics[0].render(Some(source), false)))
}
