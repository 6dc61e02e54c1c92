//! The instructions that neither jump nor call.

use super::{
    Bitwise, Bool, Double, Float, Floating, Int, Integral, Local, Long, Narrow, Number, On, Ref,
    Sort, Writer,
};
use crate::{ClassName, Constant, FieldRef, Instruction, Kind, Op};

impl<'w, S> Writer<'w, S> {
    #[inline(always)]
    fn op<Z>(self, op: Op) -> Writer<'w, Z> {
        self.with(|tape| tape.op(op))
    }

    /// Pushes an `int`.
    #[inline]
    pub fn int(self, value: i32) -> Writer<'w, On<Int, S>> {
        self.with(|tape| tape.int(value))
    }

    /// Pushes a `boolean`.
    pub fn bool(self, value: bool) -> Writer<'w, On<Bool, S>> {
        self.with(|tape| tape.int(value.into()))
    }

    /// Pushes a `long`.
    pub fn long(self, value: i64) -> Writer<'w, On<Long, S>> {
        self.tell(Instruction::Long(value))
    }

    /// Pushes a `float`.
    pub fn float(self, value: f32) -> Writer<'w, On<Float, S>> {
        self.tell(Instruction::Float(value))
    }

    /// Pushes a `double`.
    pub fn double(self, value: f64) -> Writer<'w, On<Double, S>> {
        self.tell(Instruction::Double(value))
    }

    /// Pushes a string.
    pub fn string(self, text: &str) -> Writer<'w, On<Ref, S>> {
        self.with(|tape| tape.string(text))
    }

    /// Pushes a `java.lang.Class`.
    pub fn class(self, class: &ClassName) -> Writer<'w, On<Ref, S>> {
        self.tell(Instruction::Class(class.clone()))
    }

    /// Pushes any constant, such as a method handle.
    pub fn constant<T: Sort>(self, constant: impl Into<Constant>) -> Writer<'w, On<T, S>> {
        self.with(|tape| tape.constant(&constant.into())).confirm("a constant")
    }

    /// Pushes `null`.
    pub fn null(self) -> Writer<'w, On<Ref, S>> {
        self.op(Op::AconstNull)
    }

    /// Pushes a local.
    #[inline]
    pub fn load<T: Sort>(self, local: Local<T>) -> Writer<'w, On<T, S>> {
        self.with(|tape| tape.load(local.0))
    }

    /// Adds to a local.
    pub fn increment(self, local: Local<Int>, by: i16) -> Self {
        self.tell(Instruction::Increment(local.0, by))
    }

    /// Pushes a static field.
    pub fn get_static<T: Sort>(self, field: &FieldRef) -> Writer<'w, On<T, S>> {
        self.tell(Instruction::GetStatic(field.clone())).confirm("a static field")
    }

    /// Pushes an object that still needs its constructor.
    pub fn new_object(self, class: &ClassName) -> Writer<'w, On<Ref, S>> {
        self.with(|tape| tape.new_object(class))
    }
}

/// The form of a stack instruction for a top value of sort `T`.
fn by_width<T: Sort>(narrow: Op, wide: Op) -> Op {
    if T::KIND.slots() == 1 { narrow } else { wide }
}

impl<'w, T: Sort, S> Writer<'w, On<T, S>> {
    /// Pops into a local.
    #[inline]
    pub fn store(self, local: Local<T>) -> Writer<'w, S> {
        self.with(|tape| tape.store(local.0))
    }

    /// Pops into a static field.
    pub fn put_static(self, field: &FieldRef) -> Writer<'w, S> {
        self.tell(Instruction::PutStatic(field.clone()))
    }

    /// Drops the top.
    pub fn pop(self) -> Writer<'w, S> {
        self.op(by_width::<T>(Op::Pop, Op::Pop2))
    }

    /// Copies the top.
    pub fn dup(self) -> Writer<'w, On<T, On<T, S>>> {
        self.op(by_width::<T>(Op::Dup, Op::Dup2))
    }
}

impl<'w, T: Sort, U: Sort, S> Writer<'w, On<T, On<U, S>>> {
    /// Copies the top under the value below it.
    pub fn dup_under(self) -> Writer<'w, Three<T, U, T, S>> {
        self.op(by_width::<U>(
            by_width::<T>(Op::DupX1, Op::Dup2X1),
            by_width::<T>(Op::DupX2, Op::Dup2X2),
        ))
    }
}

type Two<T, U, S> = On<T, On<U, S>>;
type Three<T, U, V, S> = On<T, Two<U, V, S>>;
type Four<T, U, V, W, S> = On<T, Three<U, V, W, S>>;

impl<'w, T: Narrow, U: Narrow, S> Writer<'w, Two<T, U, S>> {
    /// Exchanges the top two values.
    pub fn swap(self) -> Writer<'w, Two<U, T, S>> {
        self.op(Op::Swap)
    }

    /// Copies the top two values.
    pub fn dup_two(self) -> Writer<'w, Two<T, U, Two<T, U, S>>> {
        self.op(Op::Dup2)
    }
}

impl<'w, T: Sort, U: Narrow, V: Narrow, S> Writer<'w, On<T, Two<U, V, S>>> {
    /// Copies the top under the two values below it.
    pub fn dup_under_two(self) -> Writer<'w, Four<T, U, V, T, S>> {
        self.op(by_width::<T>(Op::DupX2, Op::Dup2X2))
    }
}

