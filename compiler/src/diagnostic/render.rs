//! Diagnostics for people to read.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Label, Severity};
use crate::source::Source;

/// The most characters of one source line that are shown.
const WIDTH: usize = 110;
/// How many of them come before the first label, when the line is cut.
const LEAD: usize = 40;
const CUT: &str = "...";

impl Diagnostic {
    /// The message, its position as `FILE:LINE:COLUMN`, the lines of `source` that it points at,
    /// and its help. There is no line ending after the last line.
    pub fn render(&self, source: Option<&Source>, color: bool) -> String {
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(printable(self.message())));
        if let (Some(file), Some(Label { start, .. })) = (self.file(), self.0.labels.first()) {
            let origin = Origin::path(printable(file)).line(start.line as usize);
            group = group.element(origin.char_column(start.column as usize));
        }
        if let Some(source) = source {
            group = group.elements(self.snippets(source));
        }
        if let Some(help) = &self.0.help {
            group = group.element(Level::HELP.message(printable(help)));
        }
        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        // The lines are already cut to size.
        renderer.term_width(8 * WIDTH).render(&[group])
    }

    /// A snippet for each run of labels that fit in one view of one line.
    fn snippets(&self, source: &Source) -> Vec<Snippet<'static, Annotation<'static>>> {
        let mut labels: Vec<_> = self.0.labels.iter().enumerate().collect();
        labels.sort_by_key(|(_, label)| label.span);
        let mut snippets = Vec::new();
        let mut labels = labels.into_iter().peekable();
        while let Some((_, first)) = labels.peek() {
            let line = first.start.line;
            let view = View::new(source.line(line), first.start.column as usize - 1);
            let mut snippet = Snippet::source(view.text.clone()).line_start(line as usize);
            let mut next = labels.next();
            while let Some((index, label)) = next {
                let kind = [AnnotationKind::Primary, AnnotationKind::Context][index.min(1)];
                let end = if label.end.line == line { label.end.column } else { u32::MAX };
                let annotation = kind.span(view.offset(label.start.column)..view.offset(end));
                let text = Some(printable(&label.text)).filter(|text| !text.is_empty());
                snippet = snippet.annotation(annotation.label(text));
                next =
                    labels.next_if(|(_, it)| it.start.line == line && view.shows(it.start.column));
            }
            snippets.push(snippet);
        }
        snippets
    }
}

/// The part of a line that is shown.
struct View {
    text: String,
    /// How many characters are cut from the start.
    skipped: usize,
    /// Where each shown character is in `text`, and then where the last one ends.
    offsets: Vec<usize>,
}

impl View {
    /// A view that holds the character with index `focus`.
    fn new(line: &str, focus: usize) -> Self {
        let fits = line.chars().nth(WIDTH).is_none();
        let skipped = if fits { 0 } else { focus.saturating_sub(LEAD) };
        let mut text = String::from(if skipped > 0 { CUT } else { "" });
        let mut offsets = vec![text.len()];
        let mut characters = line.chars().skip(skipped);
        for character in characters.by_ref().take(WIDTH) {
            text.push(if character == '\t' { character } else { harmless(character) });
            offsets.push(text.len());
        }
        text.push_str(if characters.next().is_some() { CUT } else { "" });
        View { text, skipped, offsets }
    }

    fn shows(&self, column: u32) -> bool {
        column as usize <= self.skipped + WIDTH + 1
    }

    fn offset(&self, column: u32) -> usize {
        self.offsets[(column as usize - 1 - self.skipped).min(self.offsets.len() - 1)]
    }
}

/// `text` with nothing in it that a terminal would obey.
pub(super) fn printable(text: &str) -> String {
    text.chars().map(harmless).collect()
}

fn harmless(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or('\u{FFFD}'),
        // The other controls, the line separators, and the marks that reorder text.
        '\u{7F}'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => '\u{FFFD}',
        _ => character,
    }
}
