//! The definition of the core tree: an interpreter over it, written to be read.
//!
//! [`trace()`] and [`explore()`] are this same interpreter, each with a monitor that it calls as `M`.

mod builtin;
mod call;
mod explore;
mod frames;
mod monitor;
mod object;
mod operator;
mod trace;
mod value;

pub use explore::{Behaviour, Ending, Exploration, Limit, Observed, Runs, Unfinished, explore};
use frames::Frames;
use impc_base::recursion::deeper;
use impc_core::*;
use monitor::Monitor;
use object::Objects;
use rustc_hash::FxHashMap;
pub use trace::{Event, Listener, trace};
use value::Value;

use super::host::Host;
use super::outcome::{Fault, Outcome, Stop};

/// Runs `program` to its end.
pub fn run<'a>(program: &'a Program<'a>, host: &mut Host) -> Outcome {
    Interpreter::new(program, host, ()).run()
}

/// Why a statement or an expression did not reach its end.
enum Abrupt {
    Break,
    Continue,
    Return(Value),
    Throw(Value, Line),
    Stop(Stop, Line),
}

type Completion<T> = Result<T, Abrupt>;

/// A run that has stopped keeps its frames, so that its state can be looked at.
fn has_stopped<T>(completion: &Completion<T>) -> bool {
    matches!(completion, Err(Abrupt::Stop(..)))
}

/// Places a fault on a line.
fn on<S: Into<Stop>>(line: Line) -> impl Fn(S) -> Abrupt {
    move |stop| Abrupt::Stop(stop.into(), line)
}

struct Interpreter<'r, 'a, 'h, M> {
    program: &'a Program<'a>,
    host: &'r mut Host<'h>,
    monitor: M,
    frames: Frames<'a>,
    objects: Objects<'a>,
    /// Equal literals are one string.
    literals: FxHashMap<&'a str, Value>,
    /// How many statements and expressions are in progress.
    levels: usize,
}

