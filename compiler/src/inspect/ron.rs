//! The full witnesses, in the separation crate's own format.

use separation::dump::{self, Dump, Row};

use super::Inspection;
use super::listing::{Label, Listing};
use crate::{Diagnostic, Error};

/// Each row spells out every open label, so a dump can be quadratic in the code. This bounds the
/// labels and the values in their types, summed over the rows.
const MOST_MENTIONS: usize = 10_000_000;

impl Inspection<'_> {
    /// The dump, unless it would be absurdly large.
    pub fn ron(&self) -> Result<String, Error> {
        let mentions = |label: &Label| {
            let [first, last] = label.scope();
            (last - first) as usize * (1 + label.stack.as_ref().map_or(0, |it| it.values().len()))
        };
        let total: usize = self.listings(self.stage).flat_map(|it| &it.labels).map(mentions).sum();
        if total > MOST_MENTIONS {
            let message = format!(
                "the full witnesses would spell out {total} open labels and their values, and the \
                 limit is {MOST_MENTIONS}"
            );
            let help = "choose one method with --function, or smaller ones with --split-above";
            return Err(Diagnostic::general(message).help(help).into());
        }
        Ok(Dump::new(self.title(), self.listings(self.stage).map(expanded).collect()).to_ron())
    }
}

fn expanded(listing: &Listing) -> dump::Listing {
    let ty = |label: &Label| label.stack.as_ref().map_or_else(|| label.ty(), ToString::to_string);
    let types: Vec<String> = listing.labels.iter().map(ty).collect();
    let rows = listing.compositions().map(|it| {
        let interfaces = it.parts().map(|open| open.map(|&label| types[label].clone()));
        let [before, after] = listing.points[it.point as usize].shown_stacks();
        let text = format!("{}  {}  {before} → {after}", it.point, listing.addressed(it.point));
        Row::new(text, interfaces, it.wiring())
    });
    dump::Listing::new(listing.name(), rows.collect())
}
