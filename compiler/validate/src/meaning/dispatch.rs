//! Dispatchers have no source. Each is run with every value that it can be given.

use impc_core::{FunctionId, FunctionType, SortKind, Type};

use super::Meaning;
use super::machine::{BYTECODE, Path, Stop};
use super::stack::Stack;
use super::term::Shape;
use crate::Checked;
use crate::code::Effect;
use crate::program::{Ty, slots};
use crate::splice::Spliced;

/// No search needs this many instructions. Without a bound, checking them all could be quadratic.
const LONGEST_SEARCH: usize = 1 << 15;

impl Meaning {
    /// Checks that the dispatcher for `ty` calls each of `functions` by its value, with the same
    /// arguments, and does nothing else; and that it faults if the value is unset.
    pub fn check_dispatcher(
        &mut self,
        bytecode: &Spliced,
        (ty, is_wide): (&FunctionType, bool),
        functions: &[FunctionId],
    ) -> Checked {
        // A fault is reported at the innermost frame that has a line, which must be the caller's.
        ensure!(bytecode.code.lines.0.is_empty(), "it has line numbers");
        ensure!(bytecode.code.handlers.0.is_empty(), "it has a handler");
        let sorts = match is_wide {
            true => vec![SortKind::Ref],
            false => ty.parameters.iter().map(|it| it.sort()).collect(),
        };
        let parameter_slots = 1 + sorts.iter().copied().map(slots).sum::<u32>();
        let machine = &mut self.machine;
        machine.prepare(bytecode.locations, &bytecode.cells);
        for function in functions.iter().copied().map(Some).chain([None]) {
            machine.forget_values();
            machine.forget_terms();
            let value = function.map_or(0, |function| function.0.cast_signed() + 1);
            machine.value(0)[BYTECODE] = machine.terms.make(Shape::Int(value));
            let history = machine.terms.symbol();

            let (mut slot, mut with_arguments) = (parameter_slots, history);
            for &sort in sorts.iter().rev() {
                slot -= slots(sort);
                let argument = machine.value(slot)[BYTECODE];
                machine.known.extend((sort == SortKind::Bool).then_some((argument, Ty::BOOL)));
                with_arguments = machine.terms.make(Shape::Operand(with_arguments, argument));
            }
            let expected = match function {
                Some(function) => Shape::Effect(Effect::Call(function), with_arguments),
                None => {
                    let fault = machine.terms.make(Shape::Effect(Effect::FailUnset, history));
                    Shape::Effect(Effect::Throw, machine.terms.make(Shape::Operand(fault, fault)))
                }
            };
            let expected = machine.terms.make(expected);

            let fuel = bytecode.code.ops.len().min(LONGEST_SEARCH);
            let mut path = Path::new(0, Stack::EMPTY, history, fuel);
            let ends_well = match machine.run::<BYTECODE>(&bytecode.code, &mut path, |_| false)? {
                Stop::Return(result) => function.is_some() && result == ty.result.map(|_| expected),
                Stop::Throw(_) => function.is_none(),
                Stop::Arrived | Stop::Branch(_) => false,
            };
            if ty.result == Some(Type::Bool) {
                machine.known.insert((expected, Ty::BOOL));
            }
            machine.check_size()?;
            let is_right = ends_well && path.history == expected && machine.types_hold();
            ensure!(is_right, "it does something else with the function value {value}");
        }
        Ok(())
    }
}
