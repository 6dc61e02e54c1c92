//! Typed IMP+: what the type checker makes, and what every later stage reads.
//!
//! The tree is small because the checker spells out the rest of the language in it. A declaration
//! is an assignment plus an entry in [`Block::declares`], `x++` is `(x = x + 1) - 1`, `assert` is
//! an `if`, and text, unbounded integers, input and output are calls of a [`Builtin`].
//!
//! It lives in arenas and is never rewritten: hoisting and splitting describe it from the side.

mod builtin;
pub(crate) mod check;
mod expr;
mod node;
mod operator;
mod stmt;
mod types;
mod walk;

pub(crate) use builtin::{Builtin, Gives, Parameter, Signature};
pub(crate) use expr::*;
pub(crate) use node::{Any, Node};
pub(crate) use operator::{Arithmetic, Comparison, Logic, Shift};
pub(crate) use stmt::*;
pub(crate) use types::{FunctionType, SortKind, Type};
pub(crate) use walk::Subtree;

/// A line of the source, from 1. Zero marks code that stands on no line.
pub(crate) type Line = u32;

/// A whole program. To run it, run `setup` and then `script`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Program<'a> {
    /// The top-level variables that some function uses. The others are locals of `script`.
    pub globals: &'a [Declared<'a>],
    /// The declared functions, in source order.
    pub functions: &'a [Function<'a>],
    /// Gives each global of sort [`Ref`] its default. The other globals start as zero or false.
    pub setup: Function<'a>,
    /// Takes the arguments, runs the top-level statements, calls `main` and writes the state.
    pub script: Function<'a>,
    /// The variables that a `name=value` argument can set.
    pub inputs: &'a [Declared<'a>],
    /// The functions that are used as values, in increasing order.
    pub function_values: &'a [FunctionId],
    /// Each type at which a function value is called, once, in an order fixed by the source.
    pub called_types: &'a [&'a FunctionType<'a>],
}

/// The name of [`Program::setup`]. No IMP name holds a `$`.
pub(crate) const SETUP: &str = "$setup";
/// The name of [`Program::script`].
pub(crate) const SCRIPT: &str = "$script";

impl<'a> Program<'a> {
    /// The declared function `id`.
    pub fn function(&self, id: FunctionId) -> &'a Function<'a> {
        &self.functions[id.0 as usize]
    }

    /// How many functions there are, with `setup` and `script`.
    pub fn units(&self) -> usize {
        self.functions.len() + 2
    }

    /// The declared functions, then `setup`, then `script`.
    pub fn unit(&self, index: usize) -> &Function<'a> {
        self.functions
            .get(index)
            .unwrap_or_else(|| [&self.setup, &self.script][index - self.functions.len()])
    }

    /// The type of `variable` as `function` sees it.
    pub fn type_of(&self, function: &Function<'a>, variable: Variable) -> Type<'a> {
        match variable {
            Variable::Local(local) => function.locals[local.0 as usize].ty,
            Variable::Global(global) => self.globals[global.0 as usize].ty,
        }
    }
}

/// A function, or top-level code in the shape of one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Function<'a> {
    pub name: &'a str,
    /// The line of its name.
    pub line: Line,
    pub ty: &'a FunctionType<'a>,
    /// Every local, the parameters first. Each of the others is assigned before it is read, and
    /// that assignment is its first mention in the order of evaluation.
    pub locals: &'a [Declared<'a>],
    /// How often the source mentions each local.
    pub mentions: &'a [u32],
    /// Its `uses` are parameters. It reaches its end only if the function has no result.
    pub body: &'a Block<'a>,
    /// Every [`Site`] in the body is below this.
    pub sites: u32,
}

/// A variable's declaration. A temporary of the checker's has the empty name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declared<'a> {
    pub name: &'a str,
    pub ty: Type<'a>,
}

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FunctionId(pub u32);

/// An index into [`Function::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Local(pub u32);

/// An index into [`Program::globals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Global(pub u32);

/// A resolved name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variable {
    Local(Local),
    Global(Global),
}

impl Variable {
    /// The local that this is, unless it is a global.
    pub fn local(self) -> Option<Local> {
        match self {
            Variable::Local(local) => Some(local),
            Variable::Global(_) => None,
        }
    }
}

/// Numbers a construct that branches, within its function, so that a certificate can point at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site(pub u32);
