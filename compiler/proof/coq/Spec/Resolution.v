(** What a reference to a field or a method means.

    The methods of the run-time support and of the JDK are primitives, known by name and descriptor.
    That their code does what their operation says is trusted. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.ClassFile.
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
   ("$fill(Ljava/lang/Object;Ljava/lang/Object;I)V", OpFill)]
  ++ number_methods ++ conversions number ++ conversions big_integer.

(** The static methods of the JDK. *)
Definition jdk_static_methods : list (string * builtin) :=
  [("java/lang/String.valueOf(I)Ljava/lang/String;", ShowInt);
   ("java/lang/String.valueOf(J)Ljava/lang/String;", ShowLong);
   ("java/lang/String.valueOf(Z)Ljava/lang/String;", ShowBool);
   ("java/math/BigInteger.valueOf(J)Ljava/math/BigInteger;", BigFromLong)].

(** The instance methods of the JDK. The receiver is the first operand. *)
Definition jdk_virtual_methods : list (string * builtin) :=
  let binary name := "java/math/BigInteger." ++ name ++ "(" ++ big_integer ++ ")" ++ big_integer in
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

(** The index of the static member with this name and descriptor. *)
Definition find_member (members : list member) (name descriptor : string) : option N :=
  index_where
    (fun it => is_static it && (member_name it =? name) && (member_descriptor it =? descriptor))
    members.

(** What [aastore] does. It tells a [Long] from a [BigInteger], so it has no meaning in a class
    that can make a [Long], which only [$big] does. Such a class uses [$store]. *)
Definition resolve_store (file : class_file) : instruction :=
  if find_member (declared_methods file) "$big" ("(J)" ++ number) then IUnknown
  else IOperate (OpSetElement RefSort).

(** The fields of the program. Those whose names start with a dollar belong to the support. *)
Definition program_fields (file : class_file) : list member :=
  filter (fun it => negb (String.prefix "$" (member_name it))) (declared_fields file).

(** The index and the type of the field that the constant [index] names. *)
Definition resolve_field (file : class_file) (index : N) : option (N * type) :=
  let? (owner, name, descriptor) := member_at (constants file) index in
  let? field := find_member (program_fields file) name descriptor in
  let? t := field_type descriptor in
  if owner =? this_class file then Some (field, t) else None.

(** A call of the method of the JDK that the constant [index] names, if it is [known]. *)
Definition resolve_jdk (known : list (string * builtin)) (file : class_file) (index : N)
    : option instruction :=
  let? (owner, name, descriptor) := member_at (constants file) index in
  let? b := lookup String.eqb (owner ++ "." ++ name ++ descriptor) known in
  Some (IOperate (OpBuiltin b)).

(** What [invokestatic] of the constant [index] does. *)
Definition resolve_static (file : class_file) (index : N) : option instruction :=
  let? (owner, name, descriptor) := member_at (constants file) index in
  if owner =? this_class file then
    let? method := find_member (declared_methods file) name descriptor in
    match lookup String.eqb (name ++ descriptor) support_methods with
    | Some op => Some (IOperate op)
    | None => Some (ICall method)
    end
  else resolve_jdk jdk_static_methods file index.
