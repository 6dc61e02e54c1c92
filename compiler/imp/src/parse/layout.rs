//! Warnings about indentation that says one thing where the grammar says another, in either syntax.

use impc_base::Syntax;
use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::source::{Offset, Span};

use super::parser::Parser;
use super::syntax::token_at;

/// What stands more bytes than this into its line is aligned with nothing, which keeps a file of
/// one line linear.
const WIDEST: usize = 256;

/// Where a token stands in its line.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    /// Where the line starts.
    pub line: usize,
    /// The width of the line's leading white space.
    pub indent: usize,
    pub column: usize,
}

impl Position {
    /// The position of the offset `at`, unless it is far to the right.
    pub fn of(text: &str, at: Offset) -> Option<Self> {
        let (at, from) = (at as usize, (at as usize).saturating_sub(WIDEST));
        let line = match memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[from..at]) {
            Some(ending) => from + ending + 1,
            None => (from == 0).then_some(0)?,
        };
        let width = |text: &str| {
            text.chars()
                .fold(0, |column, it| if it == '\t' { column / 8 * 8 + 8 } else { column + 1 })
        };
        let before = &text[line..at];
        let margin = &before[..before.len() - before.trim_start().len()];
        Some(Position { line, indent: width(margin), column: width(before) })
    }
}

/// An `else` that starts a line, and is not under its own `if`.
#[derive(Clone, Copy)]
pub(super) struct Askew {
    word: Span,
    column: usize,
    own_if: (Offset, Position),
    /// Where its branch ends.
    end: Offset,
}

impl Parser<'_, '_> {
    /// Records a warning. After an error, the parser's idea of the program is not worth one.
    pub fn warn(&mut self, warning: Diagnostic) {
        if self.errors == 0 && self.diagnostics.len() < MOST {
            self.diagnostics.push(warning);
        }
    }

    /// Warns if the current token is indented as if it were in the body that has just ended, which
    /// has no brackets and belongs to the construct at `opener`.
    pub fn check_indentation(&mut self, opener: Offset) {
        let text = self.program.text;
        let positions = Position::of(text, opener).zip(Position::of(text, self.span.start));
        if !positions
            .is_some_and(|(outer, next)| outer.line != next.line && outer.column < next.indent)
        {
            return;
        }
        let (noun, help) = match self.syntax {
            Syntax::Brace => ("statement", "put the statements of the body between `{` and `}`"),
            _ => (
                "command",
                "put the commands of the body in parentheses, or between `begin` and `end`",
            ),
        };
        let opener = token_at(text, opener);
        let construct = self.text(opener);
        let message = format!(
            "this {noun} is indented as if it were inside the `{construct}`, but it is not"
        );
        let warning = Diagnostic::warning(self.span, message);
        self.warn(warning.also(opener, format!("its body is one {noun}")).help(help));
    }

    /// Warns if the `if` at `opener`, which has just ended with no closing word, has lost an `else`
    /// to an inner one. `word` is its own `else`, if it has one.
    #[inline]
    pub fn check_else(&mut self, opener: Offset, word: Option<Span>) {
        let inner = self.askew.filter(|it| it.end == self.previous.end);
        match (word, inner) {
            (Some(word), _) => self.note_else(opener, word, inner),
            (None, Some(inner)) => self.check_inner_else(opener, inner),
            (None, None) => {}
        }
    }

    /// Of the `else`s of a chain, it keeps the leftmost.
    fn note_else(&mut self, opener: Offset, word: Span, later: Option<Askew>) {
        let text = self.program.text;
        if text[..word.start as usize].trim_end_matches([' ', '\t']).ends_with(['\n', '\r'])
            && let Some(Position { column, .. }) = Position::of(text, word.start)
            && let Some(own) = Position::of(text, opener).filter(|it| it.column != column)
            && later.is_none_or(|it| column <= it.column)
        {
            self.askew =
                Some(Askew { word, column, own_if: (opener, own), end: self.previous.end });
        }
    }

    #[cold]
    fn check_inner_else(&mut self, opener: Offset, inner: Askew) {
        let (text, Askew { word, column, own_if: (own_at, own), .. }) = (self.program.text, inner);
        // Under `else if` or `} else if`, an `else` is aligned with the start of the line.
        let is_aligned = |outer: Position| {
            outer.column == column || (outer.indent == column && own.indent != column)
        };
        if !Position::of(text, opener).is_some_and(is_aligned) {
            return;
        }
        self.askew = None;
        let brackets = if self.syntax == Syntax::Brace { "braces" } else { "parentheses" };
        let message = format!("this `{}` belongs to the inner `if`", self.text(word));
        let warning = Diagnostic::warning(word, message)
            .also(token_at(text, opener), "it is aligned with this one")
            .also(token_at(text, own_at), "but it belongs to this one")
            .help(format!("to give it to the outer `if`, put the inner one in {brackets}"));
        self.warn(warning);
    }
}
