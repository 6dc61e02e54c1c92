//! Java in batches. The headings of its members say all that one method needs of the others.

use std::ops::Range;

use bumpalo_herd::Herd;
use impc_core::{Classes, FunctionId};
use impc_java::{Bodies, InBatches, Skimmed};
use rustc_hash::FxHashMap;

use super::{Build, Scratch};
use crate::pipeline::{self, Pass, Subject};
use crate::{Error, Integers};

pub(super) fn compile(build: Build, bytes: usize) -> Option<Result<pipeline::Classes, Error>> {
    let (Build { source, options, watch }, arena) = (build, Herd::new());
    let skimmed = &watch.sized(Pass::Parse, || Skimmed::new(source, &arena), Skimmed::nodes)?;
    (build.is_worth_it(skimmed.longest_body()) && options.integers == Integers::Wrapping)
        .then_some(())?;
    let checker = &watch.sized(Pass::Check, || InBatches::new(skimmed, options, &arena), |_| 0)?;
    let (batches, symbols) = (checker.batches(bytes), build.symbols(checker.outline())?);
    let has_far_lines = source.line_count() > u16::MAX.into();
    if has_far_lines && parts_overloads(symbols.outline.classes, &batches) {
        return None;
    }

    let objects =
        build.each_batch(&symbols, &batches, |scratch: &mut Scratch<()>, encoder, batch| {
            let (arena, watch) = (&scratch.arena, watch.on(Subject::Batch(batch.start)));
            let bodies =
                watch.sized(Pass::Parse, || checker.parse(batch.clone(), arena), Bodies::nodes)?;
            let functions = watch.sized(Pass::Check, || checker.check(bodies, arena), Vec::len)?;
            encoder.encode(batch.start, &functions, &mut scratch.validator)
        })?;
    let top_level = checker.top_level();
    let files = build.finish(&symbols, objects.into_iter().flatten().collect(), &top_level);
    Some(files.map(|files| (files, skimmed.warnings().into())))
}

/// Whether two methods of one class and one name are in different batches. They have to share their
/// stand-ins for far lines.
fn parts_overloads(classes: &Classes, batches: &[Range<usize>]) -> bool {
    let mut batch_of = FxHashMap::default();
    let mut functions = batches.iter().flat_map(|batch| batch.clone().map(|it| (it, batch.start)));
    functions.any(|(function, batch)| {
        let method = classes.method_with(FunctionId(function as u32)).map(|it| classes.method(it));
        method.is_some_and(|it| *batch_of.entry((it.class, it.name)).or_insert(batch) != batch)
    })
}
