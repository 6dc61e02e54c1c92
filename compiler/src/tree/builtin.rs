//! The operations that the tree leaves to its engine.

/// A function that the language provides. `big` below is [`Type::Big`](super::Type::Big).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    /// `int -> void`
    PrintInt,
    /// `long -> void`
    PrintLong,
    /// `bool -> void`
    PrintBool,
    /// `string -> void`
    PrintString,
    /// `int -> string`
    ShowInt,
    /// `long -> string`
    ShowLong,
    /// `bool -> string`
    ShowBool,
    /// `big -> string`
    ShowBig,
    /// Any array that holds no functions `-> string`
    ShowArray,
    /// `(string, string) -> string`
    Concatenate,
    /// `(string, string) -> bool`
    StringsEqual,
    /// `string -> int`, in UTF-16 units
    StringLength,
    /// `void -> int`: an optional sign and ASCII digits, between bytes that are at most a space
    ReadInt,
    /// `void -> big`
    ReadBig,
    /// `string -> int`: the value of the last argument `name=value`, or the default if there is
    /// none. Numbers are written as for `ReadInt`. A malformed value is a usage error.
    IntArgument,
    /// `string -> long`
    LongArgument,
    /// `string -> bool`, from `true` or `false`
    BoolArgument,
    /// `string -> big`
    BigArgument,
    /// `void -> void`: a usage error if there is an argument that nothing has asked for
    RejectOtherArguments,
    /// `int ->` never
    ThrowInt,
    /// `big ->` never
    ThrowBig,
    /// `void ->` never
    Halt,
    /// `void ->` never
    FailAssertion,
    /// `long -> big`
    BigFromLong,
    /// `string -> big`, from decimal digits after an optional `-`
    BigFromText,
    /// `big -> int`: the nearest `int`, for an index, a size or a shift count
    BigToInt,
    /// `(big, big) -> int`: -1, 0 or 1
    BigCompare,
    /// `big -> big`
    BigNegate,
    /// `(big, big) -> big`, as are the seven below
    BigAdd,
    BigSubtract,
    BigMultiply,
    BigDivide,
    BigRemainder,
    BigAnd,
    BigOr,
    BigXor,
    /// `(big, int) -> big`. A negative count shifts the other way.
    BigShiftLeft,
    /// `(big, int) -> big`
    BigShiftRight,
}
