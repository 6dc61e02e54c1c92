//! Finding the next statement, member or class after an error, so that one mistake is one error.

use impc_base::source::{Offset, Span};

use super::lexer::Lexer;
use super::parser::Parser;
use super::token::Token;

impl Token {
    /// Whether a line that starts with it almost surely starts a statement.
    pub fn starts_statement(self) -> bool {
        use Token::*;
        matches!(self, If | While | For | Do | Return | Break | Continue | Int | Long | Boolean)
    }
}

impl Parser<'_> {
    /// Whether a line ends between the previous token and the current one.
    pub fn starts_line(&self) -> bool {
        self.text.at(Span { start: self.previous_end, end: self.span.start }).contains(['\n', '\r'])
    }

    /// Whether this is between the parentheses of an `if` or a loop.
    pub fn is_in_header(&self) -> bool {
        let first = self.item().next();
        first.is_some_and(|(_, word)| matches!(self.text.at(word), "if" | "while" | "for"))
    }

    /// Skips the rest of the statement or the member that starts at `start`.
    #[cold]
    pub fn skip_item(&mut self, start: Offset) {
        if self.has_stopped {
            return;
        }
        let read = Lexer { text: &self.text.all[..self.span.start as usize], at: start as usize };
        let mut open = Open::default();
        read.tokens().for_each(|(token, span)| open.pass(token, self.text.at(span)));
        while self.token != Token::End {
            let (token, is_outermost) = (self.token, open.braces == 0 && open.in_for == 0);
            let starts_next = token.is_modifier() || (token.starts_statement() && !open.is_heading);
            let is_next = starts_next && self.span.start > start && self.starts_line();
            if (token == Token::CloseBrace && open.braces == 0) || (is_next && is_outermost) {
                return;
            }
            open.pass(token, self.current());
            self.skip_token();
            let ends = matches!(token, Token::Semicolon | Token::CloseBrace | Token::OpenString);
            let goes_on = matches!(self.current(), "else" | "catch" | "finally" | ")" | "," | ".");
            if ends && open.braces == 0 && open.in_for == 0 && !goes_on {
                return;
            }
        }
    }

    /// Skips to what may be the next class, after the one that starts at `start`.
    #[cold]
    pub fn skip_to_class(&mut self, start: Offset) {
        let (mut open, mut is_after_end) = (Open::default(), false);
        while self.token != Token::End {
            if is_after_end && open.braces == 0 && self.span.start > start {
                return;
            }
            is_after_end = matches!(self.token, Token::Semicolon | Token::CloseBrace);
            open.pass(self.token, self.current());
            self.skip_token();
        }
    }

    fn skip_token(&mut self) {
        if self.token == Token::OpenComment {
            self.expected("the end of the comment");
        }
        self.advance();
    }
}

/// What the tokens so far of a broken item have left open.
#[derive(Default)]
struct Open {
    braces: usize,
    /// One more than the open parentheses of a `for`, whose semicolons end nothing.
    in_for: usize,
    /// Whether the last token wants a statement or a type after it, even on the next line.
    is_heading: bool,
}

impl Open {
    fn pass(&mut self, token: Token, text: &str) {
        self.is_heading = matches!(text, ")" | "else" | "do" | "," | "(" | ":");
        match token {
            Token::OpenBrace => (self.braces, self.in_for) = (self.braces + 1, 0),
            Token::CloseBrace => self.braces = self.braces.saturating_sub(1),
            Token::OpenParen if self.in_for > 0 => self.in_for += 1,
            Token::CloseParen if self.in_for > 2 => self.in_for -= 1,
            Token::CloseParen => self.in_for = 0,
            _ if text == "for" => self.in_for = 1,
            _ => {}
        }
    }
}
