//! The operations that the tree leaves to its engine, and the one table of their signatures.

use super::Type;

/// What a [`Builtin`] takes and gives.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    /// What each argument has to be.
    pub parameters: &'static [Parameter],
    /// What a call gives.
    pub gives: Gives<'static>,
}

/// What an argument of a [`Builtin`] has to be.
#[derive(Clone, Copy, Debug)]
pub enum Parameter {
    /// A value of this type.
    Of(Type<'static>),
    /// An array of any type that [has a text](Type::has_text).
    Array,
}

/// What a call gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gives<'a> {
    /// It returns a value of this type.
    Value(Type<'a>),
    /// It returns no value.
    Nothing,
    /// It does not return. No other builtin may throw to a `try`.
    Never,
}

impl<'a> From<Option<Type<'a>>> for Gives<'a> {
    fn from(result: Option<Type<'a>>) -> Self {
        result.map_or(Gives::Nothing, Gives::Value)
    }
}

macro_rules! builtins {
    ($($(#[$doc:meta])* $name:ident($($parameter:ident),*) -> $gives:ident;)*) => {
        /// A function that every engine provides. It faults on null, unless it says otherwise.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[$doc])* $name,)*
        }

        impl Builtin {
            /// Every builtin, at the index that `as usize` gives it.
            pub const ALL: &[Builtin] = &[$(Builtin::$name),*];

            /// What it takes and gives.
            pub fn signature(self) -> &'static Signature {
                const TABLE: &[Signature] = &[$(Signature {
                    parameters: &[$(builtins!(@takes $parameter)),*],
                    gives: builtins!(@gives $gives),
                }),*];
                &TABLE[self as usize]
            }
        }
    };
    (@takes Array) => { Parameter::Array };
    (@takes $ty:ident) => { Parameter::Of(builtins!(@type $ty)) };
    (@gives Nothing) => { Gives::Nothing };
    (@gives Never) => { Gives::Never };
    (@gives $ty:ident) => { Gives::Value(builtins!(@type $ty)) };
    (@type Object) => { Type::OBJECT };
    (@type Strings) => { Type::Array(&Type::String) };
    (@type $ty:ident) => { Type::$ty };
}

