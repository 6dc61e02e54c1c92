//! The state of checking one function.

use bumpalo_herd::Herd;
use impc_base::source::LineCursor;
use impc_core::build::{Builder, Built};
use impc_core::{Block, Heading, Line, Type};

use super::problem::Problem;
use super::scope::Scopes;
use super::textbook::Shared;
use super::top_level::TopLevel;
use crate::parse::syntax::{self, Name};

/// What checking a function found out about the whole program.
#[derive(Default)]
pub(super) struct Findings<'t> {
    pub problems: Vec<Problem<'t>>,
    /// The top-level variables that it mentions.
    pub globals: Vec<u32>,
}

/// The ways out of the innermost loop's body that control can reach.
#[derive(Clone, Copy, Default)]
pub(super) struct Exits {
    pub breaks: bool,
    pub continues: bool,
}

/// One thread's checker, which is used for one function after another.
///
/// Its methods give `None` for what has an error that is already reported, and say nothing more
/// about anything that holds it. So one mistake is one error.
pub(super) struct Checker<'t, 'c> {
    pub top: &'c TopLevel<'t, 'c>,
    pub tree: Builder<'t>,
    pub lines: LineCursor<'t>,
    pub scopes: Scopes<'t>,
    /// The name and the result of the function, or `None` in the script.
    pub function: Option<(Name, Option<Type<'t>>)>,
    /// Whether control can get here, by Java's rules.
    pub reachable: bool,
    /// `None` outside loops.
    pub exits: Option<Exits>,
    /// Counts assignments and calls, to tell whether an expression has any.
    pub effects: u32,
    /// The variables of a program that has no declarations, in order of first mention.
    pub implicit: Vec<Name>,
    pub shared: Shared<'t>,
    pub findings: Findings<'t>,
}

impl<'t, 'c> Checker<'t, 'c> {
    /// A checker whose trees go to `arenas`.
    pub fn new(top: &'c TopLevel<'t, 'c>, arenas: &'t Herd) -> Self {
        Checker {
            top,
            tree: Builder::new(arenas.get()),
            lines: top.source.cursor(),
            scopes: Scopes::default(),
            function: None,
            reachable: true,
            exits: None,
            effects: 0,
            implicit: Vec::new(),
            shared: Shared::default(),
            findings: Findings::default(),
        }
    }

    /// Checks `written`, which is the function with this index.
    pub fn function(&mut self, index: usize, written: &syntax::Function) -> Built<'t> {
        let ty = self.top.functions[index];
        let line = self.lines.line(written.name.at);
        self.function = Some((written.name, ty.result));
        for (&(_, name), &ty) in written.parameters.iter().zip(ty.parameters) {
            self.declare(name, Some(ty));
        }
        let body = self.block(written.body);
        if let Some(result) = ty.result.filter(|_| self.reachable) {
            self.missing_return(written, result);
        }
        self.finish(Heading { name: self.top.spelling(written.name), ty }, line, body)
    }

    /// Makes a function of `body`, and gets ready for the next one.
    pub fn finish(&mut self, heading: Heading<'t>, line: Line, body: &'t Block<'t>) -> Built<'t> {
        self.scopes.clear();
        (self.function, self.reachable) = (None, true);
        self.tree.finish(heading, line, body)
    }

    pub fn take_findings(&mut self) -> Findings<'t> {
        std::mem::take(&mut self.findings)
    }

    /// Makes a block of the statements and the declarations that `fill` adds.
    #[inline]
    pub fn in_block(&mut self, fill: impl FnOnce(&mut Self)) -> &'t Block<'t> {
        let (block, outer) = (self.tree.open_block(), self.scopes.open());
        fill(self);
        self.scopes.close(outer);
        self.tree.close_block(block)
    }

    #[inline(always)]
    pub fn alloc<T>(&self, value: T) -> &'t T {
        self.tree.alloc(value)
    }
}
