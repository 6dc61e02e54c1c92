//! The state of checking one function.

use bumpalo_herd::Herd;
use impc_base::diagnostic::{Diagnostic, MOST};
use impc_base::source::{Offset, Span};
use impc_core::build::{Builder, Built};
use impc_core::{Block, ClassId, FieldId, Heading, Line, Local, MethodId, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::Known;
use super::flow::{Facts, Flow, Slot};
use super::name::Binding;
use crate::classes::Table;
use crate::library::Thrown;
use crate::problem::Problem;
use crate::scopes::{Lexical, Recorder};
use crate::text::Lines;

/// Whether there is a `this`.
#[derive(Clone, Copy)]
pub(super) enum Context {
    Static,
    /// The arguments of `this(...)` or `super(...)`.
    Delegation,
    Instance(Local),
}

/// One thread's checker, which is used for one function after another.
///
/// Its methods give `None` for what has an error that is already reported, and say nothing more about
/// anything that holds it. So one mistake is one error.
pub(super) struct Checker<'t, 'c> {
    pub table: &'c Table<'t, 'c>,
    /// For each field, whether it is constant.
    pub constants: &'c [Known<'t>],
    pub tree: Builder<'t>,
    pub lines: Lines<'c>,
    /// It is there only if the scope graph is wanted.
    pub recorder: Option<Box<Recorder<'c, 'c>>>,

    pub class: ClassId,
    pub own_type: &'t Type<'t>,
    pub method: MethodId,
    pub context: Context,
    pub may_throw: Thrown,
    /// Where the current statement starts.
    pub line: Line,
    pub locals: Lexical<Binding<'t>>,
    pub flow: Flow,
    /// In a constructor, the final fields that it has to assign.
    pub blank_fields: FxHashMap<FieldId, Slot>,
    /// If there are any, the places where it ends.
    pub endings: Vec<(Span, Facts)>,
    /// The field whose initialiser this is in.
    pub initialised_field: Option<FieldId>,
    /// The local that was declared last, and whether it has been mentioned since.
    pub initialised_local: Option<Local>,
    pub mentions_itself: bool,
    /// Where the choices start whose type in Java has interfaces.
    pub inexact_choices: FxHashSet<Offset>,
    /// The fields that were read before it was known whether they are constant.
    pub awaited: Vec<FieldId>,

    problems: Vec<Problem>,
    /// Errors in the flow of control. They count only if there are no others, which may be their cause.
    flow_problems: Vec<Problem>,
    /// The unknown names that this function has had an error for.
    pub unknown: Vec<&'c str>,
}

impl<'t, 'c> Checker<'t, 'c> {
    /// A checker whose trees go to `arenas`.
    pub fn new(table: &'c Table<'t, 'c>, constants: &'c [Known<'t>], arenas: &'t Herd) -> Self {
        Checker {
            table,
            constants,
            tree: Builder::new(arenas.get()),
            lines: table.text.lines(),
            recorder: None,
            class: ClassId::OBJECT,
            own_type: &Type::OBJECT,
            method: MethodId::NEW_OBJECT,
            context: Context::Static,
            may_throw: Thrown::NOTHING,
            line: 0,
            locals: Lexical::default(),
            flow: Flow::default(),
            blank_fields: FxHashMap::default(),
            endings: Vec::new(),
            initialised_field: None,
            initialised_local: None,
            mentions_itself: false,
            inexact_choices: FxHashSet::default(),
            awaited: Vec::new(),
            problems: Vec::new(),
            flow_problems: Vec::new(),
            unknown: Vec::new(),
        }
    }

    /// Goes on with code that is in `class`, and has no `this` so far.
    pub fn enter_class(&mut self, class: ClassId) {
        (self.class, self.own_type) = (class, self.alloc(Type::Class(class)));
        (self.context, self.may_throw) = (Context::Static, Thrown::NOTHING);
        self.recorder.iter_mut().for_each(|it| it.enter_class(class));
    }

    /// Makes a function of `body`, and gets ready for the next one.
    pub fn finish(&mut self, heading: Heading<'t>, line: Line, body: &'t Block<'t>) -> Built<'t> {
        self.locals.clear();
        self.flow.clear();
        self.blank_fields.clear();
        self.unknown.clear();
        self.tree.finish(heading, line, body)
    }

    /// The errors since this was last asked.
    pub fn take_problems(&mut self) -> Vec<Problem> {
        let (problems, of_flow) =
            (std::mem::take(&mut self.problems), std::mem::take(&mut self.flow_problems));
        if problems.is_empty() { of_flow } else { problems }
    }

    /// Records an error. Past what can be shown, it is not even worded.
    #[cold]
    pub fn report<P: Into<Problem>>(&mut self, problem: impl FnOnce(&Self) -> P) {
        if self.problems.len() <= MOST {
            self.problems.push(problem(self).into());
        }
    }

    #[cold]
    pub fn error<T>(&mut self, error: impl FnOnce(&Self) -> Diagnostic) -> Option<T> {
        self.report(error);
        None
    }

    #[cold]
    pub fn report_flow(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if self.flow_problems.len() <= MOST {
            self.flow_problems.push(error(self).into());
        }
    }

    pub fn has_flow_problems(&self) -> bool {
        !self.flow_problems.is_empty()
    }

    #[inline(always)]
    pub fn alloc<T>(&self, value: T) -> &'t T {
        self.tree.alloc(value)
    }
}
