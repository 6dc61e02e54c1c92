//! A large build that never has the whole program in memory.
//!
//! ```text
//! skim the top level
//! each batch of functions    parse, check, compile, encode as objects, validate the objects
//! top-level code             check, compile
//!                            link, validate
//! ```
//!
//! A batch goes through its passes on one thread, in arenas that stay in that thread's cache. Only
//! the bytes of its objects are kept. The classes are those that the whole program at once would give.
//!
//! Each language has a file here for its own part of that.

mod imp;
mod java;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use bumpalo_herd::Herd;
use impc_backend::link::{Compiled, Object};
use impc_backend::symbols::Symbols;
use impc_base::workers::Workers;
use impc_core::{Function, FunctionId, Outline};
use impc_validate::{self as validate, Mismatch, ObjectValidator, Remainder, Vouched};

use super::function::{self, Unit};
use super::{
    Classes, Language, Pass, Subject, Watch, emitting, main_class, mismatched, put_together,
};
use crate::{Error, Options, OutputFile, Source};

/// The text in a batch. All that is made of it fits in a core's own cache.
pub(super) const BYTES: usize = 16 << 10;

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
    let build = Build { source, options, watch };
    match Language::named(source, options) {
        Language::Imp => imp::compile(build, bytes),
        Language::Java => java::compile(build, bytes),
        Language::Lambda => None,
    }
}

/// What every step has.
#[derive(Clone, Copy)]
struct Build<'b> {
    source: &'b Source,
    options: &'b Options,
    watch: Watch<'b>,
}

/// What one thread uses for one batch after another.
#[derive(Default)]
struct Scratch<F> {
    /// It is empty at the start of each.
    arena: Herd,
    front_end: F,
    validator: validate::Scratch,
}

/// An object, and the validator's word for it unless the build is not validated.
type Encoded = (Object, Option<Result<Vouched, Box<Mismatch>>>);

/// Takes the trees of a batch to objects.
struct Encoder<'e, 'a> {
    build: Build<'e>,
    symbols: &'e Symbols<'a>,
    validator: Option<ObjectValidator<'e>>,
}

impl Build<'_> {
    /// Batches would save little if one function is much of a program. No object may hold it either,
    /// and finding that out would take as long as the build.
    fn is_worth_it(self, longest_body: usize) -> bool {
        longest_body <= (16 * BYTES).max(self.source.text().len() / 4)
    }

    fn symbols(self, outline: Outline<'_>) -> Option<Symbols<'_>> {
        let main = main_class(self.source, self.options, outline.classes).ok()?;
        Symbols::new(outline, &main).ok()
    }

    /// Does `work` on all the batches, unless it gives up on one.
    fn each_batch<F: Default, R: Send>(
        self,
        symbols: &Symbols,
        batches: &[Range<usize>],
        work: impl Fn(&mut Scratch<F>, &Encoder, &Range<usize>) -> Option<R> + Sync,
    ) -> Option<Vec<R>> {
        let is_validated = !self.options.skip_validation && !batches.is_empty();
        let validator = is_validated
            .then(|| ObjectValidator::new(&symbols.outline, self.options, symbols.main()));
        let encoder = &Encoder { build: self, symbols, validator: validator.transpose().ok()? };
        let gave_up = AtomicBool::new(false);
        let unless_given_up = |scratch: &mut Scratch<F>, nth: usize| {
            scratch.arena.reset();
            let done =
                (!gave_up.load(Relaxed)).then(|| work(scratch, encoder, &batches[nth])).flatten();
            gave_up.fetch_or(done.is_none(), Relaxed);
            done
        };
        self.workers().map(batches.len(), Scratch::default, unless_given_up).into_iter().collect()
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
        top_level: &'a [Function<'a>],
    ) -> Result<Vec<OutputFile>, Error> {
        let (Build { source, options, watch }, outline) = (self, &symbols.outline);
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

impl<'s> Encoder<'_, 's> {
    /// From the trees of the functions from `first` on to an object for each class that holds any.
    fn encode<'a>(
        &self,
        mut first: usize,
        mut functions: &'a [Function<'a>],
        scratch: &mut validate::Scratch,
    ) -> Option<Vec<Encoded>>
    where
        's: 'a,
    {
        let mut objects = Vec::new();
        while !functions.is_empty() {
            let is_beside = |&unit: &usize| self.symbols.holder(unit) == self.symbols.holder(first);
            let count = (first..first + functions.len()).take_while(is_beside).count();
            objects.push(self.object(first, functions.split_off(..count)?, scratch)?);
            first += count;
        }
        Some(objects)
    }

    fn object<'a>(
        &self,
        first: usize,
        functions: &'a [Function<'a>],
        scratch: &mut validate::Scratch,
    ) -> Option<Encoded>
    where
        's: 'a,
    {
        let watch = self.build.watch.on(Subject::Batch(first));
        let mut compiled = self.build.compile_all(self.symbols, first, functions).ok()?;
        let hints = Vec::from_iter(compiled.iter_mut().filter_map(|it| it.hints.take()));
        // Its bytes and its instructions are counted once it is linked.
        let encode = || Object::new(self.symbols, first, compiled).ok();
        let object = watch.sized(Pass::Write, encode, |_| 0)?;
        let verdict = self.validator.as_ref().and_then(|validator| {
            let (first, far_lines) = (FunctionId(first as u32), &object.far_lines());
            let claimed =
                validate::Object { bytes: object.bytes(), first, hints: &hints, far_lines };
            let check = || Some(validator.check(claimed, functions, scratch));
            watch.sized(Pass::Validate, check, |_| 0)
        });
        Some((object, verdict))
    }
}
