//! The passes that work on one function at a time, and so on many at once.

use impc_backend::contextualise::contextualise;
use impc_backend::hoist::hoist;
use impc_backend::link::Compiled;
use impc_backend::lower::{Emitted, Job, lower};
use impc_backend::split::{Plan, fits, piece_budget, size_limit, split};
use impc_backend::symbols::Symbols;
use impc_base::{Level, Options, Witnesses};
use impc_core::Function;
use jvm_emit::{Bytecode, Error, Limit, Method};

use super::{Pass, Subject, Watch};

/// A function to compile.
#[derive(Clone, Copy)]
pub(super) struct Unit<'u, 'a> {
    pub symbols: &'u Symbols<'a>,
    pub options: &'u Options,
    /// Its index for [`Program::unit`](impc_core::Program::unit).
    pub index: usize,
    pub function: &'a Function<'a>,
    /// Whether the validator or a certificate will want its hints.
    pub with_hints: bool,
}

/// Compiles a function whole, and only if that does not fit, again in pieces.
pub(super) fn compile(unit: Unit, watch: Watch) -> Result<Compiled, Error> {
    let watch = watch.on(Subject::Unit(unit.index));
    match whole(unit, watch)? {
        Some(whole) => Ok(whole),
        None => {
            let pieces = passes(unit, Attempt::Pieces, watch)?;
            Ok(pieces.expect("only an attempt at the whole gives up"))
        }
    }
}

/// The function as one method, if that fits.
fn whole(unit: Unit, watch: Watch) -> Result<Option<Compiled>, Error> {
    match passes(unit, Attempt::Whole, watch) {
        Ok(Some(whole)) if fits(&whole.methods[0], size_limit(unit.options))? => Ok(Some(whole)),
        // This limit must not change the classes, so it is an error unless the function is cut anyway.
        Err(error @ Error::TooLarge { limit: Limit::FullWitnesses, .. }) => {
            let options = &unit.options.with(|it| it.witnesses = Witnesses::Compact);
            whole(Unit { options, ..unit }, Watch::NONE)?.map_or(Ok(None), |_| Err(error))
        }
        Ok(_) | Err(Error::TooLarge { .. }) => Ok(None),
        Err(error) => Err(error),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    Whole,
    Pieces,
}

/// From the core tree to addressed code, or to `None` as soon as the whole is sure not to fit.
fn passes(unit: Unit, attempt: Attempt, watch: Watch) -> Result<Option<Compiled>, Error> {
    let Unit { symbols, options, index: unit, function, with_hints } = unit;
    let give_up_above = if attempt == Attempt::Whole { size_limit(options) } else { usize::MAX };

    let hoisted = watch.plain(Pass::Hoist, || hoist(function));
    let plan = &watch.plain(Pass::Split, || match attempt {
        Attempt::Whole => Plan::whole(function, symbols.packing),
        Attempt::Pieces => split(function, symbols.packing, piece_budget(options)),
    });
    let frames = watch.plain(Pass::Contextualise, || contextualise(&hoisted, plan));
    let job = Job { symbols, options, function, unit, plan, frames: &frames, give_up_above };
    let lowered = watch.pass(Pass::Lower, || lower(job))?;
    let methods = finish(lowered, options.level, watch)?;
    Ok((!methods.is_empty()).then(|| Compiled::function(methods, frames, with_hints)))
}

/// From bytecode as it was written to addressed code.
pub(super) fn finish(
    lowered: Vec<Emitted<Bytecode>>,
    level: Level,
    watch: Watch,
) -> Result<Vec<Emitted<Method>>, Error> {
    let mut code = watch.pass(Pass::RemoveNops, || each(lowered, |code| Ok(code.remove_nops())))?;
    if level != Level::O0 {
        code = watch.pass(Pass::Optimise, || each(code, |code| Ok(code.optimise())))?;
    }
    watch.pass(Pass::Assemble, || each(code, Bytecode::assemble))
}

fn each<C>(
    methods: Vec<Emitted<Bytecode>>,
    pass: impl Fn(Bytecode) -> Result<C, Error>,
) -> Result<Vec<Emitted<C>>, Error> {
    methods
        .into_iter()
        .map(|Emitted { number, shared, code }| Ok(Emitted { number, shared, code: pass(code)? }))
        .collect()
}
