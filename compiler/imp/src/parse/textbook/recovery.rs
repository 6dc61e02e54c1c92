//! Mistakes in commands, and finding the next command so that one mistake is one error.

use impc_base::diagnostic::wording::{closest, did_you_mean};
use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::source::{Offset, Span};

use super::{Commands, ends_sequence, expression};
use crate::parse::parser::{Parse, Parser};
use crate::parse::syntax::{Expr, Stmt, StmtKind, token_at};
use crate::parse::token::Token;

const KEYWORDS: [&str; 9] =
    ["if", "else", "while", "print", "read", "assert", "skip", "begin", "end"];

impl<'a> Commands<'_, 'a, '_> {
    /// Parses an expression and the `word` after it. The body is still parsed after a mistake.
    pub(super) fn head(&mut self, word: Token, wanted: &str) -> Parse<Expr<'a>> {
        let parser = &mut *self.parser;
        let stand_in = Expr::Bool(true, parser.span.start);
        let head = expression(parser).and_then(|head| parser.expect(word, wanted).map(|_| head));
        head.or_else(|failed| {
            let ends_head = |token| matches!(token, Token::Then | Token::Do | Token::In);
            let is_past = |token| matches!(token, Token::Semicolon | Token::OpenBrace | Token::End);
            while !ends_head(parser.token) && !is_past(parser.token) && !parser.starts_line() {
                parser.advance();
            }
            match parser.token {
                Token::End => return Err(failed),
                token if ends_head(token) => drop(parser.advance()),
                _ => {}
            }
            Ok(stand_in)
        })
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
        let help = match word {
            "int" | "long" | "bool" => {
                Some("variables need no declaration in textbook syntax".into())
            }
            "for" | "repeat" => Some("`while` is the only loop in textbook syntax".into()),
            "elif" | "elsif" | "elseif" => Some(did_you_mean("else if")),
            "write" | "output" | "println" => Some(did_you_mean("print")),
            _ => closest(word, KEYWORDS.into_iter()).map(did_you_mean),
        };
        let plain = || parser.mismatch("`:=`").maybe_help(help);
        Err(parser.report(parser.explained().unwrap_or_else(plain)))
    }

    /// Moves past `own` or `end`, which closes the `if` or `while` at `opener`.
    pub(super) fn closing_word(&mut self, own: Token, opener: Offset) -> Parse<()> {
        let parser = &mut *self.parser;
        if parser.token == own || parser.token == Token::EndAny {
            self.last_closer = Some(parser.advance());
            return Ok(());
        }
        // After another error, the count of closers says little.
        if parser.errors == 0 {
            let (wanted, construct) = match own {
                Token::EndIf => ("`end` or `fi`", "if"),
                _ => ("`end` or `od`", "while"),
            };
            let help = format!("this file has closing words, so every `{construct}` needs one");
            let opener = token_at(parser.program.text, opener);
            parser.report(parser.mismatch(wanted).also(opener, "to close this").help(help));
        }
        Ok(())
    }

    pub(super) fn missing_separator(&mut self) {
        let is_explained = self.parser.explained().is_some();
        self.parser.expected("`;`");
        if is_explained || !self.parser.starts_line() {
            self.skip_command(self.parser.span.start);
        }
    }

    /// Moves past a word or bracket that ends a sequence where none is open.
    pub(super) fn stray_closer(&mut self) {
        let parser = &mut *self.parser;
        if parser.errors == 0 && parser.token == Token::Else {
            let help = "an `if` with no closing word takes one command: put several in parentheses";
            parser.report(Diagnostic::error(parser.span, "this `else` follows no `if`").help(help));
        } else if parser.errors == 0 {
            let message = format!("this `{}` closes nothing", parser.text(parser.span));
            parser.report(Diagnostic::error(parser.span, message));
        }
        parser.advance();
    }

    /// Skips the rest of the command that starts at `start`.
    pub(super) fn skip_command(&mut self, start: Offset) {
        let parser = &mut *self.parser;
        if parser.stopped {
            return;
        }
        let (mut depth, mut unfinished) = (0_usize, parser.open_parentheses(start));
        let is_new_line = |parser: &Parser| parser.span.start > start && parser.starts_line();
        while parser.token != Token::End {
            match parser.token {
                Token::OpenParen | Token::OpenBrace | Token::Begin => depth += 1,
                Token::CloseParen | Token::CloseBrace | Token::EndAny if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                Token::CloseParen if unfinished > 0 => unfinished -= 1,
                token if token == Token::Semicolon || ends_sequence(token) => break,
                _ if is_new_line(parser) => break,
                _ => {}
            }
            parser.advance();
        }
        while parser.eat(Token::Semicolon) {}
    }

    /// Warns if the next command is indented as if it were in the unclosed body of `command`.
    pub(super) fn check_indentation(&mut self, command: &Stmt) {
        let parser = &mut *self.parser;
        let construct = match command.kind {
            StmtKind::If(_) => "if",
            StmtKind::Loop(_) => "while",
            _ => return,
        };
        let start_of_line = |at| parser.source.line_at(at).1;
        let (outer, inner) = (start_of_line(command.at), start_of_line(parser.span.start));
        if outer == inner || parser.errors > 0 || parser.diagnostics.len() >= MOST {
            return;
        }
        let width =
            |column, character| if character == '\t' { column / 8 * 8 + 8 } else { column + 1 };
        let line = parser.text(Span { start: inner, end: parser.span.start });
        let indent: usize = line.chars().take_while(|it| it.is_whitespace()).fold(0, width);
        let before = parser.text(Span { start: outer, end: command.at });
        if before.chars().take(indent).fold(0, width) < indent {
            let message = format!(
                "this command is indented as if it were inside the `{construct}`, but it is not"
            );
            let warning = Diagnostic::warning(parser.span, message)
                .also(Span::at(command.at, construct.len()), "its body is one command")
                .help("put the commands of the body in parentheses, or between `begin` and `end`");
            parser.diagnostics.push(warning);
        }
    }
}
