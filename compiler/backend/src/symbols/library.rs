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
    Start = "$start(String[])",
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
    PrintByte = "$printByte(int)",
    PrintInt = "$print(int)",
    PrintLong = "$print(long)",
    PrintBool = "$print(boolean)",
    PrintString = "$print(String)",
    Printed = "$printed()",
    ReadInt = "$readInt() int",
    ReadNat = "$readNat() Number",
    ReadBig = "$readBig() Number",
    ReadByte = "$readByte() int",
    Word = "$word() String",
    Flush = "$flush()",
    Write = "$write() Throwable",
    Send = "$send(byte[]) Throwable",
    GivenArguments = "$givenArguments() String[]",
    IntArgument = "$intArgument(String) int",
    LongArgument = "$longArgument(String) long",
    BoolArgument = "$boolArgument(String) boolean",
    NatArgument = "$natArgument(String) Number",
    BigArgument = "$bigArgument(String) Number",
    Argument = "$argument(String, String) String",
    RejectOtherArguments = "$rejectOtherArguments()",
    Choose = "$choose() boolean",
    HavocNat = "$havocNat() Number",
    HavocBig = "$havocBig() Number",
    HavocInt = "$havocInt() int",
    Seed = "$seed() long",
    ThrowInt = "$throw(int) Throwable",
    ThrowBig = "$throw(Number) Throwable",
    CaughtInt = "$caughtInt(Throwable) int",
    CaughtBig = "$caughtBig(Throwable) Number",
    Halt = "$halt() Throwable",
    Exit = "$exit(int) Throwable",
    FailAssertion = "$failAssertion() Throwable",
    Fail = "$fail(String) Throwable",
    UnsetFunction = "$unsetFunction() Throwable",
    Join = "$join(String, String) String",
    ParseInt = "$parseInt(String) int",
    FloatMultiply = "$floatMultiply(long, long) long",
    ShowFloat = "$showFloat(long) String",
    ShowArray = "$showArray(Object) String",
    Fill = "$fill(Object, Object, int)",
    Store = "$store(Object[], int, Object)",
    Element = "$element(Object[], Object) Object",
    ShowBig = "$showBig(Number) String",
    BigFromText = "$bigFromText(String) Number",
    BigToInt = "$bigToInt(Number) int",
    BigNegate = "$bigNegate(Number) Number",
    NatSubtract = "$natSubtract(Number, Number) Number",
    BigCompare = "$bigCompare(Number, Number) int",
    BigAdd = "$bigAdd(Number, Number) Number",
    BigSubtract = "$bigSubtract(Number, Number) Number",
    BigMultiply = "$bigMultiply(Number, Number) Number",
    BigDivide = "$bigDivide(Number, Number) Number",
    BigRemainder = "$bigRemainder(Number, Number) Number",
    BigAnd = "$bigAnd(Number, Number) Number",
    BigOr = "$bigOr(Number, Number) Number",
    BigXor = "$bigXor(Number, Number) Number",
    BigShiftLeft = "$bigShiftLeft(Number, int) Number",
    BigShiftRight = "$bigShiftRight(Number, int) Number",
    Fits = "$fits(Number) boolean",
    ToBigInteger = "$toBigInteger(Number) BigInteger",
    Compact = "$compact(BigInteger) Number",
    BigFromLong = "$big(long) Number",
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
        Builtin::ShowBig => own(Support::ShowBig),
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
        Builtin::BigFromLong => own(Support::BigFromLong),
        Builtin::BigFromText => own(Support::BigFromText),
        Builtin::BigToInt => own(Support::BigToInt),
        Builtin::BigCompare => own(Support::BigCompare),
        Builtin::BigNegate => own(Support::BigNegate),
        Builtin::BigAdd => own(Support::BigAdd),
        Builtin::BigSubtract => own(Support::BigSubtract),
        Builtin::NatSubtract => own(Support::NatSubtract),
        Builtin::BigMultiply => own(Support::BigMultiply),
        Builtin::BigDivide => own(Support::BigDivide),
        Builtin::BigRemainder => own(Support::BigRemainder),
        Builtin::BigAnd => own(Support::BigAnd),
        Builtin::BigOr => own(Support::BigOr),
        Builtin::BigXor => own(Support::BigXor),
        Builtin::BigShiftLeft => own(Support::BigShiftLeft),
        Builtin::BigShiftRight => own(Support::BigShiftRight),
        Builtin::PrintByte => own(Support::PrintByte),
        Builtin::Flush => own(Support::Flush),
        Builtin::ReadByte => own(Support::ReadByte),
        Builtin::Arguments => own(Support::GivenArguments),
        Builtin::Exit => own(Support::Exit),
        Builtin::ShowObject => function("String.valueOf(Object) String"),
        Builtin::Join => own(Support::Join),
        Builtin::ParseInt => own(Support::ParseInt),
        Builtin::IntMin => function("Math.min(int, int) int"),
        Builtin::IntMax => function("Math.max(int, int) int"),
        Builtin::IntAbs => function("Math.abs(int) int"),
        Builtin::LongMin => function("Math.min(long, long) long"),
        Builtin::LongMax => function("Math.max(long, long) long"),
        Builtin::LongAbs => function("Math.abs(long) long"),
        Builtin::FloatMultiply => own(Support::FloatMultiply),
        Builtin::ShowFloat => own(Support::ShowFloat),
    }
}
