//! Why there is no result.

use std::fmt;

use crate::Diagnostic;

/// A failure, with the diagnostics that explain it.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    diagnostics: Vec<Diagnostic>,
}

/// Whose fault a failure is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not acceptable.
    Rejected,
    /// The options or the arguments make no sense.
    Usage,
    /// impc has a bug, such as one that the validator caught.
    Internal,
}

#[doc(hidden)]
impl Error {
    pub fn rejected(diagnostics: Vec<Diagnostic>) -> Self {
        Error { kind: ErrorKind::Rejected, diagnostics }
    }

    pub fn usage(message: String) -> Self {
        Error { kind: ErrorKind::Usage, diagnostics: vec![Diagnostic::general(message)] }
    }

    /// Says what to do about it.
    pub fn help(self, text: &str) -> Self {
        Error {
            diagnostics: self.diagnostics.into_iter().map(|it| it.help(text)).collect(),
            ..self
        }
    }

    pub fn internal(message: impl fmt::Display) -> Self {
        let message = format!("this is a bug in impc: {message}");
        Error { kind: ErrorKind::Internal, diagnostics: vec![Diagnostic::general(message)] }
    }
}

impl Error {
    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// At least one error, and any warnings, in the order of the source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Error::rejected(vec![diagnostic])
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self.diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"),
        )
    }
}

impl std::error::Error for Error {}
