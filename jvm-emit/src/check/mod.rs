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
        let mut state = State { values: Vec::with_capacity(16), phase: stack.phase };
        state.values.extend_from_slice(&stack.values);
        state
    }

    #[inline]
    pub fn to_stack(&self) -> Stack {
        let values =
            if self.values.is_empty() { Default::default() } else { self.values[..].into() };
        Stack { values, phase: self.phase }
    }

    #[inline]
    pub fn restore(&mut self, stack: &Stack) {
        self.values.clear();
        self.values.extend_from_slice(&stack.values);
        self.phase = stack.phase;
    }

    /// Whether control may go from here to a label of type `label`.
    #[inline]
    pub fn fits(&self, label: &Stack, context: &Context) -> bool {
        self.phase == label.phase
            && self.values.len() == label.values.len()
            && label
                .values
                .iter()
                .zip(&self.values)
                .all(|(wanted, value)| context.accepts(wanted, value))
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

#[inline]
fn require(holds: bool, rule: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(Box::new(Refusal::Rule(rule))) }
}
