(** What an instruction that names a class, a field or a method does (JVMS 5.4.3, 5.4.4 and 6.5).

    Where a JVM would throw a linkage error, the model has no meaning for the instruction. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.Hierarchy Spec.Primitives.
Local Open Scope string_scope.

Section Resolving.
  (** The code is in the class [current]. *)
  Variables (around : scope) (current : class_file).

  Notation p := (constants current).

  (** * Classes *)

  (** Whether an unbounded integer can be a [Long], which only [$big] makes. *)
  Definition has_small_numbers : bool :=
    if own_method around "$big" ("(J)" ++ number) then true else false.

  (** What [aastore] does. It refuses a [Long] for a [BigInteger[]], so where there can be one it
      has a meaning only for an [Object[]]. Such a class uses [$store] for the others. *)
  Definition resolve_store : instruction :=
    IOperate (if has_small_numbers then OpSetObject else OpSetElement RefSort).

  (** [checkcast] or [instanceof]. They too can tell a [Long] from a [BigInteger]. *)
  Definition resolve_test (op : type -> operation) (index : N) : option instruction :=
    let? descriptor := class_descriptor p index in
    let? t := field_type (known_types around) descriptor in
    if (descriptor =? big_integer) && has_small_numbers then None else Some (IOperate (op t)).

  (** Makes an array whose descriptor is [start] and then that of the class [index]. *)
  Definition resolve_array (start : string) (dimensions : nat) (index : N) : option instruction :=
    let? descriptor := class_descriptor p index in
    let? t := field_type (known_types around) (start ++ descriptor) in
    Some (IOperate (OpNewArray t dimensions)).

  (** [new], of [Object] or of a declared class. *)
  Definition resolve_new (index : N) : option instruction :=
    let? name := class_at p index in
    let? (_, file) := get (known_classes around) (string_key name) in
    match class_type (known_types around) name, is_abstract (class_flags file) with
    | Some ((TObject | TClass _ _) as class), false =>
        Some (IOperate (OpObject (NewObject class (object_size around))))
    | _, _ => None
    end.

  (** * Members *)

  Definition is_own (it : declaration) : bool := this_class (holder it) =? this_class current.

  (** The member that the constant [index] names, if this class may use it and it is as [static] as
      the instruction wants. *)
  Definition resolve_member (members : table declaration) (static : bool) (index : N)
      : option declaration :=
    let? (class, name, descriptor) := member_at p index in
    let? it := find_member around members class name descriptor in
    if Bool.eqb (is_static it) static && implb (is_private it) (is_own it) then Some it else None.

  (** [getstatic], [putstatic], [getfield] or [putfield]. Only its class may set a final field. *)
  Definition resolve_field (static sets : bool) (index : N) : option instruction :=
    let? it := resolve_member (known_fields around) static index in
    let? t := field_type (known_types around) (member_descriptor it) in
    if sets && is_final it && negb (is_own it) then None else
    if static then Some (IOperate ((if sets then OpSetField else OpGetField) (index_of it) t)) else
    let? owner := class_type (known_types around) (this_class (holder it)) in
    Some (IOperate (OpObject
      ((if sets then SetMember else GetMember) owner (Z.of_N (index_of it)) t))).

  (** A call of a primitive of the JDK, if the constant [index] names one that is [known]. *)
  Definition or_primitive (known : list (string * operation)) (otherwise : N -> option instruction)
      (index : N) : option instruction :=
    let? (class, name, descriptor) := member_at p index in
    match lookup String.eqb (class ++ "." ++ name ++ descriptor) known with
    | Some op => Some (IOperate op)
    | None => otherwise index
    end.

  (** The primitive for a method of the own class. One only reads a field of the support. *)
  Definition support_operation (it : member) : option operation :=
    let heading := member_name it ++ member_descriptor it in
    if heading =? "$givenArguments()[Ljava/lang/String;"
    then option_map (fun index => OpGetField index (TArray TString)) (arguments_index around)
    else lookup String.eqb heading support_methods.

  (** [invokestatic] *)
  Definition resolve_static : N -> option instruction :=
    or_primitive jdk_static_methods (fun index =>
      let? (class, _, _) := member_at p index in
      let? it := resolve_member (known_methods around) true index in
      match class =? own_class around, support_operation it with
      | true, Some op => Some (IOperate op)
      | _, _ => Some (ICall Static (index_of it))
      end).

  (** [invokevirtual]. Nothing overrides a private method. *)
  Definition resolve_virtual : N -> option instruction :=
    or_primitive jdk_virtual_methods (fun index =>
      let? it := resolve_member (known_methods around) false index in
      Some (if is_virtual it then ICall Virtual (overridden around it)
            else ICall Special (index_of it))).

  (** [invokespecial]. A constructor is not inherited. For any other method the model knows only
      this class and its direct superclass, since a JVM would not start its search at another. *)
  Definition resolve_special (index : N) : option instruction :=
    let? (class, name, _) := member_at p index in
    let? it := resolve_member (known_methods around) false index in
    if (if name =? "<init>" then class =? this_class (holder it)
        else (class =? this_class current) || (class =? super_class current))
    then Some (ICall Special (index_of it)) else None.
End Resolving.
