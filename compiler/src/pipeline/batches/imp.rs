//! IMP in batches. Which variables are globals, and which functions are values, is known only once
//! every function has been checked. A batch that depends on that is done again then.

use std::ops::Range;

use bumpalo_herd::Herd;
use impc_backend::symbols::Symbols;
use impc_imp::{Batch, Bodies, Found, InBatches, Skimmed, Visible};

use super::{Build, Encoded, Scratch};
use crate::Error;
use crate::pipeline::{Classes, Pass, Subject};

pub(super) fn compile(build: Build, bytes: usize) -> Option<Result<Classes, Error>> {
    let (Build { source, options, watch }, arena) = (build, Herd::new());
    let skim = || Skimmed::new(source, options, &arena);
    let skimmed = &watch.sized(Pass::Parse, skim, Skimmed::nodes)?;
    build.is_worth_it(skimmed.longest_body()).then_some(())?;
    let (batches, mut checker) =
        (skimmed.batches(bytes), InBatches::new(skimmed, options, &arena)?);

    let symbols = build.symbols(checker.outline())?;
    let (found, early): (_, Vec<_>) =
        round(build, (skimmed, &checker), &symbols, &batches, false)?.into_iter().unzip();

    let settle = || checker.settle(found, options);
    let settled = watch.sized(Pass::Check, settle, |it| it.top_level.len())?;
    let symbols = symbols.with_outline(settled.outline.clone()).ok()?;
    let waiting = batches.into_iter().zip(&early).filter(|it| it.1.is_none()).map(|it| it.0);
    let late = round(build, (skimmed, &checker), &symbols, &Vec::from_iter(waiting), true)?;
    let mut late = late.into_iter().filter_map(|it| it.1);
    let objects = early.into_iter().filter_map(|it| it.or_else(|| late.next())).flatten().collect();

    let files = build.finish(&symbols, objects, &settled.top_level);
    Some(files.map(|files| (files, settled.warnings.clone())))
}

/// What the check of a batch has found, and its objects if it could have them yet.
type Tried<'t> = (Found<'t>, Option<Vec<Encoded>>);

/// Takes each batch from text to an object. Until the outline `is_settled`, one that needs it to be
/// gets no object.
fn round<'t>(
    build: Build,
    (skimmed, checker): (&Skimmed, &InBatches<'t>),
    symbols: &Symbols,
    batches: &[Range<usize>],
    is_settled: bool,
) -> Option<Vec<Tried<'t>>> {
    build.each_batch(symbols, batches, |scratch: &mut Scratch<Visible>, encoder, batch| {
        let Scratch { arena, front_end: visible, validator } = scratch;
        let watch = build.watch.on(Subject::Batch(batch.start));
        let bodies =
            watch.sized(Pass::Parse, || skimmed.parse(batch.clone(), arena), Bodies::nodes)?;
        let check = || checker.check(bodies, visible, arena);
        let Batch { functions, found } =
            watch.sized(Pass::Check, check, |it| it.functions.len())?;
        if found.needs_settling() && !is_settled {
            return Some((found, None));
        }
        Some((found, Some(encoder.encode(batch.start, &functions, validator)?)))
    })
}
