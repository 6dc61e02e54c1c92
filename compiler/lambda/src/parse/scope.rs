//! Which binder each name refers to.

use bumpalo_herd::Member;
use impc_base::diagnostic::wording::{closest, did_you_mean, quoted};
use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::source::Span;
use rustc_hash::FxHashMap;

use crate::syntax::{Binder, Place};

#[derive(Default)]
pub(super) struct Scope<'a> {
    /// The binders of each name, the innermost last.
    visible: FxHashMap<&'a str, Vec<&'a Binder<'a>>>,
    globals: usize,
    locals: usize,
    /// How many binders have been made.
    pub binders: usize,
    /// An error for each variable that has no binder.
    pub unknown: Vec<Diagnostic>,
}

impl<'a> Scope<'a> {
    /// Binds a variable for the rest of the file.
    pub fn define(&mut self, name: &'a str, arena: &Member<'a>) -> &'a Binder<'a> {
        self.globals += 1;
        self.push(name, Place::Global(self.globals - 1), arena)
    }

    pub fn bind(&mut self, name: &'a str, arena: &Member<'a>) -> &'a Binder<'a> {
        self.locals += 1;
        self.push(name, Place::Local(self.locals - 1), arena)
    }

    pub fn bind_type(&mut self, name: &'a str, arena: &Member<'a>) -> &'a Binder<'a> {
        self.push(name, Place::Erased, arena)
    }

    fn push(&mut self, name: &'a str, place: Place, arena: &Member<'a>) -> &'a Binder<'a> {
        let binder = arena.alloc(Binder { name, id: self.binders, place });
        self.binders += 1;
        self.visible.entry(name).or_default().push(binder);
        binder
    }

    /// Ends the scope of the innermost binder.
    pub fn unbind(&mut self, binder: &Binder<'a>) {
        self.locals -= usize::from(binder.place != Place::Erased);
        self.visible.get_mut(binder.name).and_then(Vec::pop);
    }

    pub fn find(&self, name: &str) -> Option<&'a Binder<'a>> {
        self.visible.get(name)?.last().copied()
    }

    /// The binder of a variable. If it has none, that is noted, and the result is only a stand-in.
    pub fn variable(&mut self, name: &'a str, span: Span) -> &'a Binder<'a> {
        self.find(name).unwrap_or_else(|| {
            if self.unknown.len() <= MOST {
                self.unknown.push(self.unknown_name(name, span));
            }
            &Binder { name: "", id: 0, place: Place::Erased }
        })
    }

    fn unknown_name(&self, name: &str, span: Span) -> Diagnostic {
        let binders = self.visible.values().filter_map(|it| it.last());
        let variables = binders.filter(|it| it.place != Place::Erased).map(|it| it.name);
        let keywords =
            ["lambda", "letrec", "succ", "pred", "iszero", "timesfloat", "true", "false"];
        Diagnostic::error(span, format!("unknown name {}", quoted(name)))
            .label("not bound here")
            .maybe_help(closest(name, variables.chain(keywords)).map(did_you_mean))
    }
}
