//! Numbers and strings, which are the same in both syntaxes.

use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::{Offset, Span};

use super::parser::{Parse, Parser, Rule};
use super::syntax::{Expr, Unary};
use super::token::Token;

impl<'a, 'n> Parser<'a, 'n> {
    /// Parses a literal, or reports that there is no expression here.
    pub fn literal(&mut self) -> Parse<Expr<'a>> {
        match self.token {
            Token::Number => Ok(self.number(None)),
            Token::Text => Ok(self.string()),
            Token::True => Ok(Expr::Bool(true, self.advance())),
            Token::False => Ok(Expr::Bool(false, self.advance())),
            _ => Err(self.expected("an expression")),
        }
    }

    /// Parses a minus sign and its operand. With a number, they are one literal.
    pub fn negation(&mut self, operand: Rule<'a, 'n>) -> Parse<Expr<'a>> {
        let at = self.advance();
        match self.token {
            Token::Number => Ok(self.number(Some(at))),
            _ => self.unary(Unary::Negate, at, operand),
        }
    }

    fn number(&mut self, minus: Option<Offset>) -> Expr<'a> {
        let (digits, text) = (self.span, self.text(self.span));
        if !text.bytes().all(|byte| byte.is_ascii_digit()) && !is_number(text) {
            let help = match text.contains('.') {
                true => "there are only whole numbers",
                false => "a number is written as in `42`, `42L` or `0x2A`",
            };
            let message = format!("{} is not a number", quoted(text));
            self.report(Diagnostic::error(digits, message).help(help));
        }
        self.advance();
        Expr::Number { negative: minus.is_some(), at: minus.unwrap_or(digits.start), digits }
    }

    fn string(&mut self) -> Expr<'a> {
        let Span { start, end } = self.span;
        let mut rest = self.text(Span { start: start + 1, end: end - 1 });
        let mut unescaped = String::new();
        while let Some((plain, escaped)) = rest.split_once('\\') {
            let (character, length) = escape(escaped);
            if character.is_none() {
                let span = Span::at(end - 2 - escaped.len() as Offset, length + 1);
                let message = format!("{} is not an escape", quoted(self.text(span)));
                let help = r#"the escapes are `\n`, `\t`, `\r`, `\0`, `\\`, `\"` and `\u{1F600}`"#;
                self.report(Diagnostic::error(span, message).help(help));
            }
            unescaped.push_str(plain);
            unescaped.extend(character);
            rest = &escaped[length..];
        }
        if !unescaped.is_empty() {
            rest = self.arena.alloc_str(&(unescaped + rest));
        }
        self.advance();
        Expr::String(start, self.arena.alloc(rest))
    }
}

fn is_number(text: &str) -> bool {
    let (digits, radix, _) = split_number(text);
    !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix))
}

/// The digits of a number, their radix, and whether the suffix `L` follows them.
pub(crate) fn split_number(text: &str) -> (&str, u32, bool) {
    let (text, is_long) = text.strip_suffix('L').map_or((text, false), |text| (text, true));
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16, is_long),
        _ => (text, 10, is_long),
    }
}

/// The character that the text after a backslash stands for, and how long its escape is.
fn escape(text: &str) -> (Option<char>, usize) {
    if let Some(code) = text.strip_prefix("u{") {
        let digits = code.bytes().take_while(u8::is_ascii_hexdigit).count();
        let closed = code[digits..].starts_with('}');
        let character = u32::from_str_radix(&code[..digits], 16).ok().and_then(char::from_u32);
        return (character.filter(|_| closed), 2 + digits + usize::from(closed));
    }
    let character = match text.chars().next() {
        Some('n') => '\n',
        Some('t') => '\t',
        Some('r') => '\r',
        Some('0') => '\0',
        Some(same @ ('\\' | '"')) => same,
        other => return (None, other.map_or(0, char::len_utf8)),
    };
    (Some(character), 1)
}
