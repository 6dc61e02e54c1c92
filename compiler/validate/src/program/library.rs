//! What the methods of the JDK and of the run-time support mean.

use Called::{Static, Support, Virtual};
use impc_core::{Builtin, SortKind};

use super::{Signature, Ty};
use crate::code::Effect;

const I: Ty = Ty::INT;
const J: Ty = Ty::LONG;
const Z: Ty = Ty::BOOL;
const S: Ty = Ty::STRING;
const B: Ty = Ty::BIG;
const N: Ty = Ty::NUMBER;
const O: Ty = Ty::OBJECT;
const T: Ty = Ty::THROWABLE;

/// Whose method it is, and how it is called.
#[derive(Clone, Copy, PartialEq)]
pub enum Called {
    Support,
    Static(Ty),
    Virtual(Ty),
}

/// A method: where it is, its name, its parameters and its result.
type Method = (Called, &'static str, &'static [Ty], Option<Ty>);

/// The meaning of a method, if it has one.
pub fn meaning(called: Called, name: &[u8], signature: &Signature) -> Option<Effect> {
    let wanted = (called, name, &signature.parameters[..], signature.result);
    let builtins = Builtin::ALL.iter().map(|&it| (it, method_of(it))).chain(ON_BIG_INTEGERS);
    let builtins = builtins.map(|(it, method)| (Effect::Builtin(it), method));
    let is_wanted =
        |(called, name, takes, gives): Method| (called, name.as_bytes(), takes, gives) == wanted;
    builtins.chain(OTHERS).find(|it| is_wanted(it.1)).map(|it| it.0)
}

fn method_of(builtin: Builtin) -> Method {
    match builtin {
        Builtin::PrintInt => (Support, "$print", &[I], None),
        Builtin::PrintLong => (Support, "$print", &[J], None),
        Builtin::PrintBool => (Support, "$print", &[Z], None),
        Builtin::PrintString => (Support, "$print", &[S], None),
        Builtin::ShowInt => (Static(S), "valueOf", &[I], Some(S)),
        Builtin::ShowLong => (Static(S), "valueOf", &[J], Some(S)),
        Builtin::ShowBool => (Static(S), "valueOf", &[Z], Some(S)),
        Builtin::ShowBig => (Support, "$showBig", &[N], Some(S)),
        Builtin::ShowArray => (Support, "$showArray", &[O], Some(S)),
        Builtin::Concatenate => (Virtual(S), "concat", &[S], Some(S)),
        Builtin::StringsEqual => (Virtual(S), "equals", &[O], Some(Z)),
        Builtin::StringLength => (Virtual(S), "length", &[], Some(I)),
        Builtin::ReadInt => (Support, "$readInt", &[], Some(I)),
        Builtin::ReadBig => (Support, "$readBig", &[], Some(N)),
        Builtin::ReadNat => (Support, "$readNat", &[], Some(N)),
        Builtin::IntArgument => (Support, "$intArgument", &[S], Some(I)),
        Builtin::LongArgument => (Support, "$longArgument", &[S], Some(J)),
        Builtin::BoolArgument => (Support, "$boolArgument", &[S], Some(Z)),
        Builtin::BigArgument => (Support, "$bigArgument", &[S], Some(N)),
        Builtin::NatArgument => (Support, "$natArgument", &[S], Some(N)),
        Builtin::RejectOtherArguments => (Support, "$rejectOtherArguments", &[], None),
        Builtin::Choose => (Support, "$choose", &[], Some(Z)),
        Builtin::HavocInt => (Support, "$havocInt", &[], Some(I)),
        Builtin::HavocBig => (Support, "$havocBig", &[], Some(N)),
        Builtin::HavocNat => (Support, "$havocNat", &[], Some(N)),
        Builtin::ThrowInt => (Support, "$throw", &[I], Some(T)),
        Builtin::ThrowBig => (Support, "$throw", &[N], Some(T)),
        Builtin::Halt => (Support, "$halt", &[], Some(T)),
        Builtin::FailAssertion => (Support, "$failAssertion", &[], Some(T)),
        Builtin::Fail => (Support, "$fail", &[S], Some(T)),
        Builtin::FailAssumption => (Support, "$failAssumption", &[], Some(T)),
        Builtin::NarrowWatched => (Support, "$narrow", &[J], Some(I)),
        Builtin::BigFromLong => (Support, "$big", &[J], Some(N)),
        Builtin::BigFromText => (Support, "$bigFromText", &[S], Some(N)),
        Builtin::BigToInt => (Support, "$bigToInt", &[N], Some(I)),
        Builtin::BigCompare => (Support, "$bigCompare", &[N, N], Some(I)),
        Builtin::BigNegate => (Support, "$bigNegate", &[N], Some(N)),
        Builtin::BigAdd => (Support, "$bigAdd", &[N, N], Some(N)),
        Builtin::BigSubtract => (Support, "$bigSubtract", &[N, N], Some(N)),
        Builtin::NatSubtract => (Support, "$natSubtract", &[N, N], Some(N)),
        Builtin::BigMultiply => (Support, "$bigMultiply", &[N, N], Some(N)),
        Builtin::BigDivide => (Support, "$bigDivide", &[N, N], Some(N)),
        Builtin::BigRemainder => (Support, "$bigRemainder", &[N, N], Some(N)),
        Builtin::BigAnd => (Support, "$bigAnd", &[N, N], Some(N)),
        Builtin::BigOr => (Support, "$bigOr", &[N, N], Some(N)),
        Builtin::BigXor => (Support, "$bigXor", &[N, N], Some(N)),
        Builtin::BigShiftLeft => (Support, "$bigShiftLeft", &[N, I], Some(N)),
        Builtin::BigShiftRight => (Support, "$bigShiftRight", &[N, I], Some(N)),
        Builtin::PrintByte => (Support, "$printByte", &[I], None),
        Builtin::Flush => (Support, "$flush", &[], None),
        Builtin::ReadByte => (Support, "$readByte", &[], Some(I)),
        Builtin::Arguments => (Support, "$givenArguments", &[], Some(Ty::STRINGS)),
        Builtin::Exit => (Support, "$exit", &[I], Some(T)),
        Builtin::ShowObject => (Static(S), "valueOf", &[O], Some(S)),
        Builtin::Join => (Support, "$join", &[S, S], Some(S)),
        Builtin::ParseInt => (Support, "$parseInt", &[S], Some(I)),
        Builtin::IntMin => (Static(Ty::MATH), "min", &[I, I], Some(I)),
        Builtin::IntMax => (Static(Ty::MATH), "max", &[I, I], Some(I)),
        Builtin::IntAbs => (Static(Ty::MATH), "abs", &[I], Some(I)),
        Builtin::LongMin => (Static(Ty::MATH), "min", &[J, J], Some(J)),
        Builtin::LongMax => (Static(Ty::MATH), "max", &[J, J], Some(J)),
        Builtin::LongAbs => (Static(Ty::MATH), "abs", &[J], Some(J)),
        Builtin::FloatMultiply => (Support, "$floatMultiply", &[J, J], Some(J)),
        Builtin::ShowFloat => (Support, "$showFloat", &[J], Some(S)),
    }
}

