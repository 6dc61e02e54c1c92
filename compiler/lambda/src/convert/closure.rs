//! Functions.
//!
//! `lambda a. lambda b. t` becomes one function of the tree, `code(closure, a, b)`, and two classes.
//! `apply` of the first makes an object of the second, which holds the closure and `a`, and `apply`
//! of that one calls the code. `applyTwo` takes both steps at once.
//!
//! Where the function is [known](Known), a call goes straight to the code.

use impc_core::{Any, FunctionId, Line, StmtKind, Type};

use super::Converter;
use super::assembly::Made;
use super::blocks::Blocks;
use super::code::Code;
use super::operand::{Object, Operand, VALUE};
use super::runtime::{Fixed, Runtime};
use super::term::Goal;
use super::variable::{Frame, Home, Place};
use crate::check::Shape;
use crate::syntax::{Binder, Term, TermKind as T};

/// Each parameter adds a class with a field for every earlier one.
const MOST_PARAMETERS: usize = 12;

/// `lambda a. lambda b. body`, or `fix (lambda itself. lambda a. lambda b. body)`.
pub(super) struct Lambdas<'t> {
    itself: Option<&'t Binder<'t>>,
    parameters: Vec<&'t Binder<'t>>,
    body: &'t Term<'t>,
}

/// What a call has to know of a function to go straight to its code.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub code: FunctionId,
    /// The type of its closure.
    pub closure: Type<'a>,
    /// Whether it is sure not to read its closure.
    pub is_closed: bool,
    pub parameters: &'a [Shape],
    pub result: Shape,
}

impl<'t> Lambdas<'t> {
    /// The function that `term` is, if it is written as one.
    pub fn of(term: &'t Term<'t>) -> Option<Self> {
        let (itself, mut body) = match erased(term).kind {
            T::Fix(function) => match erased(function).kind {
                T::Lambda(itself, _, body) => (Some(itself), body),
                _ => return None,
            },
            _ => (None, term),
        };
        let mut parameters = Vec::new();
        while parameters.len() < MOST_PARAMETERS
            && let T::Lambda(x, _, inner) | T::TypeLambda(x, _, inner) = erased(body).kind
        {
            parameters.push(x);
            body = inner;
        }
        (!parameters.is_empty()).then_some(Lambdas { itself, parameters, body })
    }
}

/// `term` without the `as`, `fold` and `unfold` around it, which do nothing.
pub(super) fn erased<'t>(mut term: &'t Term<'t>) -> &'t Term<'t> {
    while let T::Ascribe(inner, _)
    | T::Apply(&Term { kind: T::Fold(_) | T::Unfold(_), .. }, inner) = term.kind
    {
        term = inner;
    }
    term
}

impl<'t, 'a> Converter<'t, 'a> {
    /// A new closure, which is a result of the current function if `is_result`.
    pub fn closure(
        &mut self,
        lambdas: &Lambdas<'t>,
        name: Option<&str>,
        is_result: bool,
    ) -> (Operand<'a>, Known<'a>) {
        let name = name.or(lambdas.itself.map(|it| it.name)).unwrap_or("lambda");
        let (line, assembly) = (self.code().line, &mut self.runtime.assembly);
        let name = assembly.unique(name);
        let class = assembly.begin_class(&format!("Fun_{name}"), false);
        let known = self.heading(lambdas, Type::Class(class));

        let names = lambdas.parameters.iter().map(|it| self.runtime.assembly.identifier(it.name));
        let parameters = names.zip(known.parameters.iter().map(|it| it.ty()));
        let parameters = Vec::from_iter([("", known.closure)].into_iter().chain(parameters));
        let mut frame = Frame::new(self.runtime.assembly.code(&parameters), Some(class));
        let here = self.frames.len();
        frame.result_of = if is_result { self.frame().result_of.min(here) } else { here };
        self.frames.push(frame);
        self.body(lambdas, known, line);

        let Frame { code, copied, far, reaches, needs_closure, .. } = self.frames.remove(here);
        self.runtime.assembly.write(known.code, (name, line), code, Some(known.result.ty()));
        let (superclass, mut captured) = match reaches <= here {
            true => (self.runtime.class(Fixed::Linked), self.links(reaches, &far).into()),
            false => (self.runtime.value, Vec::new()),
        };
        for &(x, (_, ty)) in &copied {
            // It comes boxed if it is far from here.
            let value = self.variable(x);
            let (code, runtime) = self.parts();
            captured.push(runtime.shaped(code, value, Shape::of(ty)).any());
        }
        let fields = Vec::from_iter(copied.iter().map(|&(_, field)| field));
        let class = self.runtime.assembly.complete(class, superclass, &fields);
        self.runtime.curry(class, name, known);
        let code = self.code();
        let closure = code.upcast(class.new_object(code, &captured), VALUE);
        (Operand::Value(closure), Known { is_closed: !needs_closure, ..known })
    }

