//! Binding: the witnesses are valid, and lead where the bytes jump.

use separation::code::{Link, jumps};

use super::Checked;
use super::class::Body;

pub fn check(witnesses: &[Link], body: &Body) -> Checked {
    let in_order = witnesses.is_sorted_by_key(|link| link.0);
    let in_range = witnesses.last().is_none_or(|link| link.0 as usize <= body.instructions.len());
    ensure!(in_order && in_range, "the witnesses are not those of its instructions");
    let Ok(mut witnessed) = jumps(witnesses) else {
        reject!("the witnesses do not compose to the empty interface")
    };
    witnessed.sort_unstable();
    witnessed.dedup();
    ensure!(witnessed == body.jumps, "the witnesses do not lead to the targets of the jumps");
    Ok(())
}
