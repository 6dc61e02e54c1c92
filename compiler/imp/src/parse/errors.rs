//! How the parser words its errors.

use impc_base::Syntax;
use impc_base::diagnostic::wording::{did_you_mean, nested_too_deep, quoted, unexpected_character};
use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::source::{Offset, Span};
use logos::Logos;

use super::parser::{Failed, Parser};
use super::textbook;
use super::token::Token;
use crate::dialects::unsupported;
use crate::parse::syntax::token_at;

/// Recovery may reread the text, so its attempts are bounded even where they report nothing new.
const MOST_FAILURES: usize = 4 * MOST;

impl Parser<'_, '_> {
    /// Records an error, unless it is where the last one was.
    #[cold]
    pub fn report(&mut self, error: Diagnostic) -> Failed {
        let repeats =
            self.diagnostics.last().is_some_and(|it| it.is_error() && it.span() == error.span());
        if !self.stopped && !repeats {
            self.diagnostics.push(error);
            self.errors += 1;
        }
        self.failures += 1;
        let is_lost = self.errors > MOST || self.failures > MOST_FAILURES;
        // Nothing can be said of what an open comment or the end of the text left unfinished.
        if is_lost || matches!(self.token, Token::OpenComment | Token::End) {
            self.stop();
        }
        Failed
    }

    /// Gives up on the rest of the text.
    pub fn stop(&mut self) {
        self.stopped = true;
        self.lexer.bump(self.lexer.remainder().len());
        self.advance();
    }

    #[cold]
    pub fn too_deep(&mut self) -> Failed {
        self.report(nested_too_deep(self.previous));
        self.stop();
        Failed
    }

    /// Reports that the current token is not what was `wanted`.
    #[cold]
    pub fn expected(&mut self, wanted: &str) -> Failed {
        self.report(self.explained().unwrap_or_else(|| self.mismatch(wanted)))
    }

    #[cold]
    pub fn expected_name(&mut self) -> Failed {
        let word = self.text(self.span);
        if word.starts_with(|first: char| first.is_ascii_alphabetic()) && !self.starts_line() {
            let help = format!("`{word}` is a reserved word: choose another name");
            return self.report(self.mismatch("a name").help(help));
        }
        self.expected("a name")
    }

    /// Reports that the current token does not close what was opened at `opener`.
    #[cold]
    pub fn unclosed(&mut self, wanted: &str, opener: Offset) -> Failed {
        let opener = token_at(self.program.text, opener);
        let plain = || self.mismatch(wanted).also(opener, "to close this");
        self.report(self.explained().unwrap_or_else(plain))
    }

    /// The error that names what was wanted and what was found.
    pub fn mismatch(&self, wanted: &str) -> Diagnostic {
        let found = match self.token {
            Token::End => "the end of the file".into(),
            Token::Text => "a string".into(),
            _ => quoted(self.text(self.span)),
        };
        // What is missing at the end of a line belongs on that line.
        let is_punctuation = wanted.starts_with('`') && !wanted.contains(char::is_alphabetic);
        let is_missing = self.token == Token::End || (is_punctuation && self.starts_line());
        let span = if is_missing { Span::at(self.previous.end, 0) } else { self.span };
        Diagnostic::error(span, format!("expected {wanted}, found {found}"))
            .label(format!("expected {wanted}"))
            .maybe_help(self.habit())
    }

    /// A better error than a mismatch, if the current token shows what went wrong.
    pub fn explained(&self) -> Option<Diagnostic> {
        let other_dialect = match self.syntax {
            Syntax::Brace => self.other_dialect(),
            _ => textbook::outside(self),
        };
        other_dialect.or_else(|| self.broken_token())
    }

    fn broken_token(&self) -> Option<Diagnostic> {
        match self.token {
            Token::Stray => Some(self.stray(self.span.start)),
            Token::OpenText => {
                Some(Diagnostic::error(self.span, "this string is not closed").help(
                    "a string ends with `\"` on the line where it starts; `\\n` breaks a line",
                ))
            }
            Token::OpenComment => {
                let opener = Span::at(self.span.start, 2);
                let closer = if self.text(opener) == "/*" { "*/" } else { "*)" };
                let error = Diagnostic::error(opener, "this comment is not closed");
                Some(error.help(format!("end it with `{closer}`")))
            }
            _ => None,
        }
    }

    /// These words are not reserved, so they are blamed only where a name would make no sense.
    fn other_dialect(&self) -> Option<Diagnostic> {
        let named = |span| unsupported(self.text(span), span);
        let starts_operand = matches!(self.token, Token::OpenBrace | Token::OpenParen)
            || self.text(self.span).starts_with(char::is_alphanumeric);
        let follows = starts_operand && (self.token == Token::OpenBrace || !self.starts_line());
        let is_infix = self.text(self.span) == "par";
        let starts_statement = self.previous.start == self.statement_at;
        let before = (follows || starts_statement).then(|| named(self.previous)).flatten();
        before.or_else(|| is_infix.then(|| named(self.span)).flatten())
    }

    /// Help for a token that is right in another language, or in the other syntax.
    fn habit(&self) -> Option<String> {
        let instead = match (self.syntax, self.text(self.span)) {
            (Syntax::Brace, "<>") => "!=",
            (Syntax::Brace, "and") => "&&",
            (Syntax::Brace, "or") => "||",
            (Syntax::Brace, "mod") => "%",
            (Syntax::Brace, "div") => "/",
            (Syntax::Brace, ":=" | "::=" | "≔") => {
                return Some("brace syntax assigns with `=`".into());
            }
            (Syntax::Brace, "#") => return Some("a comment starts with `//`".into()),
            (Syntax::Brace, "else") => return Some("this `else` follows no `if`".into()),
            (Syntax::Brace, "elif" | "elsif" | "elseif") => "else if",
            (Syntax::Textbook, "/=") => "!=",
            (Syntax::Textbook, "&") => "and",
            (Syntax::Textbook, "?") if matches!(self.text(self.previous), "<" | "<=" | "=") => {
                self.text(self.previous)
            }
            _ => return None,
        };
        Some(did_you_mean(instead))
    }

    /// How many of the parentheses opened since `start` are still open.
    pub fn open_parentheses(&self, start: Offset) -> isize {
        let seen = Token::lexer(self.text(Span { start, end: self.span.start }));
        seen.flatten().map(Token::parenthesis).sum()
    }

    /// The error for the character at `at`.
    pub fn stray(&self, at: Offset) -> Diagnostic {
        let character = self.program.text[at as usize..].chars().next().unwrap_or_default();
        let help = match character {
            '\'' | '‘' | '’' | '“' | '”' | '„' => {
                Some("a string is written between plain `\"` marks".into())
            }
            '‐'..='―' => Some(did_you_mean("-")),
            '÷' => Some(did_you_mean("/")),
            '□' | '▯' | '⫿' => Some(did_you_mean("[]")),
            '←' => Some(did_you_mean(":=")),
            '.' if self.program.text[at as usize..].starts_with(".length") => {
                Some("the length of `a` is `sizeOf(a)`".into())
            }
            _ => None,
        };
        unexpected_character(character, at).maybe_help(help)
    }
}
