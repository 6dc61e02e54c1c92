//! Which instructions survive a pass. Passes keep no such record, so two listings are compared.

use jvm_emit::Instruction;
use similar::{Algorithm, DiffOp, capture_diff_slices};

use crate::inspect::Stage;
use crate::inspect::listing::{Listing, Point};

/// The runs of points that `after` has kept of `before`: where each starts in the two, and its length.
pub(super) fn kept_runs(before: &Listing, after: &Listing) -> Vec<[usize; 3]> {
    let keys = |listing: &Listing| {
        let key = |(index, point): (u32, &Point)| {
            // An inverted condition is a change to a jump, and not a new one.
            let text = match point.instruction {
                Instruction::If(_) => "if".into(),
                _ => listing.instruction(index),
            };
            // Assembly gives a line to every instruction that has none.
            let line = (after.stage != Stage::Assembled).then_some(point.line);
            (text, line, point.stacks[0].is_some())
        };
        (0..).zip(&listing.points).map(key).collect::<Vec<_>>()
    };
    let run = |step| match step {
        DiffOp::Equal { old_index, new_index, len } => Some([old_index, new_index, len]),
        _ => None,
    };
    let steps = capture_diff_slices(Algorithm::Myers, &keys(before), &keys(after));
    steps.into_iter().filter_map(run).collect()
}
