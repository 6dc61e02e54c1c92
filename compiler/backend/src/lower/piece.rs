//! Pieces: the parts of a function that the splitter gave methods of their own.
//!
//! Each kind of piece has one rule here, which says what its body is and gives a [`Callable`]. The
//! body and the call share the type of the result, so they cannot disagree on its sort.

use std::marker::PhantomData;

use impc_core::{Any, Call, Expr, Site};
use impc_validate::certificate::Point;
use jvm_emit::typed::{self, Gives, Outcome, Return, Void, Writer, Written};
use jvm_emit::{Builder, Invoke, MethodRef, Type};

use super::arms::with_arms;
use super::condition::Branching;
use super::mark::Marking;
use super::statement::{Between, LoopTargets, Targets};
use super::{Job, Lower, Lowered};
use crate::split::{Part, Piece};
use crate::symbols::{java, shared_array};

/// What a statement piece returns, to say how it was left.
const ENDED: i32 = 0;
const BROKE: i32 = 1;
const CONTINUED: i32 = 2;
const RETURNED: i32 = 3;

/// A piece that has been called, and is to be written once the current method is finished.
pub(super) struct Request<'j, 'a> {
    pub method: u32,
    pub reference: MethodRef,
    pub write_body: WriteBody<'j, 'a>,
}

type WriteBody<'j, 'a> = Box<dyn FnOnce(&mut Lower<'j, 'a>, &mut Builder) + 'j>;

/// The method of a piece whose result is `R`.
pub(super) struct Callable<R> {
    reference: MethodRef,
    unpacks: bool,
    result: PhantomData<R>,
}

impl<R: Outcome> Callable<R> {
    pub fn call<'w, S>(self, lower: &Lower, w: Writer<'w, S>) -> Writer<'w, R::Over<S>> {
        let packed = self.unpacks.then(|| lower.slots.packed_parameters());
        let arrays = lower.slots.shared_arrays().map(|(_, array)| array).chain(packed);
        let operands =
            arrays.fold(w.call(), |operands, array| operands.argument(|w| w.load(array)));
        operands.invoke::<R>(Invoke::Static, &self.reference)
    }
}

impl<'j, 'a> Lower<'j, 'a> {
    /// A piece that returns the value of `expr`.
    pub(super) fn expression_piece<T: Lowered>(
        &mut self,
        method: u32,
        expr: &'a Expr<'a, T>,
    ) -> Callable<Gives<T::Machine>> {
        self.request(method, Some(self.result_type(expr.any())), move |lower, w, result| {
            w.frame::<Gives<T::Machine>>(|w| lower.value_in_place(expr, w)).leave_with(result)
        })
    }

    /// A piece for a condition. Each outcome returns by itself, since the source has no point where
    /// they join.
    ///
    /// ```text
    ///         op, to `no` if false
    ///         return true
    /// no:     return false
    /// ```
    pub(super) fn condition_piece(
        &mut self,
        method: u32,
        op: Branching<'a>,
    ) -> Callable<Gives<typed::Bool>> {
        self.request(method, Some(Type::Boolean), move |lower, w, result| {
            w.label(|w, no, to_no| {
                let w = lower.branch(op, false, to_no, w).bool(true).leave_with(result);
                w.attach_as(no, Point::False, op.site)
                    .bind(|w, bound| (w.bool(false).leave_with(result), bound))
            })
        })
    }

    /// A piece that returns the array for a wide call, with its first `count` arguments in it.
    pub(super) fn packing_piece(
        &mut self,
        method: u32,
        call: &'a Call<'a>,
        count: usize,
    ) -> Callable<Gives<typed::Ref>> {
        self.request(method, Some(java::ty("Object[]")), move |lower, w, result| {
            lower.pack(call, count, w).leave_with(result)
        })
    }

