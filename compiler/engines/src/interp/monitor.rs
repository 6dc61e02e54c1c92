//! The points at which a run can be watched or steered.

use impc_core::{Block, Builtin, Element, FieldOf, Function, Line, Stmt, Try, Variable};

use super::value::Value;
use super::{Completion, Interpreter};

/// A monitor lives in its interpreter, so each hook is given the whole of that. Those that are
/// given `go` stand around a piece of the run, and `go` runs it. By default they add nothing.
pub(super) trait Monitor<'a>: Sized {
    #[inline]
    fn statement<'r, 'h>(
        it: &mut Interpreter<'r, 'a, 'h, Self>,
        _: &'a Stmt<'a>,
        go: impl FnOnce(&mut Interpreter<'r, 'a, 'h, Self>) -> Completion<()>,
    ) -> Completion<()> {
        go(it)
    }

    #[inline]
    fn expression<'r, 'h>(
        it: &mut Interpreter<'r, 'a, 'h, Self>,
        go: impl FnOnce(&mut Interpreter<'r, 'a, 'h, Self>) -> Completion<Value>,
    ) -> Completion<Value> {
        go(it)
    }

    /// The condition of an `if` statement or of a loop.
    #[inline]
    fn condition<'r, 'h>(
        it: &mut Interpreter<'r, 'a, 'h, Self>,
        _: Line,
        go: impl FnOnce(&mut Interpreter<'r, 'a, 'h, Self>) -> Completion<bool>,
    ) -> Completion<bool> {
        go(it)
    }

    /// The body of a function, whose parameters have their values.
    #[inline]
    fn body<'r, 'h>(
        it: &mut Interpreter<'r, 'a, 'h, Self>,
        _: &'a Function<'a>,
        go: impl FnOnce(&mut Interpreter<'r, 'a, 'h, Self>) -> Completion<()>,
    ) -> Completion<()> {
        go(it)
    }

    /// A builtin, whose arguments have been evaluated.
    #[inline]
    fn builtin(
        it: &mut Interpreter<'_, 'a, '_, Self>,
        builtin: Builtin,
        arguments: &[Value],
        line: Line,
    ) -> Completion<Value> {
        it.apply(builtin, arguments, line)
    }

    /// How many of a block's statements to pass over, as having been run already.
    #[inline]
    fn passes_over(_: &mut Interpreter<'_, 'a, '_, Self>, _: &Block) -> usize {
        0
    }

    /// A loop is about to start, or to start again.
    #[inline]
    fn round(_: &mut Interpreter<'_, 'a, '_, Self>) -> Completion<()> {
        Ok(())
    }

    /// The handler of a `try` is about to start.
    #[inline]
    fn caught(_: &mut Interpreter<'_, 'a, '_, Self>, _: &'a Try<'a>, _: &Value) -> Completion<()> {
        Ok(())
    }

    /// A variable has been assigned.
    #[inline]
    fn assigned(_: &mut Interpreter<'_, 'a, '_, Self>, _: Variable) -> Completion<()> {
        Ok(())
    }

    /// An element of an array has been assigned.
    #[inline]
    fn stored(
        _: &mut Interpreter<'_, 'a, '_, Self>,
        _: &'a Element<'a>,
        _array: &Value,
        _index: i32,
    ) -> Completion<()> {
        Ok(())
    }

    /// A field of an object has been assigned.
    #[inline]
    fn field_set(
        _: &mut Interpreter<'_, 'a, '_, Self>,
        _: &'a FieldOf<'a>,
        _object: &Value,
        _value: &Value,
    ) -> Completion<()> {
        Ok(())
    }
}

/// Only runs.
impl Monitor<'_> for () {}
