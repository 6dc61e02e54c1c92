//! A short cut past the lexer, for the tokens that nearly all brace syntax is made of.
//!
//! It takes only what it is sure of. The lexer defines the tokens, and a test holds this to it.

use impc_base::source::{Offset, Span};

use crate::parse::parser::Parser;
use crate::parse::token::Token;

/// What a byte can be part of.
#[derive(Clone, Copy)]
#[repr(align(8))]
struct Byte {
    /// The token that it starts, or [`Token::Stray`] if that is left to the lexer.
    starts: Token,
    is_space: bool,
    is_in_word: bool,
    /// Whether it is that token whatever follows.
    is_whole: bool,
    /// Whether it cannot make an operator before it into a longer token.
    ends_operator: bool,
}

const BYTES: [Byte; 256] = {
    let (mut table, mut byte) = ([Byte::of(0); 256], 0);
    while byte < table.len() {
        table[byte] = Byte::of(byte as u8);
        byte += 1;
    }
    table
};

impl Byte {
    const fn of(byte: u8) -> Self {
        let starts = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => Token::Word,
            b'0'..=b'9' => Token::Number,
            b'(' => Token::OpenParen,
            b')' => Token::CloseParen,
            b'[' => Token::OpenBracket,
            b']' => Token::CloseBracket,
            b'{' => Token::OpenBrace,
            b'}' => Token::CloseBrace,
            b',' => Token::Comma,
            b';' => Token::Semicolon,
            b'?' => Token::Question,
            b':' => Token::Colon,
            b'+' => Token::Plus,
            b'-' => Token::Minus,
            b'*' => Token::Star,
            b'/' => Token::Slash,
            b'%' => Token::Percent,
            b'&' => Token::Ampersand,
            b'|' => Token::Bar,
            b'^' => Token::Caret,
            b'<' => Token::Less,
            b'>' => Token::Greater,
            b'=' => Token::Assign,
            _ => Token::Stray,
        };
        let is_space = matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
        let is_in_word = matches!(starts, Token::Word | Token::Number);
        let is_whole = matches!(byte, b')' | b'[' | b']' | b'{' | b'}' | b',' | b';');
        Byte {
            starts,
            is_space,
            is_in_word,
            is_whole,
            ends_operator: is_space || is_in_word || byte == b'(',
        }
    }
}

impl Parser<'_, '_> {
    /// The next token and its extent, if it is a common one.
    #[inline(always)]
    pub(in crate::parse) fn common_token(&mut self) -> Option<(Token, Span)> {
        let (text, mut start) = (self.lexer.source().as_bytes(), self.lexer.span().end);
        let byte = |at: usize| text.get(at).map(|&byte| &BYTES[usize::from(byte)]);
        // About every other token has one space before it, which should cost no branch.
        start += usize::from(*text.get(start)? == b' ');
        while byte(start)?.is_space {
            start += 1;
        }
        let (first, mut end) = (byte(start)?, start + 1);
        if first.is_in_word {
            while byte(end)?.is_in_word {
                end += 1;
            }
            let is_sure = match first.starts {
                Token::Word => self.is_recent_name(start, end),
                _ => text[end] != b'.',
            };
            (is_sure && text[end].is_ascii()).then_some(())?;
        } else {
            let is_alone = first.is_whole | byte(end)?.ends_operator;
            (is_alone & (first.starts != Token::Stray)).then_some(())?;
        }
        Some((first.starts, Span { start: start as Offset, end: end as Offset }))
    }
}

#[cfg(test)]
mod tests {
    use impc_base::names::{Names, Numbering};
    use impc_base::{Source, Syntax};
    use logos::Logos;

    use super::*;

    /// Every pair of characters, after and before each of a few others.
    #[test]
    fn the_lexer_gives_the_same_tokens() {
        let characters = || (1..128).map(char::from).chain(['é', '≤', '−', '\u{338}', '\u{A0}']);
        // A name is recent once it has been met twice.
        let (arena, names) = (bumpalo_herd::Herd::new(), ["x", "in", "if1", "x", "in", "if1"]);
        for (first, second) in characters().flat_map(|a| characters().map(move |b| (a, b))) {
            let around = |(before, after)| format!("{before}{first}{second}{after}\n");
            let contexts = [("", ""), ("x", "1"), ("in", "t"), ("7", "x"), ("if", " "), (" ", "=")];
            let text =
                names.join(" ") + " " + &String::from_iter(contexts.map(around)) + "        ";
            let (source, shared) = (Source::new("", &text), Names::default());
            let span = Span::at(0, text.len());
            let mut parser =
                Parser::new(&source, span, Syntax::Brace, &arena, Numbering::Shared(&shared));
            parser.advance();
            for (token, range) in Token::lexer(&text).spanned() {
                let expected = (token.unwrap_or(Token::Stray), range);
                assert_eq!((parser.token, parser.span.range()), expected, "in {text:?}");
                if names.contains(&&text[expected.1]) {
                    assert!(parser.name().is_ok());
                } else {
                    parser.advance();
                }
            }
            assert_eq!(parser.token, Token::End);
        }
    }
}
