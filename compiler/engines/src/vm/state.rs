//! The variables of the source, read from the machine as a debugger would read them.

use std::collections::BTreeMap;

use impc_core::{Declared, Global, Local, Program, SortKind, Type};
use jvm_emit::{Method, MethodRef};
use rustc_hash::FxHashMap;

use super::object::{Object, Slot};
use super::{Machine, jdk};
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
    /// Its own method, if that is in a declared class, where a name is not enough.
    pub member: Option<MethodRef>,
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
        let global = |(number, it): (u32, &Declared)| {
            let (classes, loaded) = (program.classes, &self.image.classes);
            let index = match classes.field_in(Global(number)).map(|it| classes.field(it)) {
                Some(field) => loaded.field(classes.class(field.class).name, field.name),
                None => loaded.field(loaded.main, &format!("{}$", it.name)),
            };
            self.shown(program, it, &self.fields[index? as usize])
        };
        let mut top_level = BTreeMap::from_iter((0..).zip(program.globals).filter_map(global));
        top_level.extend(calls.next().into_iter().flat_map(|it| self.locals(layout, it)));
        let call = calls.rfind(|it| program.unit(it[0].unit).is_written());
        let call = call.map(|it| (program.unit(it[0].unit).name.into(), self.locals(layout, it)));
        State { top_level, call }
    }

    /// The methods in progress that hold code of the source, from the outermost.
    fn frames(&self, layout: &Layout) -> Vec<Frame<'_>> {
        let (mut members, mut methods) = (FxHashMap::default(), FxHashMap::default());
        for (unit, it) in layout.units.iter().enumerate() {
            members.extend(it.member.as_ref().map(|member| (member, (unit, 0))));
            let named = it.methods.iter().zip(0..).skip(it.member.iter().len());
            methods.extend(named.map(|(name, nth)| (&**name, (unit, nth))));
        }
        let callers = self.callers.iter().map(|it| (it.next as usize - 1, it.base as usize));
        let frame = |(address, base)| {
            let (routine, position) = self.image.locate(address)?;
            let method =
                Some(routine.method.reference()).filter(|it| it.class().as_str() != jdk::CLASS)?;
            let &(unit, number) = members.get(method).or_else(|| methods.get(method.name()))?;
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
                self.shown(layout.program, declared, slot_of(frame, slot))
            }
            Place::Cell { array, index } => {
                // Nothing gives the scope of a cell, so only those of the whole body are known.
                let is_outermost = (number as usize) < function.ty.parameters.len()
                    || function.body.declares.binary_search(&Local(number)).is_ok();
                let array = slot_of(&call[0], array).object.as_ref().filter(|_| is_outermost)?;
                self.shown(layout.program, declared, &element(array, index as usize))
            }
        };
        let places = &layout.units[call[0].unit].places;
        (0..).zip(function.locals.iter().zip(places)).filter_map(local).collect()
    }

    /// The name and the text of a variable, unless it is a temporary or has no value yet.
    fn shown(&self, program: &Program, it: &Declared, value: &Slot) -> Option<(String, String)> {
        let may_be_unset = it.ty.sort() == SortKind::Ref && program.classes.is_empty();
        (!it.is_temporary() && (value.object.is_some() || !may_be_unset)).then(|| {
            let mut brief = Brief::default();
            self.write_brief(program, it.ty, value, &mut brief);
            (it.name.into(), brief.0)
        })
    }

    fn write_brief(&self, program: &Program, ty: Type, value: &Slot, brief: &mut Brief) {
        match (ty, value.object.as_deref().map(|it| &**it)) {
            (Type::Int | Type::Long, _) => brief.plain(value.word),
            (Type::Bool, _) => brief.plain(value.word != 0),
            (Type::Function(_), _) => brief.function(program, value.word as i32),
            (_, None) => brief.plain("null"),
            (_, Some(Object::Big(number))) => brief.integer(number),
            (_, Some(Object::String(text, _))) => brief.string(text.chars()),
            (_, Some(Object::Instance(class, values))) => {
                let (classes, values) = (&self.image.classes, values.borrow());
                let name = classes.get(*class).name.trim_start_matches("java/lang/");
                let fields = classes.fields_of(*class);
                brief.object(name, fields.len(), |brief, nth| {
                    brief.plain(format_args!("{} = ", fields[nth].name()));
                    let ty = match fields[nth].ty() {
                        jvm_emit::Type::Boolean => Type::Bool,
                        jvm_emit::Type::Reference(_) => Type::OBJECT,
                        _ => Type::Long,
                    };
                    self.write_brief(program, ty, &values[nth], brief);
                });
            }
            (_, Some(array)) => {
                let ty = ty.element().unwrap_or(match array {
                    Object::Booleans(_) => Type::Bool,
                    Object::Objects(..) => Type::OBJECT,
                    _ => Type::Long,
                });
                brief.array(array.array_length(), |brief, index| {
                    self.write_brief(program, ty, &element(array, index), brief);
                });
            }
        }
    }
}

fn element(array: &Object, index: usize) -> Slot {
    match array {
        Object::Ints(it) => Slot::of_word(it[index].get()),
        Object::Longs(it) => Slot::of_word(it[index].get()),
        Object::Booleans(it) => Slot::of_word(it[index].get()),
        Object::Objects(_, it) => Slot { word: 0, object: it.borrow()[index].clone() },
        _ => super::stuck("an array"),
    }
}
