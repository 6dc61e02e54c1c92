//! One method as a table: arrows, instructions, stacks and witnesses.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::margin::Margin;
use crate::inspect::Inspection;
use crate::inspect::listing::Listing;
use crate::inspect::styled::{Ink, Text, clipped};
use crate::inspect::witness::Composition;

/// With less room than this beside the code, witnesses that do something go under it.
const WITNESS_ROOM: usize = 38;
/// How many exports, and how many imports, of one interface are spelled out.
const MOST_LABELS: usize = 6;
const IDENTITY: &str = "ε • K ≃ K";

/// The widths of the columns.
struct Table<'t> {
    listing: &'t Listing,
    margin: Margin<'t>,
    total: usize,
    number: usize,
    /// An instruction and the stack before it share a column, one from each side.
    code: usize,
    stack: usize,
    after: usize,
}

pub(super) fn write(
    inspection: &Inspection,
    listing: &Listing,
    width: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut table = Table::new(listing, width);
    table.heading(out)?;
    let (mut line, mut is_quiet) = (0, false);
    for composition in listing.compositions() {
        let point = &listing.points[composition.point as usize];
        if point.line != line && point.line != 0 {
            line = point.line;
            let lead = table.under_code();
            let source = format!("// {line}: {}", inspection.source_line(line).trim());
            let source = clipped(&source, width - lead.width());
            writeln!(out, "{}", lead + Text::of(Ink::Quiet, source))?;
        }
        let is_identity = listing.links_at(composition.point).is_empty();
        table.row(&composition, is_identity && is_quiet, out)?;
        is_quiet = is_identity;
    }
    Ok(())
}

impl<'t> Table<'t> {
    fn new(listing: &'t Listing, total: usize) -> Self {
        let margin = Margin::new(listing, total / 12);
        let number = (listing.points.len() - 1).to_string().len();
        let stack = total / 6;
        let mut table = Table { listing, margin, total, number, code: 0, stack, after: 0 };
        let points = 0..listing.points.len() as u32;
        let after = points.clone().map(|point| table.stacks(point)[1].width()).max();
        table.after = after.unwrap_or(0).max("after".len());
        // The column is as wide as the code needs, unless a few long lines would crowd out the rest.
        let code = |point| listing.addressed(point).width() + 1 + table.stacks(point)[0].width();
        let beside = table.witness_column();
        let roomy = total.saturating_sub(beside + WITNESS_ROOM);
        let limit = if roomy >= 28 { roomy.min(48) } else { total - beside - IDENTITY.width() };
        let needed = points.map(code).filter(|width| *width <= limit).max();
        table.code = needed.unwrap_or(0).max(20).min(limit);
        table
    }

    fn code_column(&self) -> usize {
        self.margin.width() + self.number + 2
    }

    fn witness_column(&self) -> usize {
        self.code_column() + self.code + " → ".width() + self.after + 2
    }

    fn witness_room(&self) -> usize {
        self.total.saturating_sub(self.witness_column())
    }

    fn under_code(&self) -> Text {
        self.margin.between().padded(self.code_column())
    }

    fn heading(&self, out: &mut dyn Write) -> io::Result<()> {
        let titles = ["instruction • code below ≃ both", "this • below ≃ both", "witness"];
        let title = titles.into_iter().find(|title| title.width() <= self.witness_room());
        let stacks = format!("{:>1$} → after", "stack before", self.code_column() + self.code);
        let titles = Text::of(Ink::Plain, stacks).padded(self.witness_column());
        writeln!(out, "{}", (titles + title.unwrap_or_default()).inked(Ink::Quiet))
    }

    fn stacks(&self, point: u32) -> [String; 2] {
        self.listing.points[point as usize].shown_stacks().map(|stack| top(stack, self.stack))
    }

    fn row(
        &mut self,
        composition: &Composition,
        is_quiet: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let point = composition.point;
        let number = Text::of(Ink::Quiet, format!("{point:>0$}  ", self.number));
        let instruction = clipped(&self.listing.addressed(point), self.total - self.code_column());
        let [before, after] = self.stacks(point);
        let mut line = self.margin.at(point) + number + instruction.as_str();
        let before_column = (self.code_column() + self.code).saturating_sub(before.width());
        if line.width() >= before_column {
            writeln!(out, "{line}")?;
            line = self.under_code();
        }
        line = line.padded(before_column) + Text::of(Ink::Quiet, format!("{before} → {after}"));

        let (mut column, mut witness) = (self.witness_column(), Vec::new());
        if is_quiet {
            witness.push(Text::of(Ink::Quiet, "┆"));
        } else if self.listing.links_at(point).is_empty() {
            witness.push(self.identity(composition));
        } else {
            if self.witness_room() < WITNESS_ROOM {
                column = self.code_column() + 2;
                witness.push(Text::default());
            }
            let room = self.total - column;
            witness.extend(self.listing.formula(composition, MOST_LABELS).wrapped(room, true));
            witness.extend(self.listing.choices(point).flat_map(|it| it.wrapped(room, false)));
            // The formula shows as much, so this is not worth a line of its own.
            if let (Some(last), Some(passing)) =
                (witness.last_mut(), self.listing.passing(composition))
                && last.width() + 2 + passing.len() <= room
            {
                last.push(Ink::Quiet, &format!("; {passing}"));
            }
        }
        for text in witness {
            writeln!(out, "{}", line.padded(column) + text)?;
            line = self.margin.between();
        }
        Ok(())
    }

    /// As much as fits on one line.
    fn identity(&self, composition: &Composition) -> Text {
        let full = self.listing.formula(composition, MOST_LABELS);
        let short = Text::of(Ink::Plain, IDENTITY);
        let words = if composition.whole.is_empty() { "" } else { "  passes through" };
        let forms = [full.clone() + words, short.clone() + words, full];
        let form = forms.into_iter().find(|form| form.width() <= self.witness_room());
        form.unwrap_or(short).inked(Ink::Quiet)
    }
}

/// As much of a stack as fits in `width` columns, from its top.
fn top(stack: &str, width: usize) -> String {
    let mut shown = stack.to_owned();
    let mut tops = stack.match_indices(", ").map(|(at, _)| format!("[…{}", &stack[at..]));
    while shown.width() > width {
        shown = tops.next().unwrap_or_else(|| clipped(&shown, width - 1) + "]");
    }
    shown
}
