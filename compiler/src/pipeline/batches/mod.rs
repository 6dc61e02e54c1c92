//! A large build that never has the whole program in memory.
//!
//! ```text
//! skim the top level
//! each batch of functions    parse, check, compile, encode as an object, validate the object
//! top-level code             check, compile
//!                            link, validate
//! ```
//!
//! A batch goes through its passes on one thread, in arenas that stay in that thread's cache. Only
//! the bytes of its object are kept. The classes are those that the whole program at once would give.

#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use bumpalo_herd::Herd;
use impc_backend::link::{Compiled, Object};
use impc_backend::symbols::Symbols;
use impc_base::workers::Workers;
use impc_core::{Function, FunctionId};
use impc_imp::{Batch, Bodies, Found, InBatches, Settled, Skimmed, Visible};
use impc_validate::{self as validate, Mismatch, ObjectValidator, Remainder, Vouched};

use super::function::{self, Unit};
use super::{Classes, Pass, Subject, Watch, emitting, main_class, mismatched, put_together};
use crate::{Error, Options, OutputFile, Source};

/// The text in a batch. All that is made of it fits in a core's own cache.
pub(super) const BYTES: usize = 16 << 10;

/// Whether one function is so much of a program that batches would save little. No object may hold
/// it either, and finding that out would take as long as the build.
fn dominates(function_bytes: usize, source: &Source) -> bool {
    function_bytes > (16 * BYTES).max(source.text().len() / 4)
}

/// What every step has.
#[derive(Clone, Copy)]
struct Build<'b> {
    source: &'b Source,
    options: &'b Options,
    skimmed: &'b Skimmed<'b>,
    watch: Watch<'b>,
}

/// What one thread uses for one batch after another.
#[derive(Default)]
struct Scratch {
    arena: Herd,
    visible: Visible,
    validator: validate::Scratch,
}

/// An object, and the validator's word for it unless the build is not validated.
type Encoded = (Object, Option<Result<Vouched, Box<Mismatch>>>);

/// Compiles `source` in batches of about `bytes` each, and gives its classes and its warnings.
///
/// It gives up on any error in the source, and on a batch that no object holds. Then the program is
/// compiled whole, so that what is reported does not depend on the batches.
pub(super) fn compile(
    source: &Source,
    options: &Options,
    bytes: usize,
    watch: Watch,
) -> Option<Result<Classes, Error>> {
    let arena = Herd::new();
    let skim = || Skimmed::new(source, options, &arena);
    let skimmed = &watch.sized(Pass::Parse, skim, Skimmed::nodes)?;
    if dominates(skimmed.longest_body(), source) {
        return None;
    }
    let (build, batches) = (Build { source, options, skimmed, watch }, skimmed.batches(bytes));
    let mut checker = InBatches::new(skimmed, options, &arena)?;

    let symbols = Symbols::new(checker.outline(), &main_class(source, options).ok()?).ok()?;
    let (found, early): (_, Vec<_>) =
        build.round(&checker, &symbols, &batches, false)?.into_iter().unzip();

    let settle = || checker.settle(found, options);
    let settled = watch.sized(Pass::Check, settle, |it| it.top_level.len())?;
    let symbols = symbols.with_outline(settled.outline.clone()).ok()?;
    let waiting = batches.into_iter().zip(&early).filter(|it| it.1.is_none()).map(|it| it.0);
    let late = build.round(&checker, &symbols, &Vec::from_iter(waiting), true)?;
    let mut late = late.into_iter().filter_map(|it| it.1);
    let objects = early.into_iter().filter_map(|it| it.or_else(|| late.next())).collect();

    let files = build.finish(&symbols, objects, &settled);
    Some(files.map(|files| (files, settled.warnings.clone())))
}

