//! An error of the checker, before it is published.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::{self, quoted};

use crate::parse::syntax::{self, Name};

/// An error, which may still want a suggestion.
pub(super) struct Problem<'t> {
    pub error: Diagnostic,
    /// An unknown name, and the closest variable in scope. The top level is searched only for the
    /// errors that are shown, or many errors in many functions would take quadratic time.
    pub misspelt: Option<(&'t str, Option<&'t str>)>,
}

impl From<Diagnostic> for Problem<'_> {
    fn from(error: Diagnostic) -> Self {
        Problem { error, misspelt: None }
    }
}

pub(super) fn declared_twice(program: &syntax::Program, first: Name, second: Name) -> Diagnostic {
    let name = quoted(program.spelling(second));
    wording::declared_twice(name, program.span(first), program.span(second))
}
