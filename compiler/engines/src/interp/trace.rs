//! A run that says what it does. Temporaries and code on no line are kept out of it.

use std::io;
use std::mem::replace;

use impc_base::recursion::deeper;
use impc_core::*;

use super::builtin::printed;
use super::monitor::Monitor;
use super::value::Value;
use super::{Abrupt, Completion, Interpreter};
use crate::host::Host;
use crate::outcome::{Outcome, Stop};

/// Something that a run does. Values are in brief.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    /// A statement with no statement inside starts, or a condition does.
    Starts,
    /// A loop starts, or starts again.
    GoesRound,
    /// A condition has this value.
    Tests(bool),
    /// A variable, an element or a field has a new value.
    Sets {
        /// As in `x`, `m[1][2]` or `this.next`.
        place: String,
        /// The new value.
        value: String,
    },
    /// This text is written to the output.
    Prints(String),
    /// A choice takes its first branch, or its second.
    TakesFirst(bool),
    /// This function is called. Its parameters are set next.
    Calls(&'a str),
    /// A function returns this value.
    Returns(String),
    /// An exception is thrown.
    Throws,
}

/// Is told each event, with its line and how many calls are in progress. An error ends the run.
pub type Listener<'l, 'a> = &'l mut dyn FnMut(Event<'a>, Line, usize) -> io::Result<()>;

/// Runs `program` to its end, as [`run`](super::run) does.
pub fn trace<'a>(program: &'a Program<'a>, host: &mut Host, listener: Listener<'_, 'a>) -> Outcome {
    Interpreter::new(program, host, Tracer { listener, line: 0, depth: 0 }).run()
}

struct Tracer<'l, 'a> {
    listener: Listener<'l, 'a>,
    /// That of the innermost statement or condition that has one, within the innermost call.
    line: Line,
    depth: usize,
}

type Traced<'r, 'a, 'h, 'l> = Interpreter<'r, 'a, 'h, Tracer<'l, 'a>>;

impl<'a> Traced<'_, 'a, '_, '_> {
    fn tell(&mut self, event: Event<'a>) -> Completion<()> {
        let Tracer { listener, line, depth } = &mut self.monitor;
        listener(event, *line, *depth)
            .map_err(|why| Abrupt::Stop(Stop::OutputFailed(why.kind()), 0))
    }

    fn tell_value(&mut self, declared: Declared, value: &Value) -> Completion<()> {
        if declared.is_temporary() {
            return Ok(());
        }
        let value = value.in_brief(self.program, declared.ty);
        self.tell(Event::Sets { place: declared.name.into(), value })
    }

    fn on_line<T>(&mut self, line: Line, go: impl FnOnce(&mut Self) -> T) -> T {
        let outer = replace(&mut self.monitor.line, line);
        let result = go(self);
        self.monitor.line = outer;
        result
    }

    fn declared(&self, variable: Variable) -> Declared<'a> {
        self.program.declared(self.frames.function(), variable)
    }

    /// What the source would call `value`, which `expr` has given.
    fn name_of(&mut self, expr: Any<'a>, value: &Value) -> Option<String> {
        let (name, outermost, indexes) = self.named(expr)?;
        Some(name + &outermost.path_to(value, indexes)?)
    }

    /// The variable or field that `expr` starts from, its value, and how many indexes follow it.
    fn named(&mut self, expr: Any<'a>) -> Option<(String, Value, usize)> {
        deeper(|| match expr.node() {
            Node::Variable(it) if !self.declared(it).is_temporary() => {
                Some((self.declared(it).name.into(), self.frames.cell(it).clone(), 0))
            }
            Node::Field(at) => {
                let (name, object, 0) = self.named(at.object.any())? else { return None };
                let field = self.program.classes.field(at.field);
                // The variable may have been given another object since.
                object.is_instance(Type::Class(field.class), self.program.classes).then_some(())?;
                let value = self.objects.field(&object, at.field).ok()?.clone();
                Some((format!("{name}.{}", field.name), value, 0))
            }
            Node::Element(at) => self.named(at.array.any()).map(|it| (it.0, it.1, it.2 + 1)),
            Node::Assign(_, value) => self.named(value),
            Node::Upcast(it) | Node::Cast(_, it) => self.named(it.value.any()),
            _ => None,
        })
    }
}

