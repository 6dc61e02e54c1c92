//! The methods that are in no source.

use impc_backend::link::{Compiled, Contents};
use impc_backend::lower::{Emitted, dispatcher};
use impc_backend::runtime::{Constants, Runtime, constants};
use impc_backend::split::piece_budget;
use impc_backend::symbols::Symbols;
use impc_base::{Level, Options};
use impc_core::{FunctionId, FunctionType};
use jvm_emit::{Error, Method};
use rustc_hash::FxHashMap;

use super::{Pass, Watch, function};
use crate::Source;

/// A dispatcher for each type at which a function value is called.
pub(super) fn dispatchers(
    symbols: &Symbols,
    options: &Options,
    watch: Watch,
) -> Result<Vec<Compiled>, Error> {
    let outline = &symbols.outline;
    let mut members: FxHashMap<&FunctionType, Vec<FunctionId>> = FxHashMap::default();
    for &function in &outline.values.made {
        members.entry(outline.functions[function.0 as usize].ty).or_default().push(function);
    }
    let compile = |&ty| {
        let members = members.get(ty).map_or(&[][..], Vec::as_slice);
        let budget = piece_budget(options);
        let lowered = watch.pass(Pass::Lower, || {
            dispatcher(symbols, symbols.dispatcher(ty), members, budget, options.witnesses)
                .map(Emitted::all)
        })?;
        function::finish(lowered, options.level, watch).map(Compiled::dispatcher)
    };
    outline.values.called.iter().map(compile).collect()
}

/// The support methods, which are the same at every level.
pub(super) fn support(
    runtime: &Runtime,
    contents: &mut Contents,
    source: &Source,
    watch: Watch,
) -> Result<Vec<Method>, Error> {
    let lowered = watch.pass(Pass::Lower, || {
        let (far_lines, stack_bytes) = (contents.far_lines(runtime.symbols), contents.stack_size());
        let mut methods = constants(
            runtime,
            &Constants { file_name: source.file_name(), far_lines: &far_lines, stack_bytes },
        )?;
        methods.extend(runtime.needed_methods()?);
        Ok::<_, Error>(Emitted::all(methods))
    })?;
    Ok(function::finish(lowered, Level::O1, watch)?.into_iter().map(|method| method.code).collect())
}
