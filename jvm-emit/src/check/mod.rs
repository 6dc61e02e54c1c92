//! The typing rules of bytecode. Both ways of writing code go through them.

mod calls;
mod context;
mod objects;
mod rules;
mod subtype;
mod value;

pub(crate) use context::Context;
pub(crate) use value::{Phase, listed};
pub use value::{Stack, Value};

use crate::{Error, Instruction, Limit};

/// The types at one point of a method.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub values: Vec<Value>,
    pub phase: Phase,
}

/// Why an instruction does not apply. The state is as it was.
pub(crate) enum Refusal {
    /// It needs this on top of the stack.
    Needs(String),
    Rule(&'static str),
    Passes(Limit),
}

/// Boxed, so that success is one word.
pub(crate) type Checked = Result<(), Box<Refusal>>;

impl State {
    pub fn new(stack: &Stack) -> Self {
        let mut state = State { values: Vec::with_capacity(16), phase: stack.phase() };
        state.restore(stack);
        state
    }

    /// Whether it has the type of most labels, which is the default [`Stack`].
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.values.is_empty() && self.phase == Phase::Ordinary
    }

    #[inline(always)]
    pub fn to_stack(&self) -> Stack {
        Stack::new(&self.values, self.phase)
    }

    #[inline(always)]
    pub fn restore(&mut self, stack: &Stack) {
        self.phase = stack.phase();
        if !(self.values.is_empty() && stack.values().is_empty()) {
            stack.values().clone_into(&mut self.values);
        }
    }

    /// Whether control may go from here to a label of type `label`.
    #[inline(always)]
    pub fn fits(&self, label: &Stack, context: &Context) -> bool {
        let wanted = label.values();
        self.phase == label.phase()
            && self.values.len() == wanted.len()
            && (wanted.is_empty() || context.accepts_all(wanted, &self.values))
    }

    #[cold]
    pub fn explain(&self, refusal: Refusal, instruction: &Instruction, context: &Context) -> Error {
        match refusal {
            Refusal::Needs(top) => self.mismatch(instruction.to_string(), top, context),
            Refusal::Rule(rule) => Error::rule(context, format!("`{instruction}` {rule}")),
            Refusal::Passes(limit) => limit.passed_by(format!("`{instruction}` in {context}")),
        }
    }

    #[cold]
    pub fn mismatch(&self, instruction: String, expected: String, context: &Context) -> Error {
        let (method, found) = (context.to_string(), self.to_stack().to_string());
        Error::Stack { method, instruction, expected, found }
    }
}

#[cold]
fn needs<T: std::fmt::Display>(top: impl IntoIterator<Item = T>) -> Box<Refusal> {
    let top = top.into_iter().map(|value| value.to_string());
    Box::new(Refusal::Needs(listed(std::iter::once("..".into()).chain(top))))
}

#[inline(always)]
fn require(holds: bool, rule: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(breaks(rule)) }
}

#[cold]
fn breaks(rule: &'static str) -> Box<Refusal> {
    Box::new(Refusal::Rule(rule))
}
