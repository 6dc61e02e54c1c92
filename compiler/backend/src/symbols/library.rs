//! The methods behind the builtins.

use impc_core::Builtin;
use jvm_emit::Invoke;

macro_rules! support {
    ($($method:ident = $signature:literal,)*) => {
        /// A method of run-time support that is in the class only if something calls it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Support {
            $($method,)*
        }

        impl Support {
            /// Each comes before every one that it calls, so one pass finds all that a class needs.
            pub const ALL: &[Support] = &[$(Support::$method,)*];

            pub(super) fn signature(self) -> &'static str {
                match self {
                    $(Support::$method => $signature,)*
                }
            }
        }
    };
}

support! {
    Execute = "$execute(String[]) int",
    TopLevelWithoutArguments = "$topLevel()",
    TopLevel = "$topLevel(String[])",
    UseStandardOutput = "$useStandardOutput()",
    IsTerminal = "$isTerminal() boolean",
    FailAssumption = "$failAssumption() Throwable",
    Narrow = "$narrow(long) int",
    Remark = "$remark(String)",
    Fault = "$fault(Throwable, String) int",
    FaultLine = "$faultLine(Throwable) int",
    FarLine = "$farLine(String, int) int",
    ReportLoss = "$reportLoss(Throwable) boolean",
    IsClosedPipe = "$isClosedPipe(Throwable) boolean",
    Complain = "$complain(String)",
    PrintInt = "$print(int)",
    PrintLong = "$print(long)",
    PrintBool = "$print(boolean)",
    PrintString = "$print(String)",
    Printed = "$printed()",
    ReadInt = "$readInt() int",
    ReadNat = "$readNat() BigInteger",
    ReadBig = "$readBig() BigInteger",
    Word = "$word() String",
    Flush = "$flush()",
    Write = "$write() Throwable",
    IntArgument = "$intArgument(String) int",
    LongArgument = "$longArgument(String) long",
    BoolArgument = "$boolArgument(String) boolean",
    NatArgument = "$natArgument(String) BigInteger",
    BigArgument = "$bigArgument(String) BigInteger",
    Argument = "$argument(String, String) String",
    RejectOtherArguments = "$rejectOtherArguments()",
    Choose = "$choose() boolean",
    HavocNat = "$havocNat() BigInteger",
    HavocBig = "$havocBig() BigInteger",
    HavocInt = "$havocInt() int",
    Seed = "$seed() long",
    ThrowInt = "$throw(int) Throwable",
    ThrowBig = "$throw(BigInteger) Throwable",
    CaughtInt = "$caughtInt(Throwable) int",
    CaughtBig = "$caughtBig(Throwable) BigInteger",
    Halt = "$halt() Throwable",
    FailAssertion = "$failAssertion() Throwable",
    Fail = "$fail(String) Throwable",
    UnsetFunction = "$unsetFunction() Throwable",
    ShowArray = "$showArray(Object) String",
    Fill = "$fill(Object, Object, int)",
    BigFromText = "$bigFromText(String) BigInteger",
    BigToInt = "$bigToInt(BigInteger) int",
    SubtractNat = "$subtractNat(BigInteger, BigInteger) BigInteger",
}

pub(super) enum Provider {
    Support(Support),
    Jdk(Invoke, &'static str),
}

pub(super) fn provider(builtin: Builtin) -> Provider {
    let own = Provider::Support;
    let function = |signature| Provider::Jdk(Invoke::Static, signature);
    let method = |signature| Provider::Jdk(Invoke::Virtual, signature);
    match builtin {
        Builtin::PrintInt => own(Support::PrintInt),
        Builtin::PrintLong => own(Support::PrintLong),
        Builtin::PrintBool => own(Support::PrintBool),
        Builtin::PrintString => own(Support::PrintString),
        Builtin::ShowInt => function("String.valueOf(int) String"),
        Builtin::ShowLong => function("String.valueOf(long) String"),
        Builtin::ShowBool => function("String.valueOf(boolean) String"),
        Builtin::ShowBig => method("BigInteger.toString() String"),
        Builtin::ShowArray => own(Support::ShowArray),
        Builtin::Concatenate => method("String.concat(String) String"),
        Builtin::StringsEqual => method("String.equals(Object) boolean"),
        Builtin::StringLength => method("String.length() int"),
        Builtin::ReadInt => own(Support::ReadInt),
        Builtin::ReadBig => own(Support::ReadBig),
        Builtin::ReadNat => own(Support::ReadNat),
        Builtin::IntArgument => own(Support::IntArgument),
        Builtin::LongArgument => own(Support::LongArgument),
        Builtin::BoolArgument => own(Support::BoolArgument),
        Builtin::BigArgument => own(Support::BigArgument),
        Builtin::NatArgument => own(Support::NatArgument),
        Builtin::RejectOtherArguments => own(Support::RejectOtherArguments),
        Builtin::Choose => own(Support::Choose),
        Builtin::HavocInt => own(Support::HavocInt),
        Builtin::HavocBig => own(Support::HavocBig),
        Builtin::HavocNat => own(Support::HavocNat),
        Builtin::ThrowInt => own(Support::ThrowInt),
        Builtin::ThrowBig => own(Support::ThrowBig),
        Builtin::Halt => own(Support::Halt),
        Builtin::FailAssertion => own(Support::FailAssertion),
        Builtin::Fail => own(Support::Fail),
        Builtin::FailAssumption => own(Support::FailAssumption),
        Builtin::NarrowWatched => own(Support::Narrow),
        Builtin::BigFromLong => function("BigInteger.valueOf(long) BigInteger"),
        Builtin::BigFromText => own(Support::BigFromText),
        Builtin::BigToInt => own(Support::BigToInt),
        Builtin::BigCompare => method("BigInteger.compareTo(BigInteger) int"),
        Builtin::BigNegate => method("BigInteger.negate() BigInteger"),
        Builtin::BigAdd => method("BigInteger.add(BigInteger) BigInteger"),
        Builtin::BigSubtract => method("BigInteger.subtract(BigInteger) BigInteger"),
        Builtin::NatSubtract => own(Support::SubtractNat),
        Builtin::BigMultiply => method("BigInteger.multiply(BigInteger) BigInteger"),
        Builtin::BigDivide => method("BigInteger.divide(BigInteger) BigInteger"),
        Builtin::BigRemainder => method("BigInteger.remainder(BigInteger) BigInteger"),
        Builtin::BigAnd => method("BigInteger.and(BigInteger) BigInteger"),
        Builtin::BigOr => method("BigInteger.or(BigInteger) BigInteger"),
        Builtin::BigXor => method("BigInteger.xor(BigInteger) BigInteger"),
        Builtin::BigShiftLeft => method("BigInteger.shiftLeft(int) BigInteger"),
        Builtin::BigShiftRight => method("BigInteger.shiftRight(int) BigInteger"),
    }
}
