//! Numbers and strings.

use impc_base::Diagnostic;
use impc_base::diagnostic::wording::quoted;
use impc_base::source::{Offset, Span};

use super::parser::Parser;
use crate::syntax::ExprKind;
use crate::wording::unsupported;

/// Any number of this many digits fits in an `int`.
const FEW_DIGITS: usize = 9;

impl<'a> Parser<'a> {
    /// Parses a number. The least `int` and the least `long` can be written only after a minus sign.
    #[inline]
    pub fn number(&mut self, is_negated: bool) -> ExprKind<'a> {
        let digits = &self.text.all.as_bytes()[self.span.range()];
        let is_plain = digits.len() <= FEW_DIGITS
            && (digits[0] != b'0' || digits.len() == 1)
            && digits.iter().all(u8::is_ascii_digit);
        let kind = if is_plain {
            ExprKind::Int(digits.iter().fold(0, |sum, digit| sum * 10 + i32::from(digit - b'0')))
        } else {
            number(self.current(), self.span, is_negated).unwrap_or_else(|error| {
                self.report(error);
                ExprKind::Int(0)
            })
        };
        self.advance();
        kind
    }

    pub fn string(&mut self) -> ExprKind<'a> {
        if self.text.has_lone_surrogate(self.span) {
            self.report(unsupported(self.span, "strings with unpaired surrogates"));
        }
        let inside = Span { start: self.span.start + 1, end: self.span.end - 1 };
        let mut text = self.text.at(inside);
        if text.contains('\\') {
            match unescaped(text, inside.end) {
                Ok(meant) => text = self.arena.alloc_str(&meant),
                Err(error) => _ = self.report(error),
            }
        }
        self.advance();
        ExprKind::String(self.alloc(text))
    }
}

fn number<'a>(text: &str, span: Span, is_negated: bool) -> Result<ExprKind<'a>, Diagnostic> {
    let (digits, is_long) = text.strip_suffix(['l', 'L']).map_or((text, false), |it| (it, true));
    let (digits, radix) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&digits[2..], 16),
        [b'0', b'b' | b'B', ..] => (&digits[2..], 2),
        [b'0', _, ..] => (digits, 8),
        _ => (digits, 10),
    };
    let is_digit = |it: char| it.is_digit(radix);
    let is_whole = digits.starts_with(is_digit)
        && digits.ends_with(is_digit)
        && digits.chars().all(|it| it == '_' || is_digit(it));
    if !is_whole {
        return Err(malformed(text, radix, span));
    }
    let bits = if is_long { 64 } else { 32 };
    let most = match radix {
        10 => (1_u64 << (bits - 1)) - u64::from(!is_negated),
        _ => u64::MAX >> (64 - bits),
    };
    match u64::from_str_radix(&digits.replace('_', ""), radix) {
        Ok(value) if value <= most && is_long => Ok(ExprKind::Long(value as i64)),
        Ok(value) if value <= most => Ok(ExprKind::Int(value as i32)),
        value => {
            let ty = if is_long { "a `long`" } else { "an `int`" };
            let is_a_long = !is_long && value.is_ok_and(|it| radix != 10 || it >> 63 == 0);
            Err(Diagnostic::error(span, format!("{} is too large for {ty}", quoted(text)))
                .maybe_help(is_a_long.then(|| format!("a `long` is written `{text}L`"))))
        }
    }
}

fn malformed(text: &str, radix: u32, span: Span) -> Diagnostic {
    let marks: &[char] =
        if radix == 16 { &['p', 'P'] } else { &['.', 'e', 'E', 'f', 'F', 'd', 'D'] };
    let is_real = radix == 16 || text.chars().all(|it| it.is_ascii_digit() || marks.contains(&it));
    if is_real && text.contains(marks) {
        let ty = if text.ends_with(['f', 'F']) { "float" } else { "double" };
        return unsupported(span, format_args!("`{ty}` literals"));
    }
    let help = match radix {
        _ if text.contains('_') => "a `_` has to stand between digits",
        8 if text.bytes().all(|it| it.is_ascii_digit()) => "a number that starts with `0` is octal",
        _ => "a number is written as in `42`, `42L`, `0x2A`, `052` or `0b101010`",
    };
    Diagnostic::error(span, format!("{} is not a number", quoted(text))).help(help)
}

/// What the inside of a string means. It ends at `end`.
fn unescaped(mut rest: &str, end: Offset) -> Result<String, Diagnostic> {
    let mut meant = String::with_capacity(rest.len());
    while let Some((plain, after)) = rest.split_once('\\') {
        let Some((character, length)) = escape(after) else {
            let written = String::from_iter(rest[plain.len()..].chars().take(2));
            let span = Span::at(end - 1 - after.len() as Offset, written.len());
            return Err(Diagnostic::error(span, format!("{} is not an escape", quoted(written)))
                .help(r#"the escapes are `\b \t \n \f \r \s \" \' \\`, `\101` and `\u0041`"#));
        };
        meant += plain;
        meant.push(character);
        rest = &after[length..];
    }
    Ok(meant + rest)
}

/// The character that the text after a backslash stands for, and how long its escape is.
fn escape(text: &str) -> Option<(char, usize)> {
    let simple = "btnfrs\"'\\".find(text.chars().next()?);
    if let Some(index) = simple {
        return Some((b"\x08\t\n\x0C\r \"'\\"[index].into(), 1));
    }
    let most = if text.starts_with(['0', '1', '2', '3']) { 3 } else { 2 };
    let length = text.bytes().take(most).take_while(|it| (b'0'..=b'7').contains(it)).count();
    Some((u8::from_str_radix(&text[..length], 8).ok()?.into(), length))
}
