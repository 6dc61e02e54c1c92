//! Stepping over the body of a function, and coming back to it.
//!
//! The search for its end looks only at braces, strings and comments. It need not be right: the body
//! counts only if it later parses, and ends just there.

use impc_base::source::{Offset, Span};
use logos::Logos;
use memchr::{memchr2_iter, memchr3};

use crate::parse::parser::{Parse, Parser};
use crate::parse::syntax::Stmt;
use crate::parse::token::Token;

impl<'a> Parser<'a, '_> {
    /// Notes where the body that starts here lies, and goes on after it.
    pub(super) fn skim_body(&mut self) -> Parse<&'a [Stmt<'a>]> {
        let start = self.span.start;
        let end = (self.token == Token::OpenBrace)
            .then(|| closing_brace(self.lexer.source(), self.span.end as usize));
        let Some(end) = end.flatten() else {
            let failed = self.expected("a body");
            self.stop();
            return Err(failed);
        };
        self.lexer.bump(end - self.span.end as usize);
        self.advance();
        self.advance();
        self.skimmed.get_or_insert_default().push(Span { start, end: end as Offset + 1 });
        Ok(&[])
    }

    /// Parses a body that was skimmed, unless it turns out not to be just that stretch.
    pub fn skimmed_body(&mut self, span: Span) -> Option<&'a [Stmt<'a>]> {
        self.lexer = Token::lexer(&self.program.text[..span.end as usize]);
        self.lexer.bump(span.start as usize);
        self.advance();
        let body = self.braces().ok()?;
        let is_whole = self.previous.end == span.end && !self.lexer.extras.flat;
        (is_whole && self.errors == 0).then_some(body)
    }
}

/// Where the block closes whose brace is just before `at`.
fn closing_brace(text: &str, mut at: usize) -> Option<usize> {
    let (bytes, mut depth) = (text.as_bytes(), 0_usize);
    // The first token from some place on, past any comments.
    let token_from = |start: usize| {
        let mut lexer = Token::lexer(&text[start..]);
        let is_closed = lexer.next()? != Ok(Token::OpenComment) && !lexer.extras.flat;
        is_closed.then(|| start + lexer.span().start..start + lexer.span().end)
    };
    let mut stop = 0;
    loop {
        if stop < at {
            stop = at + memchr3(b'{', b'}', b'"', &bytes[at..])?;
        }
        let opens_comment = |&found: &usize| {
            matches!(bytes[found - 1..], [_, b'/', b'/' | b'*', ..] | [b'(', b'*', ..])
        };
        let comment =
            memchr2_iter(b'/', b'*', &bytes[at..stop]).map(|it| at + it).find(opens_comment);
        at = match (comment, bytes[stop]) {
            (Some(found), _) => token_from(found - usize::from(bytes[found] == b'*'))?.start,
            (None, b'"') => token_from(stop)?.end,
            (None, b'}') if depth == 0 => return Some(stop),
            (None, brace) => {
                depth = if brace == b'{' { depth + 1 } else { depth - 1 };
                stop + 1
            }
        };
    }
}
