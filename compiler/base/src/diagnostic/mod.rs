//! Errors and warnings about a program.

mod json;
mod render;
pub mod wording;

use std::fmt;

pub use render::printable;

use crate::source::{Offset, Source, Span};

/// The most errors that one run reports, and the most warnings.
pub const MOST: usize = 50;

/// Whether a [`Diagnostic`] stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program is rejected.
    Error,
    /// The program compiles, but may not mean what its author thinks.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

/// An error or a warning. It displays as one line; [`Diagnostic::render`] shows the source too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Parts {
    severity: Severity,
    message: String,
    file: Option<String>,
    /// The first is where the problem is. The others explain it.
    labels: Vec<Label>,
    help: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Label {
    span: Span,
    text: String,
    /// The ends of `span`, once [`publish`] has found them.
    start: Position,
    end: Position,
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Position {
    line: u32,
    column: u32,
}

#[doc(hidden)]
impl Diagnostic {
    /// An error that has no position in a program.
    pub fn general(message: impl Into<String>) -> Self {
        let (severity, message) = (Severity::Error, message.into());
        Diagnostic(Box::new(Parts { severity, message, file: None, labels: vec![], help: None }))
    }

    /// An error at `span`.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Diagnostic::general(message).also(span, "")
    }

    /// A warning at `span`.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Diagnostic::general_warning(message).also(span, "")
    }

    /// A warning that has no position in a program.
    pub fn general_warning(message: impl Into<String>) -> Self {
        let mut warning = Diagnostic::general(message);
        warning.0.severity = Severity::Warning;
        warning
    }

    /// Writes `text` under the place of the problem.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.0.labels[0].text = text.into();
        self
    }

    /// Points at another place.
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        let (start, end) = Default::default();
        self.0.labels.push(Label { span, text: text.into(), start, end });
        self
    }

    /// Says what to do about it.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.0.help = Some(text.into());
        self
    }

    /// Says what to do about it, if there is something to say.
    pub fn maybe_help(self, text: Option<impl Into<String>>) -> Self {
        text.into_iter().fold(self, Diagnostic::help)
    }

    /// Names the file that it is about.
    pub fn in_file(mut self, name: &str) -> Self {
        self.0.file = Some(name.into());
        self
    }

    /// Moves each offset, for what was found in a translation of the source.
    pub fn moved(mut self, to: impl Fn(Offset) -> Offset) -> Self {
        for Label { span, .. } in &mut self.0.labels {
            *span = Span { start: to(span.start), end: to(span.end) };
        }
        self
    }

    /// Where the problem is.
    pub fn span(&self) -> Option<Span> {
        self.0.labels.first().map(|label| label.span)
    }
}

impl Diagnostic {
    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether it rejects the program.
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The name of the source that it is about, if any.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line of the problem, from 1, if it has a position.
    pub fn line(&self) -> Option<u32> {
        self.0.labels.first().map(|label| label.start.line)
    }

    /// The column of the problem, in characters from 1, if it has a position.
    pub fn column(&self) -> Option<u32> {
        self.0.labels.first().map(|label| label.start.column)
    }

    fn locate(mut self, source: &Source) -> Self {
        let position = |offset| {
            let (line, start) = source.line_at(offset);
            let before = source.text()[start as usize..offset as usize].chars().count();
            Position { line, column: before as u32 + 1 }
        };
        for label in &mut self.0.labels {
            (label.start, label.end) = (position(label.span.start), position(label.span.end));
        }
        self.in_file(source.name())
    }
}

/// Adds what a stage found to `out`: in source order, with lines and columns, and no more than a
/// reader can use.
pub fn publish(found: Vec<Diagnostic>, source: &Source, out: &mut Vec<Diagnostic>) {
    if found.is_empty() {
        return;
    }
    let (mut errors, mut warnings): (Vec<_>, Vec<_>) =
        found.into_iter().partition(Diagnostic::is_error);
    let overflows = errors.len() > MOST;
    errors.sort_by_key(Diagnostic::span);
    errors.truncate(MOST);
    warnings.truncate(MOST);
    // An earlier stage's warnings about this source take their place among these.
    let earlier =
        out.iter().rev().take_while(|it| !it.is_error() && it.file() == Some(source.name()));
    let first = out.len() - earlier.count();
    out.extend(warnings.into_iter().chain(errors).map(|it| it.locate(source)));
    out[first..].sort_by_key(Diagnostic::span);
    if overflows {
        let message = format!("too many errors: only the first {MOST} are shown");
        out.push(Diagnostic::general(message).in_file(source.name()));
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let (Some(file), Some(Label { start, .. })) = (self.file(), self.0.labels.first()) {
            write!(f, "{}:{}:{}: ", render::printable(file), start.line, start.column)?;
        }
        write!(f, "{}: {}", self.severity(), render::printable(self.message()))
    }
}

impl std::error::Error for Diagnostic {}
