//! Values. The accessors panic on a value of another type, which no well-typed program has there.

use std::cell::{RefCell, RefMut};
use std::fmt;
use std::rc::Rc;

use impc_core::{ClassId, Classes, Program, SortKind, Type};
use num_bigint::BigInt;

use super::object::{Cells, Tag, fields};
use crate::host::heap::track;
use crate::host::{Budget, Held, buffer};
use crate::outcome::{Fault, Stop};
use crate::state::Brief;

#[derive(Clone, Debug)]
pub(super) enum Value {
    /// The result of a `void` function, and what a variable holds before it is first assigned.
    Nothing,
    Int(i32),
    Long(i64),
    Bool(bool),
    Big(Rc<Held<BigInt>>),
    String(Rc<Held<Text>>),
    Array(Rc<Held<Cells>>),
    Object(Rc<Held<Cells>>),
    /// In a program without classes, what is about to get its first value.
    Null,
}

#[derive(Debug, Hash)]
pub(super) struct Text {
    /// UTF-16.
    pub units: Vec<u16>,
    /// Whether it is the one string that all literals with this text are.
    is_literal: bool,
}

impl Value {
    /// What a global, an element or a field holds at first.
    pub fn zero(ty: Type) -> Self {
        match ty.sort() {
            SortKind::Int => Value::Int(0),
            SortKind::Long => Value::Long(0),
            SortKind::Bool => Value::Bool(false),
            SortKind::Ref => Value::Null,
        }
    }

    pub fn literal(text: &str) -> Self {
        let units = text.encode_utf16().collect();
        Value::String(Held::new(Text { units, is_literal: true }, 2 * text.len()))
    }

    pub fn string(budget: &mut Budget, units: Vec<u16>) -> Result<Self, Stop> {
        let bytes = 2 * units.capacity();
        budget.hold(Text { units, is_literal: false }, bytes).map(Value::String)
    }

    pub fn text(budget: &mut Budget, text: &str) -> Result<Self, Stop> {
        Value::string(budget, text.encode_utf16().collect())
    }

    pub fn object(budget: &mut Budget, class: ClassId, fields: Vec<Value>) -> Result<Self, Stop> {
        let (tag, bytes) = (Tag::of(Type::Class(class)), size_of_val(fields.as_slice()));
        Ok(Value::Object(track(budget.hold(Cells { tag, values: fields.into() }, bytes)?)))
    }

    pub fn big(budget: &mut Budget, number: BigInt) -> Result<Self, Stop> {
        budget.afford_integer(number.bits())?;
        let bytes = number.bits().div_ceil(8) as usize;
        budget.hold(number, bytes).map(Value::Big)
    }

    /// A new array of type `ty`, with a level of arrays for each size.
    pub fn array(budget: &mut Budget, ty: Type, sizes: &[i32]) -> Result<Self, Stop> {
        let (Type::Array(&element), [size, inner @ ..]) = (ty, sizes) else {
            return Ok(Value::zero(ty));
        };
        if sizes.iter().any(|&size| size < 0) {
            return Err(Fault::NegativeArraySize.into());
        }
        let times = |bytes: usize, &size| bytes.saturating_mul(size as usize);
        budget.afford(sizes.iter().fold(size_of::<Value>(), times))?;
        let cells = Cells { tag: Tag::of(ty), values: buffer(budget, *size as usize)?.into() };
        let array = budget.hold(cells, times(size_of::<Value>(), size))?;
        for _ in 0..*size {
            array.values.borrow_mut().push(Value::array(budget, element, inner)?);
        }
        Ok(Value::Array(if element.sort() == SortKind::Ref { track(array) } else { array }))
    }

    /// Sets every element that is `depth` levels down.
    pub fn fill(&self, depth: usize, value: &Value) {
        let mut elements = self.elements().borrow_mut();
        match depth {
            1 => elements.fill(value.clone()),
            _ => elements.iter().for_each(|row| row.fill(depth - 1, value)),
        }
    }

