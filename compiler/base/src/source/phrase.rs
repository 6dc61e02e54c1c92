//! The commands and tests of a program, as they are written.

use super::{Source, Span};

/// A stretch of the text that a reader thinks of as one step of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Phrase {
    /// Where it is.
    pub span: Span,
    /// What its conditions in the core tree mean to the reader.
    pub kind: PhraseKind,
}

/// What a [`Phrase`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PhraseKind {
    /// Any conditions are only there to spell it out.
    Command,
    /// Its condition is the one that is written.
    Test,
    /// Its condition is the opposite of the one that is written, as for `until`.
    OppositeTest,
}

#[doc(hidden)]
impl Source {
    /// The same text, counted as if a line also started at each end of each phrase.
    ///
    /// A tree holds only lines. In one that is made from this, they tell its phrases apart.
    pub fn cut_at(&self, phrases: &[Phrase]) -> Self {
        let cuts = phrases.iter().flat_map(|it| [it.span.start, it.span.end]);
        Source { lines: self.lines.cut_at(cuts).into(), ..self.clone() }
    }
}