macro_rules! operators {
    ($class:ident, $right:ty: $($(#[$doc:meta])* $name:ident = [$($op:ident),*];)*) => {
        impl<'w, T: $class, S> Writer<'w, Two<$right, T, S>> {$(
            $(#[$doc])*
            #[inline]
            pub fn $name(self) -> Writer<'w, On<T, S>> {
                self.op([$(Op::$op),*][T::KIND as usize])
            }
        )*}
    };
}

operators! { Number, T:
    /// `+`
    plus = [Iadd, Ladd, Fadd, Dadd];
    /// `-`
    minus = [Isub, Lsub, Fsub, Dsub];
    /// `*`
    times = [Imul, Lmul, Fmul, Dmul];
    /// `/`
    quotient = [Idiv, Ldiv, Fdiv, Ddiv];
    /// `%`
    remainder = [Irem, Lrem, Frem, Drem];
}

operators! { Bitwise, T:
    /// `&`
    and = [Iand, Land];
    /// `|`
    or = [Ior, Lor];
    /// `^`
    xor = [Ixor, Lxor];
}

operators! { Integral, Int:
    /// `<<`
    shift_left = [Ishl, Lshl];
    /// `>>`
    shift_right = [Ishr, Lshr];
    /// `>>>`
    shift_right_unsigned = [Iushr, Lushr];
}

impl<'w, T: Number, S> Writer<'w, On<T, S>> {
    /// Prefix `-`.
    pub fn negate(self) -> Self {
        self.op([Op::Ineg, Op::Lneg, Op::Fneg, Op::Dneg][T::KIND as usize])
    }

    /// Converts a number, as Java's casts do.
    pub fn convert<U: Number>(self) -> Writer<'w, On<U, S>> {
        const FROM_TO: [[Op; 4]; 4] = [
            [Op::Nop, Op::I2l, Op::I2f, Op::I2d],
            [Op::L2i, Op::Nop, Op::L2f, Op::L2d],
            [Op::F2i, Op::F2l, Op::Nop, Op::F2d],
            [Op::D2i, Op::D2l, Op::D2f, Op::Nop],
        ];
        self.op(FROM_TO[T::KIND as usize][U::KIND as usize])
    }
}

impl<'w, S> Writer<'w, Two<Long, Long, S>> {
    /// -1, 0 or 1, as the lower value is less than, equal to or greater than the top.
    pub fn compare(self) -> Writer<'w, On<Int, S>> {
        self.op(Op::Lcmp)
    }
}

impl<'w, T: Floating, S> Writer<'w, Two<T, T, S>> {
    /// As [`compare`](Self::compare). With a NaN, it is 1 if `nan_is_greater` and otherwise -1.
    pub fn compare_floating(self, nan_is_greater: bool) -> Writer<'w, On<Int, S>> {
        let ops =
            if T::KIND == Kind::Float { [Op::Fcmpl, Op::Fcmpg] } else { [Op::Dcmpl, Op::Dcmpg] };
        self.op(ops[usize::from(nan_is_greater)])
    }
}

impl<'w, S> Writer<'w, On<Bool, S>> {
    /// Takes `false` as 0 and `true` as 1. It costs nothing.
    pub fn as_int(self) -> Writer<'w, On<Int, S>> {
        Writer(self.0.reindex())
    }
}

impl<'w, S> Writer<'w, On<Int, S>> {
    /// `(byte)`
    pub fn to_byte(self) -> Self {
        self.op(Op::I2b)
    }

    /// `(short)`
    pub fn to_short(self) -> Self {
        self.op(Op::I2s)
    }

    /// `(char)`
    pub fn to_char(self) -> Self {
        self.op(Op::I2c)
    }

    /// Replaces a size by a new array of the type `array`.
    pub fn new_array(self, array: &ClassName) -> Writer<'w, On<Ref, S>> {
        self.tell(Instruction::NewArray(array.clone(), 1))
    }
}

impl<'w, S> Writer<'w, On<Ref, S>> {
    /// Replaces an array by its length.
    pub fn array_length(self) -> Writer<'w, On<Int, S>> {
        self.op(Op::Arraylength)
    }

    /// Replaces an object by one of its fields.
    pub fn get_field<T: Sort>(self, field: &FieldRef) -> Writer<'w, On<T, S>> {
        self.tell(Instruction::GetField(field.clone())).confirm("a field")
    }

    /// See [`Builder::check_cast`](crate::Builder::check_cast).
    pub fn check_cast(self, class: &ClassName) -> Self {
        self.tell(Instruction::CheckCast(class.clone()))
    }

    /// See [`Builder::upcast`](crate::Builder::upcast).
    pub fn upcast(self, class: &ClassName) -> Self {
        self.with(|tape| tape.upcast(class))
    }

    /// Replaces an object by whether it has a class.
    pub fn instance_of(self, class: &ClassName) -> Writer<'w, On<Bool, S>> {
        self.tell(Instruction::InstanceOf(class.clone()))
    }

    /// Pops an object, and locks it.
    pub fn monitor_enter(self) -> Writer<'w, S> {
        self.op(Op::Monitorenter)
    }

    /// Pops an object, and unlocks it.
    pub fn monitor_exit(self) -> Writer<'w, S> {
        self.op(Op::Monitorexit)
    }
}

impl<'w, T: Sort, S> Writer<'w, Two<T, Ref, S>> {
    /// Pops an object and a value, and stores the value in the object's field.
    pub fn put_field(self, field: &FieldRef) -> Writer<'w, S> {
        self.tell(Instruction::PutField(field.clone()))
    }
}

impl<'w, S> Writer<'w, Two<Int, Ref, S>> {
    /// Replaces an array and an index by the element.
    pub fn array_load<T: Sort>(self) -> Writer<'w, On<T, S>> {
        self.with(|tape| tape.array_access(false)).confirm("an array's element")
    }
}

impl<'w, T: Sort, S> Writer<'w, On<T, Two<Int, Ref, S>>> {
    /// Pops an array, an index and a value, and stores the value.
    pub fn array_store(self) -> Writer<'w, S> {
        self.with(|tape| tape.array_access(true))
    }
}
