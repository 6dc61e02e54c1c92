//! From text to tokens.

use impc_base::source::{Offset, Span};
use memchr::{memchr2, memmem};

use super::token::Token;
use crate::operator::Operator;

include!(concat!(env!("OUT_DIR"), "/letters.rs"));

/// The tokens of `text` from `at` on. After the last, it gives [`Token::End`] for ever.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
}

/// What a byte can be part of.
#[derive(Clone, Copy)]
#[repr(align(8))]
struct Byte {
    /// The token that it is alone, or [`Token::Stray`] if it takes a closer look.
    alone: Token,
    is_space: bool,
    is_in_word: bool,
    /// Whether the next byte may make it a longer token.
    can_grow: bool,
    /// Whether it may make the operator before it a longer token.
    can_extend: bool,
}

static BYTES: [Byte; 256] = {
    let (mut bytes, mut next) = ([Byte::of(0); 256], 0);
    while next < 128 {
        bytes[next as usize] = Byte::of(next);
        next += 1;
    }
    bytes
};

impl Byte {
    const fn of(byte: u8) -> Self {
        let (alone, can_grow) = match byte {
            b'0'..=b'9' => (Token::Number, true),
            b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'$' => (Token::Word, true),
            b'(' => (Token::OpenParen, false),
            b')' => (Token::CloseParen, false),
            b'[' => (Token::OpenBracket, false),
            b']' => (Token::CloseBracket, false),
            b'{' => (Token::OpenBrace, false),
            b'}' => (Token::CloseBrace, false),
            b',' => (Token::Comma, false),
            b';' => (Token::Semicolon, false),
            b'?' => (Token::Question, false),
            b'@' => (Token::At, false),
            b'~' => (Token::Tilde, false),
            b':' => (Token::Colon, true),
            b'!' => (Token::Not, true),
            b'=' => (Token::Assign, true),
            b'+' => (Token::Binary(Operator::Plus), true),
            b'-' => (Token::Binary(Operator::Minus), true),
            b'*' => (Token::Binary(Operator::Times), true),
            b'/' => (Token::Binary(Operator::Divide), true),
            b'%' => (Token::Binary(Operator::Remainder), true),
            b'&' => (Token::Binary(Operator::And), true),
            b'|' => (Token::Binary(Operator::Or), true),
            b'^' => (Token::Binary(Operator::Xor), true),
            b'<' => (Token::Binary(Operator::Less), true),
            b'>' => (Token::Binary(Operator::Greater), true),
            _ => (Token::Stray, true),
        };
        Byte {
            alone,
            is_space: matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | b'\x0C'),
            is_in_word: matches!(alone, Token::Word | Token::Number),
            can_grow,
            can_extend: matches!(byte, b'=' | b'+' | b'-' | b'&' | b'|' | b'<' | b'>' | b':')
                || matches!(byte, b'/' | b'*'),
        }
    }
}

impl Lexer<'_> {
    /// The next token, and where it is.
    #[inline(always)]
    pub fn token(&mut self) -> (Token, Span) {
        let bytes = self.text.as_bytes();
        let raw = |at: usize| bytes.get(at).copied().unwrap_or(0);
        let byte = |at: usize| &BYTES[usize::from(raw(at))];
        // About every other token has one space before it, which should cost no branch.
        let mut start = self.at + usize::from(raw(self.at) == b' ');
        while byte(start).is_space {
            start += 1;
        }
        let (first, mut end) = (byte(start), start + 1);
        let is_done = if first.is_in_word {
            while byte(end).is_in_word {
                end += 1;
            }
            raw(end).is_ascii() & ((raw(end) != b'.') | (first.alone == Token::Word))
        } else {
            !(first.can_grow & byte(end).can_extend) & (first.alone != Token::Stray)
        };
        if !is_done {
            return self.rare_token(start);
        }
        self.at = end;
        (first.alone, Span { start: start as Offset, end: end as Offset })
    }

    /// The first token from `start` on, whatever it is.
    #[inline(never)]
    fn rare_token(&mut self, mut start: usize) -> (Token, Span) {
        loop {
            let (token, length) = read(&self.text[start..]);
            if let Some(token) = token {
                self.at = start + length;
                return (token, Span::at(start as Offset, length));
            }
            start += length;
        }
    }

    /// The tokens that are left.
    pub fn tokens(mut self) -> impl Iterator<Item = (Token, Span)> + Clone {
        std::iter::repeat_with(move || self.token()).take_while(|it| it.0 != Token::End)
    }
}

