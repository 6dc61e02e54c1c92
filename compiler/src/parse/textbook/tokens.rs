//! The textbook syntax's view of the tokens, and what they say about a whole file.

use logos::{Lexer, Logos};

use crate::options::Syntax;
use crate::parse::parser;
use crate::parse::token::Token;

/// The next token, with this syntax's keywords and comments.
#[inline(never)]
pub(in crate::parse) fn next(lexer: &mut Lexer<Token>) -> Token {
    loop {
        return match parser::next(lexer) {
            Token::Hash | Token::Percent | Token::PercentAssign if starts_line(lexer) => {
                let rest = lexer.remainder();
                lexer.bump(rest.find(['\n', '\r']).unwrap_or(rest.len()));
                continue;
            }
            Token::Assign => Token::Equal,
            Token::Diamond | Token::Hash => Token::NotEqual,
            Token::Tilde => Token::Not,
            _ if lexer.slice().starts_with(|it: char| it.is_ascii_alphabetic()) => {
                keyword(lexer.slice())
            }
            token => token,
        };
    }
}

fn starts_line(lexer: &Lexer<Token>) -> bool {
    let before = lexer.source()[..lexer.span().start].chars().rev();
    let mut before = before.take_while(|it| !matches!(it, '\n' | '\r'));
    before.all(char::is_whitespace)
}

fn keyword(word: &str) -> Token {
    let mut folded = [0; "endwhile".len()];
    let Some(folded) = folded.get_mut(..word.len()) else { return Token::Word };
    folded.copy_from_slice(word.as_bytes());
    folded.make_ascii_lowercase();
    match &*folded {
        b"skip" => Token::Skip,
        b"print" => Token::Print,
        b"read" => Token::Read,
        b"assert" => Token::Assert,
        b"if" => Token::If,
        b"then" => Token::Then,
        b"else" => Token::Else,
        b"while" => Token::While,
        b"do" => Token::Do,
        b"var" | b"let" => Token::Var,
        b"in" => Token::In,
        b"begin" => Token::Begin,
        b"end" => Token::EndAny,
        b"fi" | b"endif" => Token::EndIf,
        b"od" | b"done" | b"endwhile" => Token::EndWhile,
        b"true" => Token::True,
        b"false" => Token::False,
        b"or" => Token::Or,
        b"and" => Token::And,
        b"not" => Token::Not,
        b"div" => Token::Slash,
        b"mod" => Token::Percent,
        _ => Token::Word,
    }
}

fn all(text: &str) -> impl Iterator<Item = Token> {
    let mut lexer = Token::lexer(text);
    std::iter::repeat_with(move || next(&mut lexer)).take_while(|&token| token != Token::End)
}

/// A text is in textbook syntax if it has `:=` outside comments and strings.
pub(in crate::parse) fn guess(text: &str) -> Syntax {
    let may_be = memchr::memmem::find(text.as_bytes(), b":=").is_some();
    if may_be && all(text).any(|token| token == Token::Becomes) {
        Syntax::Textbook
    } else {
        Syntax::Brace
    }
}

/// Which constructs a file ends with a closing word.
#[derive(Clone, Copy)]
pub(super) struct Closed {
    pub ifs: bool,
    pub loops: bool,
}

impl Closed {
    pub fn in_text(text: &str) -> Self {
        let (mut ifs, mut loops, mut spare_ends) = (false, false, 0_isize);
        for token in all(text) {
            match token {
                Token::EndIf => ifs = true,
                Token::EndWhile => loops = true,
                Token::EndAny => spare_ends += 1,
                Token::Begin | Token::Var => spare_ends -= 1,
                _ => {}
            }
        }
        Closed { ifs: ifs || spare_ends > 0, loops: loops || spare_ends > 0 }
    }
}
