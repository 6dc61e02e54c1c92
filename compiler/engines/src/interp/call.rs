//! Calls: of functions, of methods and constructors, and of the methods that the root class has.

use impc_core::*;

use super::monitor::Monitor;
use super::value::Value;
use super::{Abrupt, Completion, Interpreter, builtin, has_stopped, on};
use crate::outcome::Fault;

/// About how much native stack one statement or expression in progress takes.
const BYTES_PER_LEVEL: usize = 640;
/// The object of a method or of a constructor.
const RECEIVER: Variable = Variable::Local(Local(0));

impl<'a, M: Monitor<'a>> Interpreter<'_, 'a, '_, M> {
    pub(super) fn call(&mut self, call: &'a Call<'a>) -> Completion<Value> {
        let first = self.before_arguments(call)?;
        let is_construction = matches!(call.callee, Callee::New(_) | Callee::Delegate(_));
        let mut arguments = Vec::with_capacity(call.arguments.len() + usize::from(is_construction));
        arguments.extend(is_construction.then(|| first.clone()));
        for &argument in call.arguments {
            arguments.push(self.evaluate(argument)?);
        }
        let function = match call.callee {
            Callee::Builtin(it) => return M::builtin(self, it, &arguments, call.line),
            Callee::Function(function) => function,
            Callee::Value(..) => match first.int() {
                0 => return Err(on(call.line)(Fault::UnsetFunction)),
                value => FunctionId(value as u32 - 1),
            },
            Callee::Virtual(method) => return self.send(method, arguments, call.line),
            Callee::Direct(method) => return self.invoke(method, arguments, call.line),
            Callee::New(method) | Callee::Delegate(method) => {
                return self.invoke(method, arguments, call.line).map(|_| first);
            }
        };
        self.activate(self.program.function(function), arguments, call.line)
    }

    /// The function value of a call, or the object that it constructs.
    fn before_arguments(&mut self, call: &'a Call<'a>) -> Completion<Value> {
        match call.callee {
            Callee::Value(function, _) => self.evaluate(function.any()),
            Callee::New(constructor) => M::expression(self, |this| {
                let class = this.program.classes.method(constructor).class;
                this.objects.allocate(&mut this.host.budget, class).map_err(on(call.line))
            }),
            Callee::Delegate(_) => Ok(self.frames.cell(RECEIVER).clone()),
            Callee::Function(_) | Callee::Builtin(_) | Callee::Virtual(_) | Callee::Direct(_) => {
                Ok(Value::Nothing)
            }
        }
    }

    pub(super) fn apply(
        &mut self,
        builtin: Builtin,
        arguments: &[Value],
        line: Line,
    ) -> Completion<Value> {
        match (builtin, arguments) {
            (Builtin::ThrowInt | Builtin::ThrowBig, [it]) => Err(Abrupt::Throw(it.clone(), line)),
            (Builtin::ShowBool, [it]) => Ok(self.literal(if it.bool() { "true" } else { "false" })),
            (Builtin::ShowObject, [Value::Null]) => Ok(self.literal("null")),
            (Builtin::ShowObject, _) => self.send(MethodId::TO_STRING, arguments.into(), line),
            _ => builtin::apply(self.host, builtin, arguments, line).map_err(on(line)),
        }
    }

    /// Calls what the class of the receiver has for `method`.
    fn send(&mut self, method: MethodId, arguments: Vec<Value>, line: Line) -> Completion<Value> {
        let class = arguments[0].not_null().map_err(on(line))?.tag().class();
        let method = self.objects.dispatch(class, method);
        self.invoke(method, arguments, line)
    }

    fn invoke(&mut self, method: MethodId, arguments: Vec<Value>, line: Line) -> Completion<Value> {
        arguments[0].not_null().map_err(on(line))?;
        match self.program.classes.method(method).code {
            Some(code) => self.activate(self.program.function(code), arguments, line),
            None => self.method_of_root(method, &arguments, line),
        }
    }

    fn method_of_root(
        &mut self,
        method: MethodId,
        arguments: &[Value],
        line: Line,
    ) -> Completion<Value> {
        match (method, arguments) {
            (MethodId::TO_STRING, [string @ Value::String(_)]) => Ok(string.clone()),
            (MethodId::TO_STRING, [object]) => {
                let hash = self.send(MethodId::HASH_CODE, arguments.into(), line)?.int();
                let text = format!("{}@{hash:x}", object.tag().name(self.program.classes));
                Value::text(&mut self.host.budget, &text).map_err(on(line))
            }
            (MethodId::EQUALS, [Value::String(_), Value::String(_)]) => {
                self.apply(Builtin::StringsEqual, arguments, line)
            }
            (MethodId::EQUALS, [one, other]) => Ok(Value::Bool(one.is(other))),
            (MethodId::HASH_CODE, [Value::String(text)]) => {
                self.host.budget.burn_for_bytes(2 * text.units.len()).map_err(on(line))?;
                let add = |hash: i32, &unit: &u16| hash.wrapping_mul(31).wrapping_add(unit.into());
                Ok(Value::Int(text.units.iter().fold(0, add)))
            }
            (MethodId::HASH_CODE, [object]) => Ok(Value::Int(self.host.identify(object.cells()))),
            (MethodId::NEW_OBJECT, _) => Ok(Value::Nothing),
            _ => super::value::stuck("a method with code"),
        }
    }

    pub(super) fn activate(
        &mut self,
        it: &'a Function<'a>,
        arguments: Vec<Value>,
        line: Line,
    ) -> Completion<Value> {
        let bytes = self.levels * BYTES_PER_LEVEL + self.frames.bytes();
        if self.host.budget.overflows(self.frames.calls(), bytes) {
            return Err(on(line)(Fault::StackOverflow));
        }
        self.frames.enter(it, arguments);
        let completion = M::body(self, it, |this| this.block(it.body, None));
        if !has_stopped(&completion) {
            self.frames.leave();
        }
        match completion {
            Ok(()) => Ok(Value::Nothing),
            Err(Abrupt::Return(value)) => Ok(value),
            // What goes wrong in code on no line is put down to its caller.
            Err(Abrupt::Stop(stop, 0)) => Err(Abrupt::Stop(stop, line)),
            Err(other) => Err(other),
        }
    }
}
