//! Phrases that many messages share.

use std::fmt::Display;

use super::Diagnostic;
use crate::limits::TYPE_DEPTH;
use crate::source::Span;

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
