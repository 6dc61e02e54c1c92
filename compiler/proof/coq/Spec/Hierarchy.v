(** What the class files say of one another: which class extends which, what a name and a descriptor
    resolve to, and which method overrides which (JVMS 5.4.3 and 5.4.5).

    The program's _own_ class has the support, and is one of a _chain_ of superclasses. The other
    files are the _declared_ classes, which are the only ones to have objects. *)

From Coq Require Import Strings.String.
From Impc Require Export Spec.Library.
Local Open Scope string_scope.
Local Open Scope list_scope.

(** * Classes *)

(** Each class, with its position, by its name. *)
Definition by_class_name (files : list class_file) : table (N * class_file) :=
  table_of (map (fun it => (string_key (this_class (snd it)), it)) (numbered 0 files)).

(** The type of a declared class, if it comes to [Object] through fewer than [most] of those. *)
Fixpoint declared_type (declared : table (N * class_file)) (most : nat) (name : string)
    : option type :=
  if name =? object_name then Some TObject else
  match most, get declared (string_key name) with
  | S fewer, Some (index, file) =>
      option_map (TClass index) (declared_type declared fewer (super_class file))
  | _, _ => None
  end.

Definition declared_types (declared : list class_file) : table type :=
  let type_of := declared_type (by_class_name declared) (List.length declared) in
  let keyed file :=
    match type_of (this_class file) with
    | Some t => [(string_key (this_class file), t)]
    | None => []
    end in
  table_of (flat_map keyed declared).

(** * Members *)

(** A member, the class that declares it, and its index among the methods, the static fields or the
    other fields of all the classes. *)
Record declaration := { holder : class_file; index_of : N; declared_as :> member }.

Definition declarations (members_of : class_file -> list member) (files : list class_file)
    : list declaration :=
  map (fun '(index, (file, it)) => Build_declaration file index it)
    (numbered 0 (flat_map (fun file => map (pair file) (members_of file)) files)).

(** No name holds a dot. *)
Definition member_key (class name descriptor : string) : N :=
  string_key (name ++ "." ++ class ++ "." ++ descriptor).

Definition directory_of (all : list declaration) : table declaration :=
  let key (it : declaration) :=
    member_key (this_class (holder it)) (member_name it) (member_descriptor it) in
  table_of (map (fun it => (key it, it)) all).

(** The static fields. Those of the chain whose names start with a dollar belong to the support, and
    are left out. *)
Definition static_fields (chain declared : list class_file) : list declaration :=
  let is_support file field :=
    String.prefix "$" (member_name field)
    && existsb (fun it => this_class it =? this_class file) chain in
  declarations (fun file =>
    filter (fun it => is_static it && negb (is_support file it)) (declared_fields file))
    (chain ++ declared).

Definition instance_fields : list class_file -> list declaration :=
  declarations (fun file => filter (fun it => negb (is_static it)) (declared_fields file)).

(** All that code can refer to. *)
Record scope := {
  own_class : string;
  known_classes : table (N * class_file);
  class_count : nat;
  known_types : table type;
  known_fields : table declaration;
  known_methods : table declaration;
  object_size : Z;            (* how many fields are not static *)
  arguments_index : option N  (* the support's [$arguments] is one more static field, if used *)
}.

Definition scope_of (own : class_file) (chain declared : list class_file) : scope :=
  let files := library_files ++ chain ++ declared in
  {| own_class := this_class own;
     known_classes := by_class_name files;
     class_count := List.length files;
     known_types := declared_types declared;
     known_fields := directory_of (static_fields chain declared ++ instance_fields files);
     known_methods := directory_of (declarations declared_methods files);
     object_size := Zlength (instance_fields files);
     arguments_index :=
       if existsb (fun it => member_name it =? "$givenArguments") (flat_map declared_methods chain)
       then Some (N.of_nat (List.length (static_fields chain declared))) else None |}.

Section Members.
  Variable around : scope.

  (** A class and then its superclasses, at most [most] of them. *)
  Fixpoint lineage (most : nat) (class : string) : list string :=
    match most, get (known_classes around) (string_key class) with
    | S fewer, Some (_, file) => class :: lineage fewer (super_class file)
    | _, _ => []
    end.

  (** The member that [class] declares, or else the nearest of its superclasses. *)
  Definition find_member (members : table declaration) (class name descriptor : string)
      : option declaration :=
    first_found (fun it => get members (member_key it name descriptor))
      (lineage (class_count around) class).

  (** The index of a static method of the own class. *)
  Definition own_method (name descriptor : string) : option N :=
    let? it := find_member (known_methods around) (own_class around) name descriptor in
    if is_static it && negb (is_private it) then Some (index_of it) else None.

  (** * Overriding

      All the classes are in one package, and the methods of [Object] that the model has are public.
      So a virtual method overrides every one of its name and descriptor in its superclasses. *)

  Definition is_virtual (it : member) : bool :=
    negb (is_static it || is_private it || (member_name it =? "<init>")).

  (** The index of the highest method that a virtual one overrides, or else its own. *)
  Definition overridden (it : declaration) : N :=
    let virtual_in class :=
      let key := member_key class (member_name it) (member_descriptor it) in
      let? other := get (known_methods around) key in
      if is_virtual other then Some (index_of other) else None in
    match first_found virtual_in (rev' (lineage (class_count around) (this_class (holder it)))) with
    | Some index => index
    | None => index_of it
    end.

  (** The virtual ones among [all], by the index of the highest that they override. *)
  Definition overriding_among (all : list declaration) : table overriders :=
    let entry (it : declaration) :=
      let code := if is_abstract (member_flags it) then None else Some (index_of it) in
      match is_virtual it, class_type (known_types around) (this_class (holder it)) with
      | true, Some class => [(overridden it, (class, code))]
      | _, _ => []
      end in
    grouped (flat_map entry all).
End Members.
