//! The view for a terminal.

mod margin;
mod table;

use std::io::{self, Write};

use super::styled::{Ink, Text};
use super::tree::Line;
use super::{Inspection, Stage};

/// What a first reader needs, as terms and their meanings.
const KEY: [(&str, &str); 6] = [
    ("label [int]", "It has no name, only a type: the stack at its position."),
    ("(E ⇅ I)", "An interface: the labels that code exports, and those it imports."),
    ("ε", "(∅ ⇅ ∅): no label is open. Every whole method has this interface."),
    (
        "K1 • K2 ≃ K",
        "An instruction, K1, and the code below it, K2, make K: so read upwards. The witness of \
         this says which jump meets which label.",
    ),
    ("hides", "No code above sees the label. A witness hides only what it binds."),
    ("┆", "As above: this has no labels, and any others pass through."),
];
const RANGE_KEY: (&str, &str) =
    ("label end", "The end of a try, which refers to it and to its handler.");

impl Inspection<'_> {
    /// Writes lines of at most `width` columns, with a terminal's escapes for colour.
    pub fn text(&self, width: usize, out: &mut dyn Write) -> io::Result<()> {
        paragraph(Text::default(), &Text::of(Ink::Strong, self.title()), width, out)?;
        if !self.stage.is_code() {
            paragraph(Text::default(), &Text::of(Ink::Quiet, self.stage.key()), width, out)?;
            let lines = self.trees.get(&self.stage).map_or(&[][..], Vec::as_slice);
            return lines.iter().try_for_each(|line| tree_line(line, width, out));
        }
        for listing in self.listings(self.stage) {
            let stand_in = match listing.stage {
                shown if shown == self.stage => None,
                Stage::Assembled => Some("made already assembled"),
                _ => Some("not optimised at -O0"),
            };
            let notes = listing.role().into_iter().chain(stand_in).collect::<Vec<_>>().join(", ");
            let heading =
                Text::of(Ink::Strong, listing.name()) + "  " + Text::of(Ink::Quiet, notes);
            writeln!(out)?;
            paragraph(Text::default(), &heading, width, out)?;
            table::write(self, listing, width, out)?;
        }
        writeln!(out)?;
        let has_range =
            self.listings(self.stage).flat_map(|it| &it.labels).any(|it| it.stack.is_none());
        KEY.iter().chain(has_range.then_some(&RANGE_KEY)).try_for_each(|(term, meaning)| {
            paragraph(
                Text::of(Ink::Plain, term).padded(13),
                &Text::of(Ink::Quiet, meaning),
                width,
                out,
            )
        })
    }
}

/// Wraps `text` in the room that `lead` leaves.
fn paragraph(mut lead: Text, text: &Text, width: usize, out: &mut dyn Write) -> io::Result<()> {
    let indent = lead.width();
    for line in text.wrapped(width.saturating_sub(indent), false) {
        writeln!(out, "{}", lead + line)?;
        lead = Text::default().padded(indent);
    }
    Ok(())
}

fn tree_line(line: &Line, width: usize, out: &mut dyn Write) -> io::Result<()> {
    const HANG: usize = 4;
    let indent = (2 * line.depth).min(width / 2);
    let hang = if indent + line.text.width() > width { HANG } else { 0 };
    for (nth, text) in line.text.wrapped(width - indent - hang, false).into_iter().enumerate() {
        writeln!(out, "{}", Text::default().padded(indent + hang * nth.min(1)) + text)?;
    }
    Ok(())
}
