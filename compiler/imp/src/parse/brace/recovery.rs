//! Explaining a broken statement, and finding the next one so that one mistake is one error.

use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::{closest, did_you_mean, quoted, unclosed_brace};
use impc_base::source::{Offset, Span};
use logos::Logos;

use crate::dialects::unsupported;
use crate::parse::parser::{self, Failed, Parse, Parser};
use crate::parse::syntax::{Name, token_at};
use crate::parse::token::Token;

const TYPES: [&str; 5] = ["int", "long", "bool", "string", "void"];
const KEYWORDS: [&str; 9] =
    ["if", "else", "while", "for", "do", "try", "return", "throw", "assert"];

/// Whether a line that starts with `token` almost surely starts a statement.
fn starts_statement(token: Token) -> bool {
    use Token::*;
    matches!(token, If | While | For | Do | Try | Return | Break | Continue | Throw | Assert | Halt)
        || matches!(token, Print | Println | Var | Int | Long | Bool | String | Void)
}

impl Parser<'_, '_> {
    /// Skips the rest of the statement that starts at `start`.
    #[cold]
    pub(super) fn skip_statement(&mut self, start: Offset) {
        let mut depth = 0_usize;
        loop {
            let token = self.token;
            let is_next = depth == 0 && self.span.start > start && starts_statement(token);
            if token == Token::End
                || (token == Token::CloseBrace && depth == 0)
                || (is_next && self.starts_line())
            {
                return;
            }
            if token == Token::OpenComment {
                self.expected("a statement");
            }
            self.advance();
            depth += usize::from(token == Token::OpenBrace);
            depth -= usize::from(token == Token::CloseBrace);
            let ends = matches!(token, Token::Semicolon | Token::CloseBrace | Token::OpenText);
            let goes_on =
                matches!(self.token, Token::Else | Token::Catch | Token::CloseParen | Token::Comma);
            if ends && depth == 0 && !goes_on {
                return;
            }
        }
    }

    /// Skips to the body of the `for` whose parenthesis is at `opener`.
    #[cold]
    pub(super) fn skip_for_header(&mut self, opener: Offset) {
        let mut depth = self.open_parentheses(opener);
        while depth > 0 && !matches!(self.token, Token::OpenBrace | Token::CloseBrace | Token::End)
        {
            depth += self.token.parenthesis();
            self.advance();
        }
    }

    /// Reports a missing `;`. At the end of a line, parsing goes on as if it were there.
    #[cold]
    pub(super) fn missing_semicolon(&mut self) -> Parse<()> {
        if let Some(error) = self.explained().or_else(|| self.unknown_first_word()) {
            return Err(self.report(error));
        }
        let ends_here = self.starts_line() || self.token == Token::CloseBrace;
        let failed = self.report(self.mismatch("`;`"));
        if ends_here && self.token != Token::OpenBrace { Ok(()) } else { Err(failed) }
    }

    /// The error for `double x` or `whlie (x) {`, which have parsed as expressions so far.
    fn unknown_first_word(&self) -> Option<Diagnostic> {
        let first = token_at(self.program.text, self.statement_at);
        let word = self.text(first);
        let is_word = parser::next(&mut Token::lexer(word)) == Token::Word;
        let is_alone = self.previous == first && !self.starts_line();
        if !is_word || !(is_alone || self.token == Token::OpenBrace) {
            return None;
        }
        let keyword = closest(word, KEYWORDS.into_iter());
        match keyword.or(matches!(word, "elif" | "elsif" | "elseif").then_some("else if")) {
            Some(keyword) => {
                let error =
                    Diagnostic::error(first, format!("{} starts no statement", quoted(word)));
                Some(error.help(did_you_mean(keyword)))
            }
            None if is_alone && self.token == Token::Word => Some(unknown_type(word, first)),
            None => unsupported(word, first),
        }
    }

    #[cold]
    pub(super) fn expected_type(&mut self) -> Failed {
        match (self.token, self.ahead().next()) {
            (Token::Word, Some(Token::Word | Token::OpenBracket)) => {
                self.report(unknown_type(self.text(self.span), self.span))
            }
            _ => self.expected("a type"),
        }
    }

    #[cold]
    pub(super) fn unmatched_brace(&mut self) {
        // After another error, it most likely closes a block whose start was skipped.
        if self.errors == 0 {
            self.report(Diagnostic::error(self.span, "this `}` closes nothing"));
        }
        self.advance();
    }

    /// Reports a function inside a block. If it is not indented, a `}` is missing before it.
    #[cold]
    pub(super) fn inner_function(&mut self, name: Name) -> Failed {
        let span = token_at(self.program.text, name.at);
        let error = Diagnostic::error(span, "a function can be declared only at the top level");
        match self.unclosed_brace() {
            Some(brace) => {
                self.report(
                    error.also(brace, "this block is still open").help("is a `}` missing?"),
                );
                self.stop();
                Failed
            }
            None => self.report(error),
        }
    }

    #[cold]
    pub(super) fn unclosed_block(&mut self, opener: Offset) -> Failed {
        if self.stopped {
            return Failed;
        }
        self.unclosed("`}`", self.unclosed_brace().map_or(opener, |brace| brace.start))
    }

    fn unclosed_brace(&self) -> Option<Span> {
        let text = self.lexer.source();
        unclosed_brace(text, Token::lexer(text).spanned().map(|(_, range)| range))
    }
}

fn unknown_type(word: &str, span: Span) -> Diagnostic {
    let all = || "the types are `int`, `long`, `bool`, `string`, arrays and functions".into();
    Diagnostic::error(span, format!("unknown type {}", quoted(word)))
        .help(closest(word, TYPES.into_iter()).map_or_else(all, did_you_mean))
}
