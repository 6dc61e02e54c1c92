//! Putting functions together.

use rustc_hash::FxHashSet;

use super::Builder;
use crate::{Declared, Function, FunctionId, FunctionType, Program};

/// A function that is not part of a program yet.
pub struct Built<'a> {
    pub(super) function: Function<'a>,
    pub(super) function_values: Vec<FunctionId>,
    pub(super) called_types: Vec<&'a FunctionType<'a>>,
}

impl<'a> Builder<'a> {
    /// A program, from functions that any builders have made. Each argument is the field of
    /// [`Program`] with its name.
    pub fn program(
        &self,
        globals: &[Declared<'a>],
        inputs: &[Declared<'a>],
        functions: &[Built<'a>],
        [setup, script]: [Built<'a>; 2],
    ) -> Program<'a> {
        let all = || functions.iter().chain([&setup, &script]);
        let mut values = Vec::from_iter(all().flat_map(|it| &it.function_values).copied());
        values.sort_unstable();
        values.dedup();
        let mut seen = FxHashSet::default();
        let called = all().flat_map(|it| &it.called_types).copied().filter(|&ty| seen.insert(ty));
        Program {
            globals: self.arena.alloc_slice_copy(globals),
            functions: self.arena.alloc_slice_fill_iter(functions.iter().map(|it| it.function)),
            setup: setup.function,
            script: script.function,
            inputs: self.arena.alloc_slice_copy(inputs),
            function_values: self.arena.alloc_slice_copy(&values),
            called_types: self.arena.alloc_slice_copy(&Vec::from_iter(called)),
        }
    }
}
