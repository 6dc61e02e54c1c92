(** What a reference to a field or a method means.

    The methods of the run-time support and of the JDK are primitives, known by name and descriptor.
    That their code does what their operation says is trusted. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.ClassFile.
Local Open Scope string_scope.

(** The static methods of the run-time support, which are in the program's own class. *)
Definition support_methods : list (string * operation) :=
  [("$print(I)V", OpBuiltin PrintInt);
   ("$print(J)V", OpBuiltin PrintLong);
   ("$print(Z)V", OpBuiltin PrintBool);
   ("$print(Ljava/lang/String;)V", OpBuiltin PrintString);
   ("$showArray(Ljava/lang/Object;)Ljava/lang/String;", OpBuiltin ShowArray);
   ("$readInt()I", OpBuiltin ReadInt);
   ("$readBig()Ljava/math/BigInteger;", OpBuiltin ReadBig);
   ("$readNat()Ljava/math/BigInteger;", OpBuiltin ReadNat);
   ("$intArgument(Ljava/lang/String;)I", OpBuiltin IntArgument);
   ("$longArgument(Ljava/lang/String;)J", OpBuiltin LongArgument);
   ("$boolArgument(Ljava/lang/String;)Z", OpBuiltin BoolArgument);
   ("$bigArgument(Ljava/lang/String;)Ljava/math/BigInteger;", OpBuiltin BigArgument);
   ("$natArgument(Ljava/lang/String;)Ljava/math/BigInteger;", OpBuiltin NatArgument);
   ("$rejectOtherArguments()V", OpBuiltin RejectOtherArguments);
   ("$choose()Z", OpBuiltin Choose);
   ("$havocInt()I", OpBuiltin HavocInt);
   ("$havocBig()Ljava/math/BigInteger;", OpBuiltin HavocBig);
   ("$havocNat()Ljava/math/BigInteger;", OpBuiltin HavocNat);
   ("$throw(I)Ljava/lang/Throwable;", OpBuiltin ThrowInt);
   ("$throw(Ljava/math/BigInteger;)Ljava/lang/Throwable;", OpBuiltin ThrowBig);
   ("$halt()Ljava/lang/Throwable;", OpBuiltin Halt);
   ("$failAssertion()Ljava/lang/Throwable;", OpBuiltin FailAssertion);
   ("$fail(Ljava/lang/String;)Ljava/lang/Throwable;", OpBuiltin Fail);
   ("$failAssumption()Ljava/lang/Throwable;", OpBuiltin FailAssumption);
   ("$narrow(J)I", OpBuiltin NarrowWatched);
   ("$bigFromText(Ljava/lang/String;)Ljava/math/BigInteger;", OpBuiltin BigFromText);
   ("$bigToInt(Ljava/math/BigInteger;)I", OpBuiltin BigToInt);
   ("$subtractNat(Ljava/math/BigInteger;Ljava/math/BigInteger;)Ljava/math/BigInteger;", OpBuiltin NatSubtract);
   ("$unsetFunction()Ljava/lang/Throwable;", OpUnset);
   ("$caughtInt(Ljava/lang/Throwable;)I", OpCaught IntSort);
   ("$caughtBig(Ljava/lang/Throwable;)Ljava/math/BigInteger;", OpCaught RefSort);
   ("$fill(Ljava/lang/Object;Ljava/lang/Object;I)V", OpFill)].

(** The static methods of the JDK. *)
Definition jdk_static_methods : list (string * builtin) :=
  [("java/lang/String.valueOf(I)Ljava/lang/String;", ShowInt);
   ("java/lang/String.valueOf(J)Ljava/lang/String;", ShowLong);
   ("java/lang/String.valueOf(Z)Ljava/lang/String;", ShowBool);
   ("java/math/BigInteger.valueOf(J)Ljava/math/BigInteger;", BigFromLong)].

(** The instance methods of the JDK. The receiver is the first operand. *)
Definition jdk_virtual_methods : list (string * builtin) :=
  let binary name :=
    "java/math/BigInteger." ++ name ++ "(Ljava/math/BigInteger;)Ljava/math/BigInteger;" in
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
