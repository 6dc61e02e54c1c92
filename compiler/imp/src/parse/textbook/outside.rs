//! The forms of other dialects, each of which gets an error that names it.

use impc_base::diagnostic::Diagnostic;
use impc_base::source::Span;

use super::tokens::{peek, reserved};
use super::words::is_quantifier_sign;
use crate::dialects::{refusal, threads};
use crate::parse::parser::Parser;
use crate::parse::token::Token;

/// The error for the form that the parser is stuck in, if that is of another dialect.
pub(in crate::parse) fn outside(parser: &Parser) -> Option<Diagnostic> {
    if parser.stopped {
        return None;
    }
    let (previous, span) = (parser.previous, parser.span);
    let (before, text) = (parser.text(previous), parser.text(span));
    let follows_name = before.starts_with(|it: char| it.is_alphabetic() || it == '_')
        && reserved(before) == Token::Word
        && !parser.starts_line();
    let starts_command = previous.start == parser.statement_at && previous.start != span.start;
    if starts_command && let Some(error) = foreign_command(before, previous) {
        return Some(error);
    }
    let command = Span { start: parser.statement_at.min(span.start), end: span.start };
    let error = |span, message: &str, help: &str| Some(refusal(span, message).help(help));
    match parser.token {
        _ if text.eq_ignore_ascii_case("par") => threads("par", span),
        _ if is_quantifier_sign(text) => Some(quantifier(span)),
        _ if follows_name && matches!(before, "forall" | "exists") => Some(quantifier(previous)),
        Token::OpenBracket if follows_name && peek(parser).token != Token::CloseBracket => {
            Some(arrays(span))
        }
        Token::OpenParen if follows_name && !starts_command => {
            error(previous, "functions are not supported in textbook syntax", USE_A_PROCEDURE)
        }
        Token::Comma if starts_command => {
            error(span, "simultaneous assignment is not supported", "assign one variable at a time")
        }
        Token::Or | Token::Bar => between_commands(text, span),
        Token::Becomes => {
            let operator = token_before(parser, previous)?;
            between_commands(parser.text(operator), operator)
        }
        Token::PlusPlus => {
            error(span, "`++` is not supported here", "`x++` is a command, and has no value")
        }
        Token::MinusMinus => {
            error(span, "`--` does not start a comment", "a comment starts with `//`")
        }
        Token::Caret => error(span, "powers are not supported", "multiply in a loop"),
        Token::Word if follows_name && parser.text(command).starts_with('{') => {
            let help =
                "they hold a block or an annotation: a comment is `/* ... */` or `(* ... *)`";
            error(Span::at(command.start, 1), "braces do not hold a comment", help)
        }
        _ => None,
    }
}

const USE_A_PROCEDURE: &str =
    "a procedure gives its results in variables: `procedure twice(n; r) begin r := 2 * n end`";

/// The error for `word`, if it starts a command of another dialect.
pub(super) fn foreign_command(word: &str, span: Span) -> Option<Diagnostic> {
    let named = |help: &str| {
        Some(refusal(span, format!("`{word}` is not supported in textbook syntax")).help(help))
    };
    match &*word.to_ascii_lowercase() {
        "function" | "fun" | "func" | "fn" | "def" | "method" | "return" => named(USE_A_PROCEDURE),
        "break" | "continue" | "goto" | "exit" | "halt" => {
            named("`throw` leaves the body of a `try`")
        }
        "match" | "switch" | "case" => named("write a chain of `if` and `elif`"),
        "loop" => named("`repeat n times ... end` goes round `n` times"),
        "int" | "integer" | "long" | "nat" | "bool" | "boolean" | "vars" => Some(declaration(span)),
        "array" => Some(arrays(span)),
        word => threads(word, span),
    }
}

/// Whether `word` starts a construct of another dialect whose end cannot be guessed.
pub(super) fn opens_foreign_body(word: &str) -> bool {
    let words =
        ["function", "fun", "func", "fn", "def", "method", "match", "switch", "case", "loop"];
    words.iter().any(|it| it.eq_ignore_ascii_case(word))
}

/// The error for a declaration of variables that starts with the word at `span`.
pub(super) fn declaration(span: Span) -> Diagnostic {
    refusal(span, "declarations are not supported in textbook syntax")
        .help("a variable needs none: every name is an integer, and starts at 0")
}

/// The error for the bracket of an array.
pub(super) fn arrays(span: Span) -> Diagnostic {
    refusal(span, "arrays are not supported in textbook syntax")
        .help("brace syntax has them: `int a[3]; a[0] = 1;`")
}

fn quantifier(span: Span) -> Diagnostic {
    refusal(span, "a quantifier is not supported outside an annotation")
}

/// The error for an `operator` that other dialects put between two commands.
fn between_commands(operator: &str, span: Span) -> Option<Diagnostic> {
    let error = refusal(span, format!("`{operator}` between commands is not supported"));
    match &*operator.to_ascii_lowercase() {
        "||" => Some(error.help("there are no threads")),
        "or" | "|" => Some(error.help("`S [] S` runs one of the two")),
        _ => None,
    }
}

/// The `or` or `||` that stands straight before `name`.
fn token_before(parser: &Parser, name: Span) -> Option<Span> {
    let before = parser.text(Span { start: 0, end: name.start }).trim_end();
    let start = before.len().checked_sub(2)?;
    let is_alone = !before.get(..start)?.ends_with(char::is_alphabetic) || before.ends_with('|');
    is_alone.then(|| Span::at(start as u32, 2))
}