/// The token that `text` starts with, unless that is a space or a comment, and its length.
pub(super) fn read(text: &str) -> (Option<Token>, usize) {
    use Operator::*;
    let bytes = text.as_bytes();
    let (token, length) = match *bytes {
        [] => (Token::End, 0),
        // Java allows the mark that ended a file in DOS.
        [0x1A, ref rest @ ..] if rest.trim_ascii_start().is_empty() => return (None, 1),
        [first, ..] if BYTES[usize::from(first)].is_space => return (None, 1),
        [b'/', b'/', ..] => return (None, memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())),
        [b'/', b'*', ref rest @ ..] => match memmem::find(rest, b"*/") {
            Some(inside) => return (None, inside + 4),
            None => (Token::OpenComment, bytes.len()),
        },
        [b'"', b'"', b'"', ref rest @ ..] => {
            (Token::TextBlock, memmem::find(rest, br#"""""#).map_or(bytes.len(), |it| it + 6))
        }
        [b'"', ..] => match quoted_length(bytes) {
            Ok(length) => (Token::String, length),
            Err(length) => (Token::OpenString, length),
        },
        [b'\'', ..] => quoted_length(bytes).map_or((Token::Stray, 1), |it| (Token::Character, it)),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Token::Number, number_length(bytes)),
        [b'.', b'.', b'.', ..] => (Token::Ellipsis, 3),
        [b'.', ..] => (Token::Dot, 1),
        [b':', b':', ..] => (Token::DoubleColon, 2),
        [b'-', b'>', ..] => (Token::Arrow, 2),
        [b'+', b'+', ..] => (Token::Step(Plus), 2),
        [b'-', b'-', ..] => (Token::Step(Minus), 2),
        [b'&', b'&', ..] => (Token::Binary(AndThen), 2),
        [b'|', b'|', ..] => (Token::Binary(OrElse), 2),
        [b'=', b'=', ..] => (Token::Binary(Equal), 2),
        [b'!', b'=', ..] => (Token::Binary(NotEqual), 2),
        [b'<', b'=', ..] => (Token::Binary(LessOrEqual), 2),
        [b'>', b'=', ..] => (Token::Binary(GreaterOrEqual), 2),
        [b'<', b'<', ..] => or_update(ShiftLeft, bytes, 2),
        [b'>', b'>', b'>', ..] => or_update(ShiftUnsigned, bytes, 3),
        [b'>', b'>', ..] => or_update(ShiftRight, bytes, 2),
        [first, ..] => match BYTES[usize::from(first)].alone {
            Token::Binary(operator) => or_update(operator, bytes, 1),
            Token::Word | Token::Stray => word(text),
            token => (token, 1),
        },
    };
    (Some(token), length)
}

/// An operator of this `length`, or its assignment if `=` follows.
fn or_update(operator: Operator, bytes: &[u8], length: usize) -> (Token, usize) {
    match bytes.get(length) {
        Some(b'=') => (Token::Update(operator), length + 1),
        _ => (Token::Binary(operator), length),
    }
}

/// The length up to the closing quote, or else up to the end of the line.
fn quoted_length(bytes: &[u8]) -> Result<usize, usize> {
    let mut is_escaped = false;
    for (at, &byte) in bytes.iter().enumerate().skip(1) {
        match byte {
            b'\n' | b'\r' => return Err(at),
            _ if byte == bytes[0] && !is_escaped => return Ok(at + 1),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    Err(bytes.len())
}

fn number_length(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|&&it| it == b'.' || BYTES[usize::from(it)].is_in_word).count()
}

fn word(text: &str) -> (Token, usize) {
    let has = |ranges: &[(char, char)], character: char| {
        let range = ranges.get(ranges.partition_point(|&(_, last)| last < character));
        range.is_some_and(|&(first, _)| first <= character)
    };
    let fits = |at, it| has(STARTS, it) || (at > 0 && has(CONTINUES, it));
    match text.char_indices().find(|&(at, character)| !fits(at, character)) {
        Some((0, character)) => (Token::Stray, character.len_utf8()),
        Some((length, _)) => (Token::Word, length),
        None => (Token::Word, text.len()),
    }
}

/// The short cut in [`Lexer::token`] is held to the definition, for every pair of characters.
#[test]
fn common_tokens_are_read_as_rare_ones_are() {
    let characters = || (0..128).map(char::from).chain(['é', '≤', '\u{301}']);
    for (first, second) in characters().flat_map(|a| characters().map(move |b| (a, b))) {
        for (before, after) in [("", ""), ("x", "1"), ("7", "x"), (" ", "="), (">", ">")] {
            let text = &format!("{before}{first}{second}{after}");
            let mut slow = Lexer { text, at: 0 };
            for found in (Lexer { text, at: 0 }).tokens() {
                assert_eq!(found, slow.rare_token(slow.at), "in {text:?}");
            }
            assert_eq!(slow.rare_token(slow.at).0, Token::End, "in {text:?}");
        }
    }
}
