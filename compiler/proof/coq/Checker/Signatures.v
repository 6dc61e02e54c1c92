(** The types of the builtins. What the source raises is an [Object] here. *)

From Impc Require Export Checker.Equality.

Definition builtin_result (b : builtin) : type :=
  match b with
  | PrintInt | PrintLong | PrintBool | PrintString | RejectOtherArguments => TVoid
  | ShowInt | ShowLong | ShowBool | ShowBig | ShowArray | Concatenate => TString
  | StringsEqual | BoolArgument | Choose => TBool
  | StringLength | ReadInt | IntArgument | HavocInt | NarrowWatched | BigToInt | BigCompare => TInt
  | LongArgument => TLong
  | ThrowInt | ThrowBig | Halt | FailAssertion | Fail | FailAssumption => TObject
  | ReadBig | ReadNat | BigArgument | NatArgument | HavocBig | HavocNat | BigFromLong | BigFromText
  | BigNegate | BigAdd | BigSubtract | NatSubtract | BigMultiply | BigDivide | BigRemainder
  | BigAnd | BigOr | BigXor | BigShiftLeft | BigShiftRight => TBig
  end.

(** [ShowArray] takes an array of any type that has a text, which this cannot say. *)
Definition builtin_parameters (b : builtin) : list type :=
  match b with
  | ReadInt | ReadBig | ReadNat | RejectOtherArguments | Choose | HavocInt | HavocBig | HavocNat
  | Halt | FailAssertion | FailAssumption => []
  | PrintInt | ShowInt | ThrowInt => [TInt]
  | PrintLong | ShowLong | NarrowWatched | BigFromLong => [TLong]
  | PrintBool | ShowBool => [TBool]
  | PrintString | StringLength | IntArgument | LongArgument | BoolArgument | BigArgument
  | NatArgument | Fail | BigFromText => [TString]
  | ShowBig | ThrowBig | BigToInt | BigNegate => [TBig]
  | ShowArray => [TObject]
  | Concatenate | StringsEqual => [TString; TString]
  | BigCompare | BigAdd | BigSubtract | NatSubtract | BigMultiply | BigDivide | BigRemainder
  | BigAnd | BigOr | BigXor => [TBig; TBig]
  | BigShiftLeft | BigShiftRight => [TBig; TInt]
  end.
