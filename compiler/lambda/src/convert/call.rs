//! Applications, and which of them need no stack.

use impc_core::{Any, StmtKind};

use super::Converter;
use super::closure::{Known, erased};
use super::operand::{Operand, object};
use super::runtime::Fixed;
use super::variable::{Home, Place};
use crate::check::Shape;
use crate::syntax::{Binder, Term, TermKind as T};

/// `head a [T] b`
pub(super) struct Spine<'t> {
    head: &'t Term<'t>,
    /// A type is none.
    arguments: Vec<Option<&'t Term<'t>>>,
}

impl<'t> Spine<'t> {
    pub fn of(term: &'t Term<'t>) -> Self {
        let (mut head, mut arguments) = (erased(term), Vec::new());
        loop {
            let (function, argument) = match head.kind {
                T::Apply(function, argument) => (function, Some(argument)),
                T::TypeApply(function, _) => (function, None),
                _ => break,
            };
            head = erased(function);
            arguments.push(argument);
        }
        arguments.reverse();
        Spine { head, arguments }
    }
}

impl<'t, 'a> Converter<'t, 'a> {
    pub fn application(&mut self, spine: &Spine<'t>, is_tail: bool) -> Operand<'a> {
        let (mut function, mut rest) = match self.known_head(spine) {
            // Only a call to a function that is still being defined can be part of an endless chain.
            Some((_, Home { place: Place::Itself, .. }, _))
                if is_tail && self.runtime.bounce.is_some() =>
            {
                (self.operand(spine.head, Shape::Any), &spine.arguments[..])
            }
            Some((f, _, known)) => {
                let (own, rest) = spine.arguments.split_at(known.parameters.len());
                (self.known_call(f, known, own, is_tail && rest.is_empty()), rest)
            }
            None => (self.operand(spine.head, Shape::Any), &spine.arguments[..]),
        };
        while let [first, later @ ..] = rest {
            self.hold(function, Shape::Any);
            self.argument(*first, Shape::Any);
            let is_pair = self.runtime.bounce.is_none()
                && later.first().is_some_and(|second| second.is_none_or(is_quiet));
            if is_pair {
                self.argument(later[0], Shape::Any);
            }
            rest = &later[usize::from(is_pair)..];
            let (code, runtime) = self.parts();
            let call =
                Vec::from_iter(code.release(2 + usize::from(is_pair)).iter().map(|it| it.any()));
            function = Operand::Value(match is_pair {
                true => code.call(runtime.apply_two, &call),
                false => {
                    runtime.call(code, [call[0], call[1]].map(object), is_tail && rest.is_empty())
                }
            });
        }
        function
    }

    /// Makes a tail call that is the current function's call to itself, if this is one.
    pub fn try_to_loop(&mut self, spine: &Spine<'t>) -> bool {
        let (here, result_of) = (self.frames.len() - 1, self.frame().result_of);
        let Some((_, Home { frame, place: Place::Itself, .. }, known)) = self.known_head(spine)
        else {
            // It may be a knot that was tied through the store.
            self.needs_trampoline |= matches!(spine.head.kind, T::Read(_));
            return false;
        };
        if frame != here || spine.arguments.len() != known.parameters.len() {
            // The function may give a function, which then calls it.
            self.needs_trampoline |= frame >= result_of;
            return false;
        }
        self.arguments(&spine.arguments, known);
        let code = self.code();
        let arguments = code.release(known.parameters.len());
        let save = |it: &Operand<'a>| code.local("", it.shape().ty(), it.any());
        let saved = Vec::from_iter(arguments.iter().map(save));
        for (at, saved) in (1..).zip(saved) {
            let value = code.get(saved);
            code.set(code.parameters[at], value);
        }
        code.push(StmtKind::Continue);
        self.frame().loops = true;
        true
    }

    /// `fix function`, where that is not written as a recursive function.
    pub fn fixed_point(&mut self, function: &'t Term<'t>) -> Operand<'a> {
        self.needs_trampoline = true;
        let function = self.value(function);
        let (code, runtime) = self.parts();
        let function = code.local("", Shape::Any.ty(), function.any());
        let (callee, again) = (code.object(function), code.get(function));
        let stand_in = runtime.make(code, Fixed::StandIn, &[again]);
        Operand::Value(runtime.call(code, [callee, stand_in], false))
    }

    /// The head, if it is a known function and all its arguments are there.
    fn known_head(&self, spine: &Spine<'t>) -> Option<(&'t Binder<'t>, Home<'a>, Known<'a>)> {
        let T::Variable(f) = spine.head.kind else { return None };
        let known = self.home(f).known.filter(|it| it.parameters.len() <= spine.arguments.len())?;
        Some((f, self.home(f), known))
    }

    fn known_call(
        &mut self,
        f: &'t Binder<'t>,
        known: Known<'a>,
        arguments: &[Option<&'t Term<'t>>],
        is_tail: bool,
    ) -> Operand<'a> {
        self.arguments(arguments, known);
        let closure = self.closure_of(f, known);
        let (code, runtime) = self.parts();
        let given = code.release(arguments.len()).into_iter().map(Operand::any);
        let all = Vec::from_iter([closure].into_iter().chain(given));
        match Operand::of(code.call_giving(known.result.ty(), known.code, &all)) {
            Operand::Value(result) if !is_tail => Operand::Value(runtime.settled(code, result)),
            result => result,
        }
    }

    fn closure_of(&mut self, f: &'t Binder<'t>, known: Known<'a>) -> Any<'a> {
        match self.home(f) {
            _ if known.is_closed => self.code().null(known.closure).any(),
            Home { frame, place: Place::Itself, .. } if frame == self.frames.len() - 1 => {
                self.code().parameter(0)
            }
            _ => {
                let closure = object(self.variable(f).any());
                self.code().cast(closure, known.closure).any()
            }
        }
    }

    /// Holds each, in the shape of its parameter.
    fn arguments(&mut self, arguments: &[Option<&'t Term<'t>>], known: Known) {
        arguments.iter().zip(known.parameters).for_each(|(&it, &shape)| self.argument(it, shape));
    }

    fn argument(&mut self, argument: Option<&'t Term<'t>>, shape: Shape) {
        let value = match argument {
            Some(term) => self.operand(term, shape),
            None => self.unit(),
        };
        self.hold(value, shape);
    }
}

/// Whether `term` may be evaluated early, because it is sure to end and do nothing. A projection is,
/// in a program that has no trampoline and so no stand-ins.
fn is_quiet<'t>(mut term: &'t Term<'t>) -> bool {
    loop {
        match erased(term).kind {
            T::Project(inner, _) | T::Succ(inner) | T::Pred(inner) => term = inner,
            T::Variable(_) | T::Lambda(..) | T::TypeLambda(..) => return true,
            T::Unit | T::Bool(_) | T::Nat(_) => return true,
            _ => return false,
        }
    }
}
