//! Phrases that many messages share.

use std::fmt::Display;
use std::ops::Range;

use super::Diagnostic;
use crate::limits::{NAME_BYTES, NESTING, TYPE_DEPTH};
use crate::source::{Offset, Span};

/// Longer text is cut short in messages, and is never taken for a misspelling.
const LONGEST: usize = 60;

/// `text` in backquotes, cut short if it is long.
pub fn quoted(text: impl Display) -> String {
    let text = text.to_string();
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// `1 argument`, `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The candidate that `word` is most likely a misspelling of. Their order does not matter.
pub fn closest<'c>(word: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    if word.len() > LONGEST {
        return None;
    }
    let (folded, allowed) = (word.to_lowercase(), (word.chars().count() / 3).min(3));
    candidates
        .filter(|&it| it != word && it.len().abs_diff(word.len()) <= allowed)
        .map(|it| (strsim::osa_distance(&folded, &it.to_lowercase()), it))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, it)| it)
}

/// The help for a misspelling.
pub fn did_you_mean(word: &str) -> String {
    format!("did you mean `{word}`?")
}

/// The error for a type, written or inferred, that passes [`TYPE_DEPTH`].
pub fn type_too_deep(span: Span) -> Diagnostic {
    let message = format!("this type is nested deeper than the limit of {TYPE_DEPTH} levels");
    Diagnostic::error(span, message)
}

/// The error for what passes [`NESTING`].
pub fn nested_too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this is nested deeper than the limit of {NESTING} levels"))
}

/// The error for a name that passes [`NAME_BYTES`].
pub fn name_too_long(span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("this name is longer than the limit of {NAME_BYTES} bytes"))
}

/// The error for a character that starts no token.
pub fn unexpected_character(character: char, at: Offset) -> Diagnostic {
    let code = format!("U+{:04X}", character as u32);
    let message = match character {
        '!'..='~' => format!("unexpected character `{character}`"),
        _ if character.escape_debug().len() > 1 => format!("unexpected character {code}"),
        _ => format!("unexpected character `{character}` ({code})"),
    };
    Diagnostic::error(Span::at(at, character.len_utf8()), message)
}

/// The error for the `second` declaration of `what`.
pub fn declared_twice(what: impl Display, first: Span, second: Span) -> Diagnostic {
    Diagnostic::error(second, format!("{what} is declared twice"))
        .label("declared again here")
        .also(first, "first declared here")
}

/// If the braces among the `tokens` of `text` do not balance, the one that indentation suggests is
/// not closed.
pub fn unclosed_brace(text: &str, tokens: impl Iterator<Item = Range<usize>>) -> Option<Span> {
    let (mut open, mut suspect) = (Vec::new(), None);
    let (mut end, mut indent) = (0, 0);
    for token in tokens {
        let gap = &text[std::mem::replace(&mut end, token.end)..token.start];
        indent = gap.rfind(['\n', '\r']).map_or(indent, |ending| gap.len() - ending - 1);
        if &text[token.clone()] == "{" {
            open.push((token.start, indent));
        } else if &text[token] == "}"
            && let Some((opener, opener_indent)) = open.pop()
            && opener_indent > indent
        {
            suspect.get_or_insert(opener);
        }
    }
    open.last().map(|&(last, _)| Span::at(suspect.unwrap_or(last) as Offset, 1))
}
