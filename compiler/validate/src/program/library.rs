//! What the methods of the JDK and of the run-time support mean.

use impc_core::Builtin::*;
use impc_core::SortKind;

use super::{Signature, Ty};
use crate::code::Effect::{self, Builtin};

const I: Ty = Ty::INT;
const J: Ty = Ty::LONG;
const Z: Ty = Ty::BOOL;
const S: Ty = Ty::STRING;
const B: Ty = Ty::BIG;
const O: Ty = Ty::OBJECT;
const T: Ty = Ty::THROWABLE;

/// The meaning of a support method.
pub fn support(name: &[u8], signature: &Signature) -> Option<Effect> {
    Some(match (name, &signature.parameters[..], signature.result) {
        (b"$print", [I], None) => Builtin(PrintInt),
        (b"$print", [J], None) => Builtin(PrintLong),
        (b"$print", [Z], None) => Builtin(PrintBool),
        (b"$print", [S], None) => Builtin(PrintString),
        (b"$showArray", [O], Some(S)) => Builtin(ShowArray),
        (b"$readInt", [], Some(I)) => Builtin(ReadInt),
        (b"$readBig", [], Some(B)) => Builtin(ReadBig),
        (b"$intArgument", [S], Some(I)) => Builtin(IntArgument),
        (b"$longArgument", [S], Some(J)) => Builtin(LongArgument),
        (b"$boolArgument", [S], Some(Z)) => Builtin(BoolArgument),
        (b"$bigArgument", [S], Some(B)) => Builtin(BigArgument),
        (b"$rejectOtherArguments", [], None) => Builtin(RejectOtherArguments),
        (b"$throw", [I], Some(T)) => Builtin(ThrowInt),
        (b"$throw", [B], Some(T)) => Builtin(ThrowBig),
        (b"$halt", [], Some(T)) => Builtin(Halt),
        (b"$failAssertion", [], Some(T)) => Builtin(FailAssertion),
        (b"$bigFromText", [S], Some(B)) => Builtin(BigFromText),
        (b"$bigToInt", [B], Some(I)) => Builtin(BigToInt),
        (b"$unsetFunction", [], Some(T)) => Effect::FailUnset,
        (b"$caughtInt", [T], Some(I)) => Effect::Caught(SortKind::Int),
        (b"$caughtBig", [T], Some(B)) => Effect::Caught(SortKind::Ref),
        (b"$fill", [O, O, I], None) => Effect::Fill,
        _ => return None,
    })
}

/// The meaning of a static method of the JDK.
pub fn static_method(owner: Ty, name: &[u8], signature: &Signature) -> Option<Effect> {
    Some(match (owner, name, &signature.parameters[..], signature.result?) {
        (S, b"valueOf", [I], S) => Builtin(ShowInt),
        (S, b"valueOf", [J], S) => Builtin(ShowLong),
        (S, b"valueOf", [Z], S) => Builtin(ShowBool),
        (B, b"valueOf", [J], B) => Builtin(BigFromLong),
        (Ty::BOXED_INT, b"valueOf", [I], Ty::BOXED_INT) => Effect::Box(SortKind::Int),
        (Ty::BOXED_LONG, b"valueOf", [J], Ty::BOXED_LONG) => Effect::Box(SortKind::Long),
        (Ty::BOXED_BOOL, b"valueOf", [Z], Ty::BOXED_BOOL) => Effect::Box(SortKind::Bool),
        _ => return None,
    })
}

/// The meaning of an instance method of the JDK.
pub fn virtual_method(owner: Ty, name: &[u8], signature: &Signature) -> Option<Effect> {
    Some(match (owner, name, &signature.parameters[..], signature.result?) {
        (S, b"concat", [S], S) => Builtin(Concatenate),
        (S, b"equals", [O], Z) => Builtin(StringsEqual),
        (S, b"length", [], I) => Builtin(StringLength),
        (B, b"toString", [], S) => Builtin(ShowBig),
        (B, b"compareTo", [B], I) => Builtin(BigCompare),
        (B, b"negate", [], B) => Builtin(BigNegate),
        (B, b"add", [B], B) => Builtin(BigAdd),
        (B, b"subtract", [B], B) => Builtin(BigSubtract),
        (B, b"multiply", [B], B) => Builtin(BigMultiply),
        (B, b"divide", [B], B) => Builtin(BigDivide),
        (B, b"remainder", [B], B) => Builtin(BigRemainder),
        (B, b"and", [B], B) => Builtin(BigAnd),
        (B, b"or", [B], B) => Builtin(BigOr),
        (B, b"xor", [B], B) => Builtin(BigXor),
        (B, b"shiftLeft", [I], B) => Builtin(BigShiftLeft),
        (B, b"shiftRight", [I], B) => Builtin(BigShiftRight),
        (Ty::BOXED_INT, b"intValue", [], I) => Effect::Unbox(SortKind::Int),
        (Ty::BOXED_LONG, b"longValue", [], J) => Effect::Unbox(SortKind::Long),
        (Ty::BOXED_BOOL, b"booleanValue", [], Z) => Effect::Unbox(SortKind::Bool),
        _ => return None,
    })
}
