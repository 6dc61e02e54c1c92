//! The passes that work on one function at a time, and so on many at once.

use jvm_emit::{Bytecode, Error, Method};

use super::{Pass, Watch};
use crate::hoist::{Hoisted, contextualise, hoist};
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

fn size_limit(options: &Options) -> usize {
    let own = if options.level == Level::O0 { JVM_LIMIT } else { JIT_LIMIT };
    options.split_above.map_or(own, |asked| own.min(asked as usize))
}

pub(super) fn piece_budget(options: &Options) -> usize {
    size_limit(options).min(LARGEST_PIECE)
}

/// Compiles a function whole, and only if that does not fit, again in pieces.
pub(super) fn compile<'a>(
    symbols: &Symbols<'a>,
    options: &Options,
    unit: usize,
    watch: Watch,
) -> Result<Compiled, Error> {
    let function = symbols.program.unit(unit);
    let hoisted = watch.plain(Pass::Hoist, || hoist(function));
    let limit = size_limit(options);
    let attempt = |plan: &Plan<'a>, give_up_above| {
        generate(&hoisted, plan, (symbols, options, unit), give_up_above, watch)
    };
    match attempt(&watch.plain(Pass::Split, Plan::default), limit) {
        Ok(Some(whole)) if fits(&whole.methods[0], limit)? => return Ok(whole),
        Ok(_) | Err(Error::TooLarge { .. }) => {}
        Err(error) => return Err(error),
    }
    let plan = watch.plain(Pass::Split, || split(function, piece_budget(options)));
    Ok(attempt(&plan, usize::MAX)?.expect("lowering has no limit to give up at"))
}

fn generate<'a>(
    hoisted: &Hoisted<'a>,
    plan: &Plan<'a>,
    (symbols, options, unit): (&Symbols<'a>, &Options, usize),
    give_up_above: usize,
    watch: Watch,
) -> Result<Option<Compiled>, Error> {
    let frames = watch.plain(Pass::Contextualise, || contextualise(hoisted, plan));
    let job = Job { symbols, options, unit, plan, frames: &frames, give_up_above };
    let lowered = watch.pass(Pass::Lower, || lower(job))?;
    if lowered.is_empty() {
        return Ok(None);
    }
    Ok(Some(Compiled::function(finish(lowered, options.level, watch)?, frames)))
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
    Ok(size <= limit && (size <= LARGEST_PIECE || method.constant_count()? <= METHOD_CONSTANTS))
}