    /// A piece of statements that control leaves only at their end.
    fn plain_piece(&mut self, method: u32, parts: &'j [Part<'a>]) -> Callable<Void> {
        self.request(method, None, move |lower, w, result| {
            lower.parts(parts, Targets::default(), w).leave(result)
        })
    }

    /// A piece of statements that may jump out of it, inside the loop at `site`.
    ///
    /// ```text
    ///         parts
    ///         return ENDED
    /// end:    return BROKE
    /// step:   return CONTINUED
    /// exit:   return RETURNED
    /// ```
    fn jumping_piece(
        &mut self,
        method: u32,
        parts: &'j [Part<'a>],
        site: Site,
    ) -> Callable<Gives<typed::Int>> {
        const WAYS_OUT: [(Point, i32); 3] =
            [(Point::End, BROKE), (Point::Step, CONTINUED), (Point::Exit, RETURNED)];
        self.request(method, Some(Type::Int), move |lower, w, result| {
            let body = |w, labels: Vec<_>| {
                let [end, step, exit] = labels[..] else { unreachable!("each arm has a label") };
                let innermost = Some(LoopTargets { site, end, step });
                let to = Targets { innermost, exit: Some(exit), result: None };
                lower.parts(parts, to, w).int(ENDED).leave_with(result)
            };
            with_arms(w, &WAYS_OUT, body, &|w, &(point, status)| {
                w.mark_as(point, site).int(status).leave_with(result)
            })
        })
    }

    /// Calls a run of statements, and goes on in the way that it was left.
    pub(super) fn call_statements<'w>(
        &mut self,
        method: u32,
        to: Targets<'w>,
        w: Between<'w>,
    ) -> Between<'w> {
        let (parts, exits) = match self.job.plan.piece(method) {
            Piece::Statements(parts, exits) if exits.any() => (parts, exits),
            Piece::Statements(parts, _) | Piece::Parameters(parts) => {
                return self.plain_piece(method, parts).call(self, w);
            }
            Piece::Expression(_) | Piece::Arguments(..) => unreachable!("it is cut as statements"),
        };
        let cases = [
            (BROKE, to.innermost.filter(|_| exits.breaks).map(|it| it.end)),
            (CONTINUED, to.innermost.filter(|_| exits.continues).map(|it| it.step)),
            (RETURNED, to.exit.filter(|_| exits.returns)),
        ];
        let cases: Vec<_> =
            cases.into_iter().filter_map(|(status, target)| Some((status, target?))).collect();
        let site = to.innermost.map_or(Site(0), |it| it.site);
        let w = self.jumping_piece(method, parts, site).call(self, w);
        w.label(|w, next, to_next| w.switch(&cases, to_next).attach(next))
    }

    /// Asks for the piece in `method` to be written later, by `body`. `result` is the JVM's type for `R`.
    fn request<R: Outcome>(
        &mut self,
        method: u32,
        result: Option<Type>,
        body: impl for<'w> FnOnce(&mut Self, Between<'w>, Return<'w, R>) -> Between<'w> + 'j,
    ) -> Callable<R> {
        let unpacks = self.job.plan.piece(method).unpacks();
        let reference = self.piece_reference(method, unpacks, result);
        let write_body = Box::new(move |lower: &mut Self, builder: &mut Builder| {
            builder.write(|mut w| {
                let result = w.result().of::<R>().expect("the method was declared for this result");
                body(lower, w, result).pure(())
            });
        });
        self.requests.push(Request { method, reference: reference.clone(), write_body });
        Callable { reference, unpacks, result: PhantomData }
    }

    fn piece_reference(&self, method: u32, unpacks: bool, result: Option<Type>) -> MethodRef {
        let shared = self.job.frames.shared().map(|sort| shared_array(sort).into());
        let parameters = shared.chain(unpacks.then(|| java::ty("Object[]"))).collect();
        let Job { symbols, unit, .. } = self.job;
        let name = symbols.piece_name(unit, method);
        MethodRef::of(symbols.unit(unit).class(), &name, parameters, result)
            .expect("a front end limits names")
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

    fn reference_type(&self, mut expr: &'a Expr<'a, impc_core::Ref>) -> Type {
        use impc_core::{Callee, RefOp};
        let (symbols, classes) = (self.job.symbols, self.job.symbols.outline.classes);
        let ty = loop {
            expr = match *expr {
                Expr::Variable(it) | Expr::Assign(&(it, _)) => {
                    break self.function.declared(it, &symbols.outline.globals).ty;
                }
                Expr::Element(element) | Expr::Store((element, _)) => break element.ty,
                Expr::Field(at) | Expr::SetField((at, _)) => break classes.field(at.field).ty,
                Expr::Op(RefOp::Null(&ty)) => break ty,
                Expr::Op(RefOp::Upcast(it) | RefOp::Cast(_, it)) => break it.ty,
                Expr::Op(RefOp::String(_)) => break impc_core::Type::String,
                Expr::Op(RefOp::NewArray(new)) => break new.ty,
                Expr::Op(RefOp::With(with)) => &with.array,
                Expr::If(choice) => &choice.yes,
                Expr::Call(call) => {
                    let method = match call.callee {
                        Callee::Function(function) => symbols.function(function),
                        Callee::Value(_, ty) => symbols.dispatcher(ty),
                        Callee::Builtin(builtin) => symbols.builtin(builtin).1,
                        Callee::Virtual(it) | Callee::Direct(it) => symbols.declared.method(it),
                        Callee::New(it) => break impc_core::Type::Class(classes.method(it).class),
                        Callee::Delegate(_) => unreachable!("the splitter leaves it in place"),
                    };
                    return method.result().expect("the call has a value").clone();
                }
            };
        };
        symbols.jvm_type(ty)
    }
}
