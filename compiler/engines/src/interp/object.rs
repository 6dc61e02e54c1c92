//! Objects, and the types that values have when the program runs.
//!
//! A class is a scope, whose frame has a cell for each field. An object is the frames of its class
//! and of its superclasses, end to end from the root. So a field is at the same place in them all.

use std::cell::{RefCell, RefMut};
use std::iter::successors;

use impc_core::*;
use rustc_hash::FxHashMap;

use super::value::Value;
use crate::host::Budget;
use crate::host::heap::{Link, Links, dismantle};
use crate::outcome::{Fault, Stop};

/// A type, in a form that outlives the tree: `int[][]` is two dimensions of `int`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Tag {
    pub dimensions: u32,
    pub innermost: Innermost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Innermost {
    Primitive(SortKind),
    Big,
    String,
    Class(ClassId),
}

impl Tag {
    pub fn of(ty: Type) -> Self {
        let innermost = match ty {
            Type::Array(&element) => {
                let Tag { dimensions, innermost } = Tag::of(element);
                return Tag { dimensions: dimensions + 1, innermost };
            }
            Type::Int | Type::Long | Type::Bool | Type::Function(_) => {
                Innermost::Primitive(ty.sort())
            }
            Type::Big => Innermost::Big,
            Type::String => Innermost::String,
            Type::Class(class) => Innermost::Class(class),
        };
        Tag { dimensions: 0, innermost }
    }

    /// That of the elements of an array.
    pub fn element(self) -> Self {
        Tag { dimensions: self.dimensions - 1, ..self }
    }

    /// The class whose methods such a value has. Strings and arrays have those of the root.
    pub fn class(self) -> ClassId {
        match self {
            Tag { dimensions: 0, innermost: Innermost::Class(class) } => class,
            _ => ClassId::OBJECT,
        }
    }

    pub fn is_subtype(self, wider: Tag, classes: &Classes) -> bool {
        use Innermost::{Class, Primitive};
        match (self.innermost, wider.innermost) {
            (Primitive(_), Class(ClassId::OBJECT)) => self.dimensions > wider.dimensions,
            (_, Class(ClassId::OBJECT)) => self.dimensions >= wider.dimensions,
            (Class(class), Class(ancestor)) => {
                self.dimensions == wider.dimensions && classes.is_subclass(class, ancestor)
            }
            _ => self == wider,
        }
    }

    /// As `Class.getName` has it.
    pub fn name(self, classes: &Classes) -> String {
        let brackets = "[".repeat(self.dimensions as usize);
        let class = match self.innermost {
            Innermost::Primitive(SortKind::Long) => return brackets + "J",
            Innermost::Primitive(SortKind::Bool) => return brackets + "Z",
            Innermost::Primitive(_) => return brackets + "I",
            Innermost::Big => "java.math.BigInteger",
            Innermost::String => "java.lang.String",
            Innermost::Class(ClassId::OBJECT) => "java.lang.Object",
            Innermost::Class(class) => classes.class(class).name,
        };
        if brackets.is_empty() { class.into() } else { format!("{brackets}L{class};") }
    }
}

/// The elements of an array, or the fields of an object.
#[derive(Debug)]
pub(super) struct Cells {
    pub tag: Tag,
    pub values: RefCell<Vec<Value>>,
}

impl Links for Cells {
    fn for_each_link(&self, visit: &mut dyn FnMut(Link)) {
        let Ok(values) = self.values.try_borrow() else { return };
        values.iter().filter_map(Value::as_cells).for_each(|it| visit(it.clone()));
    }

    fn unlink(&self, take: &mut dyn FnMut(Link)) {
        for value in self.values.take() {
            if let Value::Array(cells) | Value::Object(cells) = value {
                take(cells);
            }
        }
    }
}

impl Drop for Cells {
    fn drop(&mut self) {
        dismantle(self);
    }
}

/// The fields of an object of `class`, in the order of its cells.
pub(super) fn fields<'a>(classes: &Classes<'a>, class: ClassId) -> Vec<FieldId> {
    let lineage = successors(Some(class), |&it| classes.class(it).superclass);
    let fields = lineage.flat_map(|it| classes.fields_of(it).iter().rev().copied());
    let is_in_object = |&it: &FieldId| matches!(classes.field(it).storage, Storage::Object);
    let mut fields = Vec::from_iter(fields.filter(is_in_object));
    fields.reverse();
    fields
}

/// What follows from the classes of a program, worked out when it is first needed.
pub(super) struct Objects<'a> {
    classes: &'a Classes<'a>,
    /// For each class, what a new object holds.
    blanks: Vec<Option<Vec<Value>>>,
    /// For each field, its cell. An object of its class has been made before that is asked.
    cells: Vec<usize>,
    /// For each class, the method that stands for each one that it inherits.
    overriders: FxHashMap<(ClassId, MethodId), MethodId>,
}

impl<'a> Objects<'a> {
    pub fn new(classes: &'a Classes<'a>) -> Self {
        let (blanks, cells) = (vec![None; classes.classes.len()], vec![0; classes.fields.len()]);
        Objects { classes, blanks, cells, overriders: FxHashMap::default() }
    }

    /// A new object, whose fields are zero, false and null.
    pub fn allocate(&mut self, budget: &mut Budget, class: ClassId) -> Result<Value, Stop> {
        let blank = self.blanks[class.0 as usize].get_or_insert_with(|| {
            let blank = |(cell, field): (usize, FieldId)| {
                self.cells[field.0 as usize] = cell;
                Value::zero(self.classes.field(field).ty)
            };
            fields(self.classes, class).into_iter().enumerate().map(blank).collect()
        });
        Value::object(budget, class, blank.clone())
    }

    pub fn field<'v>(&self, object: &'v Value, id: FieldId) -> Result<RefMut<'v, Value>, Fault> {
        let cells = object.not_null()?.cells().values.borrow_mut();
        Ok(RefMut::map(cells, |it| &mut it[self.cells[id.0 as usize]]))
    }

    /// What a virtual call of `method` runs on an object of `class`.
    pub fn dispatch(&mut self, class: ClassId, method: MethodId) -> MethodId {
        let classes = self.classes;
        *self.overriders.entry((class, method)).or_insert_with(|| {
            let owner = classes.method(method).class;
            let lineage = successors(Some(class), |&it| classes.class(it).superclass);
            let below = Vec::from_iter(lineage.take_while(|&it| it != owner));
            below.into_iter().rfold(method, |inherited, class| {
                let mut own = classes.methods_of(class).iter().copied();
                own.find(|&it| classes.method(it).overrides() == Some(inherited))
                    .unwrap_or(inherited)
            })
        })
    }
}
