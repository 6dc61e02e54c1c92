//! Mistakes in commands, and finding the next command so that one mistake is one error.

use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::{closest, did_you_mean};
use impc_base::source::{Offset, Span};

use super::expression::expression;
use super::outside::opens_foreign_body;
use super::words::Word;
use super::{Closers, Grammar};
use crate::parse::parser::{Parse, Parser};
use crate::parse::syntax::{Expr, token_at};
use crate::parse::token::Token;

const KEYWORDS: &str = "if else while print read assert skip begin end for repeat until procedure \
    call assume input havoc catch";

impl<'a> Grammar<'_, 'a, '_> {
    /// Parses the expression before a body. See [`Self::recovering`].
    pub(super) fn head(&mut self, is_past: fn(&Self) -> bool) -> Parse<Expr<'a>> {
        let stand_in = Expr::Bool(true, self.parser.span.start);
        Ok(self.recovering(|this| expression(this.parser), is_past)?.unwrap_or(stand_in))
    }

    /// Parses the part of a construct before its body. After a mistake it skips until that `is_past`,
    /// so that the body is still parsed.
    pub(super) fn recovering<T>(
        &mut self,
        head: impl FnOnce(&mut Self) -> Parse<T>,
        is_past: fn(&Self) -> bool,
    ) -> Parse<Option<T>> {
        head(self).map(Some).or_else(|failed| {
            self.skip_head(is_past);
            if self.parser.token == Token::End { Err(failed) } else { Ok(None) }
        })
    }

    fn skip_head(&mut self, is_past: fn(&Self) -> bool) {
        let is_far = |token| matches!(token, Token::OpenBrace | Token::End);
        while !is_past(self) && !is_far(self.parser.token) && !self.parser.starts_line() {
            self.parser.advance();
        }
    }

    /// Moves past `word`, which is `then` or `do`, or else to where the body seems to start.
    pub(super) fn before_body(&mut self, word: Token, wanted: &str) -> Parse<()> {
        let is_past = |this: &Self| matches!(this.parser.token, Token::Then | Token::Do);
        if self.recovering(|this| this.parser.expect(word, wanted), is_past)?.is_none()
            && is_past(self)
        {
            self.parser.advance();
        }
        Ok(())
    }

    /// Moves past `:=`.
    pub(super) fn becomes(&mut self) -> Parse<Offset> {
        let parser = &mut *self.parser;
        if parser.token == Token::Becomes {
            return Ok(parser.advance());
        }
        if parser.token == Token::Equal {
            parser.report(parser.mismatch("`:=`").help("`=` compares, and `:=` assigns"));
            return Ok(parser.advance());
        }
        let word = parser.text(parser.previous);
        let help = match self.survey.procedures.contains(word) {
            true => Some(format!("a call is written `{word}(...)` or `call {word}`")),
            false => meant(word).map(did_you_mean),
        };
        let plain = || parser.mismatch("`:=`").maybe_help(help);
        let failed = parser.report(parser.explained().unwrap_or_else(plain));
        if opens_foreign_body(word) {
            parser.stop();
        }
        Err(failed)
    }

    /// Moves past `own` or `end`, which closes the `if` or the loop at `opener`.
    pub(super) fn closing_word(&mut self, own: Token, opener: Offset) {
        let is_end = self.parser.token == Token::EndAny && self.closers != Closers::Nothing;
        let wanted = if own == Token::EndIf { "`end` or `fi`" } else { "`end` or `od`" };
        self.close_if(self.parser.token == own || is_end, wanted, opener);
    }

    /// Moves past the current token if it `is_closer` of the construct at `opener`.
    pub(super) fn close_if(&mut self, is_closer: bool, wanted: &str, opener: Offset) {
        let parser = &mut *self.parser;
        if is_closer {
            self.last_closer = Some(parser.advance());
        } else if parser.errors == 0 {
            // After another error, the count of closers says little.
            let opener = token_at(parser.program.text, opener);
            let construct = parser.text(opener);
            let help = format!("this file has closing words, so every `{construct}` needs one");
            parser.report(parser.mismatch(wanted).also(opener, "to close this").help(help));
        }
    }

    pub(super) fn missing_separator(&mut self) {
        let parser = &mut *self.parser;
        let plain = || parser.mismatch("`;`").maybe_help(comment_habit(parser));
        parser.report(parser.explained().unwrap_or_else(plain));
        self.skip_command(self.parser.span.start);
    }

    /// Moves past a word or bracket that ends a sequence where none is open.
    pub(super) fn stray_closer(&mut self) {
        let (word, span) = (self.word(), self.parser.span);
        let parser = &mut *self.parser;
        let error = |what| Diagnostic::error(span, format!("this `{}` {what}", parser.text(span)));
        let error = match word {
            _ if parser.token == Token::Else || word == Some(Word::Elif) => {
                let help =
                    "an `if` with no closing word takes one command: put several in parentheses";
                error("follows no `if`").help(help)
            }
            Some(Word::Until) => error("follows no `repeat`"),
            Some(Word::Catch) => error("follows no `try`"),
            _ => error("closes nothing"),
        };
        if parser.errors == 0 {
            parser.report(error);
        }
        parser.advance();
        if matches!(word, Some(Word::Until | Word::Elif)) {
            self.skip_command(span.start);
        }
    }

    /// Skips the rest of the command that starts at `start`.
    pub(super) fn skip_command(&mut self, start: Offset) {
        if self.parser.stopped {
            return;
        }
        let (mut depth, mut unfinished) = (0_usize, self.parser.open_parentheses(start));
        while self.parser.token != Token::End {
            match self.parser.token {
                _ if depth == 0 && self.parser.span.start > start && self.parser.starts_line() => {
                    break;
                }
                Token::OpenParen | Token::OpenBrace | Token::OpenBracket | Token::Begin => {
                    depth += 1
                }
                Token::CloseParen | Token::CloseBrace | Token::CloseBracket | Token::EndAny
                    if depth > 0 =>
                {
                    depth -= 1
                }
                _ if depth > 0 => {}
                Token::CloseParen if unfinished > 0 => unfinished -= 1,
                // It separates the arguments of a call from its results.
                Token::Semicolon if unfinished > 0 && !self.survey.procedures.is_empty() => {}
                Token::Semicolon => break,
                _ if self.ends_sequence() => break,
                _ => {}
            }
            self.parser.advance();
        }
        while self.parser.eat(Token::Semicolon) {}
    }
}

/// The keyword that `word` was probably meant to be.
pub(super) fn meant(word: &str) -> Option<&'static str> {
    match &*word.to_ascii_lowercase() {
        "write" | "writeln" | "output" | "println" => Some("print"),
        _ => closest(word, KEYWORDS.split(' ')),
    }
}

/// Help for words that were meant as a comment, if the command so far has a sign that starts one
/// elsewhere.
fn comment_habit(parser: &Parser) -> Option<&'static str> {
    let before = parser.text(Span { start: 0, end: parser.previous.start }).trim_end();
    if before.ends_with("--") {
        Some("`--` subtracts a negation: a comment starts with `//`")
    } else {
        let help = "after an operand, `#` and `%` are operators: start the comment with `//`, or put `;` before it";
        before.ends_with(['#', '%']).then_some(help)
    }
}
