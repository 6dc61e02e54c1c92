//! The ends of methods: entering a function, and calling, entering and leaving its pieces.

use impc_core::{Any, Local, Site, SortKind, Variable};
use impc_validate::certificate::Point;
use jvm_emit::typed::{self, Gives, Outcome, Void, Writer, Written};
use jvm_emit::{Invoke, MethodRef, Type};

use super::condition::branching;
use super::mark::Attached;
use super::statement::{Between, LoopTargets, Targets};
use super::variable::Place;
use super::{Lower, Lowered, With, each_sort, unreachable};
use crate::split::{Exits, Part, Piece};
use crate::symbols::{java, jvm_type, shared_array, slots};

/// What a statement piece returns, to say how it was left.
const ENDED: i32 = 0;
const BROKE: i32 = 1;
const CONTINUED: i32 = 2;
const RETURNED: i32 = 3;

/// A piece that has been called.
pub(super) struct Request {
    pub method: u32,
    pub reference: MethodRef,
    caller: Caller,
}

/// What a piece needs to know of the place that calls it.
#[derive(Clone, Copy, Default)]
pub(super) struct Caller {
    /// Whether it is a condition there, whose value is only tested.
    tests: bool,
    innermost_loop: Option<Site>,
}

/// Applies generic code to the sort of a type.
macro_rules! sort_of {
    ($ty:expr, |$sort:ident| $body:expr) => {
        match $ty.sort() {
            SortKind::Int => sort_of!(@ $sort = Int, $body),
            SortKind::Long => sort_of!(@ $sort = Long, $body),
            SortKind::Bool => sort_of!(@ $sort = Bool, $body),
            SortKind::Ref => sort_of!(@ $sort = Ref, $body),
        }
    };
    (@ $sort:ident = $name:ident, $body:expr) => {{
        type $sort = impc_core::$name;
        $body
    }};
}

