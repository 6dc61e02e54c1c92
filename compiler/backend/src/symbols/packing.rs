//! When parameters are passed in one array, because a method cannot have so many.

use impc_core::{Call, Classes, FunctionType, Method, SortKind, Type};

/// The most slots of parameters that a program's functions take one by one.
#[derive(Clone, Copy, Debug)]
pub struct Packing(usize);

impl Packing {
    /// A dispatcher needs a slot of its own. A program with classes has none, and its methods may
    /// take all that the JVM allows.
    pub(super) fn of(classes: &Classes) -> Self {
        Packing(Method::MOST_SLOTS - usize::from(classes.is_empty()))
    }

    /// Whether a function of this type takes its parameters in one array.
    pub fn packs(self, ty: &FunctionType) -> bool {
        self.is_passed_by(ty.parameters.iter().map(|ty| ty.sort()))
    }

    /// Whether the arguments of `call` are passed in one array.
    pub(crate) fn packs_call(self, call: &Call) -> bool {
        self.is_passed_by(call.arguments.iter().map(|it| it.sort()))
    }

    fn is_passed_by(self, sorts: impl Iterator<Item = SortKind>) -> bool {
        sorts.map(|sort| 1 + usize::from(sort == SortKind::Long)).sum::<usize>() > self.0
    }
}

/// How many slots a value takes.
pub(crate) fn slots(ty: Type) -> u32 {
    if ty == Type::Long { 2 } else { 1 }
}