builtins! {
    /// Writes the decimal digits.
    PrintInt(Int) -> Nothing;
    /// Writes the decimal digits.
    PrintLong(Long) -> Nothing;
    /// Writes `true` or `false`.
    PrintBool(Bool) -> Nothing;
    /// Writes the text in UTF-8.
    PrintString(String) -> Nothing;

    /// The decimal digits.
    ShowInt(Int) -> String;
    /// The decimal digits.
    ShowLong(Long) -> String;
    /// `true` or `false`.
    ShowBool(Bool) -> String;
    /// The decimal digits.
    ShowBig(Big) -> String;
    /// The elements, as in `[1, 2, 3]`.
    ShowArray(Array) -> String;
    /// One text after the other.
    Concatenate(String, String) -> String;
    /// Compares by content.
    StringsEqual(String, String) -> Bool;
    /// The length in UTF-16 units.
    StringLength(String) -> Int;

    /// The next word of the input: an optional sign and ASCII digits, between bytes that are at
    /// most a space.
    ReadInt() -> Int;
    /// As [`ReadInt`](Self::ReadInt), of any size.
    ReadBig() -> Big;
    /// As [`ReadBig`](Self::ReadBig), but a negative number is a fault.
    ReadNat() -> Big;
    /// The value of the last argument `name=value`, or zero if there is none. It is written as for
    /// [`ReadInt`](Self::ReadInt), or else that is a usage error.
    IntArgument(String) -> Int;
    /// As [`IntArgument`](Self::IntArgument).
    LongArgument(String) -> Long;
    /// As [`IntArgument`](Self::IntArgument), from `true` or `false`.
    BoolArgument(String) -> Bool;
    /// As [`IntArgument`](Self::IntArgument).
    BigArgument(String) -> Big;
    /// As [`BigArgument`](Self::BigArgument), but a negative number is a usage error.
    NatArgument(String) -> Big;
    /// A usage error, if there is an argument that nothing has asked for.
    RejectOtherArguments() -> Nothing;

    /// Either truth value.
    Choose() -> Bool;
    /// Any `int`.
    HavocInt() -> Int;
    /// Any integer.
    HavocBig() -> Big;
    /// Any integer that is not negative.
    HavocNat() -> Big;

    /// Throws to the innermost `try`.
    ThrowInt(Int) -> Never;
    /// Throws to the innermost `try`.
    ThrowBig(Big) -> Never;
    /// Ends the program.
    Halt() -> Never;
    /// Faults.
    FailAssertion() -> Never;
    /// Faults, with this message.
    Fail(String) -> Never;
    /// Ends the program, and says that an assumption is false. That is no fault.
    FailAssumption() -> Never;

    /// The low 32 bits. The first call that loses any others warns of an overflow.
    NarrowWatched(Long) -> Int;

    /// The same number.
    BigFromLong(Long) -> Big;
    /// The number with these decimal digits, after an optional `-`.
    BigFromText(String) -> Big;
    /// The nearest `int`, for an index, a size or a shift count.
    BigToInt(Big) -> Int;
    /// -1, 0 or 1.
    BigCompare(Big, Big) -> Int;
    /// `-a`
    BigNegate(Big) -> Big;
    /// `a + b`
    BigAdd(Big, Big) -> Big;
    /// `a - b`
    BigSubtract(Big, Big) -> Big;
    /// `a - b`, or zero if that is negative.
    NatSubtract(Big, Big) -> Big;
    /// `a * b`
    BigMultiply(Big, Big) -> Big;
    /// `a / b`, rounded toward zero. Faults on a zero divisor.
    BigDivide(Big, Big) -> Big;
    /// What [`BigDivide`](Self::BigDivide) leaves.
    BigRemainder(Big, Big) -> Big;
    /// `a & b`, in two's complement.
    BigAnd(Big, Big) -> Big;
    /// `a | b`, in two's complement.
    BigOr(Big, Big) -> Big;
    /// `a ^ b`, in two's complement.
    BigXor(Big, Big) -> Big;
    /// `a << b`. A negative count shifts the other way.
    BigShiftLeft(Big, Int) -> Big;
    /// `a >> b`. A negative count shifts the other way.
    BigShiftRight(Big, Int) -> Big;

    /// Writes the low 8 bits, as one byte.
    PrintByte(Int) -> Nothing;
    /// Sends on what has been written.
    Flush() -> Nothing;
    /// The next byte of the input, or -1 at its end.
    ReadByte() -> Int;
    /// The program's arguments, as they were given.
    Arguments() -> Strings;
    /// Ends the program, with this status.
    Exit(Int) -> Never;

    /// `null` for null, and otherwise what the object's `toString` gives, which may be null.
    ShowObject(Object) -> String;
    /// A new string with one text after the other, where null reads as `null`.
    Join(String, String) -> String;
    /// The number with these decimal digits, after an optional sign. Anything else is a fault of
    /// its own, null too.
    ParseInt(String) -> Int;

    /// The lesser.
    IntMin(Int, Int) -> Int;
    /// The greater.
    IntMax(Int, Int) -> Int;
    /// `a < 0 ? -a : a`
    IntAbs(Int) -> Int;
    /// The lesser.
    LongMin(Long, Long) -> Long;
    /// The greater.
    LongMax(Long, Long) -> Long;
    /// `a < 0 ? -a : a`
    LongAbs(Long) -> Long;

    /// `a * b`, on the bits of IEEE 754 doubles. Every NaN has the bits `0x7ff8_0000_0000_0000`.
    FloatMultiply(Long, Long) -> Long;
    /// The double with these bits, as C's `%g` writes it. A NaN is `nan`.
    ShowFloat(Long) -> String;
}
