//! The arrows from jumps to their binders.

use crate::inspect::listing::Listing;
use crate::inspect::styled::{Ink, Text};

/// The arrows of one listing, drawn from the top down.
pub(super) struct Margin<'l> {
    listing: &'l Listing,
    /// The label whose arrow runs on in each lane, nearest the code first.
    lanes: Vec<Option<usize>>,
}

impl<'l> Margin<'l> {
    pub fn new(listing: &'l Listing, most_lanes: usize) -> Self {
        let needed = listing.labels.iter().filter_map(|label| label.lane).max();
        let lanes = needed.map_or(0, |last| most_lanes.min(last as usize + 1));
        Margin { listing, lanes: vec![None; lanes] }
    }

    pub fn width(&self) -> usize {
        if self.lanes.is_empty() { 0 } else { self.lanes.len() + 2 }
    }

    /// Beside a line that is between two instructions.
    pub fn between(&self) -> Text {
        let lane = |lane: &Option<usize>| match *lane {
            Some(label) => Text::of(Ink::Label(label), "│"),
            None => Text::of(Ink::Plain, " "),
        };
        Text::join(self.lanes.iter().rev().map(lane), "").padded(self.width())
    }

    /// Beside the next instruction.
    pub fn at(&mut self, point: u32) -> Text {
        let (links, labels) = (self.listing.links_at(point), &self.listing.labels);
        let (mut text, mut across) = (Text::default(), None);
        for (lane, running) in self.lanes.iter_mut().enumerate().rev() {
            let own = links.iter().map(|it| it.1).find(|&it| labels[it].lane == Some(lane as u32));
            let (label, shape) = match (own, *running) {
                (Some(label), above) => {
                    *running = Some(label).filter(|_| labels[label].scope()[1] > point);
                    let shapes = match (above, *running) {
                        (None, Some(_)) => ["╭", "┬"],
                        (Some(_), Some(_)) => ["├", "┼"],
                        (Some(_), None) => ["╰", "┴"],
                        (None, None) => ["↻", "↻"],
                    };
                    (own, shapes[usize::from(across.replace(label).is_some())])
                }
                (None, Some(label)) => (Some(label), "│"),
                (None, None) => (across, if across.is_some() { "─" } else { " " }),
            };
            text.push(label.map_or(Ink::Plain, Ink::Label), shape);
        }
        let binder = links.iter().find(|(link, _)| link.1.is_binder());
        if let Some(&(link, label)) = binder.or(links.first()) {
            // A jump with no room for its arrow still shows which way it goes.
            let tip = match across {
                _ if link.1.is_binder() => "▶",
                Some(_) => "─",
                None if labels[label].binder > point => "↓",
                None => "↑",
            };
            text.push(Ink::Label(label), tip);
        }
        text.padded(self.width())
    }
}
