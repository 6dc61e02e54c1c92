//! The definitional interpreter: it evaluates the terms themselves, with environments, a store and
//! fuel, in the manner of Amin and Rompf.
//!
//! It ignores types, and shares nothing with closure conversion. So a program that the checker should
//! not have accepted gets [stuck](Ending::Stuck) here, and one that was wrongly converted disagrees.

mod environment;
mod value;

use std::io;

use environment::Environment;
use impc_base::recursion::deeper;
use impc_base::source::{Line, Offset};
use value::Shared;
pub(crate) use value::Value;

use crate::Checked;
use crate::syntax::{CommandKind, LARGEST_NAT, Place, Term, TermKind as T};

/// How many evaluations may wait for one another.
const DEPTH: u32 = 1_500_000;
/// The most that the values in use and the store may take.
const MEMORY_BYTES: usize = 2 << 30;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Every command has printed its line.
    Finished,
    /// The definition on this line raised `error`.
    Uncaught(Line),
    /// The call on this line went too deep.
    StackOverflow(Line),
    /// There were too many values to make the call on this line.
    OutOfMemory(Line),
    /// The program needs more fuel, and may need no end of it.
    OutOfFuel,
    /// The output could not be written.
    OutputFailed(io::ErrorKind),
    /// No rule applies to a term of the command on this line, so the checker has a bug.
    Stuck(Line),
}

/// Why a term has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Raised,
    TooDeep,
    TooLarge,
    OutOfFuel,
    OutputFailed(io::ErrorKind),
    Stuck,
}

pub(crate) type Evaluated<'a> = Result<Value<'a>, Stop>;

/// What outlasts a command.
#[derive(Clone, Default)]
pub(crate) struct State<'a> {
    definitions: Vec<Value<'a>>,
    store: Vec<Value<'a>>,
}

pub(crate) struct Machine<'m, 'a> {
    pub state: State<'a>,
    pub fuel: u64,
    depth: u32,
    /// Where the latest application is.
    last_call: Offset,
    /// Whether the next `t [] u` evaluates `t`.
    takes_first: &'m mut dyn FnMut() -> bool,
}

