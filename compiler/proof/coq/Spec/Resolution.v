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
Definition jdk_static_methods : list (string * operation) :=
  [("java/lang/String.valueOf(I)Ljava/lang/String;", OpBuiltin ShowInt);
   ("java/lang/String.valueOf(J)Ljava/lang/String;", OpBuiltin ShowLong);
   ("java/lang/String.valueOf(Z)Ljava/lang/String;", OpBuiltin ShowBool);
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

(** * Members (5.4.3.2 and 5.4.3.3) *)

(** The members of a class and then of its superclasses, each with its index among them all. *)
Definition directory := table (N * member).

(** No name holds a dot. *)
Definition member_key (name descriptor : string) : N := string_key (name ++ "." ++ descriptor).

(** A member hides any later one of its name and descriptor. *)
Definition directory_of (members : list member) : directory :=
  let keyed '(index, it) := (member_key (member_name it) (member_descriptor it), (index, it)) in
  table_of (map keyed (numbered 0 members)).

(** The index of the member with this name and descriptor, if any of the classes can use it. *)
Definition find_member (members : directory) (name descriptor : string) : option N :=
  let? (index, it) := get members (member_key name descriptor) in
  if is_static it && negb (is_private it) then Some index else None.

(** What code can refer to. It names every member through the main class. *)
Record scope := { main_class : string; known_fields : directory; known_methods : directory }.

(** The scope of a main class and its superclasses. Fields whose names start with a dollar belong to
    the support, and are left out. *)
Definition scope_of (main : class_file) (files : list class_file) : scope :=
  let is_program's field := negb (String.prefix "$" (member_name field)) in
  {| main_class := this_class main;
     known_fields := directory_of (filter is_program's (flat_map declared_fields files));
     known_methods := directory_of (flat_map declared_methods files) |}.

Section Resolving.
  Variables (around : scope) (p : pool).

  (** Whether an unbounded integer can be a [Long], which only [$big] makes. *)
  Definition has_small_numbers : bool :=
    if find_member (known_methods around) "$big" ("(J)" ++ number) then true else false.

  (** What [aastore] does. It refuses a [Long] for a [BigInteger[]], so where there can be one it
      has a meaning only for an [Object[]]. Such a class uses [$store] for the others. *)
  Definition resolve_store : instruction :=
    IOperate (if has_small_numbers then OpSetObject else OpSetElement RefSort).

  (** What [checkcast] to the class [index] does. It too can tell a [Long] from a [BigInteger]. *)
  Definition resolve_cast (index : N) : option instruction :=
    let? descriptor := class_descriptor p index in
    let? t := field_type descriptor in
    if (descriptor =? big_integer) && has_small_numbers then None else Some (IOperate (OpCast t)).

  (** Makes an array whose descriptor is [start] and then that of the class [index]. *)
  Definition resolve_array (start : string) (dimensions : nat) (index : N) : option instruction :=
    let? descriptor := class_descriptor p index in
    let? t := field_type (start ++ descriptor) in Some (IOperate (OpNewArray t dimensions)).

  (** An operation on the field that the constant [index] names. *)
  Definition resolve_field (op : N -> type -> operation) (index : N) : option instruction :=
    let? (owner, name, descriptor) := member_at p index in
    let? field := find_member (known_fields around) name descriptor in
    let? t := field_type descriptor in
    if owner =? main_class around then Some (IOperate (op field t)) else None.

  (** A call of the method of the JDK that the constant [index] names, if it is [known]. *)
  Definition resolve_jdk (known : list (string * operation)) (index : N) : option instruction :=
    let? (owner, name, descriptor) := member_at p index in
    option_map IOperate (lookup String.eqb (owner ++ "." ++ name ++ descriptor) known).

  (** What [invokestatic] of the constant [index] does. *)
  Definition resolve_static (index : N) : option instruction :=
    let? (owner, name, descriptor) := member_at p index in
    if owner =? main_class around then
      let? method := find_member (known_methods around) name descriptor in
      match lookup String.eqb (name ++ descriptor) support_methods with
      | Some op => Some (IOperate op)
      | None => Some (ICall method)
      end
    else resolve_jdk jdk_static_methods index.
End Resolving.
