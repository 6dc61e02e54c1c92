//! From text to the syntax tree, in either written form.

mod brace;
mod chunks;
mod errors;
mod literal;
mod names;
mod parser;
pub(crate) mod syntax;
mod textbook;
mod token;

use bumpalo_herd::Herd;

use crate::diagnostic::{self, Diagnostic};
use crate::options::{Options, Syntax};
use crate::source::{Source, Span};
pub(crate) use literal::split_number;
use names::Names;
use parser::{Parsed, Parser};

/// Parses `source`. There is a tree unless one of the new `diagnostics` is an error.
pub(crate) fn parse<'a>(
    source: &'a Source,
    options: &Options,
    arenas: &'a Herd,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<syntax::Program<'a>> {
    let complaint = source.complaint();
    if complaint.as_ref().is_some_and(Diagnostic::is_error) {
        diagnostics.extend(complaint);
        return None;
    }
    let names = Names::default();
    let whole = |syntax| {
        Parser::new(source, Span::at(0, source.text().len()), syntax, arenas, &names).file()
    };
    let syntax = options.syntax.unwrap_or_else(|| textbook::guess(source.text()));
    let in_chunks = (syntax == Syntax::Brace).then(|| chunks::parse(source, arenas, &names));
    let mut parsed = in_chunks.flatten().unwrap_or_else(|| whole(syntax));

    let rejected = parsed.is_rejected();
    let is_other_syntax = || syntax == Syntax::Brace && !whole(Syntax::Textbook).is_rejected();
    if rejected && is_other_syntax() {
        let first = parsed.diagnostics.swap_remove(0);
        let help =
            "this was read as brace syntax, but it is textbook syntax: pass `--syntax textbook`";
        parsed.diagnostics = vec![first.help(help)];
    }
    let Parsed { program, diagnostics: mut found, .. } = parsed;
    found.splice(..0, complaint);
    diagnostic::publish(found, source, diagnostics);
    (!rejected).then(|| syntax::Program { names: names.into_spellings(), ..program })
}
