//! Values. The accessors panic on a value of another type, which no well-typed program has there.

use std::cell::{RefCell, RefMut};
use std::fmt;
use std::rc::Rc;

use impc_core::{Program, SortKind, Type};
use num_bigint::BigInt;

use crate::host::{Budget, Held, buffer};
use crate::outcome::{Fault, Stop};
use crate::state::Brief;

/// Arrays nest no deeper than their types, so dropping one needs little stack.
#[derive(Clone, Debug)]
pub(super) enum Value {
    /// The result of a `void` function, and what a variable holds before it is first assigned.
    Nothing,
    Int(i32),
    Long(i64),
    Bool(bool),
    Big(Rc<Held<BigInt>>),
    /// In UTF-16.
    String(Rc<Held<Vec<u16>>>),
    Array(Rc<Held<RefCell<Vec<Value>>>>),
}

impl Value {
    /// What a global or an element holds at first.
    pub fn zero(ty: Type) -> Self {
        match ty.sort() {
            SortKind::Int => Value::Int(0),
            SortKind::Long => Value::Long(0),
            SortKind::Bool => Value::Bool(false),
            SortKind::Ref => Value::Nothing,
        }
    }

    pub fn literal(text: &str) -> Self {
        Value::String(Held::new(text.encode_utf16().collect(), 2 * text.len()))
    }

    pub fn string(budget: &mut Budget, units: Vec<u16>) -> Result<Self, Stop> {
        let bytes = 2 * units.capacity();
        budget.hold(units, bytes).map(Value::String)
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
        let elements = RefCell::new(buffer(budget, *size as usize)?);
        let array = budget.hold(elements, times(size_of::<Value>(), size))?;
        for _ in 0..*size {
            array.borrow_mut().push(Value::array(budget, element, inner)?);
        }
        Ok(Value::Array(array))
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
        let index = usize::try_from(index).map_err(|_| Fault::IndexOutOfBounds)?;
        RefMut::filter_map(self.elements().borrow_mut(), |it| it.get_mut(index))
            .map_err(|_| Fault::IndexOutOfBounds)
    }

    pub fn elements(&self) -> &RefCell<Vec<Value>> {
        if let Value::Array(it) = self { it } else { stuck("an array") }
    }

    pub fn units(&self) -> &[u16] {
        if let Value::String(it) = self { it } else { stuck("a string") }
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
        match ty {
            Type::Int | Type::Long | Type::Bool => brief.plain(self),
            Type::Big => brief.integer(self.unbounded()),
            Type::String => {
                brief.string(char::decode_utf16(self.units().iter().copied()).flatten())
            }
            Type::Function(_) => brief.function(program, self.int()),
            Type::Array(&ty) => {
                let elements = self.elements().borrow();
                brief.array(elements.len(), |to, nth| elements[nth].write_brief(program, ty, to));
            }
        }
    }

    /// The indexes that lead from this array to `row`, as in `[1][2]`.
    pub fn path_to(&self, row: &Value) -> Option<String> {
        let elements = self.elements();
        if std::ptr::eq(elements, row.elements()) {
            return Some(String::new());
        }
        let elements = elements.borrow();
        let mut rows = elements.iter().take_while(|it| matches!(it, Value::Array(_))).enumerate();
        rows.find_map(|(index, it)| Some(format!("[{index}]{}", it.path_to(row)?)))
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
            Value::String(it) => String::from_utf16_lossy(it).fmt(f),
            Value::Array(_) => stuck("a single value"),
        }
    }
}

pub(super) fn stuck(wanted: &str) -> ! {
    unreachable!("the interpreter is stuck: it needs {wanted}")
}