impl<'a> Monitor<'a> for Tracer<'_, 'a> {
    fn statement<'r, 'h>(
        it: &mut Interpreter<'r, 'a, 'h, Self>,
        statement: &'a Stmt<'a>,
        go: impl FnOnce(&mut Interpreter<'r, 'a, 'h, Self>) -> Completion<()>,
    ) -> Completion<()> {
        use StmtKind::{Block, If, Loop, Try};
        if statement.line == 0 || matches!(statement.kind, Block(_) | If(_) | Loop(_) | Try(_)) {
            return go(it);
        }
        it.on_line(statement.line, |it| {
            it.tell(Event::Starts)?;
            let completion = go(it);
            if let (Err(Abrupt::Return(value)), Some(ty)) =
                (&completion, it.frames.function().ty.result)
            {
                it.tell(Event::Returns(value.in_brief(it.program, ty)))?;
            }
            completion
        })
    }

    fn condition<'r, 'h>(
        it: &mut Interpreter<'r, 'a, 'h, Self>,
        line: Line,
        go: impl FnOnce(&mut Interpreter<'r, 'a, 'h, Self>) -> Completion<bool>,
    ) -> Completion<bool> {
        if line == 0 {
            return go(it);
        }
        it.on_line(line, |it| {
            it.tell(Event::Starts)?;
            let holds = go(it)?;
            it.tell(Event::Tests(holds)).map(|()| holds)
        })
    }

    fn body<'r, 'h>(
        it: &mut Interpreter<'r, 'a, 'h, Self>,
        function: &'a Function<'a>,
        go: impl FnOnce(&mut Interpreter<'r, 'a, 'h, Self>) -> Completion<()>,
    ) -> Completion<()> {
        if !function.is_written() {
            return go(it);
        }
        it.tell(Event::Calls(function.name))?;
        for parameter in 0..function.ty.parameters.len() as u32 {
            Self::assigned(it, Variable::Local(Local(parameter)))?;
        }
        it.monitor.depth += 1;
        let completion = it.on_line(0, go);
        it.monitor.depth -= 1;
        completion
    }

    fn builtin(
        it: &mut Interpreter<'_, 'a, '_, Self>,
        builtin: Builtin,
        arguments: &[Value],
        line: Line,
    ) -> Completion<Value> {
        let completion = it.apply(builtin, arguments, line);
        match (&completion, builtin.effect()) {
            (Ok(_), Some(Effect::Prints)) => {
                let text = printed(builtin, &arguments[0]);
                it.tell(Event::Prints(String::from_utf8_lossy(&text).into()))?;
            }
            (Ok(first), Some(Effect::Chooses)) => it.tell(Event::TakesFirst(first.bool()))?,
            (Err(Abrupt::Throw(..)), _) => it.tell(Event::Throws)?,
            _ => {}
        }
        completion
    }

    fn round(it: &mut Interpreter<'_, 'a, '_, Self>) -> Completion<()> {
        it.tell(Event::GoesRound)
    }

    fn caught(
        it: &mut Interpreter<'_, 'a, '_, Self>,
        handler: &'a Try<'a>,
        value: &Value,
    ) -> Completion<()> {
        it.on_line(handler.catch_line, |it| {
            it.tell(Event::Starts)?;
            it.tell_value(it.declared(Variable::Local(handler.caught)), value)
        })
    }

    fn assigned(it: &mut Interpreter<'_, 'a, '_, Self>, variable: Variable) -> Completion<()> {
        if it.frames.function().name == SETUP {
            return Ok(());
        }
        let value = it.frames.cell(variable).clone();
        it.tell_value(it.declared(variable), &value)
    }

    fn stored(
        it: &mut Interpreter<'_, 'a, '_, Self>,
        element: &'a Element<'a>,
        array: &Value,
        index: i32,
    ) -> Completion<()> {
        let name = it.name_of(element.array.any(), array).unwrap_or_else(|| "(an array)".into());
        let value = array.elements().borrow()[index as usize].in_brief(it.program, element.ty);
        it.tell(Event::Sets { place: format!("{name}[{index}]"), value })
    }

    fn field_set(
        it: &mut Interpreter<'_, 'a, '_, Self>,
        at: &'a FieldOf<'a>,
        object: &Value,
        value: &Value,
    ) -> Completion<()> {
        let name = it.name_of(at.object.any(), object).unwrap_or_else(|| "(an object)".into());
        let field = it.program.classes.field(at.field);
        let value = value.in_brief(it.program, field.ty);
        it.tell(Event::Sets { place: format!("{name}.{}", field.name), value })
    }
}
