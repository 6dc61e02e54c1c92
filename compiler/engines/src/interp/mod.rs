//! The definition of IMP: an interpreter over the typed tree, written to be read.

mod builtin;
mod frames;
mod operator;
mod value;

use frames::Frames;
use impc_base::recursion::deeper;
use impc_core::*;
use rustc_hash::FxHashMap;
use value::Value;

use super::host::Host;
use super::outcome::{Fault, Outcome, Stop};

/// About how much native stack one statement or expression in progress takes.
const BYTES_PER_LEVEL: usize = 640;

/// Runs `program` to its end.
pub fn run<'a>(program: &'a Program<'a>, host: &mut Host) -> Outcome {
    let (frames, literals) = (Frames::new(program), FxHashMap::default());
    let mut it = Interpreter { program, host, frames, literals, levels: 0 };
    let mut run = |function| it.activate(function, Vec::new(), 0);
    match run(&program.setup).and_then(|_| run(&program.script)) {
        Ok(_) => Outcome::Finished,
        Err(Abrupt::Stop(stop, line)) => stop.on(line),
        Err(Abrupt::Throw(value, line)) => {
            Outcome::Faulted { line, fault: Fault::UncaughtException(value.to_string()) }
        }
        Err(_) => unreachable!("`break`, `continue` and `return` stay in their function"),
    }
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

/// Places a fault on a line.
fn on<S: Into<Stop>>(line: Line) -> impl Fn(S) -> Abrupt {
    move |stop| Abrupt::Stop(stop.into(), line)
}

struct Interpreter<'r, 'a, 'h> {
    program: &'a Program<'a>,
    host: &'r mut Host<'h>,
    frames: Frames,
    /// A literal takes its memory once, however many variables hold it.
    literals: FxHashMap<&'a str, Value>,
    /// How many statements and expressions are in progress.
    levels: usize,
}

impl<'a> Interpreter<'_, 'a, '_> {
    /// Every statement and every expression is one step, and burns one unit of fuel.
    fn step<T>(&mut self, go: impl FnOnce(&mut Self) -> Completion<T>) -> Completion<T> {
        self.host.budget.burn(1).map_err(on(0))?;
        self.levels += 1;
        let completion = deeper(|| go(self));
        self.levels -= 1;
        completion
    }

    fn execute(&mut self, statement: &'a Stmt<'a>) -> Completion<()> {
        self.step(|this| match statement.kind {
            StmtKind::Skip => Ok(()),
            StmtKind::Evaluate(expr) => this.evaluate(expr).map(drop),
            StmtKind::Perform(call) | StmtKind::Abort(call) => this.call(call).map(drop),
            StmtKind::Block(block) => this.block(block, None),
            StmtKind::If(it) => {
                let branch = if this.test(it.condition.any())? { &it.yes } else { &it.no };
                this.execute(branch)
            }
            StmtKind::Loop(it) => this.repeat(it),
            StmtKind::Break => Err(Abrupt::Break),
            StmtKind::Continue => Err(Abrupt::Continue),
            StmtKind::Return(None) => Err(Abrupt::Return(Value::Nothing)),
            StmtKind::Return(Some(value)) => Err(Abrupt::Return(this.evaluate(value)?)),
            StmtKind::Try(it) => match this.block(it.body, None) {
                Err(Abrupt::Throw(value, _)) => this.block(it.handler, Some((it.caught, value))),
                other => other,
            },
        })
    }

    fn block(&mut self, block: &'a Block<'a>, caught: Option<(Local, Value)>) -> Completion<()> {
        self.frames.open(block.declares);
        if let Some((local, value)) = caught {
            *self.frames.cell(Variable::Local(local)) = value;
        }
        let completion = block.statements.iter().try_for_each(|it| self.execute(it));
        self.frames.close(block.declares);
        completion
    }

    fn repeat(&mut self, it: &'a Loop<'a>) -> Completion<()> {
        let mut goes_on = !it.tests_first || self.test(it.condition.any())?;
        while goes_on {
            match self.execute(&it.body) {
                Ok(()) | Err(Abrupt::Continue) => self.execute(&it.step)?,
                Err(Abrupt::Break) => break,
                Err(other) => return Err(other),
            }
            goes_on = self.test(it.condition.any())?;
        }
        Ok(())
    }

    fn test(&mut self, condition: Any<'a>) -> Completion<bool> {
        Ok(self.evaluate(condition)?.bool())
    }

    fn evaluate(&mut self, expr: Any<'a>) -> Completion<Value> {
        self.step(|this| this.value_of(expr.node()))
    }

    fn value_of(&mut self, node: Node<'a>) -> Completion<Value> {
        Ok(match node {
            Node::Int(it) => Value::Int(it),
            Node::Long(it) => Value::Long(it),
            Node::Bool(it) => Value::Bool(it),
            Node::String(it) => {
                self.literals.entry(it).or_insert_with(|| Value::literal(it)).clone()
            }
            Node::Function(FunctionId(index)) => Value::Int(index as i32 + 1),
            Node::Variable(variable) => self.frames.cell(variable).clone(),
            Node::Assign(variable, value) => {
                let value = self.evaluate(value)?;
                *self.frames.cell(variable) = value.clone();
                value
            }
            Node::Element(at) => {
                let (array, index) = self.both(at.array.any(), at.index.any())?;
                array.element(index.int()).map_err(on(at.line))?.clone()
            }
            Node::Store(at, value) => {
                let (array, index) = self.both(at.array.any(), at.index.any())?;
                let value = self.evaluate(value)?;
                *array.element(index.int()).map_err(on(at.line))? = value.clone();
                value
            }
            Node::With(with) => {
                let (array, value) = self.both(with.array.any(), with.value)?;
                array.elements().borrow_mut()[with.index as usize] = value;
                array
            }
            Node::NewArray(new) => self.new_array(new)?,
            Node::Length(array) => {
                Value::Int(self.evaluate(array)?.elements().borrow().len() as i32)
            }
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

    fn call(&mut self, call: &'a Call<'a>) -> Completion<Value> {
        let value = match call.callee {
            Callee::Value(function, _) => self.evaluate(function.any())?.int(),
            Callee::Function(_) | Callee::Builtin(_) => 0,
        };
        let mut arguments = Vec::with_capacity(call.arguments.len());
        for &argument in call.arguments {
            arguments.push(self.evaluate(argument)?);
        }
        let function = match call.callee {
            Callee::Builtin(Builtin::ThrowInt | Builtin::ThrowBig) => {
                return Err(Abrupt::Throw(arguments.remove(0), call.line));
            }
            Callee::Builtin(it) => {
                return builtin::apply(self.host, it, &arguments, call.line).map_err(on(call.line));
            }
            Callee::Function(function) => function,
            Callee::Value(..) if value == 0 => return Err(on(call.line)(Fault::UnsetFunction)),
            Callee::Value(..) => FunctionId(value as u32 - 1),
        };
        self.activate(self.program.function(function), arguments, call.line)
    }

    fn activate(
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
        let completion = self.block(it.body, None);
        self.frames.leave();
        match completion {
            Ok(()) => Ok(Value::Nothing),
            Err(Abrupt::Return(value)) => Ok(value),
            Err(other) => Err(other),
        }
    }
}