/// The first release had every unbounded integer as a `BigInteger`.
const ON_BIG_INTEGERS: [(Builtin, Method); 19] = [
    (Builtin::ShowBig, (Virtual(B), "toString", &[], Some(S))),
    (Builtin::ReadBig, (Support, "$readBig", &[], Some(B))),
    (Builtin::BigArgument, (Support, "$bigArgument", &[S], Some(B))),
    (Builtin::ThrowBig, (Support, "$throw", &[B], Some(T))),
    (Builtin::BigFromLong, (Static(B), "valueOf", &[J], Some(B))),
    (Builtin::BigFromText, (Support, "$bigFromText", &[S], Some(B))),
    (Builtin::BigToInt, (Support, "$bigToInt", &[B], Some(I))),
    (Builtin::BigCompare, (Virtual(B), "compareTo", &[B], Some(I))),
    (Builtin::BigNegate, (Virtual(B), "negate", &[], Some(B))),
    (Builtin::BigAdd, (Virtual(B), "add", &[B], Some(B))),
    (Builtin::BigSubtract, (Virtual(B), "subtract", &[B], Some(B))),
    (Builtin::BigMultiply, (Virtual(B), "multiply", &[B], Some(B))),
    (Builtin::BigDivide, (Virtual(B), "divide", &[B], Some(B))),
    (Builtin::BigRemainder, (Virtual(B), "remainder", &[B], Some(B))),
    (Builtin::BigAnd, (Virtual(B), "and", &[B], Some(B))),
    (Builtin::BigOr, (Virtual(B), "or", &[B], Some(B))),
    (Builtin::BigXor, (Virtual(B), "xor", &[B], Some(B))),
    (Builtin::BigShiftLeft, (Virtual(B), "shiftLeft", &[I], Some(B))),
    (Builtin::BigShiftRight, (Virtual(B), "shiftRight", &[I], Some(B))),
];

/// The methods behind what is not a builtin.
const OTHERS: [(Effect, Method); 12] = [
    (Effect::FailUnset, (Support, "$unsetFunction", &[], Some(T))),
    (Effect::Caught(SortKind::Int), (Support, "$caughtInt", &[T], Some(I))),
    (Effect::Caught(SortKind::Ref), (Support, "$caughtBig", &[T], Some(B))),
    (Effect::Caught(SortKind::Ref), (Support, "$caughtBig", &[T], Some(N))),
    (Effect::StoreElement, (Support, "$store", &[Ty::OBJECTS, I, O], None)),
    (Effect::Fill, (Support, "$fill", &[O, O, I], None)),
    (Effect::Box(SortKind::Int), (Static(Ty::BOXED_INT), "valueOf", &[I], Some(Ty::BOXED_INT))),
    (Effect::Box(SortKind::Long), (Static(Ty::BOXED_LONG), "valueOf", &[J], Some(Ty::BOXED_LONG))),
    (Effect::Box(SortKind::Bool), (Static(Ty::BOXED_BOOL), "valueOf", &[Z], Some(Ty::BOXED_BOOL))),
    (Effect::Unbox(SortKind::Int), (Virtual(Ty::BOXED_INT), "intValue", &[], Some(I))),
    (Effect::Unbox(SortKind::Long), (Virtual(Ty::BOXED_LONG), "longValue", &[], Some(J))),
    (Effect::Unbox(SortKind::Bool), (Virtual(Ty::BOXED_BOOL), "booleanValue", &[], Some(Z))),
];