/// What is left to do for a term, once all but its tail is done.
enum Rest<'a> {
    Done(Value<'a>),
    Evaluate(&'a Term<'a>, Environment<'a>),
}

/// Runs each command, and writes its line to `output`. `takes_first` decides each `[]`.
pub fn interpret(
    checked: &Checked,
    fuel: u64,
    takes_first: &mut dyn FnMut() -> bool,
    output: &mut dyn io::Write,
) -> Ending {
    let source = checked.program.source;
    let mut machine = Machine::new(State::default(), fuel, takes_first);
    for (command, line) in checked.program.commands.iter().zip(&checked.lines) {
        let ran = match command.kind {
            CommandKind::Evaluate(term) => match machine.closed(term) {
                Ok(value) => value.write(&mut machine.fuel, output),
                Err(Stop::Raised) => value::write("error", &mut machine.fuel, output),
                Err(stop) => Err(stop),
            },
            CommandKind::Define(_, term) => machine.define(term),
            CommandKind::Abbreviate(..) | CommandKind::Declare(..) => Ok(()),
        };
        return match ran.and_then(|()| value::write(line, &mut machine.fuel, output)) {
            Ok(()) => continue,
            Err(Stop::Raised) => Ending::Uncaught(command.line),
            Err(Stop::TooDeep) => Ending::StackOverflow(source.line_at(machine.last_call).0),
            Err(Stop::TooLarge) => Ending::OutOfMemory(source.line_at(machine.last_call).0),
            Err(Stop::OutOfFuel) => Ending::OutOfFuel,
            Err(Stop::OutputFailed(kind)) => Ending::OutputFailed(kind),
            Err(Stop::Stuck) => Ending::Stuck(command.line),
        };
    }
    Ending::Finished
}

impl<'m, 'a> Machine<'m, 'a> {
    pub fn new(state: State<'a>, fuel: u64, takes_first: &'m mut dyn FnMut() -> bool) -> Self {
        Machine { state, fuel, depth: 0, last_call: 0, takes_first }
    }

    pub fn define(&mut self, term: &'a Term<'a>) -> Result<(), Stop> {
        let value = self.closed(term)?;
        self.state.definitions.push(value);
        Ok(())
    }

    /// The value of a term that has no variables but definitions.
    pub fn closed(&mut self, term: &'a Term<'a>) -> Evaluated<'a> {
        self.evaluate(term, &Environment::default())
    }

    pub fn apply(&mut self, function: Value<'a>, argument: Value<'a>) -> Evaluated<'a> {
        self.finish(|machine| machine.call(function, argument))
    }

    fn evaluate(&mut self, term: &'a Term<'a>, env: &Environment<'a>) -> Evaluated<'a> {
        self.finish(|machine| machine.step(term, env))
    }

    /// Evaluates one tail after another, so that a call in a tail takes no stack.
    fn finish(&mut self, start: impl FnOnce(&mut Self) -> Result<Rest<'a>, Stop>) -> Evaluated<'a> {
        if self.depth == DEPTH {
            return Err(Stop::TooDeep);
        }
        self.depth += 1;
        let value = deeper(|| {
            let mut rest = start(self)?;
            loop {
                match rest {
                    Rest::Done(value) => return Ok(value),
                    Rest::Evaluate(term, env) => rest = self.step(term, &env)?,
                }
            }
        });
        self.depth -= 1;
        value
    }

    /// The rules for the terms whose value is that of a tail.
    fn step(&mut self, term: &'a Term<'a>, env: &Environment<'a>) -> Result<Rest<'a>, Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::OutOfFuel)?;
        let go_on = |tail| Ok(Rest::Evaluate(tail, env.clone()));
        let go_on_with = |value, tail| Ok(Rest::Evaluate(tail, env.with(value)));
        match term.kind {
            T::Apply(function, argument) => {
                let function = self.evaluate(function, env)?;
                let argument = self.evaluate(argument, env)?;
                self.last_call = term.span.start;
                self.call(function, argument)
            }
            T::TypeApply(function, _) => {
                let function = self.evaluate(function, env)?;
                let Value::TypeClosure(body, env) = self.force(function)? else {
                    return Err(Stop::Stuck);
                };
                Ok(Rest::Evaluate(body, env))
            }
            T::Fix(function) => {
                let function = self.evaluate(function, env)?;
                self.call(function.clone(), Value::StandIn(Shared::new(function, 0)))
            }
            T::Let(_, bound, body) => go_on_with(self.evaluate(bound, env)?, body),
            T::Unpack(_, package, body) => match self.evaluate(package, env)? {
                Value::Package(contents) => go_on_with(Value::clone(&contents), body),
                _ => Err(Stop::Stuck),
            },
            T::Case(subject, arms) => match self.evaluate(subject, env)? {
                Value::Variant(label, payload) => {
                    go_on_with(Value::clone(&payload), arms.get(label).ok_or(Stop::Stuck)?.body)
                }
                _ => Err(Stop::Stuck),
            },
            T::Sequence(first, rest) => match self.evaluate(first, env)? {
                Value::Unit => go_on(rest),
                _ => Err(Stop::Stuck),
            },
            T::If(condition, yes, no) => match self.evaluate(condition, env)? {
                Value::Bool(holds) => go_on(if holds { yes } else { no }),
                _ => Err(Stop::Stuck),
            },
            T::Try(body, handler) => match self.evaluate(body, env) {
                Err(Stop::Raised) => go_on(handler),
                other => other.map(Rest::Done),
            },
            T::Choose(first, second) => go_on(if (self.takes_first)() { first } else { second }),
            T::Ascribe(term, _) => go_on(term),
            _ => self.operation(term, env).map(Rest::Done),
        }
    }

    /// The rules for all other terms.
    fn operation(&mut self, term: &'a Term<'a>, env: &Environment<'a>) -> Evaluated<'a> {
        Ok(match term.kind {
            T::Variable(x) => match x.place {
                Place::Local(level) => env.get(level).cloned(),
                Place::Global(index) => self.state.definitions.get(index).cloned(),
                Place::Erased => None,
            }
            .ok_or(Stop::Stuck)?,
            T::Unit => Value::Unit,
            T::Bool(it) => Value::Bool(it),
            T::Nat(it) => Value::Nat(it),
            T::Float(it) => Value::Float(it),
            T::String(it) => Value::String(it),
            T::Error => return Err(Stop::Raised),
            T::Lambda(_, _, body) => Value::Closure(body, env.clone()),
            T::TypeLambda(_, _, body) => Value::TypeClosure(body, env.clone()),
            T::Fold(_) | T::Unfold(_) => Value::Identity,
            T::TypeValue(_) => Value::Type,

            T::Record(row) => {
                let mut fields = Vec::with_capacity(row.items.len());
                for field in row.items {
                    fields.push(self.evaluate(field, env)?);
                }
                let bytes = size_of_val(&fields[..]);
                Value::Record(row.labels, Shared::new(fields, bytes))
            }
            T::Project(record, label) => {
                let record = self.evaluate(record, env)?;
                let Value::Record(labels, fields) = self.force(record)? else {
                    return Err(Stop::Stuck);
                };
                fields[labels.position(label.name).ok_or(Stop::Stuck)?].clone()
            }
            T::Tag(label, payload, _) => {
                Value::Variant(label.name, Shared::new(self.evaluate(payload, env)?, 0))
            }
            T::Pack(_, contents, _) => {
                Value::Package(Shared::new(self.evaluate(contents, env)?, 0))
            }

            T::Ref(contents) => {
                let contents = self.evaluate(contents, env)?;
                self.state.store.push(contents);
                Value::Location(self.state.store.len() - 1)
            }
            T::Read(cell) => {
                let Value::Location(at) = self.evaluate(cell, env)? else {
                    return Err(Stop::Stuck);
                };
                self.state.store[at].clone()
            }
            T::Write(cell, value) => {
                let Value::Location(at) = self.evaluate(cell, env)? else {
                    return Err(Stop::Stuck);
                };
                self.state.store[at] = self.evaluate(value, env)?;
                Value::Unit
            }

            T::Succ(n) => Value::Nat((self.nat(n, env)? + 1) & LARGEST_NAT),
            T::Pred(n) => Value::Nat(self.nat(n, env)?.saturating_sub(1)),
            T::IsZero(n) => Value::Bool(self.nat(n, env)? == 0),
            T::TimesFloat(a, b) => Value::Float(self.float(a, env)? * self.float(b, env)?),
            _ => unreachable!("`step` has the rule for a term with a tail"),
        })
    }

    /// Every endless run makes calls, so this is where memory is checked.
    fn call(&mut self, function: Value<'a>, argument: Value<'a>) -> Result<Rest<'a>, Stop> {
        if value::bytes_in_use() + size_of_val(&self.state.store[..]) > MEMORY_BYTES {
            return Err(Stop::TooLarge);
        }
        match self.force(function)? {
            Value::Closure(body, env) => Ok(Rest::Evaluate(body, env.with(argument))),
            Value::Identity => Ok(Rest::Done(argument)),
            _ => Err(Stop::Stuck),
        }
    }

    /// The stand-in for `fix f` evaluates `fix f` again whenever it is used.
    fn force(&mut self, mut value: Value<'a>) -> Evaluated<'a> {
        while let Value::StandIn(function) = &value {
            self.fuel = self.fuel.checked_sub(1).ok_or(Stop::OutOfFuel)?;
            value = self.apply(Value::clone(function), value.clone())?;
        }
        Ok(value)
    }

    fn nat(&mut self, term: &'a Term<'a>, env: &Environment<'a>) -> Result<u64, Stop> {
        if let Value::Nat(it) = self.evaluate(term, env)? { Ok(it) } else { Err(Stop::Stuck) }
    }

    fn float(&mut self, term: &'a Term<'a>, env: &Environment<'a>) -> Result<f64, Stop> {
        if let Value::Float(it) = self.evaluate(term, env)? { Ok(it) } else { Err(Stop::Stuck) }
    }
}
