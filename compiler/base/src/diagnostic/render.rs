//! Diagnostics for people to read.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Label, Position, Severity};
use crate::source::Source;

/// The most characters of one source line that are shown.
const WIDTH: usize = 110;
/// How many of them come before the first label, when the line is cut.
const LEAD: usize = 40;
const CUT: &str = "...";
/// Labels more lines apart than this are in excerpts of their own, so that no excerpt is large.
const FAR: u32 = 2000;

impl Diagnostic {
    /// The message, its position as `FILE:LINE:COLUMN`, the lines of `source` that it points at,
    /// and its help. There is no line ending after the last line.
    pub fn render(&self, source: Option<&Source>, color: bool) -> String {
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let file = printable(self.file().unwrap_or_default());
        let excerpts = source.map_or(Vec::new(), |source| self.excerpts(source));
        let mut group = Group::with_title(level.primary_title(printable(self.message())));
        if let (None, Some(Label { start, .. })) = (source, self.0.labels.first()) {
            let origin = Origin::path(&file).line(start.line as usize);
            group = group.element(origin.char_column(start.column as usize));
        }
        group = group.elements(excerpts.iter().map(|it| {
            let snippet = Snippet::source(&it.text).line_start(it.first_line as usize);
            snippet.path(&file).annotations(it.annotations.iter().cloned())
        }));
        group = group.elements(self.0.help.iter().map(|help| Level::HELP.message(printable(help))));

        let renderer = if color { Renderer::styled() } else { Renderer::plain() };
        // The lines are already cut to size. That misleads the renderer about their columns.
        let mut text = renderer.term_width(8 * WIDTH).render(&[group]);
        for (Position { line, column }, seen) in
            excerpts.iter().flat_map(|it| it.moved.iter().copied())
        {
            let place = |column| format!("{file}:{line}:{column}\n");
            text = text.replacen(&place(seen), &place(column), 1);
        }
        text
    }

    /// The stretches of `source` that hold the labels. The one with the first label comes first.
    fn excerpts(&self, source: &Source) -> Vec<Excerpt> {
        let mut labels: Vec<_> = self.0.labels.iter().enumerate().collect();
        labels.sort_by_key(|(_, label)| label.span);
        let mut excerpts: Vec<Excerpt> = Vec::new();
        for (index, label) in labels {
            if !excerpts.last_mut().is_some_and(|it| it.reach(label.start, source)) {
                excerpts.push(Excerpt::new(label.start, source));
            }
            excerpts.last_mut().into_iter().for_each(|it| it.annotate(label, index == 0));
        }
        excerpts.sort_by_key(|it| !it.is_primary);
        excerpts
    }
}

/// A run of lines, and the labels on them.
struct Excerpt {
    text: String,
    first_line: u32,
    last_line: u32,
    /// The view of the last line, with which `text` ends.
    last: View,
    annotations: Vec<Annotation<'static>>,
    /// Where each label on a cut line really starts, and at which column it seems to.
    moved: Vec<(Position, u32)>,
    is_primary: bool,
}

impl Excerpt {
    fn new(at: Position, source: &Source) -> Self {
        let last = View::new(source.line(at.line), at.column);
        let (text, first_line, last_line) = (last.text.clone(), at.line, at.line);
        Excerpt {
            text,
            first_line,
            last_line,
            last,
            annotations: vec![],
            moved: vec![],
            is_primary: false,
        }
    }

    /// Grows to show `at`, if it can.
    fn reach(&mut self, at: Position, source: &Source) -> bool {
        let distance = at.line - self.last_line;
        if distance == 0 || distance > FAR {
            return distance == 0 && self.last.shows(at.column);
        }
        // The renderer shows one line between two labels, and folds more than one away.
        self.text.push('\n');
        if distance == 2 {
            self.text += &View::new(source.line(at.line - 1), 1).text;
        }
        self.text += &"\n".repeat(distance as usize - 1);
        (self.last, self.last_line) = (View::new(source.line(at.line), at.column), at.line);
        self.text += &self.last.text;
        true
    }

    /// Adds a label that starts on the last line. It is cut off where that line ends.
    fn annotate(&mut self, label: &Label, is_primary: bool) {
        let Label { start, end, .. } = *label;
        let offset = |column| self.text.len() - self.last.text.len() + self.last.offset(column);
        let span = offset(start.column)..offset(if end.line == start.line {
            end.column
        } else {
            u32::MAX
        });
        let kind = if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
        let text = Some(printable(&label.text)).filter(|text| !text.is_empty());
        self.annotations.push(kind.span(span).label(text));
        self.is_primary |= is_primary;
        if self.last.skipped > 0 {
            self.moved.push((start, start.column - self.last.skipped as u32 + CUT.len() as u32));
        }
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
    /// A view that holds the column `focus`.
    fn new(line: &str, focus: u32) -> Self {
        let fits = line.chars().nth(WIDTH).is_none();
        let skipped = if fits { 0 } else { (focus as usize).saturating_sub(LEAD) };
        let mut text = String::from(if skipped > 0 { CUT } else { "" });
        let mut offsets = vec![text.len()];
        let mut characters = line.chars().skip(skipped);
        for character in characters.by_ref().take(WIDTH) {
            text.push(if character == '\t' { character } else { harmless(character) });
            offsets.push(text.len());
        }
        text.push_str(if characters.next().is_some() { CUT } else { "" });
        // The renderer has no line to point at in an empty text.
        text.push_str(if text.is_empty() { " " } else { "" });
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
pub fn printable(text: &str) -> String {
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
