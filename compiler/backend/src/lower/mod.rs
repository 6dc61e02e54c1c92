//! Lowering: from the sort-indexed tree to nameless bytecode, through the typed writer.
//!
//! Each rule's signature is its invariant. An expression of sort `T` leaves one `T` on any stack, a
//! condition leaves the stack as it was, and a statement goes from the empty stack to the empty
//! stack. A rule that breaks this, or that forgets a label, does not compile. Nor does one that stores
//! or returns a value of the wrong sort: a `Place` has the sort of its variable, and
//! a [`Return`](typed::Return) has that of its method's result.

mod arms;
mod call;
mod condition;
mod dispatcher;
mod expression;
mod fold;
mod function;
mod mark;
mod object;
mod operators;
mod piece;
mod slots;
mod statement;
mod variable;

pub use dispatcher::dispatcher;
pub(crate) use expression::string;
use fold::Folder;
use impc_base::{Level, Options, Witnesses};
use impc_core::{Function, Line};
use jvm_emit::typed::{self, Hidden, On, Writer};
use jvm_emit::{Access, Builder, Bytecode, Error, MethodRef};
pub(crate) use mark::cut;
use operators::Lowered;
use piece::Request;
use slots::Slots;

use crate::contextualise::Frames;
use crate::split::Plan;
use crate::symbols::Symbols;

/// A writer on a stack that the rule may not look into.
type Open<'w, 'h> = Writer<'w, Hidden<'h>>;
/// A writer with a value of the source sort `T` on top of the stack `S`.
type With<'w, T, S> = Writer<'w, On<<T as Lowered>::Machine, S>>;

/// Applies generic code to an expression of any sort.
macro_rules! each_sort {
    ($any:expr, |$expr:ident| $body:expr) => {
        match $any {
            impc_core::Any::Int($expr) => $body,
            impc_core::Any::Long($expr) => $body,
            impc_core::Any::Bool($expr) => $body,
            impc_core::Any::Ref($expr) => $body,
        }
    };
}
use each_sort;

/// Applies generic code to the sort of a type.
macro_rules! sort_of {
    ($ty:expr, |$sort:ident| $body:expr) => {
        match $ty.sort() {
            impc_core::SortKind::Int => sort_of!(@ $sort = Int, $body),
            impc_core::SortKind::Long => sort_of!(@ $sort = Long, $body),
            impc_core::SortKind::Bool => sort_of!(@ $sort = Bool, $body),
            impc_core::SortKind::Ref => sort_of!(@ $sort = Ref, $body),
        }
    };
    (@ $sort:ident = $name:ident, $body:expr) => {{
        type $sort = impc_core::$name;
        $body
    }};
}
use sort_of;

/// One function, with everything that earlier passes decided about it.
#[derive(Clone, Copy)]
pub struct Job<'j, 'a> {
    /// The program, and what its members are called.
    pub symbols: &'j Symbols<'a>,
    /// How to compile it.
    pub options: &'j Options,
    /// Its tree.
    pub function: &'a Function<'a>,
    /// Its index for [`Program::unit`](impc_core::Program::unit).
    pub unit: usize,
    /// Where it is cut into pieces.
    pub plan: &'j Plan<'a>,
    /// Where its locals live.
    pub frames: &'j Frames<'a>,
    /// Lowering gives up on a method that is sure to take more bytes than this.
    pub give_up_above: usize,
}

/// One of a function's methods, with its code in some form.
pub struct Emitted<C> {
    /// Its number in the [`Plan`].
    pub number: u32,
    /// The slots of the shared arrays.
    pub shared: Vec<u32>,
    /// The code.
    pub code: C,
}

impl<C> Emitted<C> {
    /// Methods that were not cut from a function of the source.
    pub fn all(methods: Vec<C>) -> Vec<Self> {
        (0..)
            .zip(methods)
            .map(|(number, code)| Emitted { number, shared: Vec::new(), code })
            .collect()
    }
}

/// The state of lowering, within one method.
struct Lower<'j, 'a> {
    job: Job<'j, 'a>,
    function: &'a Function<'a>,
    optimise: bool,
    folder: Folder,
    slots: Slots,
    method: u32,
    /// The pieces that have been called and are not lowered yet.
    requests: Vec<Request<'j, 'a>>,
    /// Nodes that took a byte or more.
    spent: usize,
    /// For each local, whether debuggers have been told its name. Empty if they are told none.
    named: Vec<bool>,
}

/// The function's method, and then those of its pieces. There are none if lowering gave up.
pub fn lower(job: Job) -> Result<Vec<Emitted<Bytecode>>, Error> {
    let Job { symbols, function, unit, .. } = job;
    let mut builder = with_witnesses(symbols.start_unit(unit)?, job.options.witnesses);
    let mut lower = Lower {
        job,
        function,
        optimise: job.options.level == Level::O1,
        folder: Folder::default(),
        slots: Slots::of_function(job, &mut builder),
        method: 0,
        requests: Vec::new(),
        spent: 0,
        named: vec![false; if job.options.local_names { function.locals.len() } else { 0 }],
    };
    builder.write(|w| lower.function_body(w).pure(()));
    if lower.spent > job.give_up_above {
        return Ok(Vec::new());
    }
    let mut methods = vec![lower.finish(builder)?];
    while let Some(Request { method, reference, write_body }) = lower.requests.pop() {
        let mut builder =
            with_witnesses(symbols.start_piece(unit, &reference)?, job.options.witnesses);
        (lower.method, lower.slots) = (method, Slots::of_piece(method, job, &mut builder));
        write_body(&mut lower, &mut builder);
        methods.push(lower.finish(builder)?);
    }
    Ok(methods)
}

/// Starts a static method.
pub(crate) fn start(
    access: Access,
    method: &MethodRef,
    witnesses: Witnesses,
) -> Result<Builder, Error> {
    Builder::static_method(access, method).map(|builder| with_witnesses(builder, witnesses))
}

/// Chooses the writer's output. Nothing else in lowering knows that there are two.
pub(crate) fn with_witnesses(mut builder: Builder, witnesses: Witnesses) -> Builder {
    if witnesses == Witnesses::Full {
        builder.use_full_witnesses();
    }
    builder
}

impl Lower<'_, '_> {
    fn finish(&self, builder: Builder) -> Result<Emitted<Bytecode>, Error> {
        let shared = self.slots.shared_numbers();
        Ok(Emitted { number: self.method, shared, code: builder.finish()? })
    }
}

/// Starts a statement's line. One that the class file has no room for is kept only where a fault
/// needs it, by [`Writer::line`].
fn on_line<S>(line: Line, w: Writer<'_, S>) -> Writer<'_, S> {
    if (1..=Line::from(u16::MAX)).contains(&line) { w.line(line) } else { w }
}

/// Ends code that control does not reach, though the JVM's verifier may not see that.
fn unreachable<S, Z>(w: Writer<'_, S>) -> Writer<'_, Z> {
    let null: Writer<On<typed::Ref, S>> = w.null();
    null.throw()
}
