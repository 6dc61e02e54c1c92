//! A program without its code.

use rustc_hash::FxHashSet;

use crate::{Classes, Declared, Function, FunctionId, FunctionType, Program, Variable};

/// All that one function has to know of the others. With it, a function can be compiled and
/// validated while no other is in memory.
#[derive(Clone, Debug)]
pub struct Outline<'a> {
    /// As [`Program::globals`].
    pub globals: Vec<Declared<'a>>,
    /// The heading of each of [`Program::functions`].
    pub functions: Vec<Heading<'a>>,
    /// As [`Program::classes`].
    pub classes: &'a Classes<'a>,
    /// What all the functions together do with function values.
    pub values: FunctionValues<'a>,
}

/// What callers see of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Heading<'a> {
    /// As [`Function::name`].
    pub name: &'a str,
    /// As [`Function::ty`].
    pub ty: &'a FunctionType<'a>,
}

/// What some code does with function values.
#[derive(Clone, Debug, Default)]
pub struct FunctionValues<'a> {
    /// The functions that it uses as values.
    pub made: Vec<FunctionId>,
    /// The types at which it calls them.
    pub called: Vec<&'a FunctionType<'a>>,
}

impl<'a> Program<'a> {
    /// The program without its code.
    pub fn outline(&self) -> Outline<'a> {
        let (made, called) = (self.function_values.into(), self.called_types.into());
        Outline {
            globals: self.globals.into(),
            functions: self.functions.iter().map(Function::heading).collect(),
            classes: self.classes,
            values: FunctionValues { made, called },
        }
    }
}

impl<'a> Function<'a> {
    /// What callers see of it.
    pub fn heading(&self) -> Heading<'a> {
        Heading { name: self.name, ty: self.ty }
    }

    /// The declaration of `variable` as this function sees it.
    pub fn declared(&self, variable: Variable, globals: &[Declared<'a>]) -> Declared<'a> {
        match variable {
            Variable::Local(local) => self.locals[local.0 as usize],
            Variable::Global(global) => globals[global.0 as usize],
        }
    }
}

impl<'a> Outline<'a> {
    /// As [`Program::units`].
    pub fn units(&self) -> usize {
        self.functions.len() + 2
    }

    /// The heading of each [`Program::unit`].
    pub fn headings(&self) -> impl Iterator<Item = Heading<'a>> {
        self.functions.iter().copied().chain([Heading::SETUP, Heading::SCRIPT])
    }
}

impl Heading<'static> {
    /// That of [`Program::setup`].
    pub const SETUP: Self = Heading { name: crate::SETUP, ty: Self::NOTHING_TO_NOTHING };
    /// That of [`Program::script`].
    pub const SCRIPT: Self = Heading { name: crate::SCRIPT, ty: Self::NOTHING_TO_NOTHING };

    const NOTHING_TO_NOTHING: &'static FunctionType<'static> =
        &FunctionType { parameters: &[], result: None };
}

impl<'a> FunctionValues<'a> {
    /// Whether the code has nothing to do with function values.
    pub fn is_empty(&self) -> bool {
        self.made.is_empty() && self.called.is_empty()
    }

    /// Those of all `parts`, in the orders of [`Program::function_values`] and
    /// [`Program::called_types`].
    pub fn of_all<'p>(parts: impl IntoIterator<Item = &'p Self>) -> Self
    where
        'a: 'p,
    {
        let (mut all, mut seen) = (Self::default(), FxHashSet::default());
        for part in parts {
            all.made.extend(&part.made);
            all.called.extend(part.called.iter().filter(|&&ty| seen.insert(ty)));
        }
        all.made.sort_unstable();
        all.made.dedup();
        all
    }
}
