//! Words of other dialects of IMP, which get an error that names them.

use impc_base::Diagnostic;
use impc_base::source::Span;

/// The error for `word`, if it starts a construct of another dialect.
pub(crate) fn unsupported(word: &str, span: Span) -> Option<Diagnostic> {
    let error = |message: String| Diagnostic::error(span, message).label("not part of this IMP");
    match word {
        "spawn" | "join" | "par" | "acquire" | "release" | "rendezvous" => {
            Some(error(format!("`{word}` is not supported: there are no threads")))
        }
        "procedure" | "fun" | "function" => Some(error(format!("`{word}` is not supported")).help(
            "declare a function at the top level, in brace syntax: `int twice(int n) { return 2 * n; }`",
        )),
        _ => None,
    }
}
