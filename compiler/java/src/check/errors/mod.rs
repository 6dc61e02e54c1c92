//! How the checker words its commonest errors. Each method reports one, and most give `None` for the
//! construct.

mod flow;
mod names;
mod types;

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::Span;

use super::checker::Checker;

impl Checker<'_, '_> {
    fn word(&self, span: Span) -> String {
        quoted(self.table.text.at(span))
    }

    pub fn declared_at(&self, error: Diagnostic, declared: Option<Span>) -> Diagnostic {
        declared.into_iter().fold(error, |error, span| error.also(span, "declared here"))
    }
}
