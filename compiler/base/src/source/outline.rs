//! A syntax tree as text.

use super::Line;

/// A construct. Its parts are the deeper lines that follow.
#[derive(Debug)]
pub struct OutlineLine {
    /// Where it starts in the source.
    pub line: Line,
    /// How many constructs it is inside.
    pub depth: usize,
    /// What it is.
    pub head: &'static str,
    /// Its names, labels and types.
    pub detail: String,
}
