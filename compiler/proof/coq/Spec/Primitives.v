(** The methods of the run-time support and of the JDK that are primitives of the model, known by
    name and descriptor.

    That their code does what their operation says is trusted. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.Operations.
Local Open Scope string_scope.

(** The support has an unbounded integer as a [Number], which is a [Long] or a [BigInteger]. None of
    its methods tells the two apart, so both are [Big] here. *)
Definition number : string := "Ljava/lang/Number;".

(** The first release had only these, and called their own methods. *)
Definition big_integer : string := "Ljava/math/BigInteger;".

(** The support that every release has for unbounded integers, whose descriptor is [big]. *)
Definition conversions (big : string) : list (string * operation) :=
  [("$readBig()" ++ big, OpBuiltin ReadBig);
   ("$bigArgument(Ljava/lang/String;)" ++ big, OpBuiltin BigArgument);
   ("$throw(" ++ big ++ ")Ljava/lang/Throwable;", OpBuiltin ThrowBig);
   ("$caughtBig(Ljava/lang/Throwable;)" ++ big, OpCaught RefSort);
   ("$bigFromText(Ljava/lang/String;)" ++ big, OpBuiltin BigFromText);
   ("$bigToInt(" ++ big ++ ")I", OpBuiltin BigToInt)].

(** The rest of the support for [Number]s. *)
Definition number_methods : list (string * operation) :=
  let giving takes name b := (name ++ "(" ++ takes ++ ")" ++ number, OpBuiltin b) in
  let binary := giving (number ++ number) in
  [giving "J" "$big" BigFromLong; giving "" "$readNat" ReadNat;
   giving "Ljava/lang/String;" "$natArgument" NatArgument;
   giving "" "$havocBig" HavocBig; giving "" "$havocNat" HavocNat;
   giving number "$bigNegate" BigNegate;
   binary "$bigAdd" BigAdd; binary "$bigSubtract" BigSubtract; binary "$natSubtract" NatSubtract;
   binary "$bigMultiply" BigMultiply; binary "$bigDivide" BigDivide;
   binary "$bigRemainder" BigRemainder;
   binary "$bigAnd" BigAnd; binary "$bigOr" BigOr; binary "$bigXor" BigXor;
   giving (number ++ "I") "$bigShiftLeft" BigShiftLeft;
   giving (number ++ "I") "$bigShiftRight" BigShiftRight;
   ("$bigCompare(" ++ number ++ number ++ ")I", OpBuiltin BigCompare);
   ("$showBig(" ++ number ++ ")Ljava/lang/String;", OpBuiltin ShowBig);
   ("$store([Ljava/lang/Object;ILjava/lang/Object;)V", OpSetElement RefSort)].

(** The static methods of the run-time support, which are in the program's own class. *)
Definition support_methods : list (string * operation) :=
  [("$print(I)V", OpBuiltin PrintInt);
   ("$print(J)V", OpBuiltin PrintLong);
   ("$print(Z)V", OpBuiltin PrintBool);
   ("$print(Ljava/lang/String;)V", OpBuiltin PrintString);
   ("$showArray(Ljava/lang/Object;)Ljava/lang/String;", OpBuiltin ShowArray);
   ("$readInt()I", OpBuiltin ReadInt);
   ("$intArgument(Ljava/lang/String;)I", OpBuiltin IntArgument);
   ("$longArgument(Ljava/lang/String;)J", OpBuiltin LongArgument);
   ("$boolArgument(Ljava/lang/String;)Z", OpBuiltin BoolArgument);
   ("$rejectOtherArguments()V", OpBuiltin RejectOtherArguments);
   ("$choose()Z", OpBuiltin Choose);
   ("$havocInt()I", OpBuiltin HavocInt);
   ("$throw(I)Ljava/lang/Throwable;", OpBuiltin ThrowInt);
   ("$halt()Ljava/lang/Throwable;", OpBuiltin Halt);
   ("$failAssertion()Ljava/lang/Throwable;", OpBuiltin FailAssertion);
   ("$fail(Ljava/lang/String;)Ljava/lang/Throwable;", OpBuiltin Fail);
   ("$failAssumption()Ljava/lang/Throwable;", OpBuiltin FailAssumption);
   ("$narrow(J)I", OpBuiltin NarrowWatched);
   ("$unsetFunction()Ljava/lang/Throwable;", OpUnset);
   ("$caughtInt(Ljava/lang/Throwable;)I", OpCaught IntSort);
   ("$fill(Ljava/lang/Object;Ljava/lang/Object;I)V", OpFill);
   ("$printByte(I)V", OpBuiltin PrintByte);
   ("$flush()V", OpBuiltin Flush);
   ("$readByte()I", OpBuiltin ReadByte);
   ("$exit(I)Ljava/lang/Throwable;", OpBuiltin Exit);
   ("$join(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/String;", OpBuiltin Join);
   ("$parseInt(Ljava/lang/String;)I", OpBuiltin ParseInt);
   ("$floatMultiply(JJ)J", OpBuiltin FloatMultiply);
   ("$showFloat(J)Ljava/lang/String;", OpBuiltin ShowFloat)]
  ++ number_methods ++ conversions number ++ conversions big_integer.

(** The static methods of the JDK. *)
Definition jdk_static_methods : list (string * operation) :=
  [("java/lang/String.valueOf(I)Ljava/lang/String;", OpBuiltin ShowInt);
   ("java/lang/String.valueOf(J)Ljava/lang/String;", OpBuiltin ShowLong);
   ("java/lang/String.valueOf(Z)Ljava/lang/String;", OpBuiltin ShowBool);
   ("java/lang/Math.min(II)I", OpBuiltin IntMin);
   ("java/lang/Math.max(II)I", OpBuiltin IntMax);
   ("java/lang/Math.abs(I)I", OpBuiltin IntAbs);
   ("java/lang/Math.min(JJ)J", OpBuiltin LongMin);
   ("java/lang/Math.max(JJ)J", OpBuiltin LongMax);
   ("java/lang/Math.abs(J)J", OpBuiltin LongAbs);
   ("java/math/BigInteger.valueOf(J)Ljava/math/BigInteger;", OpBuiltin BigFromLong);
   ("java/lang/Integer.valueOf(I)Ljava/lang/Integer;", OpBox TInt);
   ("java/lang/Long.valueOf(J)Ljava/lang/Long;", OpBox TLong);
   ("java/lang/Boolean.valueOf(Z)Ljava/lang/Boolean;", OpBox TBool)].

(** The instance methods of the JDK. The receiver is the first operand. *)
Definition jdk_virtual_methods : list (string * operation) :=
  let binary name := "java/math/BigInteger." ++ name ++ "(" ++ big_integer ++ ")" ++ big_integer in
  [("java/lang/Integer.intValue()I", OpUnbox TInt);
   ("java/lang/Long.longValue()J", OpUnbox TLong);
   ("java/lang/Boolean.booleanValue()Z", OpUnbox TBool)]
  ++ map (fun '(name, b) => (name, OpBuiltin b))
  [("java/lang/String.concat(Ljava/lang/String;)Ljava/lang/String;", Concatenate);
   ("java/lang/String.equals(Ljava/lang/Object;)Z", StringsEqual);
   ("java/lang/String.length()I", StringLength);
   ("java/math/BigInteger.toString()Ljava/lang/String;", ShowBig);
   ("java/math/BigInteger.compareTo(Ljava/math/BigInteger;)I", BigCompare);
   ("java/math/BigInteger.negate()Ljava/math/BigInteger;", BigNegate);
   ("java/math/BigInteger.shiftLeft(I)Ljava/math/BigInteger;", BigShiftLeft);
   ("java/math/BigInteger.shiftRight(I)Ljava/math/BigInteger;", BigShiftRight);
   (binary "add", BigAdd); (binary "subtract", BigSubtract); (binary "multiply", BigMultiply);
   (binary "divide", BigDivide); (binary "remainder", BigRemainder);
   (binary "and", BigAnd); (binary "or", BigOr); (binary "xor", BigXor)].
