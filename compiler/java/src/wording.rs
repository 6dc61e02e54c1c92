//! Errors that several stages give.

use std::fmt::Display;

use impc_base::Diagnostic;
use impc_base::source::Span;

/// The error for Java that is outside the subset. `what` is a plural, or else is quoted.
pub(crate) fn unsupported(span: Span, what: impl Display) -> Diagnostic {
    let what = what.to_string();
    let verb = if what.ends_with('s') { "are" } else { "is" };
    Diagnostic::error(span, format!("{what} {verb} not supported"))
        .label("outside the Java that impc compiles")
}
