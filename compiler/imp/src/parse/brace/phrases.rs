//! The commands and tests of a valid file, which its brackets and semicolons are enough to find.

use impc_base::source::{Phrase, PhraseKind, Span};

use crate::parse::parser::Parser;
use crate::parse::token::Token;

impl Parser<'_, '_> {
    /// Those of the rest of the text, in order.
    pub fn phrases(&mut self) -> Vec<Phrase> {
        use PhraseKind::{Command, Test};
        use Token::*;
        let mut phrases = Vec::new();
        while self.token != End {
            match self.token {
                OpenBrace | CloseBrace | Semicolon | Else | Do | Try => _ = self.advance(),
                If | While => phrases.push(self.header(Test)),
                Catch => phrases.push(self.header(Command)),
                For => {
                    self.advance();
                    for kind in [Command, Test, Command] {
                        self.advance();
                        phrases.extend(self.clause_text(kind));
                    }
                    self.advance();
                }
                _ => phrases.extend(self.clause_text(Command)),
            }
        }
        phrases
    }

    /// A keyword and its parentheses.
    fn header(&mut self, kind: PhraseKind) -> Phrase {
        let start = self.advance();
        self.advance();
        self.clause_text(kind);
        self.advance();
        Phrase { span: Span { start, end: self.previous.end }, kind }
    }

    /// All that is before the next `;`, `{` or unmatched `)`, if anything is.
    fn clause_text(&mut self, kind: PhraseKind) -> Option<Phrase> {
        let (start, mut open) = (self.span.start, 0);
        while !matches!(self.token, Token::Semicolon | Token::OpenBrace | Token::End) {
            open += self.token.parenthesis();
            if open < 0 {
                break;
            }
            self.advance();
        }
        (start < self.span.start)
            .then_some(Phrase { span: Span { start, end: self.previous.end }, kind })
    }
}