impl<'r, 'a, 'h, M: Monitor<'a>> Interpreter<'r, 'a, 'h, M> {
    fn new(program: &'a Program<'a>, host: &'r mut Host<'h>, monitor: M) -> Self {
        let (frames, literals) = Default::default();
        let objects = Objects::new(program.classes);
        Interpreter { program, host, monitor, frames, objects, literals, levels: 0 }
    }

    fn run(mut self) -> Outcome {
        let outcome = self.outcome();
        if outcome == Outcome::OutOfFuel {
            self.host.last_state = Some(self.frames.state(self.program));
        }
        outcome
    }

    fn outcome(&mut self) -> Outcome {
        let program = self.program;
        self.frames.clear(program);
        for field in program.classes.fields {
            if let Storage::Static(global, Some(constant)) = field.storage {
                *self.frames.global(global) = self.constant(constant);
            }
        }
        let mut run = |function| self.activate(function, Vec::new(), 0);
        match run(&program.setup).and_then(|_| run(&program.script)) {
            Ok(_) => Outcome::Finished,
            Err(Abrupt::Stop(stop, line)) => stop.on(line),
            Err(Abrupt::Throw(value, line)) => {
                Outcome::Faulted { line, fault: Fault::UncaughtException(value.to_string()) }
            }
            Err(_) => unreachable!("`break`, `continue` and `return` stay in their function"),
        }
    }

    fn constant(&mut self, constant: Constant<'a>) -> Value {
        match constant {
            Constant::Int(it) => Value::Int(it),
            Constant::Long(it) => Value::Long(it),
            Constant::Bool(it) => Value::Bool(it),
            Constant::String(it) => self.literal(it),
        }
    }

    fn literal(&mut self, text: &'a str) -> Value {
        self.literals.entry(text).or_insert_with(|| Value::literal(text)).clone()
    }

    /// Every statement and every expression is one step, and burns one unit of fuel.
    fn step<T>(&mut self, go: impl FnOnce(&mut Self) -> Completion<T>) -> Completion<T> {
        self.host.budget.burn(1).map_err(on(0))?;
        self.levels += 1;
        let completion = deeper(|| go(self));
        self.levels -= 1;
        completion
    }

    fn execute(&mut self, statement: &'a Stmt<'a>) -> Completion<()> {
        M::statement(self, statement, |this| this.step(|this| this.effect_of(statement)))
    }

    fn effect_of(&mut self, statement: &'a Stmt<'a>) -> Completion<()> {
        match statement.kind {
            StmtKind::Skip => Ok(()),
            StmtKind::Evaluate(expr) => self.evaluate(expr).map(drop),
            StmtKind::Perform(call) | StmtKind::Abort(call) => self.call(call).map(drop),
            StmtKind::Block(block) => self.block(block, None),
            StmtKind::If(it) => {
                let holds = self.condition(&it.condition, statement.line)?;
                self.execute(if holds { &it.yes } else { &it.no })
            }
            StmtKind::Loop(it) => self.repeat(it),
            StmtKind::Break => Err(Abrupt::Break),
            StmtKind::Continue => Err(Abrupt::Continue),
            StmtKind::Return(None) => Err(Abrupt::Return(Value::Nothing)),
            StmtKind::Return(Some(value)) => Err(Abrupt::Return(self.evaluate(value)?)),
            StmtKind::Try(it) => match self.block(it.body, None) {
                Err(Abrupt::Throw(value, _)) => {
                    M::caught(self, it, &value)?;
                    self.block(it.handler, Some((it.caught, value)))
                }
                other => other,
            },
        }
    }

    fn block(&mut self, block: &'a Block<'a>, caught: Option<(Local, Value)>) -> Completion<()> {
        self.frames.open(block.declares);
        if let Some((local, value)) = caught {
            *self.frames.cell(Variable::Local(local)) = value;
        }
        let statements = &block.statements[M::passes_over(self, block)..];
        let completion = statements.iter().try_for_each(|it| self.execute(it));
        if !has_stopped(&completion) {
            self.frames.close(block.declares);
        }
        completion
    }

    fn repeat(&mut self, it: &'a Loop<'a>) -> Completion<()> {
        loop {
            M::round(self)?;
            if it.tests_first && !self.condition(&it.condition, it.condition_line)? {
                return Ok(());
            }
            match self.execute(&it.body) {
                Ok(()) | Err(Abrupt::Continue) => self.execute(&it.step)?,
                Err(Abrupt::Break) => return Ok(()),
                Err(other) => return Err(other),
            }
            if !it.tests_first && !self.condition(&it.condition, it.condition_line)? {
                return Ok(());
            }
        }
    }

    fn condition(&mut self, condition: &'a Expr<'a, Bool>, line: Line) -> Completion<bool> {
        M::condition(self, line, |this| this.test(condition.any()))
    }

    fn test(&mut self, condition: Any<'a>) -> Completion<bool> {
        Ok(self.evaluate(condition)?.bool())
    }

    fn evaluate(&mut self, expr: Any<'a>) -> Completion<Value> {
        M::expression(self, |this| this.step(|this| this.value_of(expr.node())))
    }

    fn value_of(&mut self, node: Node<'a>) -> Completion<Value> {
        let classes = self.program.classes;
        Ok(match node {
            Node::Int(it) => Value::Int(it),
            Node::Long(it) => Value::Long(it),
            Node::Bool(it) => Value::Bool(it),
            Node::String(it) => self.literal(it),
            Node::Null(_) => Value::Null,
            Node::Function(FunctionId(index)) => Value::Int(index as i32 + 1),
            Node::Variable(variable) => self.frames.cell(variable).clone(),
            Node::Assign(variable, value) => {
                let value = self.evaluate(value)?;
                *self.frames.cell(variable) = value.clone();
                M::assigned(self, variable)?;
                value
            }
            Node::Element(at) => {
                let (array, index) = self.both(at.array.any(), at.index.any())?;
                array.element(index.int()).map_err(on(at.line))?.clone()
            }
            Node::Store(at, value) => {
                let (array, index) = self.both(at.array.any(), at.index.any())?;
                let value = self.evaluate(value)?;
                array.store(index.int(), value.clone(), classes).map_err(on(at.line))?;
                M::stored(self, at, &array, index.int())?;
                value
            }
            Node::Field(at) => {
                let object = self.evaluate(at.object.any())?;
                self.objects.field(&object, at.field).map_err(on(at.line))?.clone()
            }
            Node::SetField(at, value) => {
                let (object, value) = self.both(at.object.any(), value)?;
                *self.objects.field(&object, at.field).map_err(on(at.line))? = value.clone();
                M::field_set(self, at, &object, &value)?;
                value
            }
            Node::With(with) => {
                let (array, value) = self.both(with.array.any(), with.value)?;
                array.elements().borrow_mut()[with.index as usize] = value;
                array
            }
            Node::NewArray(new) => self.new_array(new)?,
            Node::Length(array) => self.length(array, 0)?,
            Node::CheckedLength(line, array) => self.length(array, line)?,
            Node::Upcast(it) => self.evaluate(it.value.any())?,
            Node::Cast(line, it) => match self.evaluate(it.value.any())? {
                Value::Null => Value::Null,
                value if value.is_instance(it.ty, classes) => value,
                _ => return Err(on(line)(Fault::BadCast)),
            },
            Node::InstanceOf(it) => {
                Value::Bool(self.evaluate(it.value.any())?.is_instance(it.ty, classes))
            }
            Node::Same(_, a, b) => Value::Bool(self.evaluate(a)?.is(&self.evaluate(b)?)),
            Node::Call(call) => self.call(call)?,
            Node::If(_, condition, yes, no) => {
                let branch = if self.test(condition.any())? { yes } else { no };
                self.evaluate(branch)?
            }
            Node::Not(_, a) => Value::Bool(!self.test(a)?),
            Node::And(_, a, b) => Value::Bool(self.test(a)? && self.test(b)?),
            Node::Or(_, a, b) => Value::Bool(self.test(a)? || self.test(b)?),
            Node::Logic(op, a, b) => Value::Bool(operator::logic(op, self.test(a)?, self.test(b)?)),
            Node::Compare(op, _, a, b) => Value::Bool(operator::compare(op, self.both(a, b)?)),
            Node::Arithmetic(op, line, a, b) => {
                operator::arithmetic(op, self.both(a, b)?).map_err(on(line))?
            }
            Node::Shift(op, a, b) => operator::shift(op, self.both(a, b)?),
            Node::Negate(a) => operator::negate(self.evaluate(a)?),
            Node::Narrow(a) => Value::Int(self.evaluate(a)?.number() as i32),
            Node::Widen(a) => Value::Long(self.evaluate(a)?.int().into()),
        })
    }

    fn both(&mut self, left: Any<'a>, right: Any<'a>) -> Completion<(Value, Value)> {
        Ok((self.evaluate(left)?, self.evaluate(right)?))
    }

    fn new_array(&mut self, new: &'a NewArray<'a>) -> Completion<Value> {
        let sizes = new.sizes.iter().map(|size| Ok(self.evaluate(size.any())?.int()));
        let sizes = sizes.collect::<Completion<Vec<_>>>()?;
        let array = Value::array(&mut self.host.budget, new.ty, &sizes).map_err(on(new.line))?;
        if let Some(fill) = new.fill {
            array.fill(sizes.len(), &self.evaluate(fill.any())?);
        }
        Ok(array)
    }

    fn length(&mut self, array: Any<'a>, line: Line) -> Completion<Value> {
        let array = self.evaluate(array)?;
        Ok(Value::Int(array.not_null().map_err(on(line))?.elements().borrow().len() as i32))
    }
}
