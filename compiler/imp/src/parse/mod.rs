//! From text to the syntax tree, in either written form.

mod brace;
mod chunks;
mod errors;
pub(crate) mod layout;
mod literal;
mod parser;
mod skimmed;
pub mod syntax;
pub(crate) mod textbook;
mod token;

use bumpalo_herd::Herd;
use impc_base::diagnostic::{self, Diagnostic};
use impc_base::names::{self, Names, Numbering};
use impc_base::source::{Phrase, Source, Span};
use impc_base::{Integers, Options, Syntax};
pub(crate) use literal::split_number;
use logos::Logos;
use parser::{Parsed, Parser};
pub use skimmed::{Bodies, Skimmed};
use token::Token;

use crate::lint::lint;

/// Parses `source`. There is a tree unless one of the new `diagnostics` is an error.
pub fn parse<'a>(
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
    let part = |span, syntax| Parser::new(source, span, syntax, arenas, Numbering::Shared(&names));
    let whole = |syntax| part(Span::at(0, source.text().len()), syntax).file();
    let syntax = syntax_of(source, options);
    let chunk = |span| part(span, syntax).file();
    let in_chunks = (syntax == Syntax::Brace).then(|| chunks::parse(source, chunk));
    let mut parsed = in_chunks.flatten().unwrap_or_else(|| whole(syntax));

    let rejected = parsed.is_rejected();
    if rejected {
        let other = if syntax == Syntax::Brace { Syntax::Textbook } else { Syntax::Brace };
        let is_guess = options.syntax.is_none();
        blame_syntax(&mut parsed.diagnostics, whole(other), is_guess);
    }
    let Parsed { program, diagnostics: mut found, .. } = parsed;
    let program = (!rejected)
        .then(|| syntax::Program { names: names::spellings(&names.into_table()), ..program });
    found.splice(..0, complaint);
    found.extend(program.iter().flat_map(|it| lint(it, syntax, options)));
    diagnostic::publish(found, source, diagnostics);
    program
}

/// The commands and tests of a valid `source`, in order.
pub fn phrases(source: &Source, options: &Options) -> Vec<Phrase> {
    let (arenas, names, syntax) = (Herd::new(), Names::default(), syntax_of(source, options));
    let mut parser = Parser::new(
        source,
        Span::at(0, source.text().len()),
        syntax,
        &arenas,
        Numbering::Shared(&names),
    );
    parser.advance();
    let mut phrases =
        if syntax == Syntax::Brace { parser.phrases() } else { textbook::file(&mut parser) };
    phrases.sort_unstable_by_key(|it| it.span);
    phrases
}

/// The syntax that `source` is read in.
pub fn syntax_of(source: &Source, options: &Options) -> Syntax {
    options
        .syntax
        .or_else(|| textbook::guess(source.text()))
        .unwrap_or_else(|| better_syntax(source))
}

/// Brace syntax if `source` is valid in that, and otherwise the syntax in which more of it is.
fn better_syntax(source: &Source) -> Syntax {
    let (arenas, all) = (Herd::new(), Span::at(0, source.text().len()));
    let first_error = |syntax| {
        let names = Names::default();
        textbook::first_error(
            &Parser::new(source, all, syntax, &arenas, Numbering::Shared(&names))
                .file()
                .diagnostics,
        )
    };
    match first_error(Syntax::Brace) {
        Some(brace) if first_error(Syntax::Textbook).is_none_or(|it| it > brace) => {
            Syntax::Textbook
        }
        _ => Syntax::Brace,
    }
}

/// What `int` and `long` mean in `source`.
pub fn integers_of(source: &Source, options: &Options) -> Integers {
    let is_default = options.integers == Integers::Wrapping && !options.always_wraps;
    let is_natural = is_default && textbook::is_in_coq_brackets(source.text());
    if is_natural { Integers::Natural } else { options.integers }
}

/// Replaces `errors` if the text makes better sense in the `other` syntax.
fn blame_syntax(errors: &mut Vec<Diagnostic>, other: Parsed, is_guess: bool) {
    let is_at_becomes = |error: &Diagnostic| {
        let text = |span: Span| &other.program.text[span.range()];
        error.span().is_some_and(|span| Token::lexer(text(span)).next() == Some(Ok(Token::Becomes)))
    };
    if !other.is_rejected() {
        let name = if other.syntax == Syntax::Brace { "brace" } else { "textbook" };
        let help = format!("this file is in {name} syntax: pass `--syntax {name}`");
        *errors = errors
            .drain(..)
            .filter(Diagnostic::is_error)
            .take(1)
            .map(|it| it.help(&help))
            .collect();
    } else if is_guess
        && other.syntax == Syntax::Brace
        && other.diagnostics.len() < errors.len()
        && other.diagnostics.iter().all(is_at_becomes)
    {
        // A stray `:=` in brace syntax is what misled the guess.
        *errors = other.diagnostics;
    }
}