impl<'a> Lower<'_, 'a> {
    pub(super) fn function_body<'w>(&mut self, w: Between<'w>) -> Between<'w> {
        let w = self.enter(w);
        if !self.job.plan.exits.returns {
            return self.root(Targets { innermost: None, exit: None }, w);
        }
        w.label(|w, exit, to_exit| {
            let w = self.root(Targets { innermost: None, exit: Some(to_exit) }, w);
            w.attach(exit).is(Point::Exit, Site(0)).bind(|w, bound| {
                match self.function.ty.result.zip(self.job.frames.result) {
                    Some((ty, cell)) => (
                        sort_of!(ty, |T| self
                            .load_from::<T, _>(self.place_at(cell), || ty, w)
                            .return_value()),
                        bound,
                    ),
                    None => (w.return_void(), bound),
                }
            })
        })
    }

    /// Makes the shared arrays, and moves the parameters that live in them there.
    fn enter<'w>(&mut self, mut w: Between<'w>) -> Between<'w> {
        for (sort, slot) in self.job.frames.shared().zip(self.shared.into_iter().flatten()) {
            w = w
                .int(self.job.frames.cells[sort as usize].cast_signed())
                .new_array(&shared_array(sort))
                .store(slot.typed());
        }
        if self.is_wide() {
            return w;
        }
        let mut number = 0;
        for (parameter, &ty) in (0..).map(Local).zip(self.function.ty.parameters) {
            let slot = self.slots[number];
            number += slots(ty) as usize;
            w = match self.place(Variable::Local(parameter)) {
                cell @ Place::Cell(_) => {
                    sort_of!(ty, |T| self.store_in::<T, _>(cell, |_, w| w.load(slot.typed()), w))
                }
                _ => self.name(parameter, w),
            };
        }
        w
    }

    /// What is in the function's own method.
    fn root<'w>(&mut self, to: Targets<'w>, mut w: Between<'w>) -> Between<'w> {
        if let Some(parts) = &self.job.plan.root {
            w = self.parts(parts, to, w);
        } else {
            let packed = if self.is_wide() { self.function.ty.parameters.len() as u32 } else { 0 };
            w = self.parts(&(0..packed).map(Local).map(Part::Unpack).collect::<Vec<_>>(), to, w);
            w = self.block(self.function.body, to, w);
        }
        if self.function.ty.result.is_some() { unreachable(w) } else { w.return_void() }
    }

    pub(super) fn parts<'w>(
        &mut self,
        parts: &[Part<'a>],
        to: Targets<'w>,
        w: Between<'w>,
    ) -> Between<'w> {
        parts.iter().fold(w, |w, part| match *part {
            Part::Statement(statement) => self.statement(statement, to, w),
            Part::Unpack(it) => {
                sort_of!(self.function.locals[it.0 as usize].ty, |T| self.unpack::<T, _>(it, w))
            }
            Part::Piece(method) => self.call_statements(method, to, w),
        })
    }

    pub(super) fn call_piece<'w, R: Outcome, S>(
        &mut self,
        method: u32,
        result: Option<Type>,
        caller: Caller,
        w: Writer<'w, S>,
    ) -> Writer<'w, R::Over<S>> {
        let (mut operands, mut parameters) = (w.call(), Vec::new());
        for sort in self.job.frames.shared() {
            operands = operands.argument(|w| self.shared_array(sort, w));
            parameters.push(shared_array(sort).into());
        }
        if self.job.plan.piece(method).unpacks() {
            operands = operands.argument(|w| self.packed_parameters(w));
            parameters.push(java::ty("Object[]"));
        }
        let name = format!("{}${method}", self.job.symbols.unit(self.job.unit).name());
        let reference = MethodRef::of(&self.job.symbols.class, &name, parameters, result)
            .expect("the checker limits names");
        let w = operands.invoke::<R>(Invoke::Static, &reference);
        self.requests.push(Request { method, reference, caller });
        w
    }

    pub(super) fn call_expression<'w, T: Lowered, S>(
        &mut self,
        method: u32,
        tests: bool,
        w: Writer<'w, S>,
    ) -> With<'w, T, S> {
        let &Piece::Expression(expr) = self.job.plan.piece(method) else {
            std::unreachable!("it is cut as an expression")
        };
        let result = self.result_type(expr);
        self.call_piece::<Gives<T::Machine>, S>(
            method,
            Some(result),
            Caller { tests, innermost_loop: None },
            w,
        )
    }

    /// Calls a run of statements, and goes on in the way that it was left.
    pub(super) fn call_statements<'w>(
        &mut self,
        method: u32,
        to: Targets<'w>,
        w: Between<'w>,
    ) -> Between<'w> {
        let caller = Caller { tests: false, innermost_loop: to.innermost.map(|it| it.site) };
        let exits = match self.job.plan.piece(method) {
            Piece::Statements(_, exits) if exits.any() => exits,
            _ => return self.call_piece::<Void, _>(method, None, caller, w),
        };
        let cases = [
            (BROKE, to.innermost.filter(|_| exits.breaks).map(|it| it.end)),
            (CONTINUED, to.innermost.filter(|_| exits.continues).map(|it| it.step)),
            (RETURNED, to.exit.filter(|_| exits.returns)),
        ];
        let cases: Vec<_> =
            cases.into_iter().filter_map(|(status, target)| Some((status, target?))).collect();
        let w = self.call_piece::<Gives<typed::Int>, _>(method, Some(Type::Int), caller, w);
        w.label(|w, next, to_next| w.switch(&cases, to_next).attach(next))
    }

    pub(super) fn piece_body<'w>(&mut self, request: &Request, w: Between<'w>) -> Between<'w> {
        match self.job.plan.piece(request.method) {
            &Piece::Expression(Any::Bool(condition)) if request.caller.tests => {
                // Each outcome returns by itself, since the source has no point where they join.
                let (op, site) = branching(condition).expect("only these are called as conditions");
                w.label(|w, no, to_no| {
                    let w = self.branch(op, false, to_no, w).bool(true).return_value();
                    w.attach(no)
                        .is(Point::False, site)
                        .bind(|w, bound| (w.bool(false).return_value(), bound))
                })
            }
            &Piece::Expression(expr) => each_sort!(expr, |expr| self.give(expr, w)),
            &Piece::Arguments(call, count) => self.pack(call, count, w).return_value(),
            Piece::Statements(parts, exits) if *exits != Exits::default() => {
                self.statuses(parts, request.caller, w)
            }
            Piece::Statements(parts, _) | Piece::Parameters(parts) => {
                self.parts(parts, Targets { innermost: None, exit: None }, w).return_void()
            }
        }
    }

    fn give<'w, T: Lowered>(
        &mut self,
        expr: &'a impc_core::Expr<'a, T>,
        w: Between<'w>,
    ) -> Between<'w> {
        w.frame::<Gives<T::Machine>>(|w| self.value_in_place(expr, w)).return_value()
    }

    /// Statements whose jumps out of the piece each return their status.
    fn statuses<'w>(&mut self, parts: &[Part<'a>], caller: Caller, w: Between<'w>) -> Between<'w> {
        let site = caller.innermost_loop.unwrap_or(Site(0));
        let stub =
            |status, point, w: Between<'w>, body: &mut dyn FnMut(Between<'w>, _) -> Between<'w>| {
                w.label(|w, stub, to_stub| {
                    body(w, to_stub)
                        .attach(stub)
                        .is(point, site)
                        .bind(|w, bound| (w.int(status).return_value(), bound))
                })
            };
        stub(RETURNED, Point::Exit, w, &mut |w, exit| {
            stub(CONTINUED, Point::Step, w, &mut |w, step| {
                stub(BROKE, Point::End, w, &mut |w, end| {
                    let to = Targets {
                        innermost: Some(LoopTargets { site, end, step }),
                        exit: Some(exit),
                    };
                    self.parts(parts, to, w).int(ENDED).return_value()
                })
            })
        })
    }

    /// The type of an expression, as the JVM sees it.
    fn result_type(&self, expr: Any<'a>) -> Type {
        match expr {
            Any::Int(_) => Type::Int,
            Any::Long(_) => Type::Long,
            Any::Bool(_) => Type::Boolean,
            Any::Ref(expr) => self.reference_type(expr),
        }
    }

    fn reference_type(&self, mut expr: &'a impc_core::Expr<'a, impc_core::Ref>) -> Type {
        use impc_core::{Callee, Expr, RefOp};
        let symbols = self.job.symbols;
        let ty = loop {
            expr = match *expr {
                Expr::Variable(it) | Expr::Assign(&(it, _)) => {
                    break symbols.program.type_of(self.function, it);
                }
                Expr::Element(element) | Expr::Store((element, _)) => break element.ty,
                Expr::Op(RefOp::String(_)) => break impc_core::Type::String,
                Expr::Op(RefOp::NewArray(new)) => break new.ty,
                Expr::Op(RefOp::With(with)) => &with.array,
                Expr::If(choice) => &choice.yes,
                Expr::Call(call) => {
                    let method = match call.callee {
                        Callee::Function(function) => symbols.function(function),
                        Callee::Value(_, ty) => symbols.dispatcher(ty),
                        Callee::Builtin(builtin) => symbols.builtin(builtin).1,
                    };
                    return method.result().expect("the call has a value").clone();
                }
            };
        };
        jvm_type(ty)
    }
}
