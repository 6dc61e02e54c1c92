//! Where variables live: the globals and then a frame for each open scope, end to end on one stack.

use std::collections::BTreeMap;

use impc_core::{Declared, Function, Global, Local, Program, Variable};
use rustc_hash::FxHashMap;

use super::value::Value;
use crate::state::State;

#[derive(Default)]
pub(super) struct Frames<'a> {
    cells: Vec<Value>,
    /// The local that each cell after the globals belongs to.
    owners: Vec<Local>,
    activations: Vec<Activation<'a>>,
    /// How far each local is from the first cell of its activation. The scopes around a
    /// declaration are always the same, so one table serves every activation of a function.
    offsets: Vec<usize>,
    /// Where in `offsets` the locals of each function start. A function is known by its address.
    tables: FxHashMap<usize, usize>,
}

/// A call in progress. Its first frame holds the parameters.
#[derive(Clone, Copy)]
struct Activation<'a> {
    function: &'a Function<'a>,
    first_cell: usize,
    first_offset: usize,
}

impl<'a> Frames<'a> {
    /// Goes back to how things are before a run.
    pub fn clear(&mut self, program: &Program) {
        self.cells.clear();
        self.owners.clear();
        self.activations.clear();
        self.cells.extend(program.globals.iter().map(|global| Value::zero(global.ty)));
    }

    pub fn global(&mut self, global: Global) -> &mut Value {
        &mut self.cells[global.0 as usize]
    }

    /// Starts a call.
    pub fn enter(&mut self, function: &'a Function<'a>, arguments: Vec<Value>) {
        let first_offset =
            *self.tables.entry(std::ptr::from_ref(function).addr()).or_insert_with(|| {
                // This is right for the parameters, and `open` sets the rest.
                self.offsets.extend(0..function.locals.len());
                self.offsets.len() - function.locals.len()
            });
        self.activations.push(Activation { function, first_cell: self.cells.len(), first_offset });
        self.owners.extend((0..arguments.len() as u32).map(Local));
        self.cells.extend(arguments);
    }

    /// Ends the innermost call.
    pub fn leave(&mut self) {
        self.drop_cells(self.cells.len() - self.innermost().first_cell);
        self.activations.pop();
    }

    /// Adds the frame of a block.
    pub fn open(&mut self, declares: &[Local]) {
        let Activation { first_cell, first_offset, .. } = self.innermost();
        for &local in declares {
            self.offsets[first_offset + local.0 as usize] = self.cells.len() - first_cell;
            self.owners.push(local);
            self.cells.push(Value::Nothing);
        }
    }

    /// Drops the frame of a block.
    pub fn close(&mut self, declares: &[Local]) {
        self.drop_cells(declares.len());
    }

    fn drop_cells(&mut self, count: usize) {
        self.cells.truncate(self.cells.len() - count);
        self.owners.truncate(self.owners.len() - count);
    }

    pub fn cell(&mut self, variable: Variable) -> &mut Value {
        let Activation { first_cell, first_offset, .. } = self.innermost();
        match variable {
            Variable::Global(global) => &mut self.cells[global.0 as usize],
            Variable::Local(local) => {
                &mut self.cells[first_cell + self.offsets[first_offset + local.0 as usize]]
            }
        }
    }

    /// What every variable holds.
    pub fn values(&self) -> &[Value] {
        &self.cells
    }

    /// Puts back the [`values`](Self::values) from when the same scopes were open.
    pub fn restore(&mut self, values: Vec<Value>) {
        assert_eq!(values.len(), self.cells.len(), "the run is not where its state was taken");
        self.cells = values;
    }

    /// The function of the innermost call.
    pub fn function(&self) -> &'a Function<'a> {
        self.innermost().function
    }

    /// How many calls are in progress.
    pub fn calls(&self) -> usize {
        self.activations.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.cells.as_slice())
    }

    /// The variables of the top level and of the innermost call.
    pub fn state(&self, program: &Program) -> State {
        let shown = |(it, value): (&Declared, &Value)| {
            let has_value = match value {
                Value::Nothing => false,
                Value::Null => !program.classes.is_empty(),
                _ => true,
            };
            let is_shown = has_value && !it.is_temporary();
            is_shown.then(|| (it.name.into(), value.in_brief(program, it.ty)))
        };
        // A later variable hides an earlier one of the same name.
        let locals = |nth: usize| {
            let Activation { function, first_cell, .. } = self.activations[nth];
            let end = self.activations.get(nth + 1).map_or(self.cells.len(), |it| it.first_cell);
            let owners = self.owners[first_cell - program.globals.len()..].iter();
            let declared = owners.map(|local| &function.locals[local.0 as usize]);
            self.cells[first_cell..end].iter().zip(declared).filter_map(|(a, b)| shown((b, a)))
        };
        let globals = program.globals.iter().zip(&self.cells).filter_map(shown);
        let call = self.activations.iter().rposition(|it| it.function.is_written());
        let call = call.map(|nth| (self.activations[nth].function.name, locals(nth)));
        State {
            top_level: globals.chain(locals(0)).collect(),
            call: call.map(|(name, locals)| (name.into(), BTreeMap::from_iter(locals))),
        }
    }

    fn innermost(&self) -> Activation<'a> {
        *self.activations.last().expect("all code is in a function")
    }
}
