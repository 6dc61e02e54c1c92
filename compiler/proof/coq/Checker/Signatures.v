(** The types of the builtins. What the source raises is an [Object] here. *)

From Impc Require Export Checker.Equality.

Definition builtin_result (b : builtin) : type :=
  match b with
  | PrintInt | PrintLong | PrintBool | PrintString | RejectOtherArguments | PrintByte | Flush =>
      TVoid
  | ShowInt | ShowLong | ShowBool | ShowBig | ShowArray | Concatenate | Join | ShowFloat => TString
  | StringsEqual | BoolArgument | Choose => TBool
  | StringLength | ReadInt | IntArgument | HavocInt | NarrowWatched | BigToInt | BigCompare
  | ReadByte | ParseInt | IntMin | IntMax | IntAbs => TInt
  | LongArgument | LongMin | LongMax | LongAbs | FloatMultiply => TLong
  | ThrowInt | ThrowBig | Halt | FailAssertion | Fail | FailAssumption | Exit => TObject
  | ReadBig | ReadNat | BigArgument | NatArgument | HavocBig | HavocNat | BigFromLong | BigFromText
  | BigNegate | BigAdd | BigSubtract | NatSubtract | BigMultiply | BigDivide | BigRemainder
  | BigAnd | BigOr | BigXor | BigShiftLeft | BigShiftRight => TBig
  end.

(** [ShowArray] takes an array of any type that has a text, which this cannot say. *)
Definition builtin_parameters (b : builtin) : list type :=
  match b with
  | ReadInt | ReadBig | ReadNat | RejectOtherArguments | Choose | HavocInt | HavocBig | HavocNat
  | Halt | FailAssertion | FailAssumption | Flush | ReadByte => []
  | PrintInt | ShowInt | ThrowInt | PrintByte | Exit | IntAbs => [TInt]
  | IntMin | IntMax => [TInt; TInt]
  | LongMin | LongMax | FloatMultiply => [TLong; TLong]
  | PrintLong | ShowLong | NarrowWatched | BigFromLong | LongAbs | ShowFloat => [TLong]
  | PrintBool | ShowBool => [TBool]
  | PrintString | StringLength | IntArgument | LongArgument | BoolArgument | BigArgument
  | NatArgument | Fail | BigFromText | ParseInt => [TString]
  | ShowBig | ThrowBig | BigToInt | BigNegate => [TBig]
  | ShowArray => [TObject]
  | Concatenate | StringsEqual | Join => [TString; TString]
  | BigCompare | BigAdd | BigSubtract | NatSubtract | BigMultiply | BigDivide | BigRemainder
  | BigAnd | BigOr | BigXor => [TBig; TBig]
  | BigShiftLeft | BigShiftRight => [TBig; TInt]
  end.

(** Whether a builtin has a meaning in a program with objects, where any string may be null and
    there are no unbounded integers. *)
Definition suits_objects (b : builtin) : bool :=
  match b with
  | PrintInt | PrintLong | PrintBool | PrintString | ShowInt | ShowLong | ShowBool | StringLength
  | ReadInt | Choose | HavocInt | ThrowInt | Halt | FailAssertion | Fail | FailAssumption
  | NarrowWatched | PrintByte | Flush | ReadByte | Exit | Join | ParseInt
  | IntMin | IntMax | IntAbs | LongMin | LongMax | LongAbs | FloatMultiply | ShowFloat => true
  | _ => false
  end.
