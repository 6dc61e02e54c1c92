//! Where variables live: a frame for each open scope, end to end on one stack.

use impc_core::{Function, Local, Program, Variable};
use rustc_hash::FxHashMap;

use super::value::Value;

pub(super) struct Frames {
    globals: Vec<Value>,
    cells: Vec<Value>,
    activations: Vec<Activation>,
    /// How far each local is from the first cell of its activation. The scopes around a
    /// declaration are always the same, so one table serves every activation of a function.
    offsets: Vec<usize>,
    /// Where in `offsets` the locals of each function start. A function is known by its address.
    tables: FxHashMap<usize, usize>,
}

/// A call in progress. Its first frame holds the parameters.
#[derive(Clone, Copy)]
struct Activation {
    first_cell: usize,
    first_offset: usize,
}

impl Frames {
    pub fn new(program: &Program) -> Self {
        Frames {
            globals: program.globals.iter().map(|global| Value::zero(global.ty)).collect(),
            cells: Vec::new(),
            activations: Vec::new(),
            offsets: Vec::new(),
            tables: FxHashMap::default(),
        }
    }

    /// Starts a call.
    pub fn enter(&mut self, function: &Function, arguments: Vec<Value>) {
        let first_offset =
            *self.tables.entry(std::ptr::from_ref(function).addr()).or_insert_with(|| {
                // This is right for the parameters, and `open` sets the rest.
                self.offsets.extend(0..function.locals.len());
                self.offsets.len() - function.locals.len()
            });
        self.activations.push(Activation { first_cell: self.cells.len(), first_offset });
        self.cells.extend(arguments);
    }

    /// Ends the innermost call.
    pub fn leave(&mut self) {
        self.cells.truncate(self.innermost().first_cell);
        self.activations.pop();
    }

    /// Adds the frame of a block.
    pub fn open(&mut self, declares: &[Local]) {
        let Activation { first_cell, first_offset } = self.innermost();
        for &Local(local) in declares {
            self.offsets[first_offset + local as usize] = self.cells.len() - first_cell;
            self.cells.push(Value::Nothing);
        }
    }

    /// Drops the frame of a block.
    pub fn close(&mut self, declares: &[Local]) {
        self.cells.truncate(self.cells.len() - declares.len());
    }

    pub fn cell(&mut self, variable: Variable) -> &mut Value {
        let Activation { first_cell, first_offset } = self.innermost();
        match variable {
            Variable::Global(global) => &mut self.globals[global.0 as usize],
            Variable::Local(local) => {
                &mut self.cells[first_cell + self.offsets[first_offset + local.0 as usize]]
            }
        }
    }

    /// How many calls are in progress.
    pub fn calls(&self) -> usize {
        self.activations.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.cells.as_slice())
    }

    fn innermost(&self) -> Activation {
        *self.activations.last().expect("all code is in a function")
    }
}
