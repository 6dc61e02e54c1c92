//! The VM's heap.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use num_bigint::BigInt;

use super::classes::{Base, OBJECT, Rank, STRING, Shape};
use crate::host::heap::{Link, Links, dismantle, track};
use crate::host::{Budget, Held, buffer};
use crate::outcome::{Fault, Stop};

/// A reference that is not null.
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
    Objects(Shape, RefCell<Box<[Option<Reference>]>>),
    /// An object of a class, and a slot for each field.
    Instance(Rank, RefCell<Box<[Slot]>>),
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

    /// Puts an object that cannot be part of a cycle on the heap.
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
            Object::Objects(_, it) => it.borrow().len(),
            _ => stuck("an array"),
        }
    }

    #[inline]
    pub fn shape(&self) -> Shape {
        let array = |base| Shape { dimensions: 1, base };
        match self {
            Object::Ints(_) => array(Base::Int),
            Object::Longs(_) => array(Base::Long),
            Object::Booleans(_) => array(Base::Boolean),
            Object::Objects(shape, _) => *shape,
            Object::Instance(class, _) => Shape::of_class(*class),
            Object::String(..) => Shape::of_class(STRING),
            Object::Big(_) | Object::Boxed(_) | Object::Thrown(..) => Shape::of_class(OBJECT),
        }
    }

    #[inline]
    pub fn fields(&self) -> &RefCell<Box<[Slot]>> {
        if let Object::Instance(_, fields) = self { fields } else { stuck("an instance") }
    }
}

impl Links for Object {
    fn for_each_link(&self, visit: &mut dyn FnMut(Link)) {
        match self {
            Object::Objects(_, all) if let Ok(all) = all.try_borrow() => {
                all.iter().flatten().for_each(|it| visit(it.clone()));
            }
            Object::Instance(_, all) if let Ok(all) = all.try_borrow() => {
                all.iter().flat_map(|it| &it.object).for_each(|it| visit(it.clone()));
            }
            _ => {}
        }
    }

    fn unlink(&self, take: &mut dyn FnMut(Link)) {
        match self {
            Object::Objects(_, all) => all.take().into_iter().flatten().for_each(|it| take(it)),
            Object::Instance(_, all) => {
                all.take().into_iter().filter_map(|it| it.object).for_each(|it| take(it));
            }
            _ => {}
        }
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        dismantle(self);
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

    pub fn big(&self) -> &BigInt {
        if let Object::Big(number) = self.get() { number } else { stuck("a big integer") }
    }
}

/// `new`, of a class with this many fields.
pub(super) fn new_object(budget: &mut Budget, class: Rank, size: u32) -> Result<Reference, Stop> {
    zeroed(budget, size as usize, |fields| Object::Instance(class, fields.into())).map(track)
}

/// `newarray`, `anewarray` and `multianewarray`.
pub(super) fn new_array(
    budget: &mut Budget,
    shape: Shape,
    sizes: &[Slot],
) -> Result<Reference, Stop> {
    if sizes.iter().any(|size| size.word < 0) {
        return Err(Fault::NegativeArraySize.into());
    }
    // Each element takes at least a byte. This spares filling the memory to find that it is full.
    budget.afford(sizes.iter().fold(1, |all, size| (size.word as usize).saturating_mul(all)))?;
    let (length, inner) = (sizes[0].word as usize, &sizes[1..]);
    let row = shape.element();
    match (row.dimensions, row.base) {
        (0, Base::Int) => return zeroed(budget, length, Object::Ints),
        (0, Base::Long) => return zeroed(budget, length, Object::Longs),
        (0, Base::Boolean) => return zeroed(budget, length, Object::Booleans),
        _ => {}
    }
    let array = zeroed(budget, length, |rows| Object::Objects(shape, RefCell::new(rows)))?;
    if let (Object::Objects(_, rows), [_, ..]) = (&**array, inner) {
        for place in rows.borrow_mut().iter_mut() {
            *place = Some(new_array(budget, row, inner)?);
        }
    }
    Ok(track(array))
}

fn zeroed<T: Default>(
    budget: &mut Budget,
    length: usize,
    object: impl FnOnce(Box<[T]>) -> Object,
) -> Result<Reference, Stop> {
    let mut elements = buffer(budget, length)?;
    elements.resize_with(length, T::default);
    budget.hold(object(elements.into()), length * size_of::<T>())
}

/// Code that the JVM would verify, and that impc wrote, never gets here.
#[cold]
pub(super) fn stuck(wanted: &str) -> ! {
    unreachable!("the VM is stuck: it needs {wanted}")
}
