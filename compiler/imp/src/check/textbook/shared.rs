//! The globals of a program in textbook syntax, which are found as it is checked.
//!
//! They are the top-level variables that Nielson's procedures mention, and a few that the source
//! cannot name: theirs have a `$` inside.

use impc_core::{Declared, FunctionId, Global, Line, Type, Variable};
use rustc_hash::FxHashMap;

use crate::check::checker::Checker;
use crate::check::scope::Binding;
use crate::parse::syntax::Name;

/// What the procedures and the script of a program share.
#[derive(Default)]
pub(in crate::check) struct Shared<'t> {
    pub globals: Vec<Declared<'t>>,
    by_name: FxHashMap<&'t str, Global>,
    /// The first mention of each global that the source names.
    top_level: Vec<(Name, Global)>,
    pub(super) procedures: FxHashMap<&'t str, FunctionId>,
    /// Whether a name that nothing binds is a global here, and not a local.
    pub(super) sees_top_level: bool,
    /// Whether this is a procedure, which may have been called from the body of a `try`.
    pub(super) is_in_procedure: bool,
    /// How many bodies of `try`s are around here, in this procedure or the script.
    pub(super) tries: usize,
    /// The line of the first divisor that has been guarded, if any has.
    pub(super) first_guard: Option<Line>,
}

impl<'t> Checker<'t, '_> {
    /// The global called `name`, which is made if it is new.
    pub(super) fn global(&mut self, name: &'t str, ty: Type<'t>) -> Global {
        let Shared { globals, by_name, .. } = &mut self.shared;
        *by_name.entry(name).or_insert_with(|| {
            globals.push(Declared { name, ty });
            Global(globals.len() as u32 - 1)
        })
    }

    /// A new variable for `name`, which no declaration binds.
    pub fn implicit_variable(&mut self, name: Name) -> Variable {
        let declared = Declared { name: self.top.spelling(name), ty: self.top.int() };
        if !self.shared.sees_top_level {
            self.implicit.push(name);
            return Variable::Local(self.tree.declare_in_body(declared));
        }
        let is_new = !self.shared.by_name.contains_key(declared.name);
        let global = self.global(declared.name, declared.ty);
        self.shared.top_level.extend(is_new.then_some((name, global)));
        Variable::Global(global)
    }

    /// Lets the script see the top-level variables that procedures mention.
    pub fn bind_shared(&mut self) {
        for (name, global) in std::mem::take(&mut self.shared.top_level) {
            let variable = Some((Variable::Global(global), self.top.int()));
            self.scopes.bind_to_end(Binding { name, variable });
            self.implicit.push(name);
        }
    }
}
