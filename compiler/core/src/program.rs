//! Programs, their functions and their variables.

use crate::{Any, Block, Call, Callee, Classes, Expr, FunctionType, Line, StmtKind, Type};

/// A whole program. To run it, run `setup` and then `script`.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    /// The variables that all functions share.
    pub globals: &'a [Declared<'a>],
    /// The declared functions, in source order.
    pub functions: &'a [Function<'a>],
    /// Its classes, whose members are among its globals and its functions.
    pub classes: &'a Classes<'a>,
    /// Gives each global of sort [`Ref`](crate::Ref) its default, unless the program has null. The other
    /// globals start as zero or false.
    pub setup: Function<'a>,
    /// What the program does when it is run.
    pub script: Function<'a>,
    /// The names that `script` looks for among the `name=value` arguments, if any.
    pub inputs: &'a [Declared<'a>],
    /// The functions that are used as values, in increasing order.
    pub function_values: &'a [FunctionId],
    /// Each type at which a function value is called, once, in an order fixed by the source.
    pub called_types: &'a [&'a FunctionType<'a>],
}

/// The name of [`Program::setup`]. No declared function's name starts with `$`.
pub const SETUP: &str = "$setup";
/// The name of [`Program::script`].
pub const SCRIPT: &str = "$script";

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

    /// The declaration of `variable` as `function` sees it.
    pub fn declared(&self, function: &Function<'a>, variable: Variable) -> Declared<'a> {
        function.declared(variable, self.globals)
    }
}

/// A function, or top-level code in the shape of one.
#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    /// What the source calls it.
    pub name: &'a str,
    /// The line of its name.
    pub line: Line,
    /// What it takes and returns.
    pub ty: &'a FunctionType<'a>,
    /// Every local, the parameters first. Each of the others is assigned before it is read, and
    /// that assignment is its first mention, and is on every path to the others.
    pub locals: &'a [Declared<'a>],
    /// How often the source mentions each local. The busiest get the shortest instructions.
    pub mentions: &'a [u32],
    /// Its `uses` are parameters. It reaches its end only if the function has no result.
    pub body: &'a Block<'a>,
    /// Every [`Site`] in the body is below this.
    pub sites: u32,
}

impl<'a> Function<'a> {
    /// Whether the source declares it. The top-level code and a front end's helpers are on no line.
    pub fn is_written(&self) -> bool {
        self.line != 0
    }

    /// The [`Callee::Delegate`] that it starts with, as a constructor does.
    pub fn delegation(&self) -> Option<&'a Call<'a>> {
        let StmtKind::Evaluate(Any::Ref(first)) = self.body.statements.first()?.kind else {
            return None;
        };
        let (Expr::Assign((Variable::Local(_), Expr::Call(call))) | Expr::Call(call)) = first
        else {
            return None;
        };
        matches!(call.callee, Callee::Delegate(_)).then_some(call)
    }
}

/// A variable's declaration.
#[derive(Clone, Copy, Debug)]
pub struct Declared<'a> {
    /// What the source calls it.
    pub name: &'a str,
    /// What it holds.
    pub ty: Type<'a>,
}

impl Declared<'_> {
    /// Whether a front end made it up. Such a local has the empty name, and a global's holds a `$`.
    pub fn is_temporary(&self) -> bool {
        self.name.is_empty() || self.name.contains('$')
    }
}

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub u32);

/// An index into [`Function::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Local(pub u32);

/// An index into [`Program::globals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Global(pub u32);

/// A resolved name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// One that each call of a function has for itself.
    Local(Local),
    /// One that all functions share.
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
pub struct Site(pub u32);