    /// Only recursion pays for unboxing, because other functions mostly pass their arguments on.
    fn heading(&mut self, lambdas: &Lambdas, closure: Type<'a>) -> Known<'a> {
        let unboxed = |shape| if lambdas.itself.is_some() { shape } else { Shape::Any };
        let shapes = lambdas.parameters.iter().map(|it| self.shapes[it.id]);
        let result = shapes.clone().next_back().map_or(Shape::Any, |it| unboxed(it.body));
        let assembly = &mut self.runtime.assembly;
        Known {
            code: assembly.reserve(),
            closure,
            is_closed: false,
            parameters: assembly.arena.alloc_slice_fill_iter(shapes.map(|it| unboxed(it.own))),
            // The trampoline needs null for a result.
            result: if self.runtime.bounce.is_some() { Shape::Any } else { result },
        }
    }

    fn body(&mut self, lambdas: &Lambdas<'t>, known: Known<'a>, line: Line) {
        let frame = self.frames.len() - 1;
        if let Some(itself) = lambdas.itself {
            self.homes[itself.id] = Some(Home { frame, place: Place::Itself, known: Some(known) });
        }
        for (at, (x, &shape)) in (1..).zip(lambdas.parameters.iter().zip(known.parameters)) {
            let place = Place::Local(self.code().parameters[at], shape);
            self.homes[x.id] = Some(Home { frame, place, known: None });
        }
        self.code().line = line;
        let goal = Goal::Return { shape: known.result, is_tail: true };
        if lambdas.itself.is_none() {
            return self.deliver(lambdas.body, goal);
        }
        let body = self.block(|this| this.deliver(lambdas.body, goal));
        let Frame { code, loops, .. } = self.frame();
        if *loops { code.repeat(code.bool(true), body) } else { code.push(StmtKind::Block(body)) }
    }

    /// The fields of `Linked`, for a new closure that `reaches` out to that frame.
    fn links(&mut self, reaches: usize, far: &[&'t Binder<'t>]) -> [Any<'a>; 2] {
        let (linked, here) = (self.runtime.class(Fixed::Linked).ty(), self.frames.len() - 1);
        let frame = self.frame();
        let outer = if reaches <= here {
            frame.reaches = frame.reaches.min(reaches);
            frame.closure(linked).any()
        } else {
            frame.code.null(linked).any()
        };
        let far = Vec::from_iter(far.iter().map(|x| {
            let value = self.variable(x);
            let (code, runtime) = self.parts();
            runtime.boxed(code, value).any()
        }));
        let code = self.code();
        [
            outer,
            if far.is_empty() { code.null(Type::Array(&VALUE)) } else { code.array(&far) }.any(),
        ]
    }
}

impl<'a> Runtime<'a> {
    /// Makes the classes of a closure's partial applications, and gives each class its methods.
    fn curry(&mut self, closure: Made<'a>, name: &str, known: Known<'a>) {
        let (mut classes, mut fields) = (vec![closure], vec![("closure", known.closure)]);
        for given in 1..known.parameters.len() {
            fields.push((self.assembly.identifier(&format!("a{given}")), VALUE));
            let name = format!("Fun_{name}_with{given}");
            classes.push(self.assembly.class((&name, false), self.value, &fields));
        }
        for (given, class) in classes.iter().enumerate() {
            let takes_two = given + 2 <= classes.len() && self.bounce.is_none();
            for method in [self.apply].into_iter().chain(takes_two.then_some(self.apply_two)) {
                self.overriding(class.id, method, |this, code| {
                    let mut held = match given {
                        0 => vec![code.parameter(0)],
                        _ => Vec::from_iter((0..=given).map(|at| class.own(code, at))),
                    };
                    held.extend((1..code.parameters.len()).map(|at| code.parameter(at)));
                    let result = match classes.get(held.len() - 1) {
                        Some(next) => code.upcast(next.new_object(code, &held), VALUE),
                        None => this.call_code(code, known, held),
                    };
                    code.give(result.any());
                });
            }
        }
    }

    /// Calls a function's code with its closure and its boxed arguments, and boxes the result.
    fn call_code(
        &mut self,
        code: &mut Code<'a>,
        known: Known,
        mut all: Vec<Any<'a>>,
    ) -> Object<'a> {
        for (argument, &shape) in all[1..].iter_mut().zip(known.parameters) {
            *argument = self.shaped(code, Operand::of(*argument), shape).any();
        }
        let result = Operand::of(code.call_giving(known.result.ty(), known.code, &all));
        self.boxed(code, result)
    }
}
