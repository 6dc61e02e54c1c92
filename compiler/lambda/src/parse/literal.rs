//! Numbers and strings.

use std::fmt::Write;

use impc_base::diagnostic::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::{Offset, Span};

use super::parser::{Parse, Parser};
use crate::syntax::{LARGEST_NAT, TermKind};

impl<'a> Parser<'a> {
    pub fn integer(&mut self) -> Parse<TermKind<'a>> {
        let (span, digits) = (self.span(), self.take());
        digits.parse().ok().filter(|&it| it <= LARGEST_NAT).map(TermKind::Nat).ok_or_else(|| {
            Diagnostic::error(span, format!("{} does not fit in a `Nat`", quoted(digits)))
                .help(format!("the largest is {LARGEST_NAT}"))
        })
    }

    pub fn float(&mut self) -> TermKind<'a> {
        TermKind::Float(self.take().parse().expect("it is digits around a point"))
    }

    /// Nothing takes a string apart, so all that is kept is how it prints.
    pub fn string(&mut self) -> Parse<TermKind<'a>> {
        let (span, text) = (self.span(), self.take());
        let (mut rest, mut printed) = (&text[1..text.len() - 1], String::from('"'));
        while let Some(first) = rest.chars().next() {
            let (character, length) = match first {
                '\\' => escape(&rest[1..]).ok_or_else(|| {
                    let length = 1 + rest[1..].chars().next().map_or(0, char::len_utf8);
                    let message = format!("{} is not an escape", quoted(&rest[..length]));
                    Diagnostic::error(
                        Span::at(span.end - 1 - rest.len() as Offset, length),
                        message,
                    )
                    .help(r#"the escapes are `\n`, `\t`, `\\`, `\"`, `\'`, and `\000` to `\255`"#)
                })?,
                '\r' if rest.starts_with("\r\n") => ('\n', 2),
                _ => (first, first.len_utf8()),
            };
            match character {
                '\n' => printed.push_str("\\n"),
                '\t' => printed.push_str("\\t"),
                '"' | '\\' => printed.extend(['\\', character]),
                _ if character.is_control() => _ = write!(printed, "\\{:03}", character as u32),
                _ => printed.push(character),
            }
            rest = &rest[length..];
        }
        printed.push('"');
        Ok(TermKind::String(self.arena.alloc_str(&printed)))
    }
}

/// The character that the text after a backslash stands for, and the length of the whole escape.
fn escape(text: &str) -> Option<(char, usize)> {
    match text.chars().next()? {
        'n' => Some(('\n', 2)),
        't' => Some(('\t', 2)),
        same @ ('\\' | '"' | '\'') => Some((same, 2)),
        '0'..='9' => Some((char::from(text.get(..3)?.parse::<u8>().ok()?), 4)),
        _ => None,
    }
}