impl Build<'_> {
    /// Takes each batch from text to an object. Until the outline `is_settled`, one that needs it to be
    /// gets no object.
    fn round<'t>(
        self,
        checker: &InBatches<'t>,
        symbols: &Symbols,
        batches: &[Range<usize>],
        is_settled: bool,
    ) -> Option<Vec<(Found<'t>, Option<Encoded>)>> {
        let is_validated = !self.options.skip_validation && !batches.is_empty();
        let validator = is_validated.then(|| ObjectValidator::new(&symbols.outline, self.options));
        let one = |Scratch { arena, visible, validator: scratch }: &mut Scratch,
                   batch: &Range<usize>| {
            arena.reset();
            let watch = self.watch.on(Subject::Batch(batch.start));
            let parse = || self.skimmed.parse(batch.clone(), arena);
            let bodies = watch.sized(Pass::Parse, parse, Bodies::nodes)?;
            let check = || checker.check(bodies, visible, arena);
            let Batch { functions, found } =
                watch.sized(Pass::Check, check, |it| it.functions.len())?;
            if found.needs_settling() && !is_settled {
                return Some((found, None));
            }
            let validator = validator.as_ref().map(|it| (it, scratch));
            Some((found, Some(self.encode(symbols, batch.start, &functions, validator)?)))
        };
        let gave_up = AtomicBool::new(false);
        let unless_given_up = |scratch: &mut Scratch, nth: usize| {
            let done = (!gave_up.load(Relaxed)).then(|| one(scratch, &batches[nth])).flatten();
            gave_up.fetch_or(done.is_none(), Relaxed);
            done
        };
        self.workers().map(batches.len(), Scratch::default, unless_given_up).into_iter().collect()
    }

    /// From the trees of the functions from `first` on to their object.
    fn encode<'a>(
        self,
        symbols: &Symbols<'a>,
        first: usize,
        functions: &'a [Function<'a>],
        validator: Option<(&ObjectValidator, &mut validate::Scratch)>,
    ) -> Option<Encoded> {
        let watch = self.watch.on(Subject::Batch(first));
        let mut compiled = self.compile_all(symbols, first, functions).ok()?;
        let hints = Vec::from_iter(compiled.iter_mut().filter_map(|it| it.hints.take()));
        // Its bytes and its instructions are counted once it is linked.
        let object = watch.sized(Pass::Write, || Object::new(symbols, compiled).ok(), |_| 0)?;
        let verdict = validator.and_then(|(validator, scratch)| {
            let (first, far_lines) = (FunctionId(first as u32), &object.far_lines());
            let claimed =
                validate::Object { bytes: object.bytes(), first, hints: &hints, far_lines };
            watch.sized(
                Pass::Validate,
                || Some(validator.check(claimed, functions, scratch)),
                |_| 0,
            )
        });
        Some((object, verdict))
    }

    fn compile_all<'a>(
        self,
        symbols: &Symbols<'a>,
        first: usize,
        functions: &'a [Function<'a>],
    ) -> Result<Vec<Compiled>, jvm_emit::Error> {
        let (options, with_hints) = (self.options, !self.options.skip_validation);
        let unit = |(index, function)| Unit { symbols, options, index, function, with_hints };
        (first..).zip(functions).map(|it| function::compile(unit(it), self.watch)).collect()
    }

    /// Compiles the top-level code, links it with the objects, and validates what is left.
    fn finish<'a>(
        self,
        symbols: &Symbols<'a>,
        encoded: Vec<Encoded>,
        Settled { outline, top_level, .. }: &'a Settled<'a>,
    ) -> Result<Vec<OutputFile>, Error> {
        let Build { source, options, watch, .. } = self;
        let (objects, verdicts): (Vec<_>, Vec<_>) = encoded.into_iter().unzip();
        let vouched = verdicts.into_iter().flatten().collect::<Result<Vec<_>, _>>();
        let vouched = vouched.map_err(|mismatch| mismatched(&mismatch, source))?;

        let compiled =
            self.compile_all(symbols, outline.functions.len(), top_level).map_err(emitting)?;
        let linked = put_together(symbols, &objects, compiled, source, options, watch)?;
        if !options.skip_validation {
            let (functions, file_name) = (top_level.iter().collect(), source.file_name());
            let rest = Remainder { outline, objects: &vouched, functions, file_name };
            let check =
                || rest.validate(&linked.class_bytes(), &linked.certificate, self.workers());
            watch.pass(Pass::Validate, check).map_err(|mismatch| mismatched(&mismatch, source))?;
        }
        Ok(linked.files)
    }

    fn workers(self) -> Workers {
        Workers::for_source(self.source.text().len())
    }
}
