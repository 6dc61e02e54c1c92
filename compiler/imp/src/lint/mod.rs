//! Warnings about programs that are valid, and probably not what their author meant.
//!
//! Those about indentation are the parser's, in `parse/layout.rs`.

mod comment;
mod dialect;
mod misspelt;
mod overwritten;

use impc_base::diagnostic::Diagnostic;
use impc_base::{Options, Syntax};
pub use overwritten::overwritten_arguments;

use crate::parse::syntax::Program;

/// The warnings that a syntax tree calls for. A file with declarations gets none, at no cost.
pub(crate) fn lint(program: &Program, syntax: Syntax, options: &Options) -> Vec<Diagnostic> {
    if program.declares {
        return Vec::new();
    }
    let names = misspelt::Names::of(program);
    let mut found = names.misspellings();
    if syntax == Syntax::Textbook {
        found.extend(comment::lookalikes(program, &names));
        found.extend(dialect::ambiguous_locals(program));
        if options.for_end.is_none() {
            found.extend(dialect::ambiguous_for(program));
        }
    }
    found
}
