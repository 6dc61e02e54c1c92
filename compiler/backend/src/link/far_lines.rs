//! Source lines past 65,535, which a `LineNumberTable` cannot hold.

use std::fmt::Write;

use jvm_emit::Method;
use rustc_hash::{FxHashMap, FxHashSet};

const LAST_NEAR_LINE: u32 = u16::MAX as u32;

/// Gives each far line a stand-in, and returns the entries of `$lines` that map them back.
pub(super) fn far_lines<'m>(methods: impl Iterator<Item = &'m mut Method>) -> String {
    let mut table = String::new();
    for method in
        methods.filter(|method| method.lines().iter().any(|(_, line)| *line > LAST_NEAR_LINE))
    {
        let taken: FxHashSet<u32> = method.lines().iter().map(|(_, line)| *line).collect();
        let mut free = (1..=LAST_NEAR_LINE).filter(|line| !taken.contains(line));
        let mut stand_ins = FxHashMap::default();
        table += ";";
        table += method.reference().name();
        method.renumber_lines(|line| match line {
            ..=LAST_NEAR_LINE => line,
            _ => *stand_ins.entry(line).or_insert_with(|| {
                let stand_in = free.next().expect("a method has fewer lines than bytes");
                write!(table, " {stand_in}={line}").expect("writing to a string cannot fail");
                stand_in
            }),
        });
    }
    table
}
