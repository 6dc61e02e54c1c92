//! The methods that are in no source.

use impc_backend::link::{Compiled, far_lines, stack_size};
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
    let program = symbols.program;
    let mut members: FxHashMap<&FunctionType, Vec<FunctionId>> = FxHashMap::default();
    for &function in program.function_values {
        members.entry(program.function(function).ty).or_default().push(function);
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
    program.called_types.iter().map(compile).collect()
}

/// The support methods, which are the same at every level.
pub(super) fn support(
    runtime: &Runtime,
    functions: &mut [Compiled],
    source: &Source,
    watch: Watch,
) -> Result<Vec<Method>, Error> {
    let lowered = watch.pass(Pass::Lower, || {
        let far_lines = far_lines(functions.iter_mut().flat_map(|function| &mut function.methods));
        let (units, dispatchers) = functions.split_at(runtime.symbols.program.units());
        let [declared @ .., _setup, script] = units else { unreachable!("every program has both") };
        let stack_bytes = stack_size(declared, script, dispatchers);
        let mut methods = constants(
            runtime,
            &Constants { file_name: source.file_name(), far_lines: &far_lines, stack_bytes },
        )?;
        methods.extend(runtime.needed_methods()?);
        Ok::<_, Error>(Emitted::all(methods))
    })?;
    Ok(function::finish(lowered, Level::O1, watch)?.into_iter().map(|method| method.code).collect())
}
