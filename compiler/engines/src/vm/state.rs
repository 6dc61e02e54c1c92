//! The variables of the source, read from the machine as a debugger would read them.

use std::collections::BTreeMap;

use impc_core::{Declared, Local, Program, Type};
use jvm_emit::Method;
use rustc_hash::FxHashMap;

use super::Machine;
use super::object::{Object, Slot};
use crate::state::{Brief, State};

/// Where the compiler has put the variables of a program.
pub struct Layout<'a> {
    /// The program. Its classes must have the names of locals, which give their scopes.
    pub program: &'a Program<'a>,
    /// One for each of its [units](Program::unit).
    pub units: Vec<Unit>,
}

/// Where one function has gone.
pub struct Unit {
    /// The names of its own method, and then of its pieces.
    pub methods: Vec<String>,
    /// One for each of its locals.
    pub places: Vec<Place>,
}

/// Where a local is.
#[derive(Clone, Copy)]
pub enum Place {
    /// In a slot of one method.
    Slot {
        /// An index into [`Unit::methods`].
        method: u32,
        /// Its first slot.
        slot: u32,
    },
    /// In an array that pieces share.
    Cell {
        /// The slot of the function's own method that holds the array.
        array: u32,
        /// Where in the array.
        index: u32,
    },
}

/// A method in progress.
struct Frame<'m> {
    unit: usize,
    /// An index into [`Unit::methods`].
    number: u32,
    method: &'m Method,
    position: u32,
    base: usize,
}

impl Machine<'_, '_> {
    pub fn state(&self, layout: &Layout) -> State {
        let program = layout.program;
        let frames = self.frames(layout);
        let mut calls = frames.chunk_by(|_, next| next.number > 0);
        let mut top_level = BTreeMap::from_iter(program.globals.iter().filter_map(|it| {
            let &field = self.image.fields.get(format!("{}$", it.name).as_str())?;
            shown(program, it, &self.fields[field as usize])
        }));
        top_level.extend(calls.next().into_iter().flat_map(|it| self.locals(layout, it)));
        let call = calls.rfind(|it| program.unit(it[0].unit).is_written());
        let call = call.map(|it| (program.unit(it[0].unit).name.into(), self.locals(layout, it)));
        State { top_level, call }
    }

    /// The methods in progress that hold code of the source, from the outermost.
    fn frames(&self, layout: &Layout) -> Vec<Frame<'_>> {
        let mut methods = FxHashMap::default();
        for (unit, it) in layout.units.iter().enumerate() {
            methods.extend(it.methods.iter().zip(0..).map(|(name, nth)| (&**name, (unit, nth))));
        }
        let callers = self.callers.iter().map(|it| (it.next as usize - 1, it.base as usize));
        let frame = |(address, base)| {
            let (routine, position) = self.image.locate(address)?;
            let &(unit, number) = methods.get(routine.method.reference().name())?;
            Some(Frame { unit, number, method: routine.method, position, base })
        };
        callers.chain([(self.at.next, self.at.base)]).filter_map(frame).collect()
    }

    /// The locals that are in scope in a call: in a function's own method, and in its pieces.
    fn locals(&self, layout: &Layout, call: &[Frame]) -> BTreeMap<String, String> {
        let function = layout.program.unit(call[0].unit);
        let slot_of = |frame: &Frame, slot: u32| &self.slots[frame.base + slot as usize];
        let local = |(number, (declared, &place)): (u32, (&Declared, &Place))| match place {
            Place::Slot { method, slot } => {
                let frame = call.iter().find(|it| it.number == method)?;
                let mut names = frame.method.names_at(frame.position);
                names.find(|it| (it.0.index().into(), it.1) == (slot, declared.name))?;
                shown(layout.program, declared, slot_of(frame, slot))
            }
            Place::Cell { array, index } => {
                // Nothing gives the scope of a cell, so only those of the whole body are known.
                let is_outermost = (number as usize) < function.ty.parameters.len()
                    || function.body.declares.binary_search(&Local(number)).is_ok();
                let array = slot_of(&call[0], array).object.as_ref().filter(|_| is_outermost)?;
                shown(layout.program, declared, &element(array, index as usize))
            }
        };
        let places = &layout.units[call[0].unit].places;
        (0..).zip(function.locals.iter().zip(places)).filter_map(local).collect()
    }
}

/// The name and the text of a variable, unless it is a temporary or has no value yet.
fn shown(program: &Program, variable: &Declared, value: &Slot) -> Option<(String, String)> {
    let has_value = variable.ty.sort() != impc_core::SortKind::Ref || value.object.is_some();
    (has_value && !variable.is_temporary()).then(|| {
        let mut brief = Brief::default();
        write_brief(program, variable.ty, value, &mut brief);
        (variable.name.into(), brief.0)
    })
}

fn write_brief(program: &Program, ty: Type, value: &Slot, brief: &mut Brief) {
    match ty {
        Type::Int | Type::Long => brief.plain(value.word),
        Type::Bool => brief.plain(value.word != 0),
        Type::Big => brief.integer(value.big()),
        Type::String => brief.string(value.text().chars()),
        Type::Function(_) => brief.function(program, value.word as i32),
        Type::Array(&ty) => brief.array(value.get().array_length(), |brief, index| {
            write_brief(program, ty, &element(value.get(), index), brief);
        }),
    }
}

fn element(array: &Object, index: usize) -> Slot {
    match array {
        Object::Ints(it) => Slot::of_word(it[index].get()),
        Object::Longs(it) => Slot::of_word(it[index].get()),
        Object::Booleans(it) => Slot::of_word(it[index].get()),
        Object::Objects(it) => Slot { word: 0, object: it.borrow()[index].clone() },
        _ => super::stuck("an array"),
    }
}
