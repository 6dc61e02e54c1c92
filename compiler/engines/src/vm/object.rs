//! The VM's heap.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use jvm_emit::{ClassName, Type};
use num_bigint::BigInt;

use crate::host::{Budget, Held, buffer};
use crate::outcome::{Fault, Stop};

/// A reference that is not null. Objects nest no deeper than array types, so dropping is shallow.
pub(super) type Reference = Rc<Held<Object>>;

/// A slot of the operand stack, a local or a field.
///
/// An instruction uses only the half that its type names, so moving numbers counts no references.
/// A `long` is whole in the first of its two slots. `object` is `None` in a slot that is not in use.
#[derive(Clone, Debug, Default)]
pub(super) struct Slot {
    pub word: i64,
    pub object: Option<Reference>,
}

#[derive(Debug)]
pub(super) enum Object {
    Ints(Box<[Cell<i32>]>),
    Longs(Box<[Cell<i64>]>),
    Booleans(Box<[Cell<bool>]>),
    Objects(RefCell<Box<[Option<Reference>]>>),
    /// UTF-8, and its length in UTF-16.
    String(Box<str>, usize),
    Big(BigInt),
    /// An `Integer`, a `Long` or a `Boolean`.
    Boxed(i64),
    /// What `throw` throws, and the address of the code that made it.
    Thrown(Slot, usize),
}

impl Object {
    pub fn string(text: String) -> Self {
        let units = if text.is_ascii() { text.len() } else { text.encode_utf16().count() };
        Object::String(text.into(), units)
    }

    /// Puts an object that is no array on the heap.
    pub fn allocate(self, budget: &mut Budget) -> Result<Reference, Stop> {
        let bytes = match &self {
            Object::String(text, _) => text.len(),
            Object::Big(number) => {
                budget.afford_integer(number.bits())?;
                8 * number.iter_u64_digits().len()
            }
            _ => 0,
        };
        budget.hold(self, bytes)
    }

    #[inline]
    pub fn array_length(&self) -> usize {
        match self {
            Object::Ints(it) => it.len(),
            Object::Longs(it) => it.len(),
            Object::Booleans(it) => it.len(),
            Object::Objects(it) => it.borrow().len(),
            _ => stuck("an array"),
        }
    }
}

impl Slot {
    pub fn of_word(word: impl Into<i64>) -> Self {
        Slot { word: word.into(), object: None }
    }

    pub fn of_object(object: Reference) -> Self {
        Slot { word: 0, object: Some(object) }
    }

    pub fn get(&self) -> &Object {
        self.object.as_ref().unwrap_or_else(|| stuck("an object"))
    }

    pub fn text(&self) -> &str {
        if let Object::String(text, _) = self.get() { text } else { stuck("a string") }
    }

    pub fn big(&self) -> &BigInt {
        if let Object::Big(number) = self.get() { number } else { stuck("a big integer") }
    }
}

/// `newarray`, `anewarray` and `multianewarray`.
pub(super) fn new_array(
    budget: &mut Budget,
    class: &ClassName,
    sizes: &[Slot],
) -> Result<Reference, Stop> {
    if sizes.iter().any(|size| size.word < 0) {
        return Err(Fault::NegativeArraySize.into());
    }
    // Each element takes at least a byte. This spares filling the memory to find that it is full.
    budget.afford(sizes.iter().fold(1, |all, size| (size.word as usize).saturating_mul(all)))?;
    let (length, inner) = (sizes[0].word as usize, &sizes[1..]);
    let row = match class.element() {
        Some(Type::Int) => return zeroed(budget, length, Object::Ints),
        Some(Type::Long) => return zeroed(budget, length, Object::Longs),
        Some(Type::Boolean) => return zeroed(budget, length, Object::Booleans),
        Some(Type::Reference(row)) => row,
        _ => stuck("an array type of IMP"),
    };
    let array = zeroed(budget, length, |rows| Object::Objects(RefCell::new(rows)))?;
    if let (Object::Objects(rows), [_, ..]) = (&**array, inner) {
        for place in rows.borrow_mut().iter_mut() {
            *place = Some(new_array(budget, row, inner)?);
        }
    }
    Ok(array)
}

fn zeroed<T: Default>(
    budget: &mut Budget,
    length: usize,
    array: impl FnOnce(Box<[T]>) -> Object,
) -> Result<Reference, Stop> {
    let mut elements = buffer(budget, length)?;
    elements.resize_with(length, T::default);
    budget.hold(array(elements.into()), length * size_of::<T>())
}

/// Code that the JVM would verify, and that impc wrote, never gets here.
#[cold]
pub(super) fn stuck(wanted: &str) -> ! {
    unreachable!("the VM is stuck: it needs {wanted}")
}
