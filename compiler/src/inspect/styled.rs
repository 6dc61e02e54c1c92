//! Text in several inks, which knows how wide it is in a terminal.

use std::fmt;
use std::ops::Add;

use anstyle::{AnsiColor, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// What a stretch of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ink {
    Plain,
    Quiet,
    Strong,
    Keyword,
    Literal,
    /// What a pass worked out.
    Note,
    /// The colour of this label.
    Label(usize),
}

impl Ink {
    fn style(self) -> Style {
        use AnsiColor::{Blue, Cyan, Green, Magenta, Red, Yellow};
        match self {
            Ink::Plain => Style::new(),
            Ink::Quiet => Style::new().dimmed(),
            Ink::Strong => Style::new().bold(),
            Ink::Keyword => Magenta.on_default(),
            Ink::Literal => Green.on_default(),
            Ink::Note => Cyan.on_default(),
            Ink::Label(nth) => [Cyan, Magenta, Green, Yellow, Blue, Red][nth % 6].on_default(),
        }
    }
}

/// Part of a line. It displays with a terminal's escapes.
#[derive(Clone, Debug, Default)]
pub(super) struct Text(Vec<(Ink, String)>);

impl Text {
    pub fn of(ink: Ink, text: impl AsRef<str>) -> Self {
        let mut new = Text::default();
        new.push(ink, text.as_ref());
        new
    }

    pub fn join(parts: impl IntoIterator<Item = Text>, separator: &str) -> Self {
        parts.into_iter().reduce(|all, next| all + separator + next).unwrap_or_default()
    }

    pub fn push(&mut self, ink: Ink, text: &str) {
        match self.0.last_mut() {
            _ if text.is_empty() => {}
            Some((last, so_far)) if *last == ink => so_far.push_str(text),
            _ => self.0.push((ink, text.into())),
        }
    }

    pub fn spans(&self) -> &[(Ink, String)] {
        &self.0
    }

    /// Without its inks.
    pub fn plain(&self) -> String {
        self.0.iter().map(|(_, text)| text.as_str()).collect()
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|(_, text)| text.width()).sum()
    }

    /// All in one ink.
    pub fn inked(&self, ink: Ink) -> Self {
        Text::of(ink, self.plain())
    }

    /// With spaces after it, up to `width`.
    pub fn padded(self, width: usize) -> Self {
        let missing = width.saturating_sub(self.width());
        self + " ".repeat(missing).as_str()
    }

    /// Lines of at most `width` columns, broken at spaces where it can be, and if `whole_brackets`
    /// then rather outside parentheses.
    pub fn wrapped(&self, width: usize, whole_brackets: bool) -> Vec<Text> {
        if self.width() <= width {
            return vec![self.clone()];
        }
        let characters = self.0.iter().flat_map(|(ink, text)| text.chars().map(|it| (*ink, it)));
        let characters: Vec<_> = characters.collect();
        let (mut lines, mut rest) = (Vec::new(), &characters[..]);
        while !rest.is_empty() {
            let fit = fitting(rest.iter().map(|it| it.1), width).max(1);
            let (mut depth, mut outside, mut anywhere) = (0, None, None);
            for (at, (_, character)) in rest.iter().enumerate().take(fit + 1) {
                depth += i32::from(*character == '(') - i32::from(*character == ')');
                if *character == ' ' && at > 0 {
                    anywhere = Some(at);
                    outside = if whole_brackets && depth <= 0 { Some(at) } else { outside };
                }
            }
            let space = outside.or(anywhere).filter(|_| fit < rest.len());
            let mut line = Text::default();
            for (ink, character) in &rest[..space.unwrap_or(fit)] {
                line.push(*ink, character.encode_utf8(&mut [0; 4]));
            }
            lines.push(line);
            rest = &rest[space.map_or(fit, |at| at + 1)..];
        }
        lines
    }
}

/// How many of the characters fit in `width` columns.
fn fitting(characters: impl Iterator<Item = char>, width: usize) -> usize {
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used <= width
    };
    characters.take_while(fits).count()
}

/// `text`, or as much of it as fits in `width` columns with an ellipsis.
pub(super) fn clipped(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    text.chars().take(fitting(text.chars(), width.saturating_sub(1))).chain(['…']).collect()
}

impl Add for Text {
    type Output = Text;

    fn add(mut self, next: Text) -> Text {
        next.0.iter().for_each(|(ink, text)| self.push(*ink, text));
        self
    }
}

impl Add<&str> for Text {
    type Output = Text;

    fn add(mut self, next: &str) -> Text {
        self.push(Ink::Plain, next);
        self
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = self.0.iter().rposition(|(_, text)| !text.trim_end().is_empty());
        let spans = &self.0[..end.map_or(0, |last| last + 1)];
        for (nth, (ink, text)) in spans.iter().enumerate() {
            let (style, text) =
                (ink.style(), if Some(nth) == end { text.trim_end() } else { text });
            write!(f, "{style}{text}{style:#}")?;
        }
        Ok(())
    }
}
