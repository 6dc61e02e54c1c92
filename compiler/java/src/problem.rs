//! An error of the checker, before it is published.

use impc_base::diagnostic::wording::{closest, did_you_mean};
use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::source::Span;
use impc_core::ClassId;

use crate::classes::Table;
use crate::library;

/// An error, which may still want a suggestion. Classes are searched only for the errors that are
/// shown, or many errors in many methods would take quadratic time.
pub(crate) struct Problem {
    pub error: Diagnostic,
    pub misspelt: Option<Misspelt>,
}

/// An unknown name, and where to look for what was meant.
#[derive(Default)]
pub(crate) struct Misspelt {
    pub word: Span,
    /// The closest of the local variables.
    pub local: Option<String>,
    pub fields_of: Option<ClassId>,
    pub methods_of: Option<ClassId>,
    pub may_be_type: bool,
}

impl From<Diagnostic> for Problem {
    fn from(error: Diagnostic) -> Self {
        Problem { error, misspelt: None }
    }
}

impl Table<'_, '_> {
    /// Adds the errors to `out`.
    pub fn publish(&self, mut problems: Vec<Problem>, out: &mut Vec<Diagnostic>) {
        problems.sort_by_key(|it| it.error.span());
        // Each constructor checks the initialisers of fields, and each variable the type that they share.
        problems.dedup_by_key(|it| it.error.span());
        let shown = problems.into_iter().take(MOST + 1);
        let suggest =
            |it: Problem| it.error.maybe_help(it.misspelt.and_then(|it| self.suggest(it)));
        self.text.publish(shown.map(suggest), out);
    }

    fn suggest(&self, misspelt: Misspelt) -> Option<String> {
        let Misspelt { word, local, fields_of, methods_of, may_be_type } = misspelt;
        let word = self.text.at(word);
        let written = |class| self.lineage(class).filter_map(|it| self.written(it));
        let fields = fields_of.into_iter().flat_map(written).flat_map(|it| &it.fields);
        let methods = methods_of.into_iter().flat_map(written).flat_map(|it| &it.methods);
        let classes = self.unit.classes.iter().filter(|_| may_be_type);
        let names = (fields.map(|it| it.declarator.name))
            .chain(methods.filter(|it| !it.is_constructor).map(|it| it.name))
            .chain(classes.map(|it| it.name));
        let known = [
            (may_be_type, library::SUPPORTED_CLASSES),
            (may_be_type && fields_of.is_none(), &["int", "long", "boolean", "return"]),
            (methods_of.is_some(), &["equals", "toString"]),
            (fields_of.is_some(), &["true", "false", "null", "this"]),
        ];
        let known = known.into_iter().filter(|it| it.0).flat_map(|it| it.1.iter().copied());
        let candidates = names.map(|it| self.text.at(it.span)).chain(local.as_deref()).chain(known);
        closest(word, candidates).or_else(|| foreign(word)).map(did_you_mean)
    }
}

/// Java's word for one of another language.
fn foreign(word: &str) -> Option<&'static str> {
    match word {
        "bool" => Some("boolean"),
        "nil" | "None" | "nullptr" => Some("null"),
        "self" => Some("this"),
        "print" => Some("System.out.print"),
        "println" => Some("System.out.println"),
        _ => None,
    }
}
