//! Finished bytecode, whose labels have no names.

use separation::algebra::{Interface, Wiring};
use separation::code::{Code, Link};
use separation::logic::Conjunction;

use crate::check::{Context, State};
use crate::{CodePoint, Error, MethodRef, Stack};

/// A method's code, or a fragment of it: instructions, label types and witnesses.
#[derive(Clone, Debug, PartialEq)]
pub struct Bytecode {
    pub(crate) context: Context,
    pub(crate) code: Code<CodePoint, Stack>,
    pub(crate) entry: Stack,
    /// The stack with which control falls off the end, if it can.
    pub(crate) exit: Option<Stack>,
    /// Whether unreachable code is known to be gone, so that assembly need not look for it.
    pub(crate) all_reachable: bool,
}

impl Bytecode {
    /// The method that it belongs to.
    pub fn method(&self) -> &MethodRef {
        &self.context.method
    }

    /// The code points and their witnesses.
    pub fn code(&self) -> &Code<CodePoint, Stack> {
        &self.code
    }

    /// The labels that it binds for other fragments, and those that it needs from them.
    pub fn interface(&self) -> &Interface<Stack> {
        self.code.interface()
    }

    /// The stack before and after each code point. It is `None` where control cannot be, as after
    /// a `goto`.
    pub fn stacks(&self) -> Vec<[Option<Stack>; 2]> {
        let (mut state, mut live) = (State::new(&self.entry), true);
        let mut binders = self.code.binders().peekable();
        let around = |(at, point): (u32, &CodePoint)| {
            while let Some((_, stack)) = binders.next_if(|(bound, _)| *bound == at) {
                if stack.is_jump_target() {
                    state.restore(stack);
                    live = true;
                }
            }
            let before = live.then(|| state.to_stack());
            live = live
                && state.step(&point.instruction, &self.context).is_ok()
                && point.instruction.falls_through();
            [before, live.then(|| state.to_stack())]
        };
        (0..).zip(self.code.instructions()).map(around).collect()
    }

    /// This fragment and then `next`, if `witness` shows that their interfaces make `whole`.
    ///
    /// They must be of one method, the locals of one must start with those of the other, and if
    /// control can fall from this one into `next`, the stacks must agree.
    pub fn join(self, next: Self, witness: Wiring, whole: Interface<Stack>) -> Result<Self, Error> {
        let (mut context, mut other) = (self.context, next.context);
        if other.locals.len() > context.locals.len() {
            std::mem::swap(&mut context, &mut other);
        }
        other.locals.extend_from_slice(&context.locals[other.locals.len()..]);
        if other != context {
            return Err(Error::rule(
                &context,
                "joined fragments differ in their method or their locals",
            ));
        }
        if let Some(exit) = self.exit.as_ref().filter(|exit| **exit != next.entry) {
            return Err(State::new(exit).mismatch("join".into(), next.entry.to_string(), &context));
        }
        let pair = Conjunction::new(self.code, next.code, witness, whole)
            .map_err(|why| Error::rule(&context, why))?;
        Ok(Bytecode {
            context,
            code: Code::join(pair),
            entry: self.entry,
            exit: next.exit,
            all_reachable: false,
        })
    }

    /// The same instructions under other witnesses, if those are valid. The jumps go where the new
    /// witnesses lead.
    pub fn rewire(self, links: Vec<Link>) -> Result<Self, Error> {
        let code = self.code.rewire(links).map_err(|why| Error::rule(&self.context, why))?;
        Ok(Bytecode { code, all_reachable: false, ..self })
    }
}
