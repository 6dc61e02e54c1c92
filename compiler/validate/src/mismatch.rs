//! Why a build was rejected.

use std::fmt;

use impc_core::Line;
use impc_core::check::Malformed;

/// The first thing that the validator could not confirm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// The function, method or class that it is in.
    pub place: Option<String>,
    /// The line of the source that it is at or near.
    pub line: Option<Line>,
    /// What is wrong.
    pub reason: String,
}

/// The result of a check. The box keeps it small on the paths that succeed.
pub(super) type Checked<T = ()> = Result<T, Box<Mismatch>>;

impl Mismatch {
    #[cold]
    pub(super) fn new(reason: fmt::Arguments) -> Box<Self> {
        Box::new(Mismatch { place: None, line: None, reason: reason.to_string() })
    }

    pub(super) fn malformed(tree: Malformed) -> Box<Self> {
        Mismatch::new(format_args!("the typed tree is malformed: {}", tree.flaw)).near(tree.line)
    }

    /// Says where it is, unless that is known already.
    pub(super) fn within(mut self: Box<Self>, place: impl fmt::Display) -> Box<Self> {
        self.place.get_or_insert_with(|| place.to_string());
        self
    }

    /// Gives it a line, unless it has one.
    pub(super) fn near(mut self: Box<Self>, line: Line) -> Box<Self> {
        self.line = self.line.or((line != 0).then_some(line));
        self
    }

    /// The whole message, for the source with this name.
    pub fn against(&self, source: &str) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let place = self.place.as_ref().map(|place| format!("in {place}, ")).unwrap_or_default();
        format!("the classes do not match {source}{line}: {place}{}", self.reason)
    }
}

/// Returns a [`Mismatch`] with this reason.
macro_rules! reject {
    ($($reason:tt)*) => {
        return Err($crate::Mismatch::new(format_args!($($reason)*)))
    };
}

/// Rejects unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($reason:tt)*) => {
        if !$condition {
            reject!($($reason)*)
        }
    };
}