    pub fn element(&self, index: i32) -> Result<RefMut<'_, Value>, Fault> {
        let elements = self.not_null()?.elements().borrow_mut();
        RefMut::filter_map(elements, |it| it.get_mut(usize::try_from(index).ok()?))
            .map_err(|_| Fault::IndexOutOfBounds)
    }

    /// Arrays are covariant, so the type of this one may be narrower than the program knows.
    pub fn store(&self, index: i32, value: Value, classes: &Classes) -> Result<(), Fault> {
        let mut element = self.element(index)?;
        let is_object = matches!(value, Value::String(_) | Value::Array(_) | Value::Object(_));
        if is_object && !value.tag().is_subtype(self.tag().element(), classes) {
            return Err(Fault::BadArrayStore);
        }
        *element = value;
        Ok(())
    }

    pub fn not_null(&self) -> Result<&Self, Fault> {
        if let Value::Null = self { Err(Fault::NullPointer) } else { Ok(self) }
    }

    /// Whether two references are one, or both null.
    pub fn is(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Null, Value::Null) => true,
            (Value::String(a), Value::String(b)) => Rc::ptr_eq(a, b),
            (Value::Array(a), Value::Array(b)) | (Value::Object(a), Value::Object(b)) => {
                Rc::ptr_eq(a, b)
            }
            _ => false,
        }
    }

    /// Whether this reference is not null, and has the type.
    pub fn is_instance(&self, ty: Type, classes: &Classes) -> bool {
        self.not_null().is_ok_and(|it| it.tag().is_subtype(Tag::of(ty), classes))
    }

    /// The type that a string, an array or an object was made with.
    pub fn tag(&self) -> Tag {
        if let Value::String(_) = self { Tag::of(Type::String) } else { self.cells().tag }
    }

    pub fn as_cells(&self) -> Option<&Rc<Held<Cells>>> {
        if let Value::Array(it) | Value::Object(it) = self { Some(it) } else { None }
    }

    pub fn cells(&self) -> &Held<Cells> {
        self.as_cells().unwrap_or_else(|| stuck("an array or an object"))
    }

    pub fn elements(&self) -> &RefCell<Vec<Value>> {
        if let Value::Array(it) = self { &it.values } else { stuck("an array") }
    }

    pub fn units(&self) -> &[u16] {
        if let Value::String(it) = self { &it.units } else { stuck("a string") }
    }

    pub fn unbounded(&self) -> &BigInt {
        if let Value::Big(it) = self { it } else { stuck("an unbounded integer") }
    }

    pub fn bool(&self) -> bool {
        if let Value::Bool(it) = self { *it } else { stuck("a bool") }
    }

    pub fn int(&self) -> i32 {
        if let Value::Int(it) = self { *it } else { stuck("an int") }
    }

    pub fn long(&self) -> i64 {
        if let Value::Long(it) = self { *it } else { stuck("a long") }
    }

    /// An `int` or a `long`, with room to compute exactly.
    pub fn number(&self) -> i128 {
        if let Value::Long(it) = *self { it.into() } else { self.int().into() }
    }
}

/// Values as people are shown them.
impl Value {
    pub fn in_brief(&self, program: &Program, ty: Type) -> String {
        let mut brief = Brief::default();
        self.write_brief(program, ty, &mut brief);
        brief.0
    }

    fn write_brief(&self, program: &Program, ty: Type, brief: &mut Brief) {
        match self {
            Value::Int(it) if matches!(ty, Type::Function(_)) => brief.function(program, *it),
            Value::Nothing | Value::Int(_) | Value::Long(_) | Value::Bool(_) | Value::Null => {
                brief.plain(self);
            }
            Value::Big(it) => brief.integer(it),
            Value::String(it) => {
                brief.string(char::decode_utf16(it.units.iter().copied()).flatten())
            }
            Value::Array(array) => {
                let (elements, ty) = (array.values.borrow(), ty.element().unwrap_or(ty));
                brief.array(elements.len(), |to, nth| elements[nth].write_brief(program, ty, to));
            }
            Value::Object(object) => {
                let (classes, class) = (program.classes, object.tag.class());
                let (fields, values) = (fields(classes, class), object.values.borrow());
                brief.object(classes.class(class).name, fields.len(), |to, nth| {
                    let field = classes.field(fields[nth]);
                    to.plain(format_args!("{} = ", field.name));
                    values[nth].write_brief(program, field.ty, to);
                });
            }
        }
    }

    /// The `depth` indexes that lead from this value to `target`, as in `[1][2]`.
    pub fn path_to(&self, target: &Value, depth: usize) -> Option<String> {
        if depth == 0 {
            return self.is(target).then(String::new);
        }
        let Value::Array(array) = self else { return None };
        let path =
            |(nth, it): (_, &Value)| Some(format!("[{nth}]{}", it.path_to(target, depth - 1)?));
        array.values.borrow().iter().enumerate().find_map(path)
    }
}

/// As `print` shows it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Nothing => stuck("a value"),
            Value::Int(it) => it.fmt(f),
            Value::Long(it) => it.fmt(f),
            Value::Bool(it) => it.fmt(f),
            Value::Big(it) => it.fmt(f),
            Value::String(it) => String::from_utf16_lossy(&it.units).fmt(f),
            Value::Null => f.write_str("null"),
            Value::Array(_) | Value::Object(_) => stuck("a single value"),
        }
    }
}

pub(super) fn stuck(wanted: &str) -> ! {
    unreachable!("the interpreter is stuck: it needs {wanted}")
}
