//! Words of other dialects of IMP, which get an error that names them.

use impc_base::Diagnostic;
use impc_base::source::Span;

/// The error for something at `span` that other dialects have.
pub(crate) fn refusal(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(span, message).label("not part of this IMP")
}

/// The error for `word` in brace syntax, if it starts a construct of another dialect.
pub(crate) fn unsupported(word: &str, span: Span) -> Option<Diagnostic> {
    let help = "declare a function at the top level: `int twice(int n) { return 2 * n; }`";
    match word {
        "procedure" => {
            Some(refusal(span, "`procedure` is not supported in brace syntax").help(help))
        }
        "fun" | "function" => Some(refusal(span, format!("`{word}` is not supported")).help(help)),
        _ => threads(word, span),
    }
}

/// The error for `word`, if it is about threads.
pub(crate) fn threads(word: &str, span: Span) -> Option<Diagnostic> {
    matches!(word, "spawn" | "join" | "par" | "acquire" | "release" | "rendezvous")
        .then(|| refusal(span, format!("`{word}` is not supported: there are no threads")))
}
