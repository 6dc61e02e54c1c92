//! The typing rules of bytecode. Both ways of writing code go through them.

mod calls;
mod context;
mod jdk;
mod objects;
mod protected;
mod rules;
mod scoped;
mod subtype;
mod value;

pub(crate) use context::{Context, Knowledge};
pub(crate) use protected::ForeignUse;
pub use scoped::ScopedLocal;
pub(crate) use subtype::{innermost, is_subtype_by, is_vague};
pub(crate) use value::{Phase, listed};
pub use value::{Stack, Value};

use std::fmt::Display;

use crate::error::Place;
use crate::{Error, Instruction, Limit};

/// The types at one point of a method.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub values: Vec<Value>,
    pub phase: Phase,
    /// The scoped locals that are alive, in the order of their slots.
    pub scoped: Vec<ScopedLocal>,
}

/// Why an instruction does not apply. The state is as it was.
pub(crate) enum Refusal {
    /// It needs these on top of the stack.
    Needs(Vec<Value>),
    /// It needs what this describes there, and this advice might help.
    NeedsShape(String, Option<&'static str>),
    Rule(&'static str),
    Passes(Limit),
}

/// Boxed, so that success is one word.
pub(crate) type Checked = Result<(), Box<Refusal>>;

impl State {
    pub fn new(stack: &Stack) -> Self {
        let mut state =
            State { values: Vec::with_capacity(16), phase: stack.phase(), scoped: Vec::new() };
        state.restore(stack);
        state
    }

    /// Whether it has the type of most labels, which is the default [`Stack`].
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.values.len() | self.scoped.len() | self.phase as usize == 0
    }

    /// The type that it gives to a label further on, where its scoped locals may have ended.
    pub fn to_unscoped_stack(&self) -> Stack {
        Stack::new(&self.values, self.phase, None)
    }

    pub fn to_stack(&self) -> Stack {
        Stack::new(&self.values, self.phase, self.scoped.last())
    }

    pub fn restore(&mut self, stack: &Stack) {
        self.phase = stack.phase();
        stack.values().clone_into(&mut self.values);
        if stack.scope().or(self.scoped.last()).is_some() {
            self.enter(stack.scope());
        }
    }

    /// Whether control may go from here to a label of type `label`.
    pub fn fits(&self, label: &Stack, context: &Context) -> bool {
        self.phase == label.phase()
            && self.values.len() == label.values().len()
            && context.accepts_all(label.values(), &self.values)
            && label.scope().is_none_or(|last| self.has_like(last))
    }

    /// Moves past an instruction of finished code. The context must be [trusting](Context::trusting).
    pub fn replay(&mut self, instruction: &Instruction, context: &Context) {
        // Only a name can be refused, because that of a scoped local may outlive the local's store.
        let checked = self.step(instruction, context);
        debug_assert!(checked.is_ok() || !instruction.takes_bytes(), "{instruction} in {self:?}");
    }

    /// `written` is what the user wrote.
    #[cold]
    pub fn explain(&self, refusal: Refusal, written: &dyn Display, context: &Context) -> Error {
        let (top, advice) = match refusal {
            Refusal::Needs(top) => (on_top(&top), context.advice(&top, &self.values)),
            Refusal::NeedsShape(top, advice) => (top, advice.map(String::from)),
            Refusal::Rule(rule) => return Error::rule(context, format!("`{written}` {rule}")),
            Refusal::Passes(limit) => return limit.passed_by(format!("`{written}` in {context}")),
        };
        self.stack_error(written, top, advice, context)
    }

    /// For a stack that does not [fit](Self::fits) a label.
    #[cold]
    pub fn mismatch(&self, written: &dyn Display, label: &Stack, context: &Context) -> Error {
        let is_as_high = label.values().len() == self.values.len();
        let advice = context.advice(label.values(), &self.values).filter(|_| is_as_high);
        self.stack_error(written, label.to_string(), advice, context)
    }

    fn stack_error(
        &self,
        written: &dyn Display,
        expected: String,
        advice: Option<String>,
        context: &Context,
    ) -> Error {
        Error::Stack {
            method: context.to_string(),
            instruction: written.to_string(),
            expected,
            found: self.to_stack().to_string(),
            advice: advice.map(Into::into),
            location: context.location(),
        }
    }
}

fn on_top<T: Display>(top: impl IntoIterator<Item = T>) -> String {
    listed(std::iter::once("..".into()).chain(top.into_iter().map(|value| value.to_string())))
}

#[cold]
fn needs(top: impl IntoIterator<Item = Value>) -> Box<Refusal> {
    Box::new(Refusal::Needs(top.into_iter().collect()))
}

#[cold]
fn needs_shape<T: Display>(
    top: impl IntoIterator<Item = T>,
    advice: Option<&'static str>,
) -> Box<Refusal> {
    Box::new(Refusal::NeedsShape(on_top(top), advice))
}

#[inline(always)]
fn require(holds: bool, rule: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(breaks(rule)) }
}

#[cold]
fn breaks(rule: &'static str) -> Box<Refusal> {
    Box::new(Refusal::Rule(rule))
}
