//! Putting functions together.

use super::Builder;
use crate::{Classes, Declared, Function, FunctionValues, Program};

/// A function that is not part of a program yet.
pub struct Built<'a> {
    /// The function.
    pub function: Function<'a>,
    /// What it does with function values, with repeats.
    pub values: FunctionValues<'a>,
}

impl<'a> Builder<'a> {
    /// A program, from functions that any builders have made. Each argument is the field of
    /// [`Program`] with its name. It has no classes until that field is set.
    pub fn program(
        &self,
        globals: &[Declared<'a>],
        inputs: &[Declared<'a>],
        functions: &[Built<'a>],
        [setup, script]: [Built<'a>; 2],
    ) -> Program<'a> {
        let all = functions.iter().chain([&setup, &script]);
        let values = FunctionValues::of_all(all.map(|it| &it.values));
        Program {
            globals: self.arena.alloc_slice_copy(globals),
            functions: self.arena.alloc_slice_fill_iter(functions.iter().map(|it| it.function)),
            classes: Classes::NONE,
            setup: setup.function,
            script: script.function,
            inputs: self.arena.alloc_slice_copy(inputs),
            function_values: self.arena.alloc_slice_copy(&values.made),
            called_types: self.arena.alloc_slice_copy(&values.called),
        }
    }
}
