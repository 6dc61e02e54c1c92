//! The passes that work on one function at a time, and so on many at once.

use jvm_emit::{Bytecode, Error, Method};

use super::{Pass, Watch};
use crate::hoist::{contextualise, hoist};
use crate::link::Compiled;
use crate::lower::{Emitted, Job, lower};
use crate::options::{Level, Options};
use crate::split::{Plan, split};
use crate::symbols::Symbols;

/// HotSpot never compiles a method of more bytes than this.
const JIT_LIMIT: usize = 8000;
const JVM_LIMIT: usize = u16::MAX as usize;
/// A piece no larger than this needs no wide jumps, and its constants fit in one pool.
const LARGEST_PIECE: usize = 30_000;
/// The constants that one method may have, so that some class has room for it.
const METHOD_CONSTANTS: usize = 64_000;
/// HotSpot aborts on a stack map of 16 MiB. No piece comes near this.
const FRAME_TABLE_BYTES: usize = 15 << 20;

fn size_limit(options: &Options) -> usize {
    let own = if options.level == Level::O0 { JVM_LIMIT } else { JIT_LIMIT };
    options.split_above.map_or(own, |asked| own.min(asked as usize))
}

pub(super) fn piece_budget(options: &Options) -> usize {
    size_limit(options).min(LARGEST_PIECE)
}

/// Compiles a function whole, and only if that does not fit, again in pieces.
pub(super) fn compile(
    symbols: &Symbols,
    options: &Options,
    unit: usize,
    watch: Watch,
) -> Result<Compiled, Error> {
    match passes(symbols, options, unit, Attempt::Whole, watch) {
        Ok(Some(whole)) if fits(&whole.methods[0], size_limit(options))? => Ok(whole),
        Ok(_) | Err(Error::TooLarge { .. }) => {
            let pieces = passes(symbols, options, unit, Attempt::Pieces, watch)?;
            Ok(pieces.expect("only an attempt at the whole gives up"))
        }
        Err(error) => Err(error),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    Whole,
    Pieces,
}

/// From typed IMP+ to addressed code, or to `None` as soon as the whole is sure not to fit.
fn passes(
    symbols: &Symbols,
    options: &Options,
    unit: usize,
    attempt: Attempt,
    watch: Watch,
) -> Result<Option<Compiled>, Error> {
    let function = symbols.program.unit(unit);
    let give_up_above = if attempt == Attempt::Whole { size_limit(options) } else { usize::MAX };

    let hoisted = watch.plain(Pass::Hoist, || hoist(function));
    let plan = &watch.plain(Pass::Split, || match attempt {
        Attempt::Whole => Plan::default(),
        Attempt::Pieces => split(function, piece_budget(options)),
    });
    let frames = watch.plain(Pass::Contextualise, || contextualise(&hoisted, plan));
    let job = Job { symbols, options, unit, plan, frames: &frames, give_up_above };
    let lowered = watch.pass(Pass::Lower, || lower(job))?;
    let methods = finish(lowered, options.level, watch)?;
    Ok((!methods.is_empty()).then(|| Compiled::function(methods, frames)))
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

fn fits(method: &Method, limit: usize) -> Result<bool, Error> {
    let size = method.size_bound();
    Ok(size <= limit
        && frame_table_bound(method) <= FRAME_TABLE_BYTES
        && (size <= LARGEST_PIECE || method.constant_count()? <= METHOD_CONSTANTS))
}

/// The first frame, and each with several values on its stack, lists every local again.
fn frame_table_bound(method: &Method) -> usize {
    let locals = usize::from(method.max_locals());
    let listed = method.frames().iter().map(|(_, stack)| match stack.values().len() {
        few @ (0 | 1) => few,
        several => locals + several,
    });
    7 * method.frames().len() + 3 * (locals + listed.sum::<usize>())
}
